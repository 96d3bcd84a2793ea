"""What each symbol is worked out from."""

from collections import defaultdict
from collections.abc import Iterable

from cmcvalidate.language.values import published_key
from cmcvalidate.rulebook.glossary import AUCTION, Glossary
from cmcvalidate.rulebook.model import Formula, Provision


class Dependencies:
    """A graph over symbols, published figures (`PUBLISHED[x]`) and whole tables."""

    def __init__(self, glossary: Glossary, provisions: Iterable[Provision]) -> None:
        self.glossary = glossary
        self.edges: dict[str, set[str]] = defaultdict(set)
        self.defining: dict[str, list[Formula]] = defaultdict(list)
        for name, symbol in glossary.symbols.items():
            self.edges[name].update(symbol.reads)
            if symbol.else_published:
                self.edges[name].add(published_key(name))
        for provision in provisions:
            for formula in provision.definitions:
                assert formula.symbol is not None
                guard = provision.where if formula is provision.formula else None
                self.edges[formula.symbol] |= self.direct(filter(None, (formula, guard)))
                self.defining[formula.symbol].append(formula)

    def direct(self, formulas: Iterable[Formula]) -> set[str]:
        """What formulas read. A link counts as its table and the symbols that it matches."""
        found = set()
        for table, key in (read for formula in formulas for read in formula.reads):
            if link := self.glossary.link(table, key):
                found.add(link.to)
                found.update(
                    name for match in link.match for item in match.items() for name in item
                )
            else:
                found.add(key)
        return found

    def reached(self, names: Iterable[str]) -> set[str]:
        """The names, and everything that they rest on."""
        found, pending = set(), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.edges.get(name, ())
        return found

    def of(self, provision: Provision) -> set[str]:
        """Everything that a provision's verdict rests on."""
        judging = [each for each in provision.deciding if each not in provision.defines]
        names = self.direct(judging)
        if provision.formula and provision.formula.symbol:
            names.add(published_key(provision.formula.symbol))
        return self.reached(names)

    def inputs(self, provision: Provision) -> dict[str, list[str]]:
        """The columns that a provision's verdict rests on, by table, leaving out the keys."""
        glossary, names = self.glossary, self.of(provision)
        used = [each for name, each in glossary.symbols.items() if name in names]
        tables = {
            provision.table,
            *names,
            *(each.tables[0] for each in used if len(each.tables) == 1),
        }
        found: dict[str, list[str]] = {table: [] for table in glossary.tables if table in tables}
        for name, symbol in glossary.symbols.items():
            column = (
                symbol.published
                if published_key(name) in names
                else symbol.column
                if name in names
                else None
            )
            for table in (symbol.joined_from,) if symbol.joined_from else symbol.tables:
                if (
                    column
                    and (symbol.joined_from or table in found)
                    and name not in glossary.tables[table].key
                ):
                    found.setdefault(table, []).append(column)
        return {
            table: list(dict.fromkeys(columns))
            for table, columns in found.items()
            if columns or table != AUCTION
        }
