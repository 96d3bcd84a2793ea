"""The area under a curve as straight lines: tangents from above, or chords from below."""

from collections.abc import Iterable
from itertools import pairwise
from math import isqrt
from typing import Final, NamedTuple

from cmcvalidate.clearing.algebra.ranges import step_of
from cmcvalidate.clearing.algebra.terms import Under
from cmcvalidate.exact import ZERO, Exact

CHORD_ERROR: Final = Exact(1, 2)
"""The most by which chords understate an area, unless that takes too many."""
MOST_CHORDS: Final = 10_000
"""On each sloping stretch."""


class Line(NamedTuple):
    width: Exact
    slope: Exact


class _Grid:
    """The widths that can occur between two ends, numbered from the first."""

    def __init__(self, atom: Under, least: Exact, most: Exact) -> None:
        self.curve, self.least, self.step = atom.curve, least, step_of(atom.width)
        self.last = int((most - least) // self.step)

    def area(self, place: int) -> Exact:
        return self.curve.area(self.least + place * self.step)

    def place(self, width: Exact) -> int:
        return int((width - self.least) // self.step)

    def with_corners(self, places: Iterable[int]) -> list[int]:
        corners = (self.place(x) + side for x, _ in self.curve.points for side in (-1, 0, 1))
        return sorted({x for x in (0, self.last, *corners, *places) if 0 <= x <= self.last})


def tangents(atom: Under, least: Exact, most: Exact, centres: Iterable[Exact]) -> list[Line]:
    """Lines that never understate the area, and that are exact at and beside each centre."""
    grid = _Grid(atom, least, most)
    spread = {3**power // 2**power for power in range(2 * grid.last.bit_length())} | {0}
    near = (grid.place(x) + side * step for x in centres for step in spread for side in (-1, 1))
    starts = {min(place, grid.last - 1) for place in grid.with_corners(near)}
    by_slope = {grid.area(x + 1) - grid.area(x): x for x in sorted(starts)}
    edges = [ZERO]
    for (steeper, left), (flatter, right) in pairwise(by_slope.items()):
        rise = grid.area(right) - flatter * right - grid.area(left) + steeper * left
        edges.append(rise / (steeper - flatter))
    edges.append(Exact(grid.last))
    return [
        Line((end - start) * grid.step, slope / grid.step)
        for slope, (start, end) in zip(by_slope, pairwise(edges), strict=True)
    ]


def chords(atom: Under, least: Exact, most: Exact, centre: Exact) -> tuple[list[Line], Exact]:
    """Lines that never overstate the area and are exact at the centre, and their worst error."""
    grid = _Grid(atom, least, most)
    places, error = [grid.place(centre)], ZERO
    for (x0, y0), (x1, y1) in pairwise(atom.curve.points):
        start, end = max(0, grid.place(x0)), min(grid.last, grid.place(x1))
        if start < end and y1 < y0:
            bend = (y0 - y1) / (x1 - x0) * grid.step**2 / 8
            apart = max(isqrt(int(CHORD_ERROR / bend)), -((start - end) // MOST_CHORDS))
            places += range(start, end, apart)
            error = max(error, bend * apart**2 if apart > 1 else ZERO)
    lines = [
        Line(width := (end - start) * grid.step, (grid.area(end) - grid.area(start)) / width)
        for start, end in pairwise(grid.with_corners(places))
    ]
    return lines, error
