"""A diff as JSON."""

from dataclasses import asdict
from typing import Any

from cmcvalidate.drafts.diff.result import Change, DiffReport
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.version import __version__


def _change(change: Change) -> dict[str, Any]:
    example = change.counterexample
    fields = ("inputs", "old", "new", "of", "missing")
    return {
        "paragraph": change.paragraph,
        "rule": change.rule,
        "title": change.title,
        "verdict": change.verdict,
        "counterexample": example and {name: getattr(example, name) for name in fields},
        "message": " ".join(change.sentences),
        "edited": change.edited,
        "depends_on": change.through,
        "proved_up_to_rows": None if change.rows is None else str(change.rows),
        "formulas": [{"old": old, "new": new} for old, new in change.formulas],
        "file": change.place and change.place.file,
        "line": change.place and change.place.line,
    }


def diff_json(report: DiffReport) -> str:
    return dumped(
        {
            "schema_version": SCHEMA_VERSION,
            "tool_version": __version__,
            "verdict": report.verdict,
            "old": asdict(report.old),
            "new": asdict(report.new),
            "row_bound": str(report.row_bound),
            "scope": report.scope,
            "changes": [_change(change) for change in report.changes],
            "auctions": [asdict(replay) for replay in report.replays],
        }
    )
