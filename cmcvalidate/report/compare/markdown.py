"""A comparison as Markdown, for a ticket or a letter."""

from cmcvalidate.comparison.result import ComparisonReport
from cmcvalidate.report.compare import wording
from cmcvalidate.report.compare.sections import sections_markdown
from cmcvalidate.report.escape import markdown_block, markdown_text


def write(report: ComparisonReport, verbose: bool) -> str:
    blocks = [
        f"## cmcvalidate compare: {report.verdict.upper()}",
        wording.headline(report),
        "\n".join(f"- **{label}:** {markdown_text(x)}" for label, x in wording.overview(report)),
        *sections_markdown(wording.sections(report, verbose)),
        "### Versions and hashes",
        markdown_block(*map(": ".join, wording.provenance(report))),
    ]
    return "\n\n".join(blocks) + "\n"
