"""Why the reference clearing took an offer or left it, and what the opposite would cost."""

from dataclasses import dataclass, replace
from typing import Literal

from cmcvalidate.audit.figures import euro, euro_per_mw, mw
from cmcvalidate.audit.reference import summarise
from cmcvalidate.audit.study import Study
from cmcvalidate.clearing.model import GRID, MARKET, Pair, Problem, Solution
from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.language.values import Unknown, needs_text

Cause = Literal[
    "in_merit",
    "marginal",
    "needed_by_area",
    "improves_welfare",
    "barred",
    "behind_cheaper_pair",
    "waiting_on_one_year_pairs",
    "area_maximum",
    "skipped_inflexible",
    "displaced",
    "out_of_merit",
    "unknown",
]


@dataclass(frozen=True)
class Reason:
    subject: str
    cause: Cause
    sentences: tuple[str, ...]
    forcing_cost: Exact | None = None
    """The welfare lost if the pair had to clear in full, where that is lawful and proved."""


def reason_for(study: Study, index: int) -> Reason:
    """The reason for the offer in this row of the offers table."""
    subject = study.world.subject(study.world.rows["offers"][index])
    problem, solution = study.problem, study.solution
    if isinstance(solution, Unknown):
        needs = needs_text(solution.needs)
        return Reason(subject, "unknown", (f"The auction cannot be cleared: it needs {needs}.",))
    if solution.status != "optimal" or study.doubt is not None:
        text = "The reference clearing ran out of time, or these rules reject it; see the audit."
        return Reason(subject, "unknown", (text,))
    assert isinstance(problem, Problem)
    return _Reasoner(study, problem, solution, index).reason(subject)


class _Reasoner:
    def __init__(self, study: Study, problem: Problem, solution: Solution, index: int) -> None:
        clearing = summarise(study)
        assert solution.cleared is not None and clearing is not None
        self.study, self.problem, self.solution, self.index = study, problem, solution, index
        self.pair, self.cleared = problem.pairs[index], solution.cleared[index]
        self.submitted = clearing.pairs[index].submitted
        self.price = clearing.reference.price or ZERO
        self.areas = [
            area for name in self.pair.areas for area in clearing.areas if area.name == name
        ]
        taken = zip(problem.pairs, solution.cleared, strict=True)
        self.unfilled = [(pair, pair.quantity - got) for pair, got in taken if got < pair.quantity]

    def reason(self, subject: str) -> Reason:
        pair = self.pair
        side = "above" if pair.price > self.price else "at" if pair.price == self.price else "below"
        sentences = [
            f"It offers {mw(pair.quantity)} at {euro_per_mw(pair.price)}, {side} the clearing "
            f"price of {euro_per_mw(self.price)}. The reference clears {mw(self.cleared)}."
        ]
        cause, why = self.taken() if self.cleared else self.left()
        sentences.append(why)
        cost = None
        if cause in ("needed_by_area", "improves_welfare"):
            sentences.append(
                self.trial("Leaving it out", replace(pair, barred=True, forced=ZERO))[1]
            )
        elif self.cleared < pair.quantity and cause != "barred":
            cost, text = self.trial(
                "Forcing all of it to clear", replace(pair, forced=pair.quantity)
            )
            sentences.append(text)
        if self.submitted is not None and abs(self.submitted - self.cleared) > GRID / 2:
            sentences.append(f"The submission differs: it cleared {mw(self.submitted)}.")
        return Reason(subject, cause, tuple(sentences), cost)

    def taken(self) -> tuple[Cause, str]:
        if self.pair.price <= self.price:
            if self.cleared == self.pair.quantity:
                return "in_merit", "It cleared in merit."
            return self.at_maximum(GRID) or (
                "marginal",
                "It is in merit and cleared in part: more would cost more than it is worth.",
            )
        for area in self.areas:
            if area.minimum and (without := (area.reference or ZERO) - self.cleared) < area.minimum:
                return "needed_by_area", (
                    f"It cleared out of merit because {area.name} needs it: without it the area "
                    f"has {mw(without)} of its Net Required Quantity of {mw(area.minimum)}."
                )
        return "improves_welfare", (
            "It cleared out of merit because the best allocation includes it: cheaper pairs are "
            "inflexible or held back, or a pair that is needed has to wait for this one."
        )

    def left(self) -> tuple[Cause, str]:
        pair = self.pair
        ahead = [
            other
            for other, _ in self.unfilled
            if other.unit == pair.unit and other.rank < pair.rank
        ]
        if pair.barred:
            return (
                "barred",
                "It is barred (F.8.4.3): multi-year, above the clearing price and not exempt.",
            )
        if bar := next((other for other in ahead if other.barred), None):
            return (
                "barred",
                f"It stands behind its unit's pair {bar.number}, which is barred (F.8.4.3).",
            )
        if waiting := self.waiting():
            where = pair.waits_on or "the whole market"
            return "waiting_on_one_year_pairs", (
                f"It is an exempt pair, waiting on one-year pairs (F.8.4.4(f)): {mw(waiting)} of "
                f"them in {where} did not clear."
            )
        if pair.price > self.price:
            return (
                "out_of_merit",
                "It is out of merit, and the best allocation does without it.",
            )
        if ahead:
            text = f"It waits for its unit's cheaper pair {ahead[0].number} (F.8.4.4(d))."
            return "behind_cheaper_pair", text
        if full := self.at_maximum(pair.quantity if pair.all_or_nothing else GRID):
            return full
        if pair.all_or_nothing:
            return (
                "skipped_inflexible",
                "It is in merit, but was skipped as inflexible: it clears whole or not at all.",
            )
        return (
            "displaced",
            "It is in merit, but other capacity that had to clear left no demand for it.",
        )

    def waiting(self) -> Exact:
        scope = self.pair.waits_on
        if scope is None:
            return ZERO
        first = (
            left
            for each, left in self.unfilled
            if each.goes_first and (scope == MARKET or scope in each.areas)
        )
        return sum(first, ZERO)

    def at_maximum(self, more: Exact) -> tuple[Cause, str] | None:
        for area in self.areas:
            cleared = area.reference or ZERO
            if area.maximum is not None and cleared + more > area.maximum:
                return "area_maximum", (
                    f"It is in merit, but {area.name} has no room: it clears {mw(cleared)} "
                    f"against a Net Maximum Quantity of {mw(area.maximum)}."
                )
        return None

    def trial(self, change: str, pair: Pair) -> tuple[Exact | None, str]:
        """Clear again with the pair changed, and say what that loses."""
        pairs = tuple(
            pair if at == self.index else each for at, each in enumerate(self.problem.pairs)
        )
        base, other = self.solution, self.study.solver.best(replace(self.problem, pairs=pairs))
        if other.status == "time_limit":
            self.study.out_of_time = True
            return None, f"{change} could not be costed within the time limit."
        assert base.score is not None
        if other.score is None:
            return None, f"{change} would break the rules on pairs."
        before, after = base.score, other.score
        worse = (
            after.unpriced_mw > before.unpriced_mw or after.violation_cost > before.violation_cost
        )
        if base.satisfiable and (worse or not other.satisfiable):
            return None, f"{change} would leave an area outside its bounds."
        if after.unpriced_mw > before.unpriced_mw:
            more = mw(after.unpriced_mw - before.unpriced_mw)
            return None, f"{change} would violate the areas by {more} more."
        cost = before.net - after.net
        if not cost:
            return cost, f"{change} would cost nothing: the two allocations tie."
        measure = "welfare" if base.satisfiable else "welfare and violation cost"
        return cost, f"{change} would cost {euro(cost)} of {measure}."
