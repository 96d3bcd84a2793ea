"""The shape of the audit's JSON. The published schema comes from this."""

from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.audit.result import Verdict
from cmcvalidate.report.audit.evidence_json import EvidenceFields
from cmcvalidate.report.clearing.json import Solve, Totals
from cmcvalidate.report.provenance.json import Provenance, Source
from cmcvalidate.rulebook.schema import Basis, Relation, Status


class Finding(TypedDict):
    paragraph: str
    rule: str
    subject: str
    status: Status
    basis: Basis
    expected: str | None
    actual: str | None
    difference: str | None
    unit: str | None
    message: str
    needs: list[str]
    sources: list[Source]
    possible_breach: NotRequired[bool]
    rests_on_assumed: NotRequired[list[str]]
    maybe_changed_by: NotRequired[list[str]]
    euro_moved: NotRequired[str | None]
    euro_moved_working: NotRequired[str | None]


class Rule(TypedDict):
    rule: str
    paragraph: str
    title: str
    basis: Basis
    version: str
    modification: str | None
    reading: str | None
    relation: Relation


class Change(TypedDict):
    paragraph: str
    rule: str
    subject: str
    status: Status
    would_be: Status


class ReadingEffect(TypedDict):
    paragraph: str
    reading: str
    changes: list[Change]


class Difference(TypedDict):
    unit: str
    submitted_mw: str | None
    reference_mw: str | None


class Comparison(Solve):
    reference: Totals
    submitted: Totals | None
    differences: list[Difference] | None


class AuditDocument(Provenance, EvidenceFields):
    schema_version: str
    verdict: Verdict
    undecided: str | None
    counts: dict[Status, int]
    comparison: Comparison | None
    reading_effects: list[ReadingEffect]
    rules: list[Rule]
    not_in_force: list[str]
    findings: list[Finding]
