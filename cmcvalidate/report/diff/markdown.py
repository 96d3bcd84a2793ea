"""A diff as a summary for a pull request."""

from collections.abc import Iterator

from cmcvalidate.proofs.diff.result import Change, DiffReport
from cmcvalidate.report.compare.sections import sections_markdown
from cmcvalidate.report.diff import wording
from cmcvalidate.report.diff.replays import replay_sections
from cmcvalidate.report.escape import markdown_block, markdown_text


def _change(change: Change) -> Iterator[str]:
    name, title = markdown_text(change.rule), markdown_text(change.title)
    yield f"**{name}: {change.verdict}.** {title}\\\n{markdown_text(' '.join(change.sentences))}"
    for old, new in change.formulas:
        yield markdown_block(f"old: {old or 'none'}", f"new: {new or 'none'}")


def diff_markdown(report: DiffReport, verbose: bool) -> str:
    blocks = [f"## cmcvalidate diff: {report.verdict.upper()}", wording.headline(report)]
    for title, changes in wording.grouped(report):
        blocks += [f"### {title}", *(block for change in changes for block in _change(change))]
    blocks += sections_markdown(replay_sections(report.replays, verbose))
    blocks.append("### What was compared")
    blocks.append("\n".join(f"- {markdown_text(sentence)}" for sentence in report.scope))
    blocks.append(markdown_block(*wording.provenance(report)))
    return "\n\n".join(blocks) + "\n"
