"""Explains every input column, from the glossary."""

from typing import NamedTuple

from cmcvalidate.inputs.layout.headings import must_be_filled
from cmcvalidate.rulebook.glossary import Glossary, Symbol

_UNITS = {
    "money/MW": "EUR/MW, or GBP/MW if the row's currency says so",
    "fraction": "fraction, as 0.05 or 5%",
    "percent": "percentage, as 82.72%",
    "count": "whole number",
    "rate": "number",
}
_TYPES = {"text": "text", "boolean": "yes or no", "date": "date, as 2024-11-28"}


class GuideRow(NamedTuple):
    table: str
    column: str
    meaning: str
    unit: str
    """The unit, the choices or the type."""
    empty: str
    """What an empty cell means."""
    published: bool
    """A published figure, which the audit recomputes and compares."""

    def explanation(self) -> str:
        published = " A published figure, which the audit recomputes." if self.published else ""
        meaning = self.meaning[:1].upper() + self.meaning[1:]
        return f"{meaning} ({self.unit}).{published} Empty: {self.empty}."


def column_guide(glossary: Glossary) -> list[GuideRow]:
    rows = []
    for table in glossary.tables:
        needed = must_be_filled(glossary, table)
        for name, symbol in glossary.columns(table).items():
            refused = name in needed or (table == "demand_curve" and symbol.required)
            refused = refused and symbol.when_empty is None
            empty = "not allowed" if refused else _when_empty(symbol)
            rows.append(
                GuideRow(table, name, symbol.term, _unit(symbol), empty, bool(symbol.published))
            )
    return rows


def _unit(symbol: Symbol) -> str:
    if symbol.choices:
        return f"one of {', '.join(symbol.choices)}"
    return _UNITS.get(symbol.unit, symbol.unit) if symbol.unit else _TYPES[symbol.type]


def _when_empty(symbol: Symbol) -> str:
    if symbol.default_column:
        return f"the same as {symbol.default_column}"
    if symbol.default is not None:
        return symbol.default
    if symbol.published:
        return "not compared"
    return "unknown" if symbol.when_empty is None else "none"
