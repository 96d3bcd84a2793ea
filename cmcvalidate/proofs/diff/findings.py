"""Changes in meaning as findings, for the formats that CI systems read."""

from cmcvalidate.errors import Diagnostic, Place, Severity
from cmcvalidate.proofs.diff.result import Change, DiffReport, Replay
from cmcvalidate.proofs.findings import DraftReport

_CODES = {"equivalent": "equivalent", "undecided": "undecided"}


def change_finding(change: Change, severity: Severity) -> Diagnostic:
    """`severity` is that of a change in meaning; anything else is a note."""
    return Diagnostic(
        _CODES.get(change.verdict, "differs_from_rulebook"),
        f"{change.rule}: {' '.join(change.sentences)}",
        change.place,
        severity="note" if change.verdict in _CODES else severity,
        paragraph=change.paragraph,
    )


def replay_findings(replay: Replay, severity: Severity) -> list[Diagnostic]:
    place = Place(replay.auction)
    found = [
        Diagnostic(
            "auction_moves",
            f"{each.subject}, {each.what}: {each.old or 'none'} becomes {each.new or 'none'}"
            + (f" ({each.unit})." if each.unit else "."),
            place,
            severity=severity,
        )
        for each in replay.movements
    ]
    if replay.undecided:
        found.append(Diagnostic("undecided", replay.undecided, place, severity="note"))
    return found


def as_findings(report: DiffReport) -> DraftReport:
    findings = [change_finding(change, "error") for change in report.changes]
    findings += (each for replay in report.replays for each in replay_findings(replay, "error"))
    sides = {side.name: side.sha256 for side in (report.old, report.new)}
    undecided = report.verdict == "undecided"
    return DraftReport(
        "diff", tuple(sides), tuple(findings), undecided, report.scope, report.new.sha256, sides
    )
