"""Replays an auction under two rulebooks, and lists what moves."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.provenance import code_for
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.audit.run import run_audit
from cmcvalidate.errors import Diagnostic, Place
from cmcvalidate.exact import ZERO, Exact, decimal_text, places_needed, rounded
from cmcvalidate.inputs.load import load_auction
from cmcvalidate.proofs.diff.findings import replay_findings
from cmcvalidate.proofs.diff.result import Movement, Replay
from cmcvalidate.proofs.diff.run import pinned_readings
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.proofs.variants import read_as
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.model import Rulebook

_Key: TypeAlias = tuple[Any, str, str, int | None]
"""The kind of movement, the subject, the rule or figure, and the subject's position."""
_Entry: TypeAlias = tuple[_Key, tuple[Any, int, str | None]]
"""A key with its value, the decimal places to show, and the unit."""

_KINDS = ("clearing", "winner", "payment", "verdict", "value")


def replayed(
    report: DraftReport,
    auctions: Sequence[Path],
    rulebooks: tuple[Rulebook, Rulebook],
    day: date | None,
    readings: Mapping[str, str],
    time_limit: float,
    progress: Callable[[str], None],
) -> DraftReport:
    """A draft's report, with each auction replayed under the rulebook before and after it."""
    replays = tuple(
        replay_auction(path, rulebooks, day, readings, time_limit, progress)
        for path in dict.fromkeys(auctions)
    )
    found = (each for replay in replays for each in replay_findings(replay, "note"))
    undecided = report.undecided or any(each.undecided for each in replays)
    findings = (*report.findings, *found)
    return replace(report, findings=findings, undecided=undecided, replays=replays)


def not_replayed(report: DraftReport, auctions: Sequence[Path], why: str) -> DraftReport:
    """For a draft that gives no rulebook to replay them under. `why` follows "because"."""
    message = f"It was not replayed, because {why}."
    notes = (
        Diagnostic("undecided", message, Place(path.as_posix()), severity="note")
        for path in dict.fromkeys(auctions)
    )
    return replace(report, findings=(*report.findings, *notes), undecided=True)


def replay_auction(
    path: Path,
    rulebooks: tuple[Rulebook, Rulebook],
    day: date | None,
    readings: Mapping[str, str],
    time_limit: float,
    progress: Callable[[str], None],
) -> Replay:
    """`day` defaults to the auction's date, else today."""
    pinned, reports = pinned_readings(*rulebooks, readings), []
    for rulebook in rulebooks:
        auction = load_auction(path, rulebook.glossary)
        code = code_for(auction, rulebook, day)
        day = code.day
        reports.append(run_audit(auction, read_as(code, pinned), time_limit, progress))
    clearings = [report.clearing for report in reports]
    cleared = all(each and each.status == "optimal" and not each.doubt for each in clearings)
    old, new = (dict(_entries(report, cleared)) for report in reports)
    moved = (_movement(key, old.get(key), new.get(key)) for key in old | new)
    movements = sorted(filter(None, moved), key=lambda each: _KINDS.index(each.kind))
    doubts = (*(x.undecided for x in reports), *(x.doubt for x in clearings if x))
    undecided = next(filter(None, doubts), None)
    return Replay(path.as_posix(), str(day), tuple(movements), undecided, cleared)


def _entries(report: AuditReport, cleared: bool) -> Iterator[_Entry]:
    for finding in report.findings:
        about = (finding.subject, finding.rule.id, finding.index)
        yield ("verdict", *about), (finding.status, 0, None)
        if figure := finding.expected:
            yield ("value", *about), (figure.value, figure.places, figure.unit)
    if cleared and report.clearing:
        yield from _outcome(report.clearing)


def _outcome(clearing: Clearing) -> Iterator[_Entry]:
    totals = clearing.reference
    for name, value, places, unit in (
        ("clearing price", totals.price, 2, "EUR/MW"),
        ("cleared", totals.cleared_mw, 3, "MW"),
        ("Net Social Welfare", totals.welfare, 2, "EUR"),
        ("violation cost", totals.violation_cost, 2, "EUR"),
    ):
        yield ("clearing", AUCTION, name, None), (value, places, unit)
    paid: dict[str, Exact | None] = {}
    for pair in clearing.pairs:
        yield (
            ("winner", f"{pair.unit} pair {pair.pair}", "cleared", None),
            (pair.reference, 3, "MW"),
        )
        so_far = paid.setdefault(pair.unit, ZERO)
        if pair.reference and so_far is not None:
            price = pair.awarded_price
            paid[pair.unit] = None if price is None else so_far + pair.reference * price
    for unit, total in paid.items():
        yield ("payment", unit, "paid each year", None), (total, 2, "EUR")


def _movement(key: _Key, *sides: tuple[Any, int, str | None] | None) -> Movement | None:
    old, new = (side[0] if side else None for side in sides)
    if old == new:
        return None
    _, places, unit = next(filter(None, sides))
    if isinstance(old, Exact) and isinstance(new, Exact):
        while places < places_needed(old - new) and rounded(old, places) == rounded(new, places):
            places += 1
    before, after = (
        decimal_text(each, places) if isinstance(each, Exact) else each and str(each)
        for each in (old, new)
    )
    return Movement(key[0], key[1], key[2], before, after, unit)
