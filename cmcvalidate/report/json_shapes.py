"""The shapes of the audit's and the clearing's JSON. The published schemas come from these."""

from typing import Literal

from typing_extensions import TypedDict

from cmcvalidate.audit.result import Verdict
from cmcvalidate.errors import Severity
from cmcvalidate.rulebook.schema import Basis, Relation, Status


class Source(TypedDict):
    file: str
    sheet: str | None
    row: int | None
    line: int | None
    column: str | None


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


class Totals(TypedDict):
    auction_clearing_price: str | None
    cleared_mw: str | None
    net_social_welfare: str | None
    violation_cost: str | None
    unpriced_violation_mw: str | None


class Area(TypedDict):
    name: str
    parent: str | None
    net_required_mw: str | None
    net_maximum_mw: str | None
    submitted_mw: str | None
    reference_mw: str | None


class Difference(TypedDict):
    unit: str
    submitted_mw: str | None
    reference_mw: str | None


class Solve(TypedDict):
    status: Literal["optimal", "time_limit"]
    gap: str | None
    constraints_satisfiable: bool | None
    doubt: str | None
    areas: list[Area]


class Comparison(Solve):
    reference: Totals
    submitted: Totals | None
    differences: list[Difference] | None


class Notice(TypedDict):
    code: str
    severity: Severity
    message: str
    source: Source | None


class InputFile(TypedDict):
    file: str
    sha256: str


class Table(TypedDict):
    table: str
    file: str
    sheet: str | None
    rows: int | None


class Provenance(TypedDict):
    auction: str
    date: str | None
    redacted: bool
    as_of: str
    tool_version: str
    rulebook_sha256: str
    modifications: list[str]
    newest_modification: str | None
    readings: dict[str, str]
    inputs: list[InputFile]
    tables: list[Table]
    notices: list[Notice]


class AuditDocument(Provenance):
    schema_version: str
    verdict: Verdict
    undecided: str | None
    counts: dict[Status, int]
    comparison: Comparison | None
    reading_effects: list[ReadingEffect]
    rules: list[Rule]
    not_in_force: list[str]
    findings: list[Finding]


class Pair(TypedDict):
    unit: str
    pair: int | None
    cleared_mw: str | None
    awarded_price: str | None


class ClearDocument(Solve, Totals, Provenance):
    schema_version: str
    pairs: list[Pair]
