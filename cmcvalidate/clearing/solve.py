"""The reference allocation: the best that satisfies every area, or else the least violation."""

import time
from collections.abc import Callable
from dataclasses import replace

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.box import Box, Stack
from cmcvalidate.clearing.fill import fill
from cmcvalidate.clearing.goals import Goals
from cmcvalidate.clearing.model import GRID, Problem, Solution
from cmcvalidate.clearing.presolve import can_beat, presolved
from cmcvalidate.clearing.search import Effort, Search
from cmcvalidate.clearing.verify import area_breaches, pair_breaches
from cmcvalidate.clearing.welfare import score
from cmcvalidate.exact import ZERO

Progress = Callable[[str], None]


def solve(
    problem: Problem, time_limit: float, progress: Progress | None = None, *, presolve: bool = True
) -> Solution:
    """The lawful allocation of greatest welfare, within `time_limit` seconds in all.

    If none satisfies every area: the fewest MW violated without a price, then the greatest
    welfare less violation cost. `presolve=False` leaves every choice to SCIP, as a cross-check.
    """
    effort = _effort(time_limit, progress, presolve)
    stack = Stack(problem.pairs)
    box = stack.whole_box()
    if box is None:
        return Solution("infeasible", None, None, satisfiable=False)
    goals = Goals(problem, stack)
    effort.report("Finding the best allocation")
    lawful = Search(goals.lawful(), effort).run(box)
    if lawful.ticks is not None:
        return _solution(problem, stack, lawful, satisfiable=True)
    if lawful.bound is not None:
        return Solution("time_limit", None, None, satisfiable=None)
    effort.report("No allocation satisfies every area: finding the least violation")
    return _relaxed(problem, goals, box, effort, None)


def best_relaxed(
    problem: Problem, lawful: Solution, time_limit: float, progress: Progress | None = None
) -> Solution:
    """The optimum of a satisfiable problem with every area's bounds relaxed, for F.8.2.3(ii).

    `lawful` is what `solve` gave. Its allocation is kept unless another is strictly better.
    """
    effort = _effort(time_limit, progress, True)
    stack = Stack(problem.pairs)
    box = stack.whole_box()
    if box is None or lawful.cleared is None or not lawful.satisfiable:
        return lawful
    goals = Goals(problem, stack)
    start = [grid.nearest(lawful.cleared[at]) for at in stack.positions]
    if lawful.status == "optimal" and _violation_cannot_pay(goals, box, start):
        return lawful
    effort.report("Checking whether violating an area would pay")
    return replace(_relaxed(problem, goals, box, effort, start), satisfiable=True)


def _effort(time_limit: float, progress: Progress | None, shortcuts: bool) -> Effort:
    return Effort(time.monotonic() + time_limit, progress or (lambda _: None), shortcuts)


def _violation_cannot_pay(goals: Goals, box: Box, best: list[int]) -> bool:
    """Whether, by the exact bound alone, only a lawful allocation could beat the best lawful."""
    lawful, (relaxed, *other_parts) = goals.lawful(), goals.relaxed().concave_parts()
    if other_parts:
        return False
    to_beat, totals = relaxed.value(best), relaxed.nesting.totals(best)
    highs = relaxed.nesting.totals(box.high)
    violating = []
    for number, zone in enumerate(relaxed.zones[:-1]):
        allowed = lawful.zones[number]
        if zone.worth(min(allowed.most, highs[number])) > zone.worth(totals[number]):
            return False  # Lawful allocations differ in shortfall, so `best` may not be best here.
        for outside in replace(zone, most=allowed.least - 1), replace(zone, least=allowed.most + 1):
            if outside.least <= outside.most:
                violating.append(relaxed.with_zone(number, outside))
    violating = [goal for goal in violating if can_beat(fill(goal, box), to_beat)]
    near = presolved(relaxed, box, to_beat) if violating else None
    return not any(can_beat(fill(goal, near), to_beat) for goal in violating)


def _relaxed(
    problem: Problem, goals: Goals, box: Box, effort: Effort, start: list[int] | None
) -> Solution:
    """First the fewest unpriced MW, then the best allocation that has no more of them."""
    fewest = Search(goals.fewest_unpriced(), effort, start or box.low).run(box)
    if fewest.bound is not None or fewest.value is None:
        return replace(_solution(problem, box.stack, fewest, satisfiable=False), gap=None)
    goal = replace(goals.relaxed(), unpriced=int(-fewest.value))
    best = Search(goal, effort, fewest.ticks).run(box)
    solution = _solution(problem, box.stack, best, satisfiable=False)
    # A bound that still counts on fewer unpriced MW says nothing in euro.
    return replace(solution, gap=None) if (solution.gap or ZERO) > goal.weight / 2 else solution


def _solution(problem: Problem, stack: Stack, search: Search, *, satisfiable: bool) -> Solution:
    """A search's allocation in the problem's own order, verified and scored."""
    assert search.ticks is not None and search.value is not None
    by_position = sorted(zip(stack.positions, search.ticks, strict=True))
    cleared = tuple(ticks * GRID for _, ticks in by_position)
    breaches = list(pair_breaches(problem, cleared))
    if satisfiable:
        breaches += area_breaches(problem, cleared)
    if breaches:
        raise RuntimeError(f"The clearing broke its own restrictions: {breaches[0]}")
    worth = score(problem, cleared)
    if search.bound is None:
        return Solution("optimal", cleared, worth, satisfiable)
    return Solution("time_limit", cleared, worth, satisfiable, search.bound - search.value)
