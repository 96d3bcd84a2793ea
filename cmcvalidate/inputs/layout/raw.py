"""Cells as text, gathered under the glossary's columns with all that is claimed of them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from cmcvalidate.errors import Place
from cmcvalidate.inputs.layout.meaning import claims
from cmcvalidate.inputs.layout.meaning.claims import NOTHING, Claim
from cmcvalidate.inputs.values.numbers import Number, parse_number
from cmcvalidate.rulebook.glossary import Symbol


@dataclass(eq=False)
class Column:
    name: str
    symbol: Symbol
    heading: str
    """As the user wrote it."""
    heading_place: Place
    texts: list[str]
    rows: list[Place]
    headed: Claim = NOTHING
    """What its heading and the labels over that claim."""
    titled: Claim = NOTHING
    """What a title or a section row claims."""
    part: bool = False
    """It is one term of a sum."""

    @cached_property
    def claim(self) -> Claim:
        return claims.joined(self.headed, self.titled, self.symbol)

    @cached_property
    def numbers(self) -> list[Number | None]:
        return list(map(parse_number, self.texts)) if self.symbol.type == "number" else []

    def place(self, index: int) -> Place:
        row = self.rows[index]
        return row if row.line else replace(row, column=self.heading)


class Spare(NamedTuple):
    """A column that is none of ours."""

    heading: str
    place: Place
    texts: list[str]


@dataclass(slots=True)
class RawTable:
    """Rows whose columns are alike. Sections, or columns for each pair, give a table several."""

    name: str
    place: Place
    rows: list[Place]
    columns: list[Column]
    delimiter: str | None = None
    spare: list[Spare] = field(default_factory=list)
