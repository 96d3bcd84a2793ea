"""A comparison as JSON. The published schema comes from these shapes."""

from typing import Literal

from typing_extensions import TypedDict

from cmcvalidate.comparison import result
from cmcvalidate.report.clearing.json import plain_figure
from cmcvalidate.report.compare.shapes import (
    Movement,
    Outcome,
    movement_fields,
    outcome_fields,
)
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.report.provenance.json import Provenance, Source, provenance_fields, source_fields


class Side(Provenance):
    path: str
    verdict: str


class InputChange(TypedDict):
    change: Literal["changed", "added", "removed", "withheld"]
    table: str
    row: str | None
    column: str | None
    old: str | None
    new: str | None
    unit: str | None
    difference: str | None
    old_source: Source | None
    new_source: Source | None


class Allocation(TypedDict):
    compared: bool
    before: Outcome | None
    after: Outcome | None
    movements: list[Movement]
    withheld_movements: bool
    remarks: list[str]


class CompareDocument(TypedDict):
    schema_version: str
    verdict: Literal["differs", "undecided", "same"]
    undecided: str | None
    old: Side
    new: Side
    inputs: list[InputChange]
    submitted: Allocation
    reference: Allocation
    findings: list[Movement]


def _input(change: result.InputChange) -> InputChange:
    return {
        "change": change.change,
        "table": change.table,
        "row": change.row,
        "column": change.column,
        "old": plain_figure(change.old),
        "new": plain_figure(change.new),
        "unit": change.unit,
        "difference": plain_figure(change.difference),
        "old_source": source_fields(change.old_place) if change.old_place else None,
        "new_source": source_fields(change.new_place) if change.new_place else None,
    }


def _allocation(shift: result.Shift) -> Allocation:
    return {
        "compared": shift.compared,
        "before": outcome_fields(shift.old),
        "after": outcome_fields(shift.new),
        "movements": [movement_fields(each) for each in shift.movements],
        "withheld_movements": shift.hides_movements,
        "remarks": list(shift.remarks),
    }


def _side(report: result.ComparisonReport, at: int) -> Side:
    source = provenance_fields(report.sources[at])
    return {"path": report.names[at], "verdict": report.audit_verdicts[at], **source}


def write(report: result.ComparisonReport, verbose: bool) -> str:
    document: CompareDocument = {
        "schema_version": SCHEMA_VERSION,
        "verdict": report.verdict,
        "undecided": report.undecided,
        "old": _side(report, 0),
        "new": _side(report, 1),
        "inputs": [_input(each) for each in report.inputs],
        "submitted": _allocation(report.submitted),
        "reference": _allocation(report.reference),
        "findings": [movement_fields(each) for each in report.findings],
    }
    return dumped(document)
