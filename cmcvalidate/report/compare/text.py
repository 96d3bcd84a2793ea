"""A comparison for a terminal."""

from rich.console import Group, RenderableType

from cmcvalidate.comparison.result import ComparisonReport
from cmcvalidate.report.compare import wording
from cmcvalidate.report.compare.sections import sections_text
from cmcvalidate.report.terminal import Paragraph, heading, plain

_STYLES = {"differs": "bold red", "undecided": "bold yellow", "same": "bold green"}


def write(report: ComparisonReport, verbose: bool) -> RenderableType:
    verdict = plain(report.verdict.upper(), _STYLES[report.verdict])
    return Group(
        Paragraph(verdict, ": ", wording.headline(report), hang=2),
        *(
            Paragraph(plain(f"{label}: ", "bold"), value, indent=2, hang=2)
            for label, value in wording.overview(report)
        ),
        *sections_text(wording.sections(report, verbose)),
        heading("Versions and hashes"),
        *(
            Paragraph(plain(": ".join(fact), "dim"), indent=2, hang=2)
            for fact in wording.provenance(report)
        ),
    )
