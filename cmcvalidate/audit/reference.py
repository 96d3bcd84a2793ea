"""The reference clearing as a result, beside the submission if there is one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from cmcvalidate.audit.cleared import AreaResult, Clearing, PairResult, Totals, UnitDifference
from cmcvalidate.audit.defaults import DEFAULT_TIME_LIMIT
from cmcvalidate.audit.provenance import provenance
from cmcvalidate.audit.result import ClearingReport
from cmcvalidate.audit.solver import Progress, Solver
from cmcvalidate.audit.study import Study
from cmcvalidate.clearing.model import GRID, Problem, Score, Solution
from cmcvalidate.errors import Diagnostic, InputError
from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.inputs.model import Auction
from cmcvalidate.language.values import Unknown, needs_text, published_key
from cmcvalidate.rulebook.in_force import Code


def clear_auction(
    auction: Auction,
    code: Code,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> ClearingReport:
    """The reference clearing alone. Raises InputError if an input is lacking."""
    study = Study(code, auction, Solver(time_limit, progress))
    if isinstance(study.solution, Unknown):
        remedy = "Supply it; an empty cell is never read as zero. docs/columns.md lists the inputs."
        needs = sorted(study.solution.needs)
        raise InputError(
            *(
                Diagnostic("missing_input", f"The clearing needs {need}.", None, remedy)
                for need in needs
            )
        )
    clearing = summarise(study, with_submission=False)
    assert clearing is not None
    return ClearingReport(provenance(auction, code), clearing)


def summarise(study: Study, *, with_submission: bool = True) -> Clearing | None:
    """None if the auction cannot be cleared."""
    problem, solution, world = study.problem, study.solution, study.world
    if isinstance(problem, Unknown) or isinstance(solution, Unknown):
        return None
    with_submission = with_submission and "results" in world.rows
    rows = world.rows["offers"]
    ours: Sequence[Exact | None] = solution.cleared or [None] * len(rows)
    theirs = [_number(row["cleared"]) if with_submission else None for row in rows]
    pairs = tuple(
        PairResult(
            pair.unit,
            pair.number,
            pair.areas[0] if pair.areas else None,
            pair.price,
            pair.quantity,
            _number(row["duration"]),
            pair.barred,
            submitted,
            reference,
            _number(row["pair_award"]) if reference else None,
        )
        for pair, row, submitted, reference in zip(problem.pairs, rows, theirs, ours, strict=True)
    )
    published = _number(world.auction[published_key("ACP")])
    doubt = study.doubt
    return Clearing(
        status="optimal" if solution.status == "optimal" else "time_limit",
        gap=solution.gap,
        satisfiable=solution.satisfiable,
        reference=_totals(_number(world.auction["ACP"]), ours, solution.score, solution),
        submitted=_totals(published, theirs, study.submitted, solution)
        if with_submission
        else None,
        curve=problem.curve,
        pairs=pairs,
        areas=_areas(study, problem, theirs if with_submission else None, solution.cleared),
        differences=_differences(pairs),
        doubt=None if doubt is None else f"It needs {needs_text(doubt.needs)}.",
    )


def _number(value: Any) -> Exact | None:
    return value if isinstance(value, Exact) else None


def _total(quantities: Iterable[Exact | None]) -> Exact | None:
    total = ZERO
    for quantity in quantities:
        if quantity is None:
            return None
        total += quantity
    return total


def _totals(
    price: Exact | None,
    cleared: Sequence[Exact | None],
    worth: Score | Unknown | None,
    solution: Solution,
) -> Totals:
    if not isinstance(worth, Score):
        return Totals(price, _total(cleared), None, None, None)
    # Violations are charged only where the constraints cannot all be met.
    cost, unpriced = (
        (ZERO, ZERO) if solution.satisfiable else (worth.violation_cost, worth.unpriced_mw)
    )
    return Totals(price, _total(cleared), worth.welfare, cost, unpriced)


def _areas(
    study: Study, problem: Problem, *allocations: Sequence[Exact | None] | None
) -> tuple[AreaResult, ...]:
    parents = {row["name"]: row["parent"] for row in study.world.rows.get("constraints", ())}
    members = defaultdict(list)
    for at, pair in enumerate(problem.pairs):
        for name in pair.areas:
            members[name].append(at)
    results = []
    for area in problem.areas:
        submitted, reference = (
            None if each is None else _total(each[at] for at in members[area.name])
            for each in allocations
        )
        parent = parents[area.name] if isinstance(parents[area.name], str) else None
        results.append(
            AreaResult(area.name, parent, area.floor, area.ceiling, submitted, reference)
        )
    order = {area.name: at for at, area in enumerate(results)}
    return tuple(
        sorted(results, key=lambda area: (order[area.parent or area.name], area.parent is not None))
    )


def _differences(pairs: Sequence[PairResult]) -> tuple[UnitDifference, ...]:
    by_unit: dict[str, list[tuple[Exact, Exact]]] = defaultdict(list)
    for pair in pairs:
        if pair.submitted is not None and pair.reference is not None:
            by_unit[pair.unit].append((pair.submitted, pair.reference))
    differing = [
        UnitDifference(unit, sum((a for a, _ in both), ZERO), sum((b for _, b in both), ZERO))
        for unit, both in by_unit.items()
        if any(abs(a - b) > GRID / 2 for a, b in both)
    ]
    return tuple(
        sorted(differing, key=lambda each: (-abs(each.submitted - each.reference), each.unit))
    )
