"""The sentences, groups and tables that every format of a report shares."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.figures import Figure, euro
from cmcvalidate.audit.finding import Finding
from cmcvalidate.audit.result import AuditReport, Provenance, ReadingEffect
from cmcvalidate.report.terminal import counted
from cmcvalidate.rulebook.schema import Basis, Status

STATUS_WORDS: dict[Status, str] = {
    "pass": "passed",
    "fail": "failed",
    "excused": "excused",
    "not_checked": "not checked",
    "not_applicable": "not applicable",
}
ASSUMED = (
    "An assumed rule rests on general knowledge of the market: its wording was not at hand. "
    "Confirm it against the Code before relying on a finding."
)
NOT_KNOWN = "n/a"
WITHHELD = "withheld"
REDACTED = (
    "This report is redacted: offer prices, unsuccessful offers and whatever would reveal them "
    "are withheld."
)
MERGED = "Every breach is listed; a rule's other findings on units and offers count as one."
NO_CLEARING = "There is no reference clearing: an input that it needs is lacking."
NO_DIFFERENCE = "Every pair cleared as it does in the reference."


def headline(report: AuditReport) -> str:
    counts = report.counts
    if counts["fail"]:
        return f"{counted(counts['fail'], 'breach', 'breaches')} of the Capacity Market Code."
    if report.undecided:
        return report.undecided
    if suspects := sum(finding.suspect for finding in report.findings):
        return f"{counted(suspects, 'possible breach', 'possible breaches')} could not be settled."
    if counts["not_checked"]:
        return (
            f"No breach was found, but {counted(counts['not_checked'], 'check')} could not be made."
        )
    return "No breach was found, and every rule in force was checked."


def counts_line(report: AuditReport) -> str:
    return ", ".join(f"{report.counts[status]:,} {word}" for status, word in STATUS_WORDS.items())


def versions_line(provenance: Provenance) -> str:
    applied = ", ".join(provenance.modifications) or "no modification that the rulebook knows"
    text = f"The Code in force on {provenance.as_of}, with {applied}."
    if newest := provenance.newest_modification:
        text += f" The rulebook knows nothing later than {newest[0]} ({newest[1]})."
    if provenance.readings:
        text += f" Readings chosen: {', '.join('='.join(each) for each in provenance.readings)}."
    return text


def warnings_line(provenance: Provenance) -> str | None:
    if warnings := sum(notice.severity != "note" for notice in provenance.notices):
        return f"{counted(warnings, 'warning')} on the input may bear on the verdict: see below."
    return None


def figures_of(finding: Finding) -> list[tuple[str, str]]:
    """The labelled published value, required value and difference, as far as there are any."""
    relation = "" if finding.rule.relation == "exactly" else f"{finding.rule.relation} "
    shown = [
        ("Published", "", finding.actual),
        ("Required", relation, finding.expected),
        ("Difference", "", finding.difference),
    ]
    return [(label, lead + value.text) for label, lead, value in shown if value]


def effect_line(effect: ReadingEffect) -> str:
    moves = counted(len(effect.changes), "verdict")
    return f"--reading {effect.paragraph}={effect.reading} would change {moves}. {effect.summary}"


@dataclass(frozen=True)
class Tally:
    paragraph: str
    basis: Basis
    counts: Counter[Status]


def tallies(report: AuditReport) -> list[Tally]:
    """The findings of each paragraph, in the Code's order."""
    found: dict[tuple[str, Basis], Counter[Status]] = defaultdict(Counter)
    for finding in report.findings:
        found[finding.rule.paragraph, finding.rule.basis][finding.status] += 1
    return [Tally(*key, counts) for key, counts in found.items()]


@dataclass(frozen=True)
class Gap:
    """One lacking input, and the checks that wait for it. A check may wait for several."""

    need: str
    details: tuple[str, ...]
    paragraphs: tuple[str, ...]
    checks: int

    @property
    def label(self) -> str:
        more = ", …" * (len(self.details) > 3)
        return f"{self.need} ({', '.join(self.details[:3])}{more})" if self.details else self.need


def gaps(report: AuditReport) -> list[Gap]:
    """What was not checked, grouped by the input that would settle it, the most wanted first."""
    details: dict[str, dict[str, None]] = defaultdict(dict)
    paragraphs: dict[str, Counter[str]] = defaultdict(Counter)
    for finding in report.findings:
        for what in {need.what for need in finding.needs}:
            paragraphs[what][finding.rule.paragraph] += 1
        for need in finding.needs:
            if need.detail:
                details[need.what][need.detail] = None
    found = [
        Gap(what, tuple(details[what]), tuple(each), each.total())
        for what, each in paragraphs.items()
    ]
    return sorted(found, key=lambda gap: (-len(gap.paragraphs), -gap.checks, gap.need))


def missing(clearing: Clearing) -> str:
    """What stands in for a figure that the clearing lacks."""
    return WITHHELD if clearing.redacted else NOT_KNOWN


def totals_figures(clearing: Clearing) -> list[tuple[str, list[Figure | None]]]:
    """Each label with submitted, reference and difference; or, with no submission, reference."""
    lines = [
        ("Clearing price", "price", 2, "€{}/MW"),
        ("Capacity cleared", "cleared_mw", 3, "{} MW"),
        ("Net Social Welfare", "welfare", 2, "€{}"),
    ]
    if clearing.satisfiable is False:
        lines += [
            ("Violation cost", "violation_cost", 2, "€{}"),
            ("Unpriced violation", "unpriced_mw", 3, "{} MW"),
        ]
    rows = []
    for label, name, places, show in lines:
        values = [getattr(clearing.reference, name)]
        if clearing.submitted:
            theirs, ours = getattr(clearing.submitted, name), values[0]
            values = [theirs, ours, None if theirs is None or ours is None else theirs - ours]
        rows.append((label, [None if v is None else Figure(v, places, show) for v in values]))
    return rows


def totals_rows(clearing: Clearing) -> list[list[str]]:
    return [
        [label, *(each.text if each else missing(clearing) for each in figures)]
        for label, figures in totals_figures(clearing)
    ]


def compares_units(clearing: Clearing) -> bool:
    """Whether an empty list of differences means that the two allocations agree."""
    if clearing.redacted or not clearing.submitted:
        return False
    return None not in (clearing.reference.cleared_mw, clearing.submitted.cleared_mw)


def clearing_caveats(clearing: Clearing) -> list[str]:
    caveats = []
    if clearing.status == "time_limit":
        if clearing.reference.welfare is None and not clearing.redacted:
            caveats.append("The solver ran out of time before it found any allocation.")
        else:
            gap = f", by up to {euro(clearing.gap)}" if clearing.gap is not None else ""
            caveats.append(f"The solver ran out of time, so a better allocation may exist{gap}.")
    if clearing.doubt:
        caveats.append(f"The reference cannot be relied on. {clearing.doubt}")
    if clearing.satisfiable is False:
        caveats.append("No allocation meets every constraint, so the reference violates the least.")
    return caveats


def loss_line(report: AuditReport) -> str | None:
    """For a lawful but inferior allocation: what it loses against the reference."""
    clearing = report.clearing
    inferior = any(each.status == "fail" and each.rule.id == "F.8.4.2" for each in report.findings)
    if not (inferior and clearing and clearing.submitted):
        return None
    ours, theirs = clearing.reference.worth, clearing.submitted.worth
    if ours is None or theirs is None or ours <= theirs:
        return None
    return f"The submitted allocation loses {euro(ours - theirs)} against the reference allocation."
