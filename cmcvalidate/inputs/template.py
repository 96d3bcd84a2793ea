"""An example auction to fill in, with each column explained, made from clean files."""

import csv
import io
import textwrap
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from cmcvalidate.inputs.files.sources import GUIDE_FILE, GUIDE_SHEET
from cmcvalidate.inputs.guide import GuideRow, column_guide
from cmcvalidate.rulebook.glossary import AUCTION, Glossary, Symbol
from cmcvalidate.rulebook.literals import read_date
from cmcvalidate.rulebook.yaml_source import read_documents

_AUCTION_FILE = f"{AUCTION}.yaml"
_WIDTH = 88
_INTRODUCTION = (
    "The figures here are a synthetic example: replace them with your own.",
    "Only the auction's own settings are needed. Delete any table or column that you do not hold, "
    "and the audit will say what it could not check.",
    "An empty cell is not read as 0. MW are de-rated, and prices are for one MW for a year.",
)


def _guides(glossary: Glossary) -> dict[str, dict[str, GuideRow]]:
    guides: dict[str, dict[str, GuideRow]] = {table: {} for table in glossary.tables}
    for row in column_guide(glossary):
        guides[row.table][row.column] = row
    return guides


def _settings(source: Path) -> dict[str, str]:
    text = (source / _AUCTION_FILE).read_text(encoding="utf-8")
    data = read_documents(text, _AUCTION_FILE)[0].data
    return {name: value for name, value in data.items() if isinstance(value, str)}


def _table_files(glossary: Glossary, source: Path) -> dict[str, Path]:
    paths = {table: source / f"{table}.csv" for table in glossary.tables}
    return {table: path for table, path in paths.items() if path.is_file()}


def _wrapped(text: str, first: str = "", rest: str | None = None) -> list[str]:
    indent = first if rest is None else rest
    return textwrap.wrap(text, _WIDTH, initial_indent=first, subsequent_indent=indent)


def example_files(glossary: Glossary, source: Path) -> dict[str, bytes]:
    """The content of each file of the folder, by name."""
    guides = _guides(glossary)
    texts = {
        _AUCTION_FILE: _commented_yaml(guides[AUCTION], source),
        GUIDE_FILE: _readme(glossary, guides),
    }
    files = {name: "".join(f"{line}\n" for line in lines).encode() for name, lines in texts.items()}
    return files | {p.name: p.read_bytes() for p in _table_files(glossary, source).values()}


def _commented_yaml(guide: dict[str, GuideRow], source: Path) -> Iterator[str]:
    yield f"# {_INTRODUCTION[0]}"
    lines = (source / _AUCTION_FILE).read_text(encoding="utf-8").splitlines()
    unused = dict(guide)
    for line in (line for line in lines if line and not line.startswith("#")):
        if row := unused.pop(line.partition(":")[0], None):
            yield from ("", *_wrapped(row.explanation(), "# "))
        yield line
    for name, row in unused.items():
        yield from ("", *_wrapped(row.explanation(), "# "), f"# {name}:")


def _readme(glossary: Glossary, guides: dict[str, dict[str, GuideRow]]) -> Iterator[str]:
    for paragraph in _INTRODUCTION:
        yield from (*_wrapped(paragraph), "")
    yield f"The keys of {_AUCTION_FILE} are explained in that file."
    for table, guide in guides.items():
        if table != AUCTION:
            title = f"{table}.csv: one row for each {glossary.tables[table].row}"
            yield from ("", title, "-" * len(title))
            for name, row in guide.items():
                yield from _wrapped(f"{name}: {row.explanation()}", "", "    ")


def example_workbook(glossary: Glossary, source: Path) -> bytes:
    from openpyxl import Workbook
    from openpyxl.comments import Comment

    book: Any = Workbook()
    guides = _guides(glossary)
    book.active.title = GUIDE_SHEET
    _write_guide(book.active, glossary)
    _write_settings(book.create_sheet(AUCTION), glossary, guides[AUCTION], _settings(source))
    for table, path in _table_files(glossary, source).items():
        sheet, symbols = book.create_sheet(table), glossary.columns(table)
        headings, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        _write_headings(sheet, 1, {name: max(18, len(name) + 3) for name in headings})
        for at, name in enumerate(headings):
            explanation = guides[table][name].explanation()
            sheet.cell(1, at + 1).comment = Comment(explanation, "cmcvalidate", 140, 320)
            for number, row in enumerate(rows, 2):
                _write(sheet.cell(number, at + 1), row[at], symbols[name])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _write_guide(sheet: Any, glossary: Glossary) -> None:
    from openpyxl.styles import Alignment

    for paragraph in _INTRODUCTION:
        sheet.append([paragraph])
    widths = {"sheet": 18, "column": 30, "meaning": 60, "unit": 46, "empty": 18, "published": 11}
    _write_headings(sheet, len(_INTRODUCTION) + 2, widths)
    for row in column_guide(glossary):
        sheet.append([*row[:-1], "yes" if row.published else "no"])
        for cell in sheet[sheet.max_row]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")


def _write_settings(
    sheet: Any, glossary: Glossary, guide: dict[str, GuideRow], values: dict[str, str]
) -> None:
    _write_headings(sheet, 1, {"key": 32, "value": 40, "meaning": 120})
    for number, (name, symbol) in enumerate(glossary.columns(AUCTION).items(), 2):
        sheet.append([name, None, guide[name].explanation()])
        _write(sheet.cell(number, 2), values.get(name, ""), symbol)


def _write_headings(sheet: Any, number: int, widths: dict[str, int]) -> None:
    from openpyxl.styles import Font

    for at, (name, width) in enumerate(widths.items(), 1):
        cell = sheet.cell(number, at, name)
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.freeze_panes = f"A{number + 1}"


def _write(cell: Any, text: str, symbol: Symbol) -> None:
    if not text:
        return
    if symbol.type == "date":
        cell.value, cell.number_format = read_date(text), "yyyy-mm-dd"
    elif symbol.type != "number":
        cell.value = text
        cell.data_type = "s"
    elif text.endswith("%"):
        cell.value, cell.number_format = Decimal(text[:-1]) / 100, "0.00%"
    else:
        cell.value = Decimal(text)
