"""Running sums of a table's columns, against which a row is tried as a total."""

from collections import defaultdict, deque

from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.inputs.files.grid import Row
from cmcvalidate.inputs.layout.table import Layout
from cmcvalidate.inputs.values.numbers import COMMA, POINT, parse_number

_STARTS_KEPT = 60
"""A subtotal may reach back over this many earlier ones, or to the top."""

Figures = dict[tuple[object, ...], Exact]


def figures(layout: Layout, row: Row, columns: list[int]) -> Figures:
    """A row's numbers under each decimal separator, by what their columns give."""
    found: Figures = {}
    for at in columns:
        if number := parse_number(row.at(at)):
            match = layout.matches[at]
            for mark in (POINT, COMMA):
                found[match.column, match.pair, match.part, mark] = number.value(mark)
    return found


class Sums:
    def __init__(self) -> None:
        self.whole: Figures = defaultdict(lambda: ZERO)
        self.count = 0
        self.starts: deque[tuple[int, Figures]] = deque(maxlen=_STARTS_KEPT)

    def add(self, row: Figures) -> None:
        self.count += 1
        for slot, value in row.items():
            self.whole[slot] += value

    def restart(self) -> None:
        """A subtotal may be of the rows from here on."""
        self.starts.append((self.count, dict(self.whole)))

    def summed_by(self, row: Figures, *, every: bool = False) -> int:
        """The number of rows whose sum, up to rounding, is some or `every` figure; else 0."""
        for count, before in ((0, {}), *self.starts):
            for mark in (POINT, COMMA):
                fits = [
                    abs(self.whole[slot] - before.get(slot, ZERO) - value)
                    <= min(Exact(1, 2), abs(value) / 1000)
                    for slot, value in row.items()
                    if value and slot[-1] == mark
                ]
                if fits and (all(fits) if every else any(fits)):
                    return self.count - count
        return 0
