"""Runs Z3 within a fixed amount of work, so that its answers are repeatable."""

from typing import Any

import z3

from cmcvalidate.drafts.prover.space import OUT_OF_TIME, Space
from cmcvalidate.drafts.prover.terms import Flag, GaveUpError, every

WORK = 2_000_000
"""Z3's own count of its steps, for one attempt: about a second."""
WISH_WORK = 100_000
MAX_MEGABYTES = 1_000

z3.set_param("memory_max_size", MAX_MEGABYTES)


class Solver:
    """One goal, and the best model of it so far."""

    def __init__(self, space: Space, goal: Flag) -> None:
        self.space = space
        self.model: Any = None
        self._goal = every((*space.facts, goal))
        self._solver = z3.SimpleSolver(ctx=space.context)

    def solve(self) -> bool:
        """Whether the goal can be met. Raises GaveUpError."""
        context = self.space.context
        if self._goal is False:
            return False
        goal = z3.BoolVal(True, context) if self._goal is True else self._goal
        # Multiplying out makes most harmless rearrangements vanish before any search.
        self._solver.add(z3.simplify(goal, som=True))
        result = self._check(self._solver, WORK // 4)
        if result == z3.unknown:
            thorough = z3.Solver(ctx=context)
            thorough.add(goal)
            result = self._check(thorough, WORK)
        if result == z3.unknown:
            remaining = self.space.budget.remaining
            raise GaveUpError("the solver could not settle it" if remaining else OUT_OF_TIME)
        return bool(result == z3.sat)

    def _check(self, solver: Any, work: int) -> Any:
        if not (seconds := self.space.budget.remaining):
            return z3.unknown
        solver.set(rlimit=work, timeout=int(min(seconds, 1e6) * 1000) + 1)
        result = solver.check()
        if result == z3.sat:
            self.model = solver.model()
        elif result == z3.unknown and "keyboard" in solver.reason_unknown():
            raise KeyboardInterrupt
        return result

    def value(self, expression: Any) -> Any:
        return self.model.eval(expression, model_completion=True)

    def holds(self, flag: Flag) -> bool:
        return flag if isinstance(flag, bool) else z3.is_true(self.value(flag))

    def wish(self, flag: Flag) -> bool:
        """Hold to `flag` from now on, if the goal can still be met."""
        if isinstance(flag, bool):
            return flag
        self._solver.push()
        self._solver.add(flag)
        if self.holds(flag) or self._check(self._solver, WISH_WORK) == z3.sat:
            return True
        self._solver.pop()
        return False

    def wish_all(self, flags: list[Flag]) -> None:
        """Hold to as many as can be had, the first before the last."""
        if not self.wish(every(flags)) and len(flags) > 1:
            self.wish_all(flags[: len(flags) // 2])
            self.wish_all(flags[len(flags) // 2 :])
