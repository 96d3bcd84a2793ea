"""Puts to SCIP what the exact search left open. SCIP only proposes.

It sees the curve through tangents, which never understate it, so its bound holds for the true
curve. That bound counts as a proof once an allocation, checked and valued exactly, reaches it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from cmcvalidate.clearing.algebra import conditions, numbers
from cmcvalidate.clearing.algebra.ranges import Ranges, step_of
from cmcvalidate.clearing.algebra.terms import (
    Condition,
    Linear,
    Number,
    Range,
    Span,
    Under,
    variables_of,
    walk,
)
from cmcvalidate.clearing.effort import Best, Effort
from cmcvalidate.clearing.exact.box import Box
from cmcvalidate.clearing.exact.fill import Filled, fill
from cmcvalidate.clearing.exact.gates import Side
from cmcvalidate.clearing.exact.presolve import presolved
from cmcvalidate.clearing.mip import scip
from cmcvalidate.clearing.mip.lines import tangents
from cmcvalidate.clearing.mip.program import Program
from cmcvalidate.clearing.model import GRID, Model
from cmcvalidate.exact import ONE, ZERO, Exact

MARGIN: Final = Exact(1, 2000)
"""By this much, SCIP's floating-point bound may exceed the exact value that it proves."""
NOISE: Final = Exact(1, 100)
"""And by this much, where SCIP's own optimum is that very allocation and its lines are exact."""

_PROPOSALS: Final = 3
_WIDEST_AIM: Final = 10**7


@dataclass(frozen=True, slots=True)
class _Answer:
    finished: bool
    allocations: list[list[int]]
    """The best first."""
    bound: Exact | None
    """Of the last aim, as magnified."""


class SolverSearch:
    """For the last of a model's aims. `best` is already best by those before it."""

    def __init__(self, model: Model, best: Best, effort: Effort, refine: bool) -> None:
        """With `refine`, it goes on past a bound that is enough while only the tangents lack."""
        self.refine = refine
        self.model, self.best, self.effort = model, best, effort
        aims, ranges = model.aims or (ZERO,), Ranges(model.low, model.high)
        scales = [_magnification(aim, ranges) for aim in aims]
        *self.held, self.aim = map(numbers.scaled, aims, scales)
        self.scale = scales[-1]
        self.curves = [item for item in walk(*model.aims) if isinstance(item, Under)]
        self.touched: dict[Under, set[Exact]] = {atom: set() for atom in self.curves}

    def run(self, whole: Box) -> Exact | None:
        """Gives a bound on the objective if it stopped before proving the best to be best."""
        boxes, bounds = [whole], []
        while boxes:
            parts, bound = self._search(boxes.pop())
            boxes += parts
            bounds += [] if bound is None else [bound]
        return max(filter(self.best.is_beaten_by, bounds), default=None)

    def _search(self, box: Box) -> tuple[list[Box], Exact | None]:
        """Settles a box, or gives its parts, or stops and gives its bound."""
        best, on_grid, filled = self.best, False, fill(box)
        bound, refining = filled.value if filled else ZERO, False
        while filled:
            if best.value is not None:
                if not (node := presolved(box, filled, best.value)):
                    break
                box, filled = node
            bound = min(bound, filled.value)
            if not box.loose:
                self._offer(box.low)
                break
            if self.effort.seconds_left() <= 0 or (best.is_enough(bound) and not refining):
                return [], bound
            answer = self._ask(box, filled, on_grid)
            is_exact = not (answer.allocations and self._touch(answer.allocations[0]))
            refining = self.refine and not is_exact
            for ticks in answer.allocations:
                self._recompute(box, ticks)
            if answer.finished and not answer.allocations:
                break
            if answer.bound is not None and best.ticks is not None and best.value is not None:
                gain = answer.bound - Ranges(best.ticks).value(self.aim)
                is_ours = is_exact and [*best.ticks] in answer.allocations[:1]
                if answer.finished and gain <= (NOISE if is_ours else MARGIN):
                    break
                bound = min(bound, best.value + (max(gain, ZERO) + MARGIN) / self.scale)
            if answer.finished and is_exact:
                if on_grid or box.goal.is_plain:
                    return self._divided(box, answer.allocations[0]), None
                on_grid = True
        return [], None

    def _touch(self, ticks: Sequence[int]) -> bool:
        """Make the tangents exact at an allocation. Gives whether they were not."""
        widths = {atom: Ranges(ticks).value(atom.width) for atom in self.curves}
        fresh = [atom for atom, width in widths.items() if width not in self.touched[atom]]
        for atom in fresh:
            self.touched[atom].add(widths[atom])
        return bool(fresh)

    def _offer(self, ticks: Sequence[int]) -> None:
        if self.model.allows(ticks):
            self.best.offer(ticks)

    def _recompute(self, box: Box, ticks: list[int]) -> None:
        """Offer a proposal as it is, and with the best quantities for the sides that it took."""
        self._offer(ticks)

        def distance(side: Side) -> int:
            return sum(max(0, least - ticks[at], ticks[at] - most) for at, least, most in side)

        ranges = [each for gate in box.undecided for each in min(box.sides(gate), key=distance)]
        shapeless = variables_of(box.goal.rest, *box.goal.others)
        if filled := fill(box.narrowed([*ranges, *((x, ticks[x], ticks[x]) for x in shapeless)])):
            self._offer(filled.ticks)

    def _divided(self, box: Box, ticks: list[int]) -> list[Box]:
        """Where SCIP's tolerance misleads it, narrower ranges make its rows tighter."""
        suspects = variables_of(*(each.condition for each in self.model.broken_by(ticks)))
        low, high = box.low, box.high
        at = max(box.loose, key=lambda each: (each in suspects, high[each] - low[each]))
        here = ticks[at]
        parts: list[Range] = [(at, low[at], here - 1), (at, here + 1, high[at]), (at, here, here)]
        return [part for each in parts if (part := box.narrowed([each]))]

    def _ask(self, box: Box, filled: Filled, on_grid: bool) -> _Answer:
        self.effort.report(f"Solving for {len(box.loose):,} quantities near the margin")
        self._touch(filled.ticks)
        program = Program(
            Ranges(box.low, box.high),
            filled.ticks,
            lambda atom, least, most: tangents(atom, least, most, self.touched[atom]),
            [f"x{at}" for at in range(len(box.low))],
        )
        for condition in _constraints(box):
            program.require("c", condition)
        if on_grid:
            program.keep_to_grid()
        value = Ranges(self.best.ticks or filled.ticks).value
        for aim in self.held:
            program.hold("aim", aim, value(aim))
        level = value(self.aim)
        program.maximise("aim", self.aim, less=level)
        solver = program.model
        solver.setParam("limits/absgap", float(MARGIN) / 2)
        if self.best.ticks is not None:
            solver.setObjlimit(float(MARGIN) / 2)
        status = scip.run(solver, self.effort.seconds_left())
        if status == "infeasible":
            return _Answer(True, [], None)
        if status not in ("optimal", "gaplimit", "timelimit"):
            raise RuntimeError(f"SCIP stopped with the status {status}")
        gain = solver.getDualbound()
        return _Answer(
            status != "timelimit",
            [program.ticks_in(each) for each in solver.getSols()[:_PROPOSALS]],
            None if solver.isInfinity(abs(gain)) else level + Exact(gain),
        )


def _magnification(aim: Number, ranges: Ranges) -> Exact:
    """The margins suit euro. An aim in MW or in shares is scaled until they hide no step of it."""
    if not isinstance(aim, Linear) or numbers.has_curve([aim]):
        return ONE
    least, most = ranges.bounds(aim)
    return max(ONE, min(2 * NOISE / step_of(aim), _WIDEST_AIM / (most - least or ONE)))


def _constraints(box: Box) -> Iterator[Condition]:
    goal = box.goal
    for gate in sorted(box.undecided):
        yield conditions.some(
            conditions.every(Span(at, ((least, most),)) for at, least, most in side)
            for side in box.sides(gate)
        )
    for members, zone in zip(goal.nesting.members, goal.zones, strict=True):
        total = Linear(dict.fromkeys(sorted(members), GRID), ZERO)
        yield conditions.at_most(zone.least * GRID, total)
        yield conditions.at_most(total, zone.most * GRID)
    yield from goal.others
