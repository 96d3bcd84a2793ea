"""What a diff says in the terminal and in Markdown alike."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from cmcvalidate.proofs.diff.result import Change, DiffReport, Replay, Verdict
from cmcvalidate.version import __version__

MOST_LINES = 20
_VERDICTS = get_args(Verdict)
_HEADLINES = {
    "differs": "The meaning changes.",
    "undecided": "No change in meaning was found, but not everything is proved the same.",
    "equivalent": "There is no change in meaning.",
}
_KINDS = {
    "clearing": "Reference clearing",
    "winner": "Winners in the reference clearing",
    "payment": "Payments in the reference clearing",
    "verdict": "Verdicts",
    "value": "Values that the Code requires",
}
HEADER = ("Subject", "What", "Old", "New", "Unit")


@dataclass(frozen=True)
class Section:
    title: str
    rows: list[tuple[str, ...]]
    more: str | None


def headline(report: DiffReport) -> str:
    counts = Counter(change.verdict for change in report.changes)
    tally = ", ".join(f"{each}: {counts[each]}" for each in _VERDICTS if counts[each])
    return f"{_HEADLINES[report.verdict]} {tally.capitalize() or 'No rule changed'}."


def grouped(report: DiffReport) -> Iterator[tuple[str, list[Change]]]:
    for title, edited in (("Changed", True), ("Depending on a change", False)):
        if changes := [change for change in report.changes if change.edited == edited]:
            yield title, sorted(changes, key=lambda change: _VERDICTS.index(change.verdict))


def replay_title(replay: Replay) -> str:
    return f"{replay.auction}, replayed as of {replay.as_of}"


def replay_remarks(replay: Replay) -> Iterator[str]:
    if replay.undecided:
        yield f"Undecided: {replay.undecided}"
    if not replay.cleared:
        yield "It was not cleared under both, so winners and payments are not compared."
    if not replay.movements:
        yield "Nothing that was compared moves."


def sections(replay: Replay, verbose: bool) -> Iterator[Section]:
    for kind, title in _KINDS.items():
        rows: list[tuple[str, ...]] = [
            (each.subject, each.what, each.old or "none", each.new or "none", each.unit or "")
            for each in replay.movements
            if each.kind == kind
        ]
        shown = rows if verbose else rows[:MOST_LINES]
        more = f"{len(rows) - len(shown):,} more; --verbose lists them."
        if rows:
            yield Section(f"{title} ({len(rows):,})", shown, more if shown != rows else None)


def provenance(report: DiffReport) -> Iterator[str]:
    yield f"cmcvalidate {__version__}"
    yield f"Old: {report.old.name} {report.old.sha256}"
    yield f"New: {report.new.name} {report.new.sha256}"
