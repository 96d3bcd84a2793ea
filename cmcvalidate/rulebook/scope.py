"""The names that formulas may use, as the glossary declares them."""

from collections.abc import Iterable

from cmcvalidate.language.types import Type, read_dimension
from cmcvalidate.rulebook.glossary import AUCTION, Glossary


class GlossaryScope:
    """A row sees its own symbols and links, the auction's symbols, and each table by its name."""

    def __init__(self, glossary: Glossary, defining: str | None = None) -> None:
        self.glossary = glossary
        self._plain = glossary.symbols[defining].counts if defining else ()

    def symbol_type(self, name: str) -> Type:
        symbol, unit = self.glossary.symbols[name], self.glossary.unit_of(name)
        dimension = unit.dimension if unit and unit.dimension not in self._plain else ""
        return Type(
            symbol.type,
            read_dimension(dimension) if unit else None,
            choices=symbol.choices,
            has_published=symbol.published is not None,
        )

    def lookup(self, table: str, name: str) -> Type | None:
        if link := self.glossary.link(table, name):
            return Type("rows" if link.many else "row", table=link.to)
        symbol = self.glossary.symbols.get(name)
        if symbol and (table in symbol.tables or AUCTION in symbol.tables):
            return self.symbol_type(name)
        if name in self.glossary.tables and name != AUCTION:
            return Type("rows", table=name)
        return None

    def names(self, table: str) -> Iterable[str]:
        glossary = self.glossary
        every = (*glossary.tables[table].links, *glossary.symbols, *glossary.tables)
        return [name for name in every if self.lookup(table, name)]
