"""The terminal report's account of what was read and how to reproduce it."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from cmcvalidate.audit.result import Provenance, TableRead
from cmcvalidate.report.provenance.wording import versions_line, warnings_line
from cmcvalidate.report.terminal import Paragraph, counted, heading, plain
from cmcvalidate.report.wording import REDACTED
from cmcvalidate.rulebook.glossary import AUCTION


def opening(provenance: Provenance) -> RenderableType:
    when = f", {provenance.auction_date}" if provenance.auction_date else ""
    return Paragraph(plain(provenance.auction_name, "bold"), when)


def _table(table: TableRead) -> str:
    name = f"sheet {table.place.sheet}" if table.place.sheet else table.place.file
    if table.name == AUCTION or table.rows is None:
        return name
    return f"{name} ({counted(table.rows, 'row')})"


def what_was_read(provenance: Provenance) -> Iterator[RenderableType]:
    books = dict.fromkeys(table.place.file for table in provenance.tables if table.place.sheet)
    lead = f"{', '.join(books)}: " if books else ""
    yield Paragraph(plain("Read: ", "dim"), lead, ", ".join(map(_table, provenance.tables)), hang=2)
    if provenance.redacted:
        yield Paragraph(plain(REDACTED, "yellow"))
    if warnings := warnings_line(provenance):
        yield Paragraph(plain(warnings, "bold yellow"), hang=2)


def input_notes(provenance: Provenance) -> Iterator[RenderableType]:
    if provenance.notices:
        yield heading("Notes on the input")
    for notice in sorted(provenance.notices, key=lambda notice: notice.severity == "note"):
        lead = plain("" if notice.severity == "note" else "Warning: ", "bold yellow")
        yield Paragraph(lead, str(notice), indent=2, hang=2)


def reproduction(provenance: Provenance) -> Iterator[RenderableType]:
    yield heading("Versions and SHA-256 hashes")
    yield Paragraph(f"cmcvalidate {provenance.tool_version}. {versions_line(provenance)}", indent=2)
    hashes = [
        ("rulebook", provenance.rulebook_sha256),
        *((f.name, f.sha256) for f in provenance.files),
    ]
    for name, sha256 in hashes:
        yield Paragraph(name, " ", Text(sha256, "dim"), indent=2, hang=2)
