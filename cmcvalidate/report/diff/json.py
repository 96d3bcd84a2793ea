"""A diff as JSON. The published schema comes from these shapes."""

from typing import Literal

from typing_extensions import TypedDict

from cmcvalidate.proofs.diff import result
from cmcvalidate.report.diff.replays import Replay, replay_fields
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.version import __version__


class Counterexample(TypedDict):
    inputs: dict[str, str]
    old: str
    new: str
    of: str
    missing: list[str]


class Rewording(TypedDict):
    old: str
    new: str


class Change(TypedDict):
    paragraph: str
    rule: str
    title: str
    verdict: result.Verdict
    counterexample: Counterexample | None
    message: str
    edited: bool
    depends_on: list[str]
    proved_up_to_rows: str | None
    formulas: list[Rewording]
    file: str | None
    line: int | None


class Side(TypedDict):
    name: str
    sha256: str


class DiffDocument(TypedDict):
    schema_version: str
    tool_version: str
    verdict: Literal["differs", "undecided", "equivalent"]
    old: Side
    new: Side
    row_bound: str
    scope: list[str]
    changes: list[Change]
    auctions: list[Replay]


def _counterexample(example: result.Counterexample) -> Counterexample:
    return {
        "inputs": example.inputs,
        "old": example.old,
        "new": example.new,
        "of": example.of,
        "missing": list(example.missing),
    }


def _change(change: result.Change) -> Change:
    return {
        "paragraph": change.paragraph,
        "rule": change.rule,
        "title": change.title,
        "verdict": change.verdict,
        "counterexample": _counterexample(change.counterexample) if change.counterexample else None,
        "message": " ".join(change.sentences),
        "edited": change.edited,
        "depends_on": list(change.through),
        "proved_up_to_rows": None if change.rows is None else str(change.rows),
        "formulas": [{"old": old, "new": new} for old, new in change.formulas],
        "file": change.place.file if change.place else None,
        "line": change.place.line if change.place else None,
    }


def diff_json(report: result.DiffReport) -> str:
    document: DiffDocument = {
        "schema_version": SCHEMA_VERSION,
        "tool_version": __version__,
        "verdict": report.verdict,
        "old": {"name": report.old.name, "sha256": report.old.sha256},
        "new": {"name": report.new.name, "sha256": report.new.sha256},
        "row_bound": str(report.row_bound),
        "scope": list(report.scope),
        "changes": [_change(change) for change in report.changes],
        "auctions": [replay_fields(replay) for replay in report.replays],
    }
    return dumped(document)
