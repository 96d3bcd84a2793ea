"""A falling curve as a value: the area under it, and how far it stays above a height."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise

from cmcvalidate.exact import ZERO, Exact

Point = tuple[Exact, Exact]


class Curve:
    """Straight lines between points. The first height holds from 0; past the last it is 0."""

    def __init__(self, points: Sequence[Point]) -> None:
        """Raises ValueError unless the points start at 0 or later, go right and never rise."""
        self.points = [(ZERO, points[0][1] if points else ZERO), *points]
        self._lines = list(pairwise(self.points))
        if any(x1 < x0 or y1 > y0 for (x0, y0), (x1, y1) in self._lines):
            raise ValueError("the points are out of order")
        self._widths = [x for x, _ in self.points]
        strips = ((y0 + y1) * (x1 - x0) / 2 for (x0, y0), (x1, y1) in self._lines)
        self._areas = list(accumulate(strips, initial=ZERO))

    def area(self, width: Exact) -> Exact:
        """The area from 0 to `width`, which is negative for a negative `width`."""
        index = bisect_left(self._widths, width)
        if index == len(self.points):
            return self._areas[-1]
        if index == 0:
            return self.points[0][1] * width
        (x0, y0), (x1, y1) = self._lines[index - 1]
        along = width - x0
        return self._areas[index - 1] + along * (y0 + (y1 - y0) * along / (2 * (x1 - x0)))

    def reach(self, height: Exact) -> Exact | None:
        """Where the curve first falls below `height`; None if it never does."""
        if self.points[0][1] < height:
            return ZERO
        for (x0, y0), (x1, y1) in self._lines:
            if y1 < height:
                return x0 + (x1 - x0) * (y0 - height) / (y0 - y1)
        return self._widths[-1] if height > 0 else None

    def __str__(self) -> str:
        return f"a curve of {len(self.points) - 1} points"
