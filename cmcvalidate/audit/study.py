"""Supplies the values that the rules take from the reference clearing.

The reference is trusted only once the rules have judged it as they would a submission.
"""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from cmcvalidate.audit.figures import euro
from cmcvalidate.audit.problem import Reader, build_problem
from cmcvalidate.audit.solver import Solver
from cmcvalidate.audit.tables import AuctionWorld, with_allocation
from cmcvalidate.clearing.model import Problem, Score, Solution
from cmcvalidate.clearing.schedule import schedule
from cmcvalidate.clearing.welfare import score
from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.inputs.model import Auction
from cmcvalidate.language.values import Need, Unknown
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.judge import Outcome, judge
from cmcvalidate.rulebook.model import Provision
from cmcvalidate.rulebook.rows import LazyRow

MORE_TIME = "a longer --time-limit for the reference clearing"

_SUBMITTED = ("welfare", "violation_cost", "unpriced_mw")
_ALLOCATION = ("cleared", "results")


class Study:
    """One auction under one Code, with its reference clearing worked out when first needed."""

    def __init__(self, code: Code, auction: Auction, solver: Solver) -> None:
        self.code, self.solver = code, solver
        self.world = AuctionWorld(code, auction, self._supply)
        self.out_of_time = False
        self._outcomes: dict[str, list[Outcome] | Unknown] = {}
        self._supplying: set[str] = set()

    def under(self, code: Code, changed: Collection[str], unaffected: Collection[str]) -> "Study":
        """The same auction under a Code that defines the symbols in `changed` differently.

        The rules in `unaffected` keep their outcomes.
        """
        other = Study(code, self.world.data, self.solver)
        other.world.inherit(self.world, {*changed, "lawful"})
        other._outcomes = {key: found for key, found in self._outcomes.items() if key in unaffected}
        return other

    def outcomes(self, provision: Provision) -> list[Outcome] | Unknown:
        """A rule's outcome for each row of its table."""
        if provision.id not in self._outcomes:
            rows = self.world.table(provision.table)
            found = rows if isinstance(rows, Unknown) else [judge(provision, row) for row in rows]
            self._outcomes[provision.id] = found
        return self._outcomes[provision.id]

    @cached_property
    def problem(self) -> Problem | Unknown:
        return build_problem(self.world)

    @cached_property
    def solution(self) -> Solution | Unknown:
        """The clearing's answer, whether or not the rules accept it."""
        if isinstance(self.problem, Unknown):
            return self.problem
        solution = self.solver.best(self.problem)
        self.out_of_time |= solution.status == "time_limit"
        if solution.status == "infeasible":
            return Unknown(Need("rules that some allocation can meet; these force a pair they bar"))
        return solution

    @cached_property
    def submitted(self) -> Score | Unknown:
        read = Reader(self.world)
        read.rows("results")
        cleared = [read.needed(row, "cleared") for row in read.rows("offers")]
        if isinstance(self.problem, Unknown):
            return Unknown.merged([self.problem, *read.unknowns])
        return Unknown.merged(read.unknowns) if read.unknowns else score(self.problem, cleared)

    @cached_property
    def doubt(self) -> Unknown | None:
        """Why the rules do not accept the clearing's allocation, if they do not."""
        solution = self.solution
        if isinstance(solution, Unknown) or solution.cleared is None:
            return None
        trial = _Trial(self, solution)
        for provision, lawful in trial.limits():
            if lawful is False:
                text = (
                    f"a clearing that follows {provision.id} as written; the built-in one breaks it"
                )
                return Unknown(Need(text))
            if isinstance(lawful, Unknown):
                return lawful
        return None

    def limits(self) -> list[tuple[Provision, bool | Unknown]]:
        """Whether the allocation keeps each rule that limits it."""
        verdicts: list[tuple[Provision, bool | Unknown]] = []
        for provision in self.code.provisions.values():
            if not provision.limits_allocation or self._has_no_subjects(provision):
                continue
            outcomes = self.outcomes(provision)
            if isinstance(outcomes, Unknown):
                verdicts.append((provision, outcomes))
            elif any(each.status == "fail" for each in outcomes):
                verdicts.append((provision, False))
            elif lacking := [Unknown(*each.needs) for each in outcomes if each.needs]:
                verdicts.append((provision, Unknown.merged(lacking)))
        return verdicts

    def _has_no_subjects(self, provision: Provision) -> bool:
        """Where no unit lies in an area, an absent table of constraints limits nothing."""
        absent = provision.table == "constraints" and provision.table not in self.world.rows
        return absent and isinstance(self.problem, Problem)

    def _supply(self, name: str, row: LazyRow) -> Any:
        if name in self._supplying:
            return Unknown(Need(f"rules under which {name} does not depend on itself"))
        self._supplying.add(name)
        try:
            return self._supplied(name, row)
        finally:
            self._supplying.discard(name)

    def _supplied(self, name: str, row: LazyRow) -> Any:
        if name == "scheduled":
            return (
                self._scheduled
                if isinstance(self._scheduled, Unknown)
                else self._scheduled[id(row)]
            )
        if name == "lawful":
            verdicts = [verdict for _, verdict in self.limits()]
            unknowns = [verdict for verdict in verdicts if isinstance(verdict, Unknown)]
            return (
                Unknown.merged(unknowns)
                if unknowns and len(unknowns) == len(verdicts)
                else not verdicts
            )
        if name in _SUBMITTED:
            return _part(self.submitted, name)
        if name.removeprefix("best_") in _SUBMITTED:
            return _part(self._best, name.removeprefix("best_"))
        if name == "satisfiable":
            solution = self._trusted
            if isinstance(solution, Unknown):
                return solution
            return (
                self._timed_out(solution) if solution.satisfiable is None else solution.satisfiable
            )
        if name == "gain_from_violating":
            return self._gain_from_violating()
        return Unknown(Need(f"a release whose clearing supplies {name}"))

    @cached_property
    def _scheduled(self) -> dict[int, Exact] | Unknown:
        read = Reader(self.world)
        curve, offers = read.curve(), read.offers()
        if read.unknowns:
            return Unknown.merged(read.unknowns)
        rows = read.rows("offers")
        # Equal prices go by unit and pair, so that the order of the rows changes nothing.
        order = sorted(range(len(rows)), key=lambda at: (rows[at]["unit"], rows[at]["pair"]))
        quantities = schedule(curve, [offers[at] for at in order])
        return {id(rows[at]): quantity for at, quantity in zip(order, quantities, strict=True)}

    @property
    def _trusted(self) -> Solution | Unknown:
        return self.solution if self.doubt is None else self.doubt

    def _proved(self, solution: Solution | Unknown) -> Score | Unknown:
        """A solution's score, if it is known to be the optimum."""
        if isinstance(solution, Unknown):
            return solution
        if solution.status != "optimal" or solution.score is None:
            return self._timed_out(solution)
        return solution.score

    @cached_property
    def _best(self) -> Score | Unknown:
        solution = self._trusted
        best = self._proved(solution)
        if isinstance(solution, Unknown) or isinstance(best, Unknown):
            return best
        if self._beaten(best, bool(solution.satisfiable)):
            return Unknown(
                Need("a clearing that allows all that these rules allow; the submission beats it")
            )
        return best

    def _beaten(self, best: Score, satisfiable: bool) -> bool:
        """A lawful submission that beats the optimum shows that the clearing models other rules."""
        ours = self.submitted
        if isinstance(ours, Unknown) or self.world.auction["lawful"] is not True:
            return False
        margin = self.world.auction["WELFARE_TOL"]
        margin = margin if isinstance(margin, Exact) else ZERO
        if satisfiable:
            return ours.welfare > best.welfare + margin
        return (-ours.unpriced_mw, ours.net) > (-best.unpriced_mw, best.net + margin)

    def _gain_from_violating(self) -> Exact | Unknown:
        lawful = self._proved(self._trusted)
        if isinstance(lawful, Unknown):
            return lawful
        assert isinstance(self.problem, Problem)
        relaxed = self._proved(self.solver.best_relaxed(self.problem))
        return relaxed if isinstance(relaxed, Unknown) else max(ZERO, relaxed.net - lawful.net)

    def _timed_out(self, solution: Solution) -> Unknown:
        self.out_of_time = True
        gap = "" if solution.gap is None else f"remaining gap {euro(solution.gap)}"
        return Unknown(Need(MORE_TIME, gap))


class _Trial(Study):
    """The reference allocation, put before the rules as a submission."""

    def __init__(self, study: Study, solution: Solution) -> None:
        assert solution.cleared is not None
        super().__init__(
            study.code, with_allocation(study.world.data, solution.cleared), study.solver
        )
        self.world.inherit(study.world, _ALLOCATION)
        self.problem, self.solution, self.doubt = study.problem, solution, None


def _part(worth: Score | Unknown, name: str) -> Any:
    return worth if isinstance(worth, Unknown) else getattr(worth, name)
