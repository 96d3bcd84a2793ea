"""The audit report for a terminal."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from cmcvalidate.audit.finding import Finding
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report.audit import digest, evidence, headline
from cmcvalidate.report.clearing.text import comparison, differences
from cmcvalidate.report.provenance.text import input_notes, opening, reproduction, what_was_read
from cmcvalidate.report.sheets import cell_text
from cmcvalidate.report.terminal import Grid, Paragraph, counted, heading, plain
from cmcvalidate.report.wording import ASSUMED, STATUS_STYLES, STATUS_WORDS, basis_words, cautions
from cmcvalidate.rulebook.schema import Status

MOST_CHANGES = 5
MOST_ROWS = 40

_TONE_STYLES = {"pass": "green", "fail": "bold red", "not_checked": "yellow", "plain": ""}
_VERDICT_STYLES = {"pass": "green", "fail": "red", "incomplete": "yellow"}


def audit_text(report: AuditReport, *, verbose: bool = False) -> RenderableType:
    return Group(*_sections(report, verbose))


def _sections(report: AuditReport, verbose: bool) -> Iterator[RenderableType]:
    yield opening(report.provenance)
    verdict = plain(report.verdict.upper(), f"bold {_VERDICT_STYLES[report.verdict]}")
    yield Paragraph(verdict, ": ", plain(headline.sentence(report), "bold"), hang=2)
    yield from _headline(report)
    yield Paragraph(digest.counts_line(report))
    if report.provenance.redacted:
        yield Paragraph(plain(digest.MERGED, "dim"))
    yield from what_was_read(report.provenance)
    for title, findings in digest.featured(report).values():
        yield heading(title)
        for number, finding in enumerate(findings, 1):
            yield from _finding(finding, f"{number}. ", digest.stake_line(report, finding))
    if clearing := report.clearing:
        yield heading("Submitted beside reference" if clearing.submitted else "Reference clearing")
        if loss := digest.loss_line(report):
            yield Paragraph(plain(loss, "bold"), indent=2)
        yield from comparison(clearing)
        yield from differences(clearing, verbose=verbose)
    yield from _evidence(report, verbose)
    yield from _readings(report, verbose)
    yield from _checked(report)
    yield from _not_checked(report)
    yield heading("Limits")
    yield from (Paragraph(limit, indent=2, hang=2) for limit in headline.limits(report))
    if verbose:
        yield from _every_finding(report)
    yield from input_notes(report.provenance)
    yield from reproduction(report.provenance)


def _headline(report: AuditReport) -> Iterator[RenderableType]:
    lines = headline.lines(report)
    width = max(len(line.label) for line in lines) + 2
    for line in lines:
        answer = plain(f"{line.answer} ".lstrip(), _TONE_STYLES[line.tone])
        yield Paragraph(line.label.ljust(width), answer, line.detail, indent=2, hang=width)


def _finding(finding: Finding, label: str, stake: str | None) -> Iterator[RenderableType]:
    rule, indent = finding.rule, len(label)
    basis = plain("".join(f" [{each}]" for each in cautions(rule, brief=True)), "yellow")
    title = plain(rule.paragraph, STATUS_STYLES[finding.status]), f" {rule.title}", basis
    yield Paragraph(label, *title, hang=indent)
    yield Paragraph(finding.message, indent=indent)
    if figures := digest.figures_of(finding):
        parts = [part for name, text in figures for part in ("; ", plain(f"{name} ", "dim"), text)]
        yield Paragraph(*parts[1:], indent=indent)
    if stake:
        yield Paragraph(stake, indent=indent)
    if finding.places:
        yield Paragraph(plain("; ".join(map(str, finding.places)), "dim"), indent=indent)


def _evidence(report: AuditReport, verbose: bool) -> Iterator[RenderableType]:
    for section in evidence.sections(report).values():
        yield heading(section.title)
        tables = section.tables
        if verbose and section.more:
            tables = [*tables, section.more]
        for at, table in enumerate(tables):
            yield from [Text()] * bool(at)
            listed = table.rows if verbose else table.rows[:MOST_ROWS]
            align = ("r" * table.figures).rjust(len(table.header), "l")
            yield Grid(table.header, ([cell_text(c) for c in row] for row in listed), align)
            if hidden := len(table.rows) - len(listed):
                yield Paragraph(f"and {hidden:,} more; --verbose lists them", indent=2)
        yield Paragraph(plain(" ".join(section.notes), "dim"), indent=2)


def _readings(report: AuditReport, verbose: bool) -> Iterator[RenderableType]:
    if report.reading_effects:
        yield heading("Verdicts that depend on a reading")
    for effect in report.reading_effects:
        yield Paragraph(digest.effect_line(effect), indent=2)
        shown = effect.changes if verbose else effect.changes[:MOST_CHANGES]
        for finding, status in shown:
            change = f"{STATUS_WORDS[finding.status]} here, {STATUS_WORDS[status]} there"
            yield Paragraph(
                f"{finding.rule.paragraph} {finding.subject}: {change}", indent=4, hang=2
            )
        if hidden := len(effect.changes) - len(shown):
            yield Paragraph(f"and {hidden:,} more; --verbose lists them", indent=4)


def _checked(report: AuditReport) -> Iterator[RenderableType]:
    decided = [t for t in digest.tallies(report) if t.counts.keys() != {"not_checked"}]
    if decided:
        yield heading("Checks by paragraph")
        header = ["Paragraph", "Basis", "Passed", "Failed", "Excused", "Not checked", "N/A"]
        rows = [
            [
                plain(tally.paragraph + " †" * tally.maybe_changed),
                plain("assumed", "yellow")
                if tally.basis == "assumed"
                else plain("text" + " *" * tally.on_assumed),
                *(_count(tally.counts[status], status) for status in STATUS_WORDS),
            ]
            for tally in decided
        ]
        yield Grid(header, rows, "llrrrrr")
    notes = {
        "* Rests on an assumed rule.": any(t.on_assumed and t.basis == "text" for t in decided),
        ASSUMED: any(tally.on_assumed for tally in decided),
        "† May have been changed: see the limits.": any(tally.maybe_changed for tally in decided),
    }
    if text := " ".join(note for note, applies in notes.items() if applies):
        yield Paragraph(plain(text, "dim"), indent=2)
    if report.not_in_force:
        text = f"Not in force on {report.provenance.as_of}: {', '.join(report.not_in_force)}."
        yield Paragraph(plain(text, "dim"), indent=2)


def _count(number: int, status: Status) -> Text:
    return plain(f"{number:,}", STATUS_STYLES[status]) if number else plain("-", "dim")


def _not_checked(report: AuditReport) -> Iterator[RenderableType]:
    if gaps := digest.gaps(report):
        yield heading("Not checked, by what would settle it")
    for gap in gaps:
        waiting = f": {counted(gap.checks, 'check')} under {', '.join(gap.paragraphs)}"
        yield Paragraph(plain(gap.label, "bold"), waiting, indent=2, hang=2)


def _every_finding(report: AuditReport) -> Iterator[RenderableType]:
    yield heading("Every finding")
    rule = None
    for finding in report.findings:
        if finding.rule is not rule:
            rule = finding.rule
            about = f" {rule.title} ({basis_words(rule)}; {rule.period})"
            yield Paragraph(plain(rule.paragraph, "bold"), about, indent=2, hang=2)
        figures = "; ".join(
            f"{name.lower()} {text}" for name, text in digest.figures_of(finding)[:2]
        )
        detail = figures if finding.status == "pass" else finding.message
        word = plain(STATUS_WORDS[finding.status], STATUS_STYLES[finding.status])
        yield Paragraph(word, f" {finding.subject}", f": {detail}" * bool(detail), indent=4, hang=2)
