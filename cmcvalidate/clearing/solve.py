"""The best allocation of a model: in exact arithmetic where that is quick, and else with SCIP."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Final

from cmcvalidate.clearing.algebra import numbers
from cmcvalidate.clearing.algebra.ranges import Ranges, step_of
from cmcvalidate.clearing.algebra.terms import Linear, Number
from cmcvalidate.clearing.effort import Best, Effort
from cmcvalidate.clearing.exact.box import Box
from cmcvalidate.clearing.exact.goal import goal_of
from cmcvalidate.clearing.exact.search import Search
from cmcvalidate.clearing.exact.shapes import Shapes
from cmcvalidate.clearing.model import Model, Proof, Solution
from cmcvalidate.exact import ZERO, Exact

EXACT_STEPS: Final = 2_000_000
"""The work that the exact search may do for each aim before SCIP is asked: about two seconds."""
_STEPS_ALONE: Final = 200_000


@dataclass(frozen=True, slots=True)
class Rival:
    """An allocation that the model allows, where the question is whether anything beats it."""

    ticks: Sequence[int]
    tolerance: Exact
    """The search may stop once the last aim cannot gain more than this over the rival."""
    at_once: bool = True
    """Otherwise an easy model is solved as if there were no rival, to the same answer."""


def solve(
    model: Model,
    time_limit: float,
    progress: Callable[[str], None] = lambda step: None,
    rival: Rival | None = None,
    *,
    exact_steps: int = EXACT_STEPS,
) -> Solution:
    """`exact_steps=0` leaves every choice to SCIP, as a cross-check."""
    effort, shapes = Effort(time.monotonic() + time_limit, progress), Shapes(model)
    if shapes.impossible:
        return Solution("infeasible", proof="exact")
    ranges = Ranges(shapes.low, shapes.high)
    aims = [aim for aim in model.aims if isinstance(aim, Linear)]
    best, proof = Best(ZERO), "exact"
    for stage in range(max(1, len(aims))):
        is_last = stage >= len(aims) - 1
        earlier, part = best.ticks, replace(model, aims=tuple(aims[: stage + 1]))
        best = Best(_outweighing(best.objective, aims[stage], ranges) if aims else ZERO)
        if earlier is not None:
            best.offer(earlier)
        against = rival if is_last or not rival else replace(rival, tolerance=ZERO)
        bound, its_proof = _maximise(part, shapes, best, effort, against, exact_steps)
        proof = its_proof if proof == "exact" else proof
        if bound is not None:
            gap = bound - best.value if is_last and best.value is not None else None
            return _verified(model, Solution("time_limit", gap=gap), best)
        if best.ticks is None:
            return Solution("infeasible", proof=its_proof)
    return _verified(
        model, Solution("optimal", proof="exact" if proof == "exact" else "solver"), best
    )


def _outweighing(earlier: Number, aim: Linear, ranges: Ranges) -> Number:
    """One objective, in which the least gain in the earlier aims outweighs any in this one."""
    if not isinstance(earlier, Linear):
        return aim
    least, most = ranges.bounds(aim)
    weight = Exact((most - least) // step_of(earlier) + 1)
    return numbers.plus(numbers.scaled(earlier, 2 * weight), aim)


def _maximise(
    model: Model, shapes: Shapes, best: Best, effort: Effort, rival: Rival | None, steps: int
) -> tuple[Exact | None, Proof]:
    """Improves `best`. Gives a bound on its objective, unless it is proved best."""
    box = Box.whole(goal_of(shapes, best.objective), shapes)
    search = Search(box, best, effort)
    if rival:
        if not rival.at_once:
            search.run(min(steps, _STEPS_ALONE))
        value = Ranges(rival.ticks).value(best.objective)
        best.offer(rival.ticks, value)
        best.enough = value + rival.tolerance
    search.run(steps)
    bound = search.bound
    if bound is None or best.is_enough(bound) or effort.seconds_left() <= 0:
        return bound, "exact"
    from cmcvalidate.clearing.mip.search import SolverSearch

    found = SolverSearch(model, best, effort, refine=bool(rival and not rival.at_once)).run(box)
    return None if found is None else min(found, bound), "solver"


def _verified(model: Model, solution: Solution, best: Best) -> Solution:
    """Checks the answer against the model itself, and not against the shapes found in it."""
    if best.ticks is None:
        return solution
    if not model.allows(best.ticks):
        raise RuntimeError("The clearing broke its own constraints.")
    return replace(solution, ticks=tuple(best.ticks), values=model.values(best.ticks))
