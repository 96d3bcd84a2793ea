"""The demand curve: its height, the area under it, and how far it stays above a price."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise

from cmcvalidate.clearing.model import Step
from cmcvalidate.exact import ZERO, Exact


class Curve:
    """Straight lines between points. The first price holds from 0 MW; past the last it is 0."""

    def __init__(self, points: Sequence[Step]) -> None:
        self._points = [Step(ZERO, points[0].price if points else ZERO), *points]
        self._quantities = [point.quantity for point in self._points]
        strips = (_strip(left, right) for left, right in pairwise(self._points))
        self._areas = list(accumulate(strips, initial=ZERO))

    def price(self, mw: Exact) -> Exact:
        """The height at `mw`; on a vertical stretch, its top."""
        index = bisect_left(self._quantities, mw)
        if index == len(self._points):
            return ZERO
        if index == 0:
            return self._points[0].price
        left, right = self._points[index - 1 : index + 1]
        share = (mw - left.quantity) / (right.quantity - left.quantity)
        return left.price + share * (right.price - left.price)

    def area(self, mw: Exact) -> Exact:
        """The area from 0 to `mw`, which is negative for a negative `mw`."""
        index = bisect_left(self._quantities, mw)
        if index == len(self._points):
            return self._areas[-1]
        before = max(index - 1, 0)
        return self._areas[before] + _strip(self._points[before], Step(mw, self.price(mw)))

    def demand(self, price: Exact) -> Exact | None:
        """The MW at which the curve first falls below `price`; None if it never does."""
        if self._points[0].price < price:
            return ZERO
        for left, right in pairwise(self._points):
            if right.price < price:
                share = (left.price - price) / (left.price - right.price)
                return left.quantity + share * (right.quantity - left.quantity)
        return self._quantities[-1] if price > 0 else None


def _strip(left: Step, right: Step) -> Exact:
    return (left.price + right.price) * (right.quantity - left.quantity) / 2
