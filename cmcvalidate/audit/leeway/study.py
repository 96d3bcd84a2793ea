"""Opens a study that gives the results the benefit of whatever they leave open."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from cmcvalidate.audit.leeway.allocation import Leeway
from cmcvalidate.audit.leeway.figures import RoundedFigures, columns_behind
from cmcvalidate.audit.leeway.places import RESULT, Rounded, rounded_columns
from cmcvalidate.audit.model.reference import Reference
from cmcvalidate.audit.model.solver import Solver
from cmcvalidate.audit.study import Study
from cmcvalidate.clearing.model import GRID
from cmcvalidate.inputs.model import Auction
from cmcvalidate.language.values import Need
from cmcvalidate.rulebook.dependencies import ALLOCATION, RESULTS
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.judge import Outcome
from cmcvalidate.rulebook.model import Provision

_ROUNDED = "the figures were rounded, which would explain the whole difference"


def open_study(code: Code, auction: Auction, solver: Solver) -> Study:
    columns = rounded_columns(auction, code.glossary)
    study = _favourable(code, auction, solver, [each for each in columns if each.declared])
    if all(each.declared for each in columns):
        return study
    suspicion = _Suspicion(study, auction, columns)
    if study.has_failed:
        return Study.of(code, study.world.data, study.reference, [*study.revisers, suspicion])
    study.revisers = [*study.revisers, suspicion]
    return study


def _favourable(
    code: Code, auction: Auction, by: Solver | Reference, columns: list[Rounded]
) -> Study:
    revisers = [RoundedFigures(columns)] if columns else []
    study = Study.of(code, auction, by, revisers)
    if RESULTS not in auction.tables:
        return study
    leeway = Leeway(study, next((x.half for x in columns if x.key == RESULT), GRID / 2))
    if not leeway.exists:
        return study
    steering = [
        each
        for each in code.provisions.values()
        if (each.limits_allocation or each.aims or code.dependencies.tests_allocation(each))
        and not ALLOCATION.isdisjoint(code.dependencies.of(each))
    ]

    def fails(tried: Study) -> bool:
        outcomes = (tried.outcomes(each) for each in steering)
        return any(x.status == "fail" for each in outcomes if isinstance(each, list) for x in each)

    # A figure between two ticks could also gain welfare that no allocation has.
    if leeway.is_off_grid or fails(study):
        for other in leeway.allocations():
            if other is not study.world.data:
                study = Study.of(code, other, study.reference, revisers)
            if not fails(study):
                break
    return study


class _Suspicion:
    """Makes a possible breach of a failure that undeclared rounding would explain."""

    def __init__(self, study: Study, auction: Auction, columns: Sequence[Rounded]) -> None:
        self.code, self.reference, self.auction = study.code, study.reference, auction
        self.columns = list(columns)

    @cached_property
    def _lenient(self) -> Study:
        return _favourable(self.code, self.auction, self.reference, self.columns)

    def __call__(
        self, study: Study, provision: Provision, outcomes: list[Outcome]
    ) -> list[Outcome]:
        if study.code is not self.code or not any(each.status == "fail" for each in outcomes):
            return outcomes
        behind = [x for x in columns_behind(study, provision, self.columns) if not x.declared]
        if not behind or not isinstance(lenient := self._lenient.outcomes(provision), list):
            return outcomes
        places = {x.kind: x.places for x in sorted(behind, key=lambda x: (x.kind, -x.places))}
        setting = ", ".join(f"{kind}: {count}" for kind, count in places.items())
        need = Need(f"published_places: {{{setting}}} in {study.world.file_of(AUCTION)}, if so")
        return [
            replace(
                each, status="not_checked", suspect=True, unless=_ROUNDED, needs=frozenset([need])
            )
            if each.status == "fail" and other.status in ("pass", "excused", "not_checked")
            else each
            for each, other in zip(outcomes, lenient, strict=True)
        ]
