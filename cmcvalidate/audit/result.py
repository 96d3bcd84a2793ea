"""What an audit or a clearing found. Every writer works from this and nothing else."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, get_args

from cmcvalidate.audit.figures import Figure
from cmcvalidate.clearing.model import Step
from cmcvalidate.errors import Diagnostic, Place
from cmcvalidate.exact import Exact
from cmcvalidate.inputs.model import InputFile
from cmcvalidate.language.values import Need
from cmcvalidate.rulebook.schema import Basis, Relation, Status

Verdict = Literal["pass", "fail", "incomplete"]
STATUSES: tuple[Status, ...] = get_args(Status)


@dataclass(frozen=True, slots=True)
class RuleUsed:
    """A rule, in the version and reading that were applied."""

    id: str
    paragraph: str
    title: str
    table: str
    basis: Basis
    summary: str
    period: str
    modification: str | None
    reading: str | None
    relation: Relation
    """How the actual value must stand to the expected one."""
    reads_confidential: bool
    """Whether its verdict or its figures rest on a confidential table."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One rule's verdict on one subject."""

    rule: RuleUsed
    subject: str
    status: Status
    message: str
    expected: Figure | None = None
    actual: Figure | None = None
    places: tuple[Place, ...] = ()
    """Where the actual value stands, then the subject's own row."""
    needs: tuple[Need, ...] = ()
    """For `not_checked`: everything that is lacking."""
    index: int | None = None
    """The subject's position in its table; None for a finding about a whole table."""
    suspect: bool = False
    """For `not_checked`: the rule is not met, and only whether that is excused is unknown."""

    @property
    def difference(self) -> Figure | None:
        """Actual less expected, where both are numbers."""
        actual, expected = self.actual, self.expected
        if (
            actual
            and expected
            and isinstance(actual.value, Exact)
            and isinstance(expected.value, Exact)
        ):
            return Figure(actual.value - expected.value, actual.places, actual.show, actual.percent)
        return None


@dataclass(frozen=True, slots=True)
class Working:
    """One value, and how it follows from the values below it."""

    label: str
    """A symbol, a loop's row, or the part of the rule that is being tested."""
    value: str
    term: str = ""
    lines: tuple[str, ...] = ()
    """The formula, then the same with its numbers filled in, reduced step by step."""
    source: str = ""
    """The file and row of an input, the paragraph of a formula, or the like."""
    parts: tuple["Working", ...] = ()


@dataclass(frozen=True, slots=True)
class ReadingEffect:
    """The verdicts that another reading of a paragraph would change."""

    paragraph: str
    reading: str
    summary: str
    changes: tuple[tuple[Finding, Status], ...]
    """Each finding as reported, and its status under that reading."""


@dataclass(frozen=True, slots=True)
class Totals:
    """One allocation's headline figures; None where they are not known."""

    price: Exact | None
    cleared_mw: Exact | None
    welfare: Exact | None
    violation_cost: Exact | None
    unpriced_mw: Exact | None

    @property
    def worth(self) -> Exact | None:
        """Welfare less violation cost."""
        if self.welfare is None or self.violation_cost is None:
            return None
        return self.welfare - self.violation_cost


@dataclass(frozen=True, slots=True)
class PairResult:
    unit: str
    pair: int
    area: str | None
    price: Exact
    """In euro."""
    quantity: Exact
    duration: Exact | None
    barred: bool
    submitted: Exact | None
    reference: Exact | None
    awarded_price: Exact | None
    """What the reference pays, in euro; None if it clears nothing."""


@dataclass(frozen=True, slots=True)
class AreaResult:
    name: str
    parent: str | None
    minimum: Exact | None
    """The Net Required Quantity."""
    maximum: Exact | None
    submitted: Exact | None
    reference: Exact | None


@dataclass(frozen=True, slots=True)
class UnitDifference:
    unit: str
    submitted: Exact
    reference: Exact


@dataclass(frozen=True)
class Clearing:
    """The reference clearing, beside the submission if there is one."""

    status: Literal["optimal", "time_limit"]
    gap: Exact | None
    """After a time limit: the euro by which a better allocation could exist, if known."""
    satisfiable: bool | None
    reference: Totals
    submitted: Totals | None
    curve: tuple[Step, ...]
    pairs: tuple[PairResult, ...]
    areas: tuple[AreaResult, ...]
    differences: tuple[UnitDifference, ...] = ()
    """The units with a pair that differs, largest difference first."""
    doubt: str | None = None
    """Why the reference cannot be relied on, if it cannot."""
    redacted: bool = False
    """If so, `pairs` and `differences` are empty, and a figure of None may be a withheld one."""
    winners: tuple[tuple[str, Exact], ...] = ()
    """In place of `pairs` in a redacted clearing report: each winning unit and its MW."""


@dataclass(frozen=True, slots=True)
class TableRead:
    name: str
    place: Place
    rows: int | None
    """None where a redacted report withholds it."""


@dataclass(frozen=True, slots=True)
class Provenance:
    """What a second party needs to get the same report."""

    auction_name: str
    auction_date: date | None
    as_of: date
    tool_version: str
    rulebook_sha256: str
    modifications: tuple[str, ...]
    """Those whose versions were applied, oldest first."""
    newest_modification: tuple[str, date] | None
    readings: tuple[tuple[str, str], ...]
    """The readings that the user chose."""
    files: tuple[InputFile, ...]
    tables: tuple[TableRead, ...]
    notices: tuple[Diagnostic, ...]
    redacted: bool = False


@dataclass(frozen=True)
class ClearingReport:
    provenance: Provenance
    clearing: Clearing


@dataclass(frozen=True)
class AuditReport:
    provenance: Provenance
    rules: tuple[RuleUsed, ...]
    not_in_force: tuple[str, ...]
    """The ids of rules that did not apply on the day."""
    findings: tuple[Finding, ...]
    clearing: Clearing | None = None
    reading_effects: tuple[ReadingEffect, ...] = ()
    undecided: str | None = None
    """Why the audit can confirm nothing: no check ran, or the solver ran out of time."""
    working: Callable[[Finding, int, int], tuple[Working, ...]] | None = field(
        default=None, compare=False
    )
    """Gives a finding's working, to a depth and with a most number of rows for each loop."""

    @cached_property
    def counts(self) -> dict[Status, int]:
        tally = Counter(finding.status for finding in self.findings)
        return {status: tally[status] for status in STATUSES}

    @property
    def verdict(self) -> Verdict:
        if self.counts["fail"]:
            return "fail"
        return "incomplete" if self.counts["not_checked"] or self.undecided else "pass"
