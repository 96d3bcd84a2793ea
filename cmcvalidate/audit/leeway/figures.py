"""Passes a finding that the rounding of the published figures behind it explains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from cmcvalidate.audit.leeway.places import RESULT, Rounded
from cmcvalidate.audit.study import Study
from cmcvalidate.audit.tables import AuctionWorld
from cmcvalidate.exact import Exact
from cmcvalidate.language.values import Unknown, published_key
from cmcvalidate.rulebook.dependencies import ALLOCATION
from cmcvalidate.rulebook.judge import Outcome, judge
from cmcvalidate.rulebook.model import Provision
from cmcvalidate.rulebook.rows import LazyRow, Resolver

MOST_COLUMNS = 6
"""Each column doubles the trials."""


def columns_behind(study: Study, provision: Provision, columns: Sequence[Rounded]) -> list[Rounded]:
    """Those that the verdict reads. A figure that could stand in for a value may not have to."""
    world, graph = study.world, study.code.dependencies
    names = graph.of(provision)
    names |= {RESULT} if names & ALLOCATION else set()
    formulas = [
        *provision.judging,
        *(each for name in names for each in graph.defining.get(name, ())),
    ]
    named = graph.direct(formulas) | {RESULT}
    named |= {published_key(provision.formula.symbol or "")} if provision.formula else set()

    def stands_in(column: Rounded) -> bool:
        name = world.published[column.key]
        return any(type(world.recomputed(row, name)) is Unknown for row in world.rows[column.table])

    return [x for x in columns if x.key in names and (x.key in named or stands_in(x))]


class RoundedFigures:
    """Judges a failure again with each column at either end of what it could stand for."""

    def __init__(self, columns: Sequence[Rounded]) -> None:
        self.columns = columns

    def __call__(
        self, study: Study, provision: Provision, outcomes: list[Outcome]
    ) -> list[Outcome]:
        if not any(each.status == "fail" for each in outcomes):
            return outcomes
        columns = columns_behind(study, provision, self.columns)[:MOST_COLUMNS]
        # Where the auction can be cleared, the results were read as one allocation already.
        if any(x.key == RESULT for x in columns) and not isinstance(
            study.reference.answer, Unknown
        ):
            columns = [each for each in columns if each.key != RESULT]
        worlds = list(_extremes(study.world, columns)) if columns else []
        tolerance = provision.tolerance if provision.formula else None
        rows = [world.rows[provision.table] for world in worlds]
        return [
            _kindest(each, [judge(provision, x[at]) for x in rows], tolerance)
            if each.status == "fail"
            else each
            for at, each in enumerate(outcomes)
        ]


def _extremes(world: AuctionWorld, columns: Sequence[Rounded]) -> Iterator[AuctionWorld]:
    def shifted(key: str, by: Exact) -> Resolver:
        def resolve(row: LazyRow) -> Any:
            value = world.rows[row.table][row.index][key]
            return value + by if isinstance(value, Exact) else value

        return resolve

    # The rule's own tolerance makes up the rest of the half unit.
    for signs in product((-1, 1), repeat=len(columns)):
        yield world.derived(
            values={
                key: shifted(key, sign * (column.half - column.allowed))
                for sign, column in zip(signs, columns, strict=True)
                for key in (ALLOCATION if column.key == RESULT else [column.key])
            }
        )
    # A check that wants two figures to agree is met between the ends, not at them.
    yield world.derived(values=widest_tolerances(columns))


def widest_tolerances(columns: Sequence[Rounded]) -> dict[str, Resolver]:
    """Each tolerance, widened to the coarsest rounding of the columns that it goes with."""
    ordered = sorted(columns, key=lambda column: column.half)
    return {each.tolerance: _constant(each.half) for each in ordered}


def _constant(value: Exact) -> Resolver:
    return lambda row: value


def _kindest(outcome: Outcome, others: Sequence[Outcome], slack: Exact | None) -> Outcome:
    """`slack` is for a formula, which passes if its difference can come to that or less."""
    differences = [
        each.actual - each.expected
        for each in others
        if isinstance(each.actual, Exact) and isinstance(each.expected, Exact)
    ]
    if slack is not None and differences:
        agrees = min(differences) <= slack and max(differences) >= -slack
        return replace(outcome, status="pass") if agrees else outcome
    for status in ("pass", "excused", "not_checked"):
        if kinder := next((each for each in others if each.status == status), None):
            return replace(kinder, actual=outcome.actual, expected=outcome.expected)
    return outcome
