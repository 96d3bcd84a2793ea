"""Runs a draft's formula through the rule language's parser and checker."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from cmcvalidate.drafts.documents.attach import Subject
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.translate import Translation, check_balance, translate
from cmcvalidate.drafts.documents.vocabulary import FUNCTIONS, Vocabulary
from cmcvalidate.language import nodes as n
from cmcvalidate.language.checker import check
from cmcvalidate.language.faults import FormulaError
from cmcvalidate.language.parser import parse
from cmcvalidate.language.types import ANY, Scope, Type


@dataclass(frozen=True)
class Linted:
    node: n.Node | None
    faults: tuple[FormulaError, ...]
    """With spans in the draft."""
    foreign: tuple[str, ...] = ()
    """Names that are no fault, but of which the rulebook knows nothing."""
    suspects: tuple[FormulaError, ...] = ()
    """Those of them that the draft does not define, and that are nearly a known symbol."""
    index: str | None = None
    """The subscript that all its symbols share."""


class _OpenScope:
    """The glossary's names, and others that may be anything."""

    def __init__(self, scope: Scope, others: Iterable[str]) -> None:
        self.scope, self.others = scope, set(others)

    def lookup(self, table: str, name: str) -> Type | None:
        return ANY if name in self.others else self.scope.lookup(table, name)

    def names(self, table: str) -> Iterable[str]:
        return self.scope.names(table)


def lint_formula(
    tokens: Sequence[Token], subject: Subject, vocabulary: Vocabulary, own: frozenset[str]
) -> Linted:
    current = subject.current
    loops = (
        each for each in (current.node.walk() if current else ()) if isinstance(each, n.Aggregate)
    )
    usual = {loop.source.path[-1] for loop in loops if isinstance(loop.source, n.Name)}
    try:
        translation = translate(tokens, vocabulary, subject.table, own, usual)
        node = _parsed(translation)
    except FormulaError as error:
        return Linted(None, (error,))
    symbolic = any(isinstance(part, n.Name) for part in node.walk())
    wanted = vocabulary.scope.symbol_type(subject.symbol) if subject.symbol and symbolic else ANY
    faults = check(
        node, _OpenScope(vocabulary.scope, translation.foreign), subject.table, wanted
    ).faults
    if _scales_by(node, set(translation.foreign)):
        # The unit of such a product is not known.
        faults = [fault for fault in faults if fault.code != "unit_mismatch"]
    traced = [translation.traced(fault) for fault in faults]
    foreign, suspects = [], []
    for token in translation.foreign.values():
        name = vocabulary.split(token, own)[0]
        if token.kind == "term" or name in own or not subject.symbol:
            foreign.append(name)
            if _is_slip(token, subject, vocabulary, own):
                suspects.append(_unknown(name, token, subject, vocabulary))
        else:
            traced.append(_unknown(name, token, subject, vocabulary))
    return Linted(node, tuple(traced), tuple(foreign), tuple(suspects), translation.index)


def evident_faults(
    tokens: Sequence[Token], subject: Subject, vocabulary: Vocabulary, own: frozenset[str]
) -> Iterator[FormulaError]:
    """What is wrong with a formula whatever the words in it mean."""
    try:
        check_balance(tokens)
    except FormulaError as error:
        yield error
    for at, token in enumerate(tokens):
        sides = tokens[max(0, at - 1) : at + 2]
        worked = any(each.kind == "sign" or each.text in ("x", "[", "]") for each in sides)
        if worked and subject.symbol and _is_slip(token, subject, vocabulary, own):
            yield _unknown(vocabulary.split(token, own)[0], token, subject, vocabulary)


def _is_slip(token: Token, subject: Subject, vocabulary: Vocabulary, own: frozenset[str]) -> bool:
    name = vocabulary.split(token, own)[0]
    if name in own or name.lower() in FUNCTIONS or vocabulary.symbols(name):
        return False
    return vocabulary.is_symbol(token) and bool(vocabulary.meant(token, subject.table))


def _parsed(translation: Translation) -> n.Node:
    try:
        return parse(translation.text)
    except FormulaError as error:
        raise translation.traced(error) from None


def _scales_by(node: n.Node, names: set[str]) -> bool:
    products = (each for each in node.walk() if isinstance(each, n.Times | n.Over))
    return bool(names) and any(
        isinstance(part, n.Name) and part.path[-1] in names
        for each in products
        for part in each.walk()
    )


def _unknown(name: str, token: Token, subject: Subject, vocabulary: Vocabulary) -> FormulaError:
    if symbols := vocabulary.symbols(name):
        rows = vocabulary.glossary.tables[vocabulary.glossary.symbols[symbols[0]].tables[0]]
        message = f"'{name}' has a value for each {rows.row}, but none here."
        return FormulaError(
            "unknown_symbol", message, token.span, "Check the symbol and its subscript."
        )
    remedy = f"Correct it, or define it: 'where {token.text} is …'."
    if meant := vocabulary.meant(token, subject.table):
        remedy = f"Did you mean {' or '.join(meant)}?"
    message = f"'{token.text}' is not a symbol of the rulebook, and the draft does not define it."
    return FormulaError("unknown_symbol", message, token.span, remedy)
