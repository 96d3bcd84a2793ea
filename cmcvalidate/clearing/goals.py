"""What a search maximises: a concave worth of each zone's total, less the pairs' costs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, compress
from operator import mul

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.areas import Nesting, clearable, lawful_range
from cmcvalidate.clearing.box import Stack
from cmcvalidate.clearing.curve import Curve
from cmcvalidate.clearing.model import GRID, Area, Problem
from cmcvalidate.clearing.welfare import cheapest_first, violation
from cmcvalidate.errors import Diagnostic, InputError
from cmcvalidate.exact import ONE, ZERO, Exact


@dataclass(frozen=True, slots=True)
class Zone:
    """An area or the whole market: the totals allowed, in ticks, and what each is worth."""

    least: int
    most: int
    worth: Callable[[int], Exact] = lambda _: ZERO
    corners: tuple[int, ...] = ()
    """In order, the totals where `worth` has a kink. An area's is straight between them."""
    unpriced: Callable[[int], int] = lambda _: 0
    """The ticks violated without a price, for which `worth` charges the goal's `weight`."""

    def slope(self, total: int) -> Exact:
        """What one more tick adds."""
        return self.worth(total + 1) - self.worth(total)


@dataclass(frozen=True, slots=True)
class Goal:
    """An objective over allocations, with a zone for each of the nesting's."""

    nesting: Nesting
    costs: Sequence[Exact]
    zones: Sequence[Zone]
    weight: Exact = ZERO
    """The charge for an unpriced tick: more than all the euro at stake, so it counts first."""
    unpriced: int | None = None
    """The fewest unpriced ticks possible, which SCIP is held to in place of `weight`."""

    def value(self, ticks: Sequence[int]) -> Exact:
        """The objective for an allocation."""
        return self.worth(self.nesting.totals(ticks)) - self.cost(ticks)

    def worth(self, totals: Sequence[int]) -> Exact:
        """What the zones' totals are worth."""
        return sum((zone.worth(at) for zone, at in zip(self.zones, totals, strict=True)), ZERO)

    def cost(self, ticks: Sequence[int]) -> Exact:
        """What the pairs cost."""
        return sum(map(mul, compress(self.costs, ticks), filter(None, ticks)), ZERO)

    def with_zone(self, number: int, zone: Zone) -> "Goal":
        """The goal with one zone replaced."""
        return replace(self, zones=[*self.zones[:number], zone, *self.zones[number + 1 :]])

    def concave_parts(self) -> list["Goal"]:
        """The goal itself, unless the curve ends below zero and so rises to zero past its end."""
        market = self.zones[-1]
        end = market.corners[-1] if market.corners else market.most
        if end >= market.most or min(market.slope(end - 2), market.slope(end - 1)) >= 0:
            return [self]
        parts = (replace(market, most=end - 1), replace(market, least=end))
        return [self.with_zone(self.nesting.market, part) for part in parts]


class Goals:
    """The three goals of one auction."""

    def __init__(self, problem: Problem, stack: Stack) -> None:
        self._problem = problem
        self._stack = stack
        self._nesting = Nesting(problem.areas, stack.pairs)
        self._offered = sum(stack.sizes)
        curve = Curve(problem.curve)
        corners = {tick for point in problem.curve for tick in grid.around(point.quantity)}
        worth = cache(lambda total: curve.area(total * GRID))
        self._market = Zone(0, self._offered, worth, tuple(sorted(corners)))

    def lawful(self) -> Goal:
        """The greatest welfare with every area's bounds met."""
        stack, nesting = self._stack, self._nesting
        available = nesting.totals(list(map(mul, stack.sizes, clearable(stack.pairs))))
        zones = [
            Zone(*lawful_range(area, available[zone], self._offered))
            for zone, area in enumerate(nesting.areas)
        ]
        return Goal(nesting, stack.costs, [*zones, self._market])

    def fewest_unpriced(self) -> Goal:
        """The fewest ticks violated on bounds without prices; the value is minus that number."""

        def zone(area: Area) -> Zone:
            return Zone(0, self._offered, lambda at: -ONE * violation(area, at)[0], _corners(area))

        zones = [*map(zone, self._nesting.areas), Zone(0, self._offered)]
        return Goal(self._nesting, [ZERO] * len(self._stack.costs), zones)

    def relaxed(self) -> Goal:
        """The fewest unpriced ticks, then the greatest welfare less violation cost."""
        weight = self._outweighing()

        def zone(area: Area) -> Zone:
            @cache
            def worth(total: int) -> Exact:
                ticks, cost = violation(area, total)
                return -weight * ticks - cost

            return Zone(0, self._offered, worth, _corners(area), lambda at: violation(area, at)[0])

        zones = [*map(zone, self._nesting.areas), self._market]
        return Goal(self._nesting, self._stack.costs, zones, weight)

    def _outweighing(self) -> Exact:
        """More euro than can separate two allocations, several times over."""
        prices = [abs(point.price) for point in self._problem.curve]
        prices.append(max((abs(pair.price) for pair in self._stack.pairs), default=ZERO))
        for area in self._nesting.areas:
            steps = area.shortfall_steps + area.excess_steps
            if any(step.price < 0 for step in steps):
                raise InputError(
                    Diagnostic(
                        "negative_violation_price",
                        f"A violation price of {area.name} is negative.",
                        remedy="A violation price is a cost: give zero or more.",
                    )
                )
            prices += [step.price for step in steps]
        return 4 * (sum(prices, ZERO) + 1) * (self._offered + 1) * GRID


def _corners(area: Area) -> tuple[int, ...]:
    corners: set[int] = set()
    for bound, snap, steps, direction in (
        (area.floor, grid.at_least, area.shortfall_steps, -1),
        (area.ceiling, grid.at_most, area.excess_steps, 1),
    ):
        if bound is not None:
            widths = (step.quantity for step in cheapest_first(steps)[:-1])
            for depth in accumulate(widths, initial=ZERO):
                corners.update(snap(bound) + direction * tick for tick in grid.around(depth))
    return tuple(sorted(corners))
