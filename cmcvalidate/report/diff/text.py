"""A diff for a terminal."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from cmcvalidate.proofs.diff.result import Change, DiffReport
from cmcvalidate.report.compare.sections import sections_text
from cmcvalidate.report.diff import wording
from cmcvalidate.report.diff.replays import replay_sections
from cmcvalidate.report.terminal import Paragraph, heading, plain

_STYLES = {"equivalent": "bold green", "undecided": "bold yellow"}


def _verdict(text: str) -> Text:
    return plain(text, _STYLES.get(text.lower(), "bold red"))


def _change(change: Change) -> Iterator[RenderableType]:
    yield Text()
    name = plain(f" {change.rule} ", "bold")
    yield Paragraph(_verdict(change.verdict), name, change.title, hang=2)
    for old, new in change.formulas:
        for lead, text in (("old: ", old), ("new: ", new)):
            yield Paragraph(plain(lead, "dim"), text or "none", indent=2, hang=5)
    yield Paragraph(" ".join(change.sentences), indent=2)
    if change.edited and change.place:
        yield Paragraph(plain(str(change.place), "dim"), indent=2)


def diff_text(report: DiffReport, verbose: bool) -> RenderableType:
    first = Paragraph(_verdict(report.verdict.upper()), ": ", wording.headline(report), hang=2)
    parts: list[RenderableType] = [first]
    for title, changes in wording.grouped(report):
        parts += [heading(title), *(part for change in changes for part in _change(change))]
    parts += sections_text(replay_sections(report.replays, verbose))
    parts.append(heading("What was compared"))
    parts += [*(Paragraph(each, indent=2, hang=2) for each in report.scope), Text()]
    parts += [Paragraph(plain(each, "dim"), hang=2) for each in wording.provenance(report)]
    return Group(*parts)
