"""Runs a draft's formula through the rule language's parser and checker."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cmcvalidate.drafts.documents.attach import Subject
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.translate import Translation, translate
from cmcvalidate.drafts.documents.vocabulary import Vocabulary
from cmcvalidate.errors import did_you_mean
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
    foreign = []
    for token in translation.foreign.values():
        name = vocabulary.split(token, own)[0]
        if token.kind == "term" or name in own or not subject.symbol:
            foreign.append(name)
        else:
            traced.append(_unknown(name, token, subject, vocabulary))
    return Linted(node, tuple(traced), tuple(foreign))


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
    known = vocabulary.scope.names(subject.table)
    remedy = did_you_mean(name, known, f"Correct it, or define it: 'where {name} is …'.")
    message = f"'{name}' is not a symbol of the rulebook, and the draft does not define it."
    return FormulaError("unknown_symbol", message, token.span, remedy)
