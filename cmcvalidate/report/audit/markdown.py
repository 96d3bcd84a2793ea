"""The audit as Markdown, for a ticket, a pull request or a wiki."""

from collections.abc import Iterable, Iterator

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.finding import Finding
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report.audit import digest, evidence, headline, tables
from cmcvalidate.report.clearing import digest as solved
from cmcvalidate.report.escape import markdown_block, markdown_text
from cmcvalidate.report.markdown_table import markdown_table
from cmcvalidate.report.provenance.wording import notice_facts, provenance_facts, warnings_line
from cmcvalidate.report.wording import ASSUMED, REDACTED, cautions


def audit_markdown(report: AuditReport) -> str:
    return "\n\n".join(_blocks(report)) + "\n"


def _blocks(report: AuditReport) -> Iterator[str]:
    source = report.provenance
    yield f"# Audit of {markdown_text(source.auction_name)}"
    yield f"**{report.verdict.upper()}: {markdown_text(headline.sentence(report))}**"
    yield "\n".join(
        f"- **{line.label}:** {markdown_text(line.text)}" for line in headline.lines(report)
    )
    yield f"{digest.counts_line(report)}."
    if source.redacted:
        yield f"{REDACTED} {digest.MERGED}"
    if warnings := warnings_line(source):
        yield f"**{warnings}**"
    for title, listed in digest.featured(report).values():
        yield f"## {title}"
        yield from (_finding(at, each, report) for at, each in enumerate(listed, 1))
    if report.reading_effects:
        yield "## Verdicts that depend on a reading"
        yield _list(map(digest.effect_line, report.reading_effects))
        yield markdown_table(tables.reading_changes(report))
    if report.clearing:
        yield from _comparison(report.clearing, digest.loss_line(report))
    for section in evidence.sections(report).values():
        yield f"## {section.title}"
        yield from map(markdown_table, section.tables)
        yield markdown_text(" ".join(section.notes))
    yield "## Checks by paragraph"
    yield markdown_table(tables.tallies(report))
    yield ASSUMED
    if report.not_in_force:
        yield markdown_text(f"Not in force on {source.as_of}: {', '.join(report.not_in_force)}.")
    if (gaps := tables.gaps(report)).rows:
        yield "## Not checked"
        yield markdown_table(gaps)
    yield "## Limits"
    yield _list(headline.limits(report))
    if notices := notice_facts(source):
        yield "## Notes on the input"
        yield _list(map(": ".join, notices))
    yield "## Versions and hashes"
    yield markdown_block(*map(": ".join, provenance_facts(source)))


def _finding(number: int, finding: Finding, report: AuditReport) -> str:
    rule, label = finding.rule, f"{number}. "
    title = f"**{markdown_text(f'{rule.paragraph} {rule.title}')}**"
    details = (
        finding.message,
        "; ".join(map(" ".join, digest.figures_of(finding))),
        digest.stake_line(report, finding),
        "; ".join(map(str, finding.places)),
    )
    lines = [
        title + "".join(f" ({markdown_text(each)})" for each in cautions(rule)),
        *(markdown_text(detail) for detail in details if detail),
    ]
    return label + f"\\\n{' ' * len(label)}".join(lines)


def _comparison(clearing: Clearing, loss: str | None) -> Iterator[str]:
    yield "## Submitted beside reference" if clearing.submitted else "## Reference clearing"
    if loss:
        yield f"**{loss}**"
    yield from map(markdown_text, solved.clearing_caveats(clearing))
    yield from filter(None, [solved.proof_line(clearing)])
    listed = solved.totals(clearing), solved.areas(clearing), solved.differences(clearing)
    yield from (markdown_table(table) for table in listed if table.rows)
    if solved.compares_units(clearing) and not clearing.differences:
        yield solved.NO_DIFFERENCE


def _list(items: Iterable[str]) -> str:
    return "\n".join(f"- {markdown_text(item)}" for item in items)
