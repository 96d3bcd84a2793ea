"""What an allocation is worth: Net Social Welfare (F.8.4.2) and violations (F.8.2.3)."""

from collections import Counter
from collections.abc import Sequence

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.curve import Curve
from cmcvalidate.clearing.model import GRID, Area, Problem, Score, Step
from cmcvalidate.exact import ZERO, Exact


def curve_price(curve: Sequence[Step], mw: Exact) -> Exact:
    """The demand curve's price at `mw`: the top of a vertical stretch, and 0 past the end."""
    return Curve(curve).price(mw)


def score(problem: Problem, cleared: Sequence[Exact]) -> Score:
    """Score any allocation, lawful or not, with each MW figure snapped to the grid."""
    ticks = [grid.nearest(mw) for mw in cleared]
    offered_cost = ZERO
    in_area: Counter[str] = Counter()
    for pair, amount in zip(problem.pairs, ticks, strict=True):
        offered_cost += pair.price * amount * GRID
        for name in set(pair.areas):
            in_area[name] += amount
    violations = [violation(area, in_area[area.name]) for area in problem.areas]
    return Score(
        welfare=Curve(problem.curve).area(sum(ticks) * GRID) - offered_cost,
        unpriced_mw=sum(unpriced for unpriced, _ in violations) * GRID,
        violation_cost=sum((cost for _, cost in violations), ZERO),
    )


def violation(area: Area, ticks: int) -> tuple[int, Exact]:
    """For an area's total: the ticks violated without a price, and the cost of the rest."""
    shortfall = 0 if area.floor is None else max(0, grid.at_least(area.floor) - ticks)
    excess = 0 if area.ceiling is None else max(0, ticks - grid.at_most(area.ceiling))
    unpriced, cost = 0, ZERO
    for amount, steps in ((shortfall, area.shortfall_steps), (excess, area.excess_steps)):
        if steps:
            cost += _stepped_cost(steps, amount * GRID)
        else:
            unpriced += amount
    return unpriced, cost


def cheapest_first(steps: Sequence[Step]) -> list[Step]:
    """Violation steps in the order in which they fill. The last has no limit."""
    return sorted(steps, key=lambda step: step.price)


def _stepped_cost(steps: Sequence[Step], mw: Exact) -> Exact:
    *limited, last = cheapest_first(steps)
    cost = ZERO
    for step in limited:
        used = min(mw, step.quantity)
        cost += used * step.price
        mw -= used
    return cost + mw * last.price
