"""Titled sentences and tables, laid out for a terminal or as Markdown."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from rich.console import RenderableType
from rich.text import Text

from cmcvalidate.report.escape import markdown_text
from cmcvalidate.report.markdown_table import markdown_table
from cmcvalidate.report.sheets import Table, cell_text
from cmcvalidate.report.terminal import Grid, Paragraph, heading, plain

MOST_LINES = 20


@dataclass(frozen=True)
class Section:
    title: str
    lead: Sequence[str] = ()
    table: Table | None = None
    after: Sequence[str] = ()
    minor: bool = False
    """It belongs to the section before it."""


def listing(title: str, table: Table, verbose: bool) -> Iterator[Section]:
    """A minor section with the first rows of a table, if it has any."""
    shown = table.rows if verbose else table.rows[:MOST_LINES]
    left = len(table.rows) - len(shown)
    more = [f"{left:,} more; --verbose lists them."] if left else []
    if shown:
        cut = replace(table, rows=shown)
        yield Section(f"{title} ({len(table.rows):,})", (), cut, more, minor=True)


def sections_text(sections: Iterable[Section]) -> Iterator[RenderableType]:
    for section in sections:
        if section.minor:
            yield from (Text(), Paragraph(plain(section.title, "bold"), indent=2))
        else:
            yield heading(section.title)
        yield from (Paragraph(each, indent=2, hang=2) for each in section.lead)
        if table := section.table:
            align = ("r" * table.figures).rjust(len(table.header), "l")
            yield Grid(table.header, ([*map(cell_text, row)] for row in table.rows), align)
        yield from (Paragraph(each, indent=2, hang=2) for each in section.after)


def sections_markdown(sections: Iterable[Section]) -> Iterator[str]:
    for section in sections:
        title = markdown_text(section.title)
        yield f"**{title}**" if section.minor else f"### {title}"
        yield from map(markdown_text, section.lead)
        if section.table:
            yield markdown_table(section.table)
        yield from map(markdown_text, section.after)
