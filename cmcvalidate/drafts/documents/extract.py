"""Picks the formulas out of a draft's tokens, and finds where each ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from cmcvalidate.drafts.documents.model import Span
from cmcvalidate.drafts.documents.stream import END, NAMES, NEARBY, REACH, Stream
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.vocabulary import FUNCTIONS, Vocabulary

_ARTICLES = ("the", "a", "an", "any", "each", "its", "that", "zero")
_ASIDES = ("this", "which", "where", "see", "as", "note", "it", "i", "e")
_QUALIFIERS = (
    *("if", "when", "unless", "otherwise", "provided", "subject", "except", "but", "or"),
    *("rounded", "up", "capped", "limited", "reduced", "increased", "adjusted", "scaled"),
)


@dataclass(frozen=True)
class Written:
    """A formula as a draft has it."""

    target: Token | None
    """What it defines, if it has the form `X = …`."""
    tokens: tuple[Token, ...]
    alone: bool
    """It has its lines, or its cell, to itself."""
    obstacle: Token | None = None
    """The first thing in it that is not formula."""
    worded: bool = False
    """The obstacle is a word in it, and the tokens run to the end of its sentence."""
    stray: Token | None = None
    """A bracket at its edge that has no partner."""

    @property
    def span(self) -> Span:
        return (self.target or self.tokens[0]).span[0], self.tokens[-1].span[1]


def stream_of(tokens: Sequence[Token], vocabulary: Vocabulary) -> Stream:
    return Stream([piece for token in tokens for piece in _unglued(token, vocabulary)], vocabulary)


def written_formulas(stream: Stream) -> list[Written]:
    finder = _Finder(stream.tokens, stream.vocabulary)
    at = 0
    formulas: list[Written] = []
    while at < len(finder.tokens):
        start = finder.value_start(at)
        found, end = finder.expression(at) if start is None else finder.definition(at, start)
        if found:
            formulas.append(found)
        at = max(at + 1, end)
    return sorted([*formulas, *_unclaimed(stream.tokens, formulas)], key=lambda each: each.span)


def _unclaimed(tokens: Sequence[Token], formulas: Sequence[Written]) -> Iterator[Written]:
    """Arithmetic that is marked as mathematics, but in which no formula was recognised."""
    claimed = {token.span for formula in formulas for token in formula.tokens}
    for maths, group in groupby(tokens, key=lambda token: token.maths):
        run = tuple(group)
        works = maths and any(token.kind in ("sign", "odd") for token in run[1:-1])
        if works and not any(token.span in claimed for token in run):
            yield Written(None, run, alone=False, obstacle=run[0])


def _unglued(token: Token, vocabulary: Vocabulary) -> Iterator[Token]:
    """`DRFTxICT` and `DRFTx(` as products."""
    parts = token.text.split("x")
    if (
        token.kind != "word"
        or len(parts) < 2
        or not vocabulary.is_known(replace(token, text=parts[0]))
    ):
        yield token
        return
    for number, part in enumerate(parts):
        if number:
            yield replace(token, kind="sign", text="×", index="", breaks=False)
        if part:
            index = token.index if number == len(parts) - 1 else ""
            kind = "number" if part.isdigit() else token.kind
            yield replace(
                token, kind=kind, text=part, index=index, breaks=token.breaks and not number
            )


class _Finder(Stream):
    def definition(self, at: int, start: int) -> tuple[Written | None, int]:
        target = self.get(at)
        tokens, end, obstacle = self.extent(start, self.in_parentheses(start - 1))
        worked = any(token.kind in ("sign", "sum", "comma") for token in tokens)
        explains = not worked and not any(map(self.vocabulary.is_symbol, tokens))
        numeric = bool(tokens) and tokens[0].kind == "number"
        in_words = not tokens and any(map(self.symbol, self.rest_of_line(end)))
        fixes = self.computed(target) and (
            numeric or in_words or self.calculates(end) or self.operates(end)
        )
        if explains and not fixes and not (obstacle and obstacle.kind == "odd"):
            # "X = the factor that …" explains a symbol, and "X = 5%" gives an example.
            return None, end
        written, end = self.whole(at, start, Written(target, tuple(tokens), False, obstacle), end)
        return replace(written, alone=target.breaks and self.ends_line(end)), end

    def expression(self, at: int) -> tuple[Written | None, int]:
        first = self.get(at)
        opens = first.kind in ("term", "number", "open", "sum") or (
            first.maths and first.kind == "odd"
        )
        if not (opens or (first.kind == "word" and not self.prose(at))):
            return None, at
        inner = next((p for p in range(at, at + NEARBY) if self.get(p).kind != "open"), at)
        if first.kind == "open" and (self.prose(at + 1) or self.defines(inner)):
            return None, at
        tokens, end, obstacle = self.extent(at, self.in_parentheses(at))
        if not self.is_formula(tokens):
            return None, end
        written, end = self.whole(at, at, Written(None, tuple(tokens), False, obstacle), end)
        before = self.get(at - 1)
        alone = (
            first.breaks or (before.breaks and before.kind in ("stop", "sign", "relation"))
        ) and self.ends_line(end)
        return replace(written, alone=alone), end

    def whole(self, first: int, start: int, written: Written, end: int) -> tuple[Written, int]:
        """A formula with all that follows its obstacle, so that no part is judged by itself."""
        closed = self.closing(written.tokens, end)
        obstacle = written.obstacle or (self.get(end) if closed > end else None)
        lead = self.lead(first, defined=written.target is not None)
        # The words of a condition that follows a formula are prose.
        broken = obstacle and (closed > end or obstacle.text not in _QUALIFIERS)
        last = self.sentence_end(closed, self.in_parentheses(start)) if broken else end
        tokens = (*written.tokens, *self.tokens[end:last]) or (self.get(first + 1),)
        after = self.get(last)
        carried = after.breaks and after.text.islower() and after.text != "where"
        complete = not lead and not carried and not self.obstacle(last, True, 0)
        complete &= last < closed + REACH
        worded = obstacle is not None and obstacle.kind == "word" and complete
        return replace(written, tokens=tokens, obstacle=lead or obstacle, worded=worded), last

    def sentence_end(self, start: int, enclosed: bool) -> int:
        depth = 0
        for at in range(start, start + REACH):
            token, before, after = self.get(at), self.get(at - 1), self.get(at + 1)
            depth += (token.kind == "open") - (token.kind == "close")
            unfinished = before.kind in ("sign", "comma", "open") or self.prose(at - 1)
            goes_on = unfinished or token.kind == "close" or self.goes_on(at, token, 0)
            if token is END or (token.breaks and self.defines(at)):
                return at
            if depth > (token.kind == "open") or (depth == 0 and token.kind == "close"):
                continue
            if (
                (token.kind == "stop" and not self.notation(at))
                or (token.breaks and not goes_on)
                or (
                    token.text == ")"
                    and depth < 0
                    and (enclosed or self.prose(at - 1) or self.ends_label(at))
                )
                or token.text == "where"
                or (token.kind == "comma" and after.text == "where")
                or self.defines(at)
            ):
                return at
            depth = max(depth, 0)
        return start + REACH

    def is_formula(self, tokens: list[Token]) -> bool:
        names = [
            each for each in tokens if each.kind in NAMES and each.text.lower() not in FUNCTIONS
        ]
        known = [each for each in names if self.vocabulary.is_known(each)]
        symbols = [each for each in names if self.vocabulary.is_symbol(each)]
        signs = [each for each in tokens if each.kind in ("sign", "relation")]
        if any(each.kind == "sum" or each.text.lower() in FUNCTIONS for each in tokens[:-1]):
            return bool(symbols or known)
        if tokens and tokens[0].maths:
            return bool(symbols or known) and bool(signs or tokens[0].kind == "odd")
        if any(each.written in "×*x÷+=≤≥" for each in signs):
            return bool(known) or len(symbols) > 1
        return bool(signs) and sum(each.kind == "word" for each in known) > 1

    def ends_line(self, end: int) -> bool:
        after = self.get(end)
        return after.breaks or (after.kind in ("stop", "comma") and self.get(end + 1).breaks)

    def in_parentheses(self, at: int) -> bool:
        """Whether the sentence has opened a parenthesis that a formula here lies inside."""
        depth = 0
        for place in range(at, at - NEARBY, -1):
            before = self.get(place - 1)
            if self.get(place).breaks or depth > 0 or before.kind in ("sign", "stop"):
                break
            depth += (before.text == "(") - (before.text == ")")
        return depth > 0

    def extent(self, start: int, enclosed: bool) -> tuple[list[Token], int, Token | None]:
        """The tokens of the formula that starts here, the place after it, and any obstacle."""
        tokens: list[Token] = []
        at, depth, complete = start, 0, False
        while (token := self.get(at)) is not END:
            if complete and token.text in ("x", "X") and not token.index:
                token = replace(token, kind="sign", text="×")
            if token.text == ";" and depth > 0 and not self.get(at + 1).breaks:
                token = replace(token, kind="comma", text=",")
            if token.kind == "stop" and complete and self.notation(at):
                token = replace(token, kind="odd")
            if token.kind == "stop" or (token.text == ")" and enclosed and depth == 0):
                break
            if not (self.goes_on(at, token, depth) if complete else self.is_operand(at)):
                break
            tokens.append(token)
            depth += (token.kind == "open") - (token.kind == "close")
            complete = token.kind in (*NAMES, "number", "close") and not self.calls(at)
            at += 1
        obstacle = next((each for each in tokens if each.kind == "odd"), None)
        return tokens, at, obstacle or self.obstacle(at, complete, depth)

    def is_operand(self, at: int) -> bool:
        """After a sign, a lone word is a name; one that starts a phrase is prose."""
        if not self.prose(at):
            return not (self.get(at).breaks and self.defines(at))
        token, after = self.get(at), self.get(at + 1)
        if after.kind in NAMES and not after.breaks and after.text not in ("x", "where"):
            return False
        return token.text not in _ARTICLES or after.kind == "sign"

    def goes_on(self, at: int, token: Token, depth: int) -> bool:
        """Whether a token belongs to a formula that could end before it."""
        after = self.get(at + 1)
        if token.kind == "comma":
            asides = after.text in (*_ASIDES, "and", "being") or (
                depth > 0 and self.defines(at + 1)
            )
            return depth > 0 and not asides
        if token.kind == "sign":
            if token.breaks and token.written in "-–*+·":
                return not self.is_bullet(at)
            return not (
                token.written in "-–—" and after.text.lower() in _ASIDES and self.prose(at + 1)
            )
        if token.kind == "close":
            return True
        if token.breaks:
            sentence = self.prose(at) or self.prose(at + 1) or self.defines(at)
            return depth > 0 and token.kind != "term" and not sentence
        if token.kind == "open":
            numbered = after.kind == "number" and self.get(at + 2).kind == "close"
            unit = after.text in ("MW", "MWh") or after.text in "€£"
            return depth > 0 or not (
                numbered or unit or after.kind in ("stop", "term") or self.prose(at + 1)
            )
        if token.kind in NAMES:
            if token.kind == "term" or self.prose(at) or self.defines(at) or token.text == "MW":
                return False
            working = after.kind in ("sign", "close") or self.calls(at) or token.maths
            return depth > 0 or working or self.vocabulary.is_known(token)
        worked_out = token.text == "=" and depth == 0 and after.kind == "number"
        return not worked_out

    def is_bullet(self, at: int) -> bool:
        """Whether a dash that starts a line begins an item of a list, and is not a minus."""
        name, after = self.get(at + 1), self.get(at + 2)
        if name.kind in ("stop", "sign") or self.prose(at + 1) or self.defines(at + 1):
            return True
        if name.kind not in (*NAMES, "number") or after.breaks or after.text in ("x", "where"):
            return False
        explained = after.text == "−" and (self.prose(at + 3) or self.get(at + 3).kind == "term")
        return after.text == ":" or self.prose(at + 2) or after.kind == "term" or explained

    def obstacle(self, at: int, complete: bool, depth: int) -> Token | None:
        """Words that stop a formula although it has not ended, or that qualify it."""
        token = self.get(at)
        if token.text == "…" or re.fullmatch(r"\.\.+", token.text):
            return token
        if token.text.startswith("---") and self.vocabulary.is_known(self.get(at + 1)):
            return None if self.defines(at + 1) else token  # A fraction, drawn with dashes.
        if token.text in (",", ";") and not self.get(at + 1).breaks:
            token = self.get(at + 1)
            if token.kind in ("sign", "number"):
                return token
        if token.kind not in NAMES or self.defines(at):
            return None
        # With a bracket open, words are inside the formula only if a closing bracket follows.
        kinds = [each.kind for each in self.clause(at)]
        unfinished = not complete or (depth > 0 and kinds.count("close") > kinds.count("open"))
        unfinished |= token.text == "of" and self.get(at - 1).kind == "number"
        return token if unfinished or (token.text in _QUALIFIERS and not token.breaks) else None
