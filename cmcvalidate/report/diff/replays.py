"""A replayed auction, as `diff` and `check-draft` both report it."""

from collections.abc import Iterable, Iterator
from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.errors import Diagnostic, Place
from cmcvalidate.proofs.diff import result
from cmcvalidate.report.compare import moves
from cmcvalidate.report.compare.sections import Section
from cmcvalidate.report.compare.shapes import Movement, Outcome, movement_fields, outcome_fields
from cmcvalidate.report.terminal import counted

_HEADER, _SIDES = ("Before", "After"), ("before", "after")


class BroughtForward(TypedDict):
    rule: str
    start: str
    only_needed: bool


class Replay(TypedDict):
    auction: str
    as_of: str
    summary: NotRequired[str]
    before: NotRequired[Outcome | None]
    after: NotRequired[Outcome | None]
    brought_forward: NotRequired[list[BroughtForward]]
    movements: list[Movement]
    undecided: str | None
    cleared: bool


def replay_fields(replay: result.Replay) -> Replay:
    return {
        "auction": replay.auction,
        "as_of": str(replay.as_of),
        "summary": _summary(replay),
        "before": outcome_fields(replay.shift.old),
        "after": outcome_fields(replay.shift.new),
        "brought_forward": [
            {"rule": each.rule, "start": str(each.start), "only_needed": each.needed}
            for each in replay.forward
        ],
        "movements": [movement_fields(moved) for moved in replay.movements],
        "undecided": replay.undecided,
        "cleared": replay.shift.compared,
    }


def _remarks(replay: result.Replay) -> Iterator[str]:
    if replay.undecided:
        yield f"Undecided: {replay.undecided}"
    yield from replay.remarks
    if not replay.shift.compared:
        yield "Price, winners and payments could not be compared."
    elif not replay.undecided and not replay.shift.movements:
        same = "Price, winners and payments stay the same."
        yield same if replay.findings else f"{same} Nothing that was compared moves."


def _summary(replay: result.Replay) -> str:
    verdicts = sum(each.kind == "verdict" for each in replay.findings)
    sentences = (
        f"Replayed as of {replay.as_of}.",
        *_remarks(replay),
        moves.totals_sentence(replay.shift),
        *moves.winner_lines(replay.shift, _SIDES, verbose=False),
        f"The change moves {counted(verdicts, 'verdict')} of the audit." if verdicts else "",
    )
    return " ".join(filter(None, sentences))


def replay_notes(replays: Iterable[result.Replay]) -> list[Diagnostic]:
    """For the formats that hold only findings."""
    return [
        Diagnostic("auction_replayed", _summary(each), Place(each.auction), severity="note")
        for each in replays
    ]


def replay_sections(replays: Iterable[result.Replay], verbose: bool) -> Iterator[Section]:
    for replay in replays:
        yield Section(
            f"{replay.auction}, replayed as of {replay.as_of}",
            list(_remarks(replay)),
            moves.totals_table(replay.shift, _HEADER),
            list(moves.winner_lines(replay.shift, _SIDES, verbose)),
        )
        yield from moves.shift_listings(replay.shift, _HEADER, verbose)
        yield from moves.finding_listings(replay.findings, _HEADER, verbose)
