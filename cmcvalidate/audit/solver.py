"""One time limit and one memory for all the solves of a run."""

import time
from collections.abc import Callable

from cmcvalidate.clearing.model import Problem, Solution

Progress = Callable[[str], None]


class Solver:
    def __init__(self, time_limit: float, progress: Progress | None = None) -> None:
        self.seconds_left = time_limit
        self.progress: Progress = progress or (lambda step: None)
        self._solved: dict[tuple[Problem, bool], Solution] = {}

    def best(self, problem: Problem) -> Solution:
        from cmcvalidate.clearing.solve import solve

        return self._once((problem, False), lambda limit: solve(problem, limit, self.progress))

    def best_relaxed(self, problem: Problem) -> Solution:
        from cmcvalidate.clearing.solve import best_relaxed

        lawful = self.best(problem)
        return self._once(
            (problem, True), lambda limit: best_relaxed(problem, lawful, limit, self.progress)
        )

    def _once(self, key: tuple[Problem, bool], run: Callable[[float], Solution]) -> Solution:
        if (solution := self._solved.get(key)) is None:
            started = time.monotonic()
            solution = self._solved[key] = run(max(0.0, self.seconds_left))
            self.seconds_left -= time.monotonic() - started
        return solution
