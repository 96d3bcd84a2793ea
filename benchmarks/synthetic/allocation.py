"""The one thing taken from the product: the allocation that its clearing library finds."""

from fractions import Fraction

from benchmarks.synthetic.market import Allocation, Market, Steps
from cmcvalidate.clearing.model import MARKET, Area, Pair, Problem, Solution, Step
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.exact import Exact

TIME_LIMIT = 300


class Cleared:
    """A market's best allocation, which is refused unless `Market` finds it lawful."""

    def __init__(self, market: Market) -> None:
        self.market, self._problem = market, _problem(market)
        self._solution = solve(self._problem, TIME_LIMIT)
        self.satisfiable = bool(self._solution.satisfiable)
        self.allocation = _allocation(market, self._solution)
        if self.satisfiable and (breaches := list(market.area_breaches(self.allocation))):
            raise RuntimeError(f"The clearing's allocation is unlawful: {breaches}")

    def gain_from_violating(self) -> Fraction:
        """What the best allocation that pays the violation prices gains, by `Market`'s sums."""
        relaxed = _allocation(self.market, best_relaxed(self._problem, self._solution, TIME_LIMIT))
        return self.market.worth(relaxed) - self.market.worth(self.allocation)


def _allocation(market: Market, solution: Solution) -> Allocation:
    if solution.status != "optimal" or solution.cleared is None:
        raise RuntimeError(f"The clearing ended as {solution.status}.")
    allocation = [Fraction(int(each.numerator), int(each.denominator)) for each in solution.cleared]
    if breaches := list(market.pair_breaches(allocation)):
        raise RuntimeError(f"The clearing's allocation is unlawful: {breaches}")
    return allocation


def _steps(steps: Steps) -> tuple[Step, ...]:
    return tuple(Step(Exact(quantity), Exact(price)) for quantity, price in steps)


def _problem(market: Market) -> Problem:
    pairs = tuple(
        Pair(
            offer.unit,
            offer.number,
            Exact(offer.price),
            Exact(offer.quantity),
            rank=Exact(offer.price),
            areas=offer.areas,
            all_or_nothing=not offer.flexible,
            forced=Exact(offer.forced),
            barred=offer.barred,
            goes_first=offer.goes_first,
            waits_on=(*offer.areas, MARKET)[0] if offer.exempt else None,
        )
        for offer in market.offers
    )
    areas = tuple(
        Area(
            area.name,
            Exact(area.floor),
            None if area.ceiling is None else Exact(area.ceiling),
            _steps(area.shortfall_steps),
            _steps(area.excess_steps),
        )
        for area in market.areas.values()
    )
    return Problem(_steps(market.curve[1:]), pairs, areas)
