"""The one thing taken from the product: the allocation that its clearing library finds."""

from fractions import Fraction

from benchmarks.synthetic.market import Allocation, Market, Steps
from cmcvalidate.clearing.model import MARKET, Area, Pair, Problem, Solution, Step
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.exact import Exact

TIME_LIMIT = 300


def allocate(market: Market) -> Allocation | None:
    """The best allocation, which `Market` must find lawful.

    None if the auction cannot be shown to be lawful: its areas conflict for a reason that `Market`
    cannot confirm, or its violation prices are low enough to breach F.8.2.3(ii).
    """
    problem = _problem(market)
    solution = solve(problem, TIME_LIMIT)
    allocation = _allocation(market, solution)
    if not solution.satisfiable:
        return allocation if market.plainly_unsatisfiable else None
    if breaches := list(market.area_breaches(allocation)):
        raise RuntimeError(f"The clearing's allocation is unlawful: {breaches}")
    if any(area.shortfall_steps for area in market.areas.values()):
        # A sliver of violation can spare a large inflexible pair, even at a high price.
        relaxed = _allocation(market, best_relaxed(problem, solution, TIME_LIMIT))
        if market.worth(relaxed) > market.worth(allocation):
            return None
    return allocation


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
