"""The sentences and groups that every format of an audit shares."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from cmcvalidate.audit.figures import euro
from cmcvalidate.audit.finding import Finding
from cmcvalidate.audit.result import AuditReport, ReadingEffect
from cmcvalidate.report.terminal import counted
from cmcvalidate.report.wording import (
    STATUS_WORDS,
)
from cmcvalidate.rulebook.schema import Basis, Status

MERGED = "Every breach is listed; a rule's other findings on units and offers count as one."
NO_CLEARING = "There is no reference clearing: an input that it needs is lacking."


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
