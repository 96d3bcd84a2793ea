"""Tables of typed cells, and the same as CSV. Text stays text and numbers stay numbers."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cmcvalidate.audit.figures import Figure
from cmcvalidate.exact import Exact
from cmcvalidate.inputs.guard import guarded

Cell = str | int | Figure | None


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def number(value: Exact | None, places: int) -> Figure | None:
    return None if value is None else Figure(value, places)


def _field(cell: Cell) -> str:
    if isinstance(cell, Figure):
        return guarded(cell.value) if isinstance(cell.value, str) else cell.plain
    return guarded(cell) if isinstance(cell, str) else "" if cell is None else str(cell)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    """With a byte order mark, without which Excel does not read UTF-8."""
    text = io.StringIO()
    text.write("\ufeff")
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows(map(_field, row) for row in rows)
    return text.getvalue()
