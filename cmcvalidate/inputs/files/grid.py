"""Cells as text: first as a file lays them out, then gathered under the glossary's columns."""

import unicodedata
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cmcvalidate.errors import Place
from cmcvalidate.rulebook.glossary import Symbol

_INVISIBLE = dict.fromkeys(map(ord, "\0\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))


def tidy(text: str) -> str:
    """Text without stray spaces or invisible marks, and with accents in one form."""
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


class Stored(str):
    """A number that a workbook holds as a number, so that its point is surely decimal."""

    places = 0
    """The decimal places that its format shows."""


class Uncached(str):
    """A formula whose result the workbook does not hold."""


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: list[str]

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(slots=True)
class Grid:
    """The rows of a file or sheet that are not blank."""

    place: Place
    rows: list[Row]
    delimiter: str | None = None
    """None for a sheet."""
    merged: set[tuple[int, int]] = field(default_factory=set)
    """The row number and column index of each cell that repeats a merged cell above it."""

    def place_of(self, row: Row) -> Place:
        return Place(self.place.file, self.place.sheet, row.number)


@dataclass(slots=True)
class Column:
    name: str
    symbol: Symbol
    heading: str
    """As the user wrote it."""
    units: tuple[str, ...]
    """The words of the heading that give a unit, such as `eur` and `mw`."""
    heading_place: Place
    texts: list[str]
    rows: list[Place]

    def place(self, index: int) -> Place:
        row = self.rows[index]
        return row if row.line else replace(row, column=self.heading)


@dataclass(slots=True)
class RawTable:
    name: str
    place: Place
    rows: list[Place]
    columns: list[Column]
    delimiter: str | None = None
