"""An auction as typed tables whose rows remember where they came from."""

from dataclasses import dataclass, field, replace

from cmcvalidate.errors import Diagnostic, Place
from cmcvalidate.language.values import Scalar


@dataclass(slots=True)
class Record:
    """One row. `cells` is keyed by the glossary's column names and leaves out empty cells."""

    place: Place
    cells: dict[str, Scalar]
    origins: dict[str, Place] = field(default_factory=dict)
    """The place of each cell that does not stand in this row, such as a joined `cleared_mw`."""

    def origin(self, column: str) -> Place:
        return self.origins.get(column) or replace(self.place, column=column)


@dataclass(slots=True)
class InputTable:
    name: str
    place: Place
    """The file, relative to the auction's folder, and the sheet."""
    columns: tuple[str, ...]
    """The glossary's columns that the table has, filled in or not."""
    records: list[Record]
    implied: bool = False
    """No file holds it: it lists the units that the offers and results name."""


@dataclass(frozen=True, slots=True)
class InputFile:
    name: str
    sha256: str


@dataclass(slots=True)
class Auction:
    """The tables that were found. `auction` is always there, with one record."""

    tables: dict[str, InputTable]
    files: tuple[InputFile, ...] = ()
    notices: tuple[Diagnostic, ...] = ()
    """Warnings, and notes of whatever was skipped, ignored or filled in."""
