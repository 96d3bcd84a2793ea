"""The search for a goal's optimum: a quick first answer, exact presolve, then SCIP."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from cmcvalidate.clearing.box import Box
from cmcvalidate.clearing.fill import Filled, fill
from cmcvalidate.clearing.goals import Goal
from cmcvalidate.clearing.presolve import presolved
from cmcvalidate.exact import Exact

MARGIN: Final = Exact(1, 1000)
"""The euro by which SCIP's floating-point bound may exceed an exact value that it proves."""

_DIVE_STEPS: Final = 40


@dataclass(frozen=True, slots=True)
class Effort:
    """What one call may spend, and where it reports."""

    deadline: float
    report: Callable[[str], None]
    shortcuts: bool = True
    """Without them, SCIP decides every gate."""

    def seconds_left(self) -> float:
        """The time to the deadline; not positive once it has passed."""
        return self.deadline - time.monotonic()


class Search:
    """Finds the best allocation in a box. `run` sets the three public attributes."""

    def __init__(self, goal: Goal, effort: Effort, start: list[int] | None = None) -> None:
        self._goal, self._effort = goal, effort
        self.ticks = start
        self.value = None if start is None else goal.value(start)
        self.bound: Exact | None = None
        """If time ran out, the most that an allocation could be worth; otherwise None."""

    def run(self, box: Box) -> "Search":
        """Search until the optimum is proved or the deadline passes."""
        bounds = [self._search(part, box) for part in self._goal.concave_parts()]
        open_bounds = (bound for bound in bounds if bound is not None and self._beaten_by(bound))
        self.bound = max(open_bounds, default=None)
        return self

    def _beaten_by(self, value: Exact) -> bool:
        return self.value is None or value > self.value

    def _keep(self, filled: Filled | None) -> None:
        if filled and self._beaten_by(filled.value):
            self.ticks, self.value = filled.ticks, filled.value

    def _search(self, goal: Goal, whole: Box) -> Exact | None:
        """Search one concave goal. Gives a bound if time ran out."""
        box: Box | None = whole
        if self._effort.shortcuts:
            self._dive(goal, whole)
        touch: set[int] = set()
        bounds = []
        while (box := self._presolved(goal, box)) and (filled := fill(goal, box)):
            if not box.stack.broken_gates(filled.ticks):
                self._keep(filled)
            if not self._beaten_by(filled.value):
                break
            bounds.append(filled.value)
            if self._effort.seconds_left() <= 0:
                return min(bounds)
            if self._ask_scip(goal, box, filled, touch, bounds):
                break
        return None

    def _dive(self, goal: Goal, box: Box) -> None:
        """Find a good allocation: mend one broken gate at a time, the cheaper way."""
        filled = fill(goal, box)
        for _ in range(_DIVE_STEPS):
            if filled is None or not self._beaten_by(filled.value):
                return
            broken = box.stack.broken_gates(filled.ticks)
            if not broken:
                self._keep(filled)
                return
            if self._effort.seconds_left() <= 0:
                break
            sides = [box.decided({broken[0]: is_open}) for is_open in (False, True)]
            options = [(side, found) for side in sides if side and (found := fill(goal, side))]
            if not options:
                return
            box, filled = max(options, key=lambda option: option[1].value)
        if filled:
            self._keep(fill(goal, _rounded_down(box, filled.ticks)))

    def _presolved(self, goal: Goal, box: Box | None) -> Box | None:
        if box and self._effort.shortcuts and self._effort.seconds_left() > 0:
            return presolved(goal, box, self.value)
        return box

    def _ask_scip(
        self, goal: Goal, box: Box, filled: Filled, touch: set[int], bounds: list[Exact]
    ) -> bool:
        """Whether SCIP proves the optimum before it improves on the best or runs out of time.

        Its bound counts as proof only when an exact value reaches it. If none does, the curve
        gains tangents where SCIP looked and the choices that it made are ruled out.
        """
        from cmcvalidate.clearing.milp import Choice, Milp

        to_beat = self.value
        tried: list[Choice] = []
        while self.value == to_beat and self._effort.seconds_left() > 0:
            self._effort.report(f"Solving for {len(box.undecided()):,} choices near the margin")
            milp = Milp(goal, box, filled, to_beat, touch)
            for choice in tried:
                milp.exclude(choice)
            proposal = milp.solve(self._effort.seconds_left(), MARGIN)
            if proposal.finished and not proposal.choices:
                return True
            tried += proposal.choices
            touch.update(proposal.totals)
            for choice in proposal.choices:
                if recomputed := fill(goal, box.decided(choice)):
                    self._keep(recomputed)
                    touch.add(recomputed.totals[-1])
            if proposal.bound is not None:
                if proposal.finished and not self._beaten_by(proposal.bound - MARGIN):
                    return True
                bounds.append(proposal.bound + MARGIN)
        return False


def _rounded_down(box: Box, ticks: list[int]) -> Box | None:
    """Decide every gate so that the pairs which break one in `ticks` clear nothing."""
    stack = box.stack
    lowered = box.decided(dict.fromkeys(stack.broken_gates(ticks), False))
    if lowered is None:
        return None
    kept = list(map(min, ticks, lowered.high))

    def fits_open(gate: int) -> bool:
        return all(kept[index] == stack.sizes[index] for index in stack.gates[gate].before)

    return lowered.decided({gate: fits_open(gate) for gate in lowered.undecided()})
