"""The parts of an audit report as tables and labelled facts, for any format to lay out."""

from collections import Counter
from collections.abc import Iterable, Sequence

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.finding import Finding
from cmcvalidate.audit.result import AuditReport, Provenance
from cmcvalidate.report import digest
from cmcvalidate.report.sheets import Cell, Table, number
from cmcvalidate.report.terminal import counted

FACTS = ("Item", "Value")
Facts = list[tuple[str, str]]


def summary(report: AuditReport) -> Facts:
    facts = [("Verdict", report.verdict), ("Summary", digest.headline(report))]
    if report.undecided:
        facts.append(("Undecided", report.undecided))
    facts.append(("Findings", digest.counts_line(report)))
    if report.provenance.redacted:
        facts.append(("Counting", digest.MERGED))
    if loss := digest.loss_line(report):
        facts.append(("Loss", loss))
    if report.clearing:
        facts += (("Caveat", caveat) for caveat in digest.clearing_caveats(report.clearing))
    facts += (("Reading", digest.effect_line(effect)) for effect in report.reading_effects)
    if any(rule.basis == "assumed" for rule in report.rules):
        facts.append(("Assumed rules", digest.ASSUMED))
    if report.not_in_force:
        facts.append(("Not in force", ", ".join(report.not_in_force)))
    return facts


def provenance(source: Provenance) -> Facts:
    facts = [("Auction", source.auction_name)]
    if source.auction_date:
        facts.append(("Date", str(source.auction_date)))
    if source.redacted:
        facts.append(("Redacted", digest.REDACTED))
    facts += [
        ("Tool", f"cmcvalidate {source.tool_version}"),
        ("Code applied", digest.versions_line(source)),
        ("SHA-256 of the rulebook", source.rulebook_sha256),
        *((f"SHA-256 of {file.name}", file.sha256) for file in source.files),
    ]
    read = (
        str(table.place) + ("" if table.rows is None else f" ({counted(table.rows, 'row')})")
        for table in source.tables
    )
    return [*facts, ("Read", "; ".join(read))]


def notices(source: Provenance) -> Facts:
    """Warnings first."""
    ordered = sorted(source.notices, key=lambda notice: notice.severity == "note")
    return [("Note" if each.severity == "note" else "Warning", str(each)) for each in ordered]


def findings(listed: Iterable[Finding]) -> Table:
    """The columns are named as the JSON's fields are."""
    header = (
        *("status", "paragraph", "subject", "message", "actual", "relation", "expected"),
        *("difference", "unit", "basis", "rule", "title", "needs", "sources"),
    )
    return Table(header, [_finding(finding) for finding in listed])


def _finding(finding: Finding) -> Sequence[Cell]:
    rule, figure = finding.rule, finding.expected or finding.actual
    return (
        finding.status,
        rule.paragraph,
        finding.subject,
        finding.message,
        finding.actual,
        rule.relation if finding.expected else None,
        finding.expected,
        finding.difference,
        figure.unit if figure else None,
        rule.basis,
        rule.id,
        rule.title,
        "; ".join(map(str, finding.needs)),
        "; ".join(map(str, finding.places)),
    )


def tallies(report: AuditReport) -> Table:
    """The findings of each rule, counted."""
    counts = Counter((finding.rule.id, finding.status) for finding in report.findings)
    header = ("Paragraph", "Rule", "Basis", "Passed", "Failed", "Excused", "Not checked", "N/A")
    rows: list[Sequence[Cell]] = [
        (
            *(rule.paragraph, rule.title, rule.basis),
            *(counts[rule.id, status] or None for status in digest.STATUS_WORDS),
        )
        for rule in report.rules
    ]
    return Table(header, rows, figures=len(digest.STATUS_WORDS))


def gaps(report: AuditReport) -> Table:
    rows = [(gap.label, ", ".join(gap.paragraphs), gap.checks) for gap in digest.gaps(report)]
    return Table(("What would settle it", "Paragraphs", "Checks"), rows, figures=1)


def reading_changes(report: AuditReport) -> Table:
    words = digest.STATUS_WORDS
    rows = [
        (
            f"{effect.paragraph}={effect.reading}",
            finding.rule.paragraph,
            finding.subject,
            words[finding.status],
            words[status],
        )
        for effect in report.reading_effects
        for finding, status in effect.changes
    ]
    return Table(("Reading", "Paragraph", "Subject", "As reported", "Under that reading"), rows)


def _sides(clearing: Clearing) -> tuple[str, ...]:
    return ("Submitted", "Reference") if clearing.submitted else ("Reference",)


def totals(clearing: Clearing) -> Table:
    header = ("Figure", *_sides(clearing), *["Difference"] * bool(clearing.submitted))
    rows = [
        (label, *(each or digest.missing(clearing) for each in figures))
        for label, figures in digest.totals_figures(clearing)
    ]
    return Table(header, rows, figures=len(header) - 1)


def areas(clearing: Clearing) -> Table:
    header = ("Area (MW)", "Net minimum", "Net maximum", *_sides(clearing))
    rows = [
        (
            f"{area.name} (in {area.parent})" if area.parent else area.name,
            number(area.minimum, 3) or "none",
            number(area.maximum, 3) or "none",
            *[number(area.submitted, 3) or digest.NOT_KNOWN] * bool(clearing.submitted),
            number(area.reference, 3) or digest.missing(clearing),
        )
        for area in clearing.areas
    ]
    return Table(header, rows, figures=len(header) - 1)


def differences(clearing: Clearing) -> Table:
    rows = [
        (
            each.unit,
            number(each.submitted, 3),
            number(each.reference, 3),
            number(each.submitted - each.reference or None, 3) or "other pairs",
        )
        for each in clearing.differences
    ]
    return Table(("Units that differ (MW)", "Submitted", "Reference", "Difference"), rows, 3)
