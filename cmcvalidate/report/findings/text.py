"""Findings for a terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.report.compare.sections import sections_text
from cmcvalidate.report.diff.replays import replay_sections
from cmcvalidate.report.findings.wording import gravest_first, provenance, tally
from cmcvalidate.report.terminal import Paragraph, diagnostic, heading, plain

_STYLES = {"pass": "bold green", "fail": "bold red", "undecided": "bold yellow"}


def write(report: DraftReport, strict: bool) -> RenderableType:
    verdict = report.verdict(strict)
    parts: list[RenderableType] = [
        Paragraph(plain(verdict.upper(), _STYLES[verdict]), ": ", tally(report, strict), hang=2)
    ]
    for finding in gravest_first(report):
        parts += [Text(), diagnostic(finding)]
    parts += sections_text(replay_sections(report.replays, report.verbose))
    if report.summary:
        parts.append(heading("What was checked"))
        parts += [Paragraph(sentence, indent=2, hang=2) for sentence in report.summary]
    parts.append(Text())
    for name, value in provenance(report):
        parts.append(Paragraph(plain(f"{name} {value}", "dim"), hang=2))
    return Group(*parts)
