"""A rule's conditions as plain clauses."""

from cmcvalidate.language import nodes as n
from cmcvalidate.language.printer import show
from cmcvalidate.rulebook.glossary import Glossary
from cmcvalidate.rulebook.model import Formula

_LONGEST = 200
_VERBS: dict[type[n.Node], str] = {
    n.Equal: "is",
    n.Unequal: "is not",
    n.Less: "is below",
    n.AtMost: "is at most",
    n.Greater: "is above",
    n.AtLeast: "is at least",
}
_SIGNS: dict[type[n.Node], str] = {
    n.Plus: "plus",
    n.Minus: "less",
    n.Times: "times",
    n.Over: "divided by",
}


class _IntricateError(Exception):
    """A sentence would be ambiguous, or no clearer than the formula."""


def in_words(formula: Formula, glossary: Glossary) -> str | None:
    """The condition as a clause; None if it is too intricate for one."""
    try:
        text = _Speaker(glossary).clause(formula.node)
    except _IntricateError:
        return None
    return text if len(text) <= _LONGEST else None


def the(term: str) -> str:
    return term if term.startswith(("the ", "what ", "whether ")) else f"the {term}"


def _a(noun: str) -> str:
    return f"{'an' if noun[0] in 'AEIOaeio' else 'a'} {noun}"


def _never_true(node: n.Node) -> bool:
    """A branch that only asks for more data is no part of the condition."""
    return isinstance(node, n.Lacking) or (
        isinstance(node, n.And) and any(map(_never_true, node.parts))
    )


def _joined(node: n.Node) -> list[n.Node]:
    """The operands of a chain of AND, or of OR."""
    parts = (each for each in node.parts if not _never_true(each))
    return [x for each in parts for x in (_joined(each) if type(each) is type(node) else [each])]


class _Speaker:
    def __init__(self, glossary: Glossary) -> None:
        self.glossary = glossary
        tables = glossary.tables
        links = {name: link for table in tables.values() for name, link in table.links.items()}
        self.tables = {name: name for name in tables} | {k: link.to for k, link in links.items()}
        self.rows = {name: tables[table].row for name, table in self.tables.items()}
        self.rows |= {name: link.term for name, link in links.items() if link.term}
        self.tolerances = {unit.tolerance for unit in glossary.units.values()}

    def clause(self, node: n.Node, *, holds: bool = True, inside: bool = False) -> str:
        if isinstance(node, n.Not):
            return self.clause(node.parts[0], holds=not holds, inside=inside)
        if isinstance(node, n.And | n.Or) and holds:
            return self.chain(node, inside=inside)
        if isinstance(node, n.Exists | n.Given):
            return self.presence(node.parts[0], holds=holds)
        if isinstance(node, n.Name):
            term = self.term(node)
            if term[0].isupper() or term.startswith(("a ", "an ")):
                return f"it is {'' if holds else 'not '}{_a(term) if term[0].isupper() else term}"
            return term if holds else f"it is not so that {term}"
        if isinstance(node, n.Among):
            value, *others = map(self.value, node.parts)
            listed = ", ".join([*others[:-2], " or ".join(others[-2:])])
            return f"{value} is {'' if holds else 'not '}{listed}"
        if isinstance(node, n.Comparison) and holds:
            return self.comparison(node)
        raise _IntricateError

    def chain(self, node: n.Node, *, inside: bool) -> str:
        parts = _joined(node)
        if len(parts) == 1:
            return self.clause(parts[0], inside=inside)
        if inside or not parts:
            raise _IntricateError
        word = " and " if isinstance(node, n.And) else ", or "
        return word.join(self.clause(part, inside=True) for part in parts)

    def presence(self, node: n.Node, *, holds: bool) -> str:
        name = node.path[-1] if type(node) is n.Name else ""
        if name in self.tables:
            table = self.tables[name].replace("_", " ")
            return f"the {table} table is {'at hand' if holds else 'not at hand'}"
        symbol = self.glossary.symbols.get(name)
        if symbol and symbol.published and not symbol.else_published and not holds:
            return f"{self.value(node)} cannot be recomputed"
        return f"{self.value(node)} is {'known' if holds else 'not known'}"

    def comparison(self, node: n.Comparison) -> str:
        left, right = node.parts
        counts_all = (
            isinstance(left, n.Aggregate)
            and left.kind == "COUNT"
            and left.where is None
            and show(left.body) == "TRUE"
            and isinstance(left.source, n.Name)
        )
        if counts_all and show(right) == "0" and isinstance(node, n.Equal | n.Greater):
            row = self.rows[left.source.path[-1]]
            return f"there is {_a(row) if isinstance(node, n.Greater) else f'no {row}'}"
        return f"{self.value(left)} {_VERBS[type(node)]} {self.value(right)}"

    def term(self, node: n.Name) -> str:
        if node.path[-1] not in self.glossary.symbols:
            raise _IntricateError
        return self.glossary.symbols[node.path[-1]].term

    def value(self, node: n.Node) -> str:
        if isinstance(node, n.Name):
            if node.path[-1] in self.tolerances:
                return "0"
            term = self.term(node)
            text = the(f"published {term}" if isinstance(node, n.Published) else term)
            owner = self.rows.get(node.path[-2]) if len(node.path) > 1 else None
            return f"{text} of its {owner}" if owner and f"{owner}'s" not in text else text
        if isinstance(node, n.Text | n.Day):
            return str(node.value)
        if isinstance(node, n.Number | n.NoValue):
            return show(node).lower()
        if type(node) in _SIGNS and not any(part.parts for part in node.parts):
            left, right = map(self.value, node.parts)
            adds_nothing = right == "0" and isinstance(node, n.Plus | n.Minus)
            return left if adds_nothing else f"{left} {_SIGNS[type(node)]} {right}"
        raise _IntricateError
