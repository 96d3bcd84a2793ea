"""Findings as a summary for a pull request."""

from cmcvalidate.errors import Diagnostic
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.report.compare.sections import sections_markdown
from cmcvalidate.report.diff.replays import replay_sections
from cmcvalidate.report.escape import markdown_block, markdown_text
from cmcvalidate.report.findings import wording


def _finding(finding: Diagnostic) -> list[str]:
    place = f" at {markdown_text(str(finding.place))}" if finding.place else ""
    title, advice = markdown_text(wording.title(finding)), markdown_text(wording.advice(finding))
    blocks = [f"**{title}**{place}\\\n{advice}"]
    if finding.excerpt:
        blocks.append(markdown_block(*wording.underlined(finding.excerpt)))
    return blocks


def write(report: DraftReport, strict: bool) -> str:
    blocks = [
        f"## cmcvalidate {report.command}: {report.verdict(strict).upper()}",
        wording.tally(report, strict),
    ]
    for severity in ("error", "warning", "note"):
        found = [finding for finding in report.findings if finding.severity == severity]
        if found:
            blocks.append(f"### {severity.capitalize()}s")
            blocks += [block for finding in found for block in _finding(finding)]
    blocks += sections_markdown(replay_sections(report.replays, report.verbose))
    if report.summary:
        blocks.append("### What was checked")
        blocks.append("\n".join(f"- {markdown_text(sentence)}" for sentence in report.summary))
    blocks.append(markdown_block(*map(" ".join, wording.provenance(report))))
    return "\n\n".join(blocks) + "\n"
