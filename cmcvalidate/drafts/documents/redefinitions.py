"""Known symbols to which a draft gives the meaning of another, as in "where ICT is ICE"."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cmcvalidate.drafts.documents.extract import Written
from cmcvalidate.drafts.documents.model import Span
from cmcvalidate.drafts.documents.stream import Stream
from cmcvalidate.drafts.documents.vocabulary import Vocabulary

_LINK = re.compile(
    r"[”\"’']? *(?:(?P<says>[=:]|is|are|means|denotes|represents|refers to|equals"
    r"|shall (?:be|mean))(?: equal to)?|[-–—\t])\s*"
    r"(?:[Tt]he |[Aa]n? )?(?:unit['’]s |value of (?:the )?)?[“\"‘]?"
)
_LONGEST_LINK = 8
_LONGEST_TERM = 14


class Redefinition(NamedTuple):
    symbol: str
    meaning: str
    """The words that say what the draft makes it."""
    span: Span


def redefinitions(stream: Stream, formulas: Sequence[Written], text: str) -> Iterator[Redefinition]:
    vocabulary = stream.vocabulary
    worked = {token.span for formula in formulas for token in formula.tokens}
    defined = {formula.target.span for formula in formulas if formula.target}
    terms: dict[str, list[str]] = defaultdict(list)
    for name, symbol in vocabulary.glossary.symbols.items():
        terms[_letters(symbol.term)].append(name)
    for at, token in enumerate(stream.tokens):
        if not stream.symbol(at) or token.span in worked or token.span in defined:
            continue
        name = vocabulary.symbols(vocabulary.split(token)[0])[0]
        for others, span in _meanings(stream, at, text, terms):
            if _conflicts(name, others, vocabulary):
                whole = (min(token.span[0], span[0]), max(token.span[1], span[1]))
                yield Redefinition(name, " ".join(text[slice(*span)].split()), whole)


def _letters(text: str) -> str:
    return re.sub(r"\W", "", text).casefold()


def _meanings(
    stream: Stream, at: int, text: str, terms: dict[str, list[str]]
) -> Iterator[tuple[list[str], Span]]:
    """The symbols that the words beside a symbol name, and where they do."""
    vocabulary, token, term = stream.vocabulary, stream.get(at), stream.get(at - 2)
    if term.kind == "term" and (stream.get(at - 1).text, stream.get(at + 1).text) == ("(", ")"):
        yield terms.get(_letters(term.text), []), term.span
    for start in range(at + 1, min(at + _LONGEST_LINK, len(stream.tokens))):
        first = stream.get(start)
        link = _LINK.fullmatch(text[token.span[1] : first.span[0]].lstrip("}"))
        heads = token.breaks or stream.get(at - 1).breaks or stream.get(at - 1).text == "where"
        if not link or not (link["says"] or heads):
            continue
        if stream.symbol(start) and link["says"] and not first.breaks:
            yield vocabulary.symbols(vocabulary.split(first)[0]), first.span
        for last in reversed(stream.tokens[start : start + _LONGEST_TERM]):
            span = (first.span[0], last.span[1])
            if last.kind in ("word", "term") and (named := terms.get(_letters(text[slice(*span)]))):
                yield named, span
                break


def _conflicts(name: str, others: Sequence[str], vocabulary: Vocabulary) -> bool:
    """A shorter form of the symbol's own term is no conflict, nor are everyday words."""
    symbols = vocabulary.glossary.symbols
    own = symbols[name]
    if any(_letters(symbols[other].term) in _letters(own.term) for other in others):
        return False
    return any(
        symbols[other].term[0].isupper() or set(symbols[other].tables) & set(own.tables)
        for other in others
    )
