"""A draft's formula in the rule language, with each character traced to the drafter's text."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cmcvalidate.drafts.documents.model import Span
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.vocabulary import FUNCTIONS, Vocabulary
from cmcvalidate.errors import near_misses
from cmcvalidate.language.brackets import check_brackets
from cmcvalidate.language.faults import FormulaError
from cmcvalidate.rulebook.glossary import AUCTION

NOT_UNDERSTOOD = "formula_not_understood"
_OVER = re.compile(r"([a-z])(?:(!=|<>|[=≠∈∉])(\w+))?")
_BRACES = str.maketrans("{}", "()")


@dataclass
class Translation:
    text: str = ""
    spans: list[Span] = field(default_factory=list)
    foreign: dict[str, Token] = field(default_factory=dict)
    """The names that the glossary does not have, by their spelling in `text`."""
    index: str | None = None
    """The subscript that all its symbols share, besides those of sums; None if it has no symbol."""

    def add(self, text: str, span: Span) -> None:
        self.text += text
        self.spans += [span] * len(text)

    def source(self, span: Span) -> Span:
        covered = self.spans[span[0] : span[1]] or self.spans[-1:]
        return min(start for start, _ in covered), max(end for _, end in covered)

    def traced(self, error: FormulaError) -> FormulaError:
        return FormulaError(error.code, error.message, self.source(error.span), error.remedy)


def not_understood(reason: str, token: Token) -> FormulaError:
    remedy = "Write it with + − × /, MAX, MIN and Σ, or have a person check it."
    return FormulaError(NOT_UNDERSTOOD, reason, token.span, remedy)


def as_written(tokens: Sequence[Token]) -> Translation:
    """The tokens on one line, evenly spaced."""
    result = Translation()
    for token in tokens:
        shown = token.text.translate(_BRACES) + (f"_{token.index}" if token.index else "")
        if token.kind == "sum":
            shown = f"Σ_{token.index} " if token.index else "Σ "
        elif token.kind in ("sign", "relation", "comma"):
            shown = f"{' ' * (token.kind != 'comma')}{shown} "
        result.add(shown, token.span)
    return result


def translate(
    tokens: Sequence[Token],
    vocabulary: Vocabulary,
    table: str,
    own: frozenset[str],
    usual_rows: Collection[str] = (),
) -> Translation:
    """Raises FormulaError, with a span in the draft.

    `own` holds the names that the draft defines. `usual_rows` settles which link a sum runs over
    where several would do.
    """
    check_balance(tokens)
    return _Translator(tokens, vocabulary, table, own, usual_rows).run()


def check_balance(tokens: Sequence[Token]) -> None:
    """Raises FormulaError, with a span in the draft."""
    written = as_written([token for token in tokens if token.kind != "stop"])
    try:
        check_brackets(written.text)
    except FormulaError as error:
        raise written.traced(error) from None


class _Use(NamedTuple):
    """A known symbol in a formula."""

    token: Token
    subscript: str
    """Without the variables of the sums around it."""
    in_sum: bool
    summed: bool


class _Translator:
    def __init__(
        self,
        tokens: Sequence[Token],
        vocabulary: Vocabulary,
        table: str,
        own: frozenset[str],
        usual_rows: Collection[str],
    ) -> None:
        self.tokens, self.vocabulary, self.table = tokens, vocabulary, table
        self.own, self.usual_rows = own, usual_rows
        self.result = Translation()
        self.loops: list[tuple[int, str, str, str]] = []
        """For each open sum: its last token, its variable, its table and its closing words."""
        self.indices: dict[str, str] = {}
        self.uses: list[_Use] = []
        self.summed = {token.index[:1] for token in tokens if token.kind == "sum"} - {""}

    def run(self) -> Translation:
        for at, token in enumerate(self.tokens):
            if at and self.multiplies(self.tokens[at - 1], at):
                self.result.add("× ", token.span)
            self.result.add(self.spelt(at, token), token.span)
            self.result.add(" ", token.span)
            while self.loops and self.loops[-1][0] == at:
                self.result.add(self.loops.pop()[3], token.span)
        self.check_subscripts()
        return self.result

    def check_subscripts(self) -> None:
        """A subscript can be passed over only if it is the same on every symbol."""
        outer = {use.subscript for use in self.uses if not use.in_sum}
        for token, index, in_sum, summed in self.uses:
            if in_sum and not summed and len(index) == 1 and index not in outer:
                name = self.vocabulary.split(token)[0]
                message = f"{name} has the index '{index}', which no sum around it runs over."
                raise FormulaError("unknown_symbol", message, token.span, "Use the sum's index.")
        for summed in (True, False):
            uses = [use for use in self.uses if use.summed is summed]
            indices = [use.subscript for use in uses]
            if len(set(indices)) > 1:
                marked = (use for use in uses if use.subscript)
                odd = min(marked, key=lambda use: indices.count(use.subscript))
                reason = f"The subscript '{odd.subscript}' is on only some of its symbols."
                remedy = "Give every symbol the same subscript, or none."
                raise FormulaError(NOT_UNDERSTOOD, reason, odd.token.span, remedy)
        self.result.index = next((use.subscript for use in self.uses if not use.summed), None)

    def multiplies(self, before: Token, at: int) -> bool:
        """Whether a factor stands beside another with no sign, as mathematics allows."""
        token = self.tokens[at]
        if before.kind not in ("word", "term", "number", "close") or self.is_call(at - 1):
            return False
        return token.kind in ("open", "sum") or (token.maths and token.kind == "word")

    def is_call(self, at: int) -> bool:
        token = self.tokens[at]
        opened = at + 1 < len(self.tokens) and self.tokens[at + 1].kind == "open"
        if token.kind != "word" or not opened:
            return False
        name = self.vocabulary.split(token, self.own)[0]
        return token.text.lower() in FUNCTIONS or not (
            self.vocabulary.symbols(name) or name in self.own
        )

    def spelt(self, at: int, token: Token) -> str:
        if token.kind == "sum":
            return self.open_sum(at, token)
        if token.kind == "number":
            return "0" * token.text.startswith(".") + re.sub(r"[€£,]| ?MWh?", "", token.text)
        if self.is_call(at):
            name = token.text.lower()
            if token.index or (name not in FUNCTIONS and not near_misses(name, FUNCTIONS)):
                raise not_understood(
                    f"'{token.written}' is not a function that can be checked.", token
                )
            return FUNCTIONS.get(name, token.text)
        if token.kind in ("word", "term"):
            return self.name(token)
        return token.text.translate(_BRACES)

    def name(self, token: Token) -> str:
        spelling, index = self.vocabulary.split(token, self.own)
        loop = next((each for each in reversed(self.loops) if each[1] in index.split(",")), None)
        table, prefix = (loop[2], f"{loop[1]}.") if loop else (self.table, "")
        if not loop and index in self.summed:
            message = f"{spelling} has the index {index}, but stands outside the sum over {index}."
            raise FormulaError(
                "unknown_symbol", message, token.span, "Bracket all that the sum covers."
            )
        symbol = self.vocabulary.symbol(spelling, table)
        varies = not loop and not symbol and self.indices.setdefault(spelling, index) != index
        if varies or re.search(r"[-+−–]", index):
            raise not_understood(
                f"The subscript of {spelling} picks a value that has no symbol.", token
            )
        if symbol:
            shared = self.vocabulary.glossary.symbols[symbol].tables == (AUCTION,)
            if token.kind == "word" and (index or not shared):
                variables = {each[1] for each in self.loops}
                rest = ",".join(part for part in index.split(",") if part not in variables)
                self.uses.append(_Use(token, rest, bool(self.loops), bool(loop)))
            return prefix + symbol
        name = re.sub(r"\W+", "_", spelling).strip("_")
        self.result.foreign.setdefault(name, token)
        return prefix + name

    def open_sum(self, at: int, token: Token) -> str:
        last = self.term_end(at)
        names = [self.vocabulary.split(each, self.own) for each in self.tokens[at + 1 : last + 1]]
        over = _OVER.fullmatch(token.index or next((index for _, index in names if index), ""))
        if not over or last == at:
            raise not_understood("It is not clear what this sum runs over.", token)
        variable, relation, condition = over.groups()
        if (relation, condition) == ("=", "1"):
            condition = None
        indexed = [name for name, index in names if variable in index.split(",")]
        source, table = self.rows(token, indexed + [condition] * bool(condition))
        where = ""
        if condition:
            symbol = self.vocabulary.symbol(condition, table)
            if not symbol or self.vocabulary.glossary.symbols[symbol].type != "boolean":
                raise not_understood(f"'{condition}' is not a known kind of {table}.", token)
            where = f" WHERE {'' if relation in '=∈' else 'NOT '}{variable}.{symbol}"
        self.summed.add(variable)
        self.loops.append((last, variable, table, f"FOR {variable} IN {source}{where}] "))
        return "SUM["

    def term_end(self, start: int) -> int:
        """A sum covers one product: it ends at the next + or − outside brackets."""
        depth = 0
        for at in range(start + 1, len(self.tokens)):
            token = self.tokens[at]
            depth += (token.kind == "open") - (token.kind == "close")
            ends = token.kind in ("comma", "relation") or token.text in ("+", "−")
            if depth < 0 or (depth == 0 and ends):
                return at - 1
        return len(self.tokens) - 1

    def rows(self, token: Token, names: Sequence[str]) -> tuple[str, str]:
        """The link, and its table, whose rows have the most of the names that a sum indexes."""
        tables = self.vocabulary.glossary.tables
        _, variable, outer, _ = self.loops[-1] if self.loops else (0, "", self.table, "")
        options = {name: link.to for name, link in tables[outer].links.items() if link.many}
        options |= {name: name for name in self.usual_rows if name in tables}

        def fit(source: str) -> tuple[int, bool]:
            held = sum(bool(self.vocabulary.symbol(name, options[source])) for name in names)
            return held, source in self.usual_rows

        ranked = sorted(options, key=fit, reverse=True)
        if not ranked or not fit(ranked[0])[0] or fit(ranked[0]) in map(fit, ranked[1:]):
            raise not_understood("It is not clear which rows this sum runs over.", token)
        linked = variable and ranked[0] not in tables
        return f"{variable}.{ranked[0]}" if linked else ranked[0], options[ranked[0]]
