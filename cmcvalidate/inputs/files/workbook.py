"""The sheets of an .xlsx workbook as grids."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from cmcvalidate.errors import InputError, Place
from cmcvalidate.inputs import limits
from cmcvalidate.inputs.files.grid import Grid, Row, Stored, Uncached, tidy
from cmcvalidate.inputs.log import Log, listed, refusal

SAVE_AS_XLSX = "Open it in a spreadsheet and save it as an .xlsx workbook with no password."

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F])_")
_LITERAL = re.compile(r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]')

Cells = dict[int, dict[int, str]]
"""Text by row number and column index."""


@contextmanager
def _guarded(place: Place) -> Iterator[None]:
    """openpyxl meets a damaged file with any exception at all, and an unusual one with warnings."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception:
        message = "This is damaged, or is not an .xlsx workbook."
        raise refusal("bad_workbook", message, place, SAVE_AS_XLSX) from None


class _Parser(WorkSheetParser):
    """openpyxl's streaming parser, used directly since its worksheets either trust the declared
    size and lose merged and hidden cells, or build every cell of a merged range in memory."""

    placeholders: tuple[int | None, ...] = (None,)
    """What a formula holds when nothing has calculated it."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        empty_text = element.get("t") == "str" and len(element) > 1
        if formula is not None and cell["value"] in self.placeholders and not empty_text:
            cell["value"] = Uncached(f"={formula.text or ''}")
        return cell


class Workbook:
    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        place = Place(file)
        if data.startswith(_COMPOUND_FILE):
            message = "This workbook has a password, or is in the old .xls format."
            raise refusal("bad_workbook", message, place, SAVE_AS_XLSX)
        with _guarded(place):
            self._calculated = not _NEVER_CALCULATED.search(_checked_index(data, place))
            self._book: Any = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            self.sheets: list[str] = [sheet.title for sheet in self._book.worksheets]

    def grid(self, name: str, log: Log) -> Grid:
        place = Place(self.file, name)
        with _guarded(place):
            sheet = self._book[name]
            parser = _Parser(
                sheet._get_source(),
                sheet._shared_strings,
                data_only=True,
                epoch=self._book.epoch,
                date_formats=self._book._date_formats,
            )
            if not self._calculated:
                parser.placeholders = (None, 0)
            cells = _read_cells(parser, sheet, place)
            merged = _fill_merged(parser, cells, place)
            _report_hidden(parser, sheet, cells, place, log)
        width = max((max(row) + 1 for row in cells.values()), default=0)
        limits.check_size(len(cells), width, place)
        rows = [Row(n, [cells[n].get(at, "") for at in range(width)]) for n in sorted(cells)]
        return Grid(place, rows, merged=merged)


def _checked_index(data: bytes, place: Place) -> bytes:
    """The workbook's index part, once the archive is known to unpack to a safe size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.MAX_UNZIPPED_BYTES:
            raise limits.too_large(f"{limits.MAX_UNZIPPED_BYTES:,} bytes when unzipped", place)
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("no spreadsheet compresses in this way")
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(4096):
                    raise ValueError("no spreadsheet declares XML entities")
        index = [part for part in parts if part.filename.endswith("workbook.xml")]
        return archive.read(index[0]) if index else b""


def _read_cells(parser: _Parser, sheet: Any, place: Place) -> Cells:
    cells: Cells = {}
    for _, row in parser.parse():
        for cell in row:
            if cell["value"] is not None and (text := _text(ReadOnlyCell(sheet, **cell))):
                cells.setdefault(cell["row"], {})[cell["column"] - 1] = text
                limits.check_size(len(cells), cell["column"], place)
    return cells


def _text(cell: Any) -> str:
    """The cell's full value, with the percent or currency sign that its format shows."""
    value = cell.value
    if isinstance(value, Uncached):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime):
        return value.date().isoformat()
    if not isinstance(value, int | float):
        return tidy(_ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), str(value)))
    template, shift = _signs(cell.number_format)
    number = Decimal(repr(value)).scaleb(shift).normalize()
    stored = Stored(template.format(f"{number:f}" if abs(number.adjusted()) < 16 else number))
    if shown := re.search(r"\.(0+)", _LITERAL.sub("", cell.number_format).split(";")[0]):
        stored.places = len(shown[1])
    return stored


@lru_cache(maxsize=256)
def _signs(number_format: str) -> tuple[str, int]:
    """How to write a number of this format, and the power of ten that the format applies."""
    if "%" in number_format:
        return "{}%", 2 if "%" in _LITERAL.sub("", number_format) else 0
    shown = re.sub(r"[_*].", "", number_format)
    if "£" in shown or "GBP" in shown:
        return "£{}", 0
    return "€{}" if "€" in shown or "EUR" in shown else "{}", 0


def _fill_merged(parser: Any, cells: Cells, place: Place) -> set[tuple[int, int]]:
    """Repeat a merged cell in each of its rows that holds anything else."""
    merged = set()
    covered, last = 0, max(cells, default=0)
    for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
        at = span.min_col - 1
        below = range(span.min_row + 1, min(span.max_row, last) + 1)
        if (covered := covered + len(below)) > limits.MAX_CELLS:
            raise limits.too_large(f"{limits.MAX_CELLS:,} merged cells", place)
        if text := cells.get(span.min_row, {}).get(at):
            for number in filter(cells.__contains__, below):
                cells[number][at] = text
                merged.add((number, at))
    return merged


def _report_hidden(parser: Any, sheet: Any, cells: Cells, place: Place, log: Log) -> None:
    def hidden(dimensions: dict[str, dict[str, str]]) -> list[dict[str, str]]:
        return [found for found in dimensions.values() if found.get("hidden") in ("1", "true")]

    rows = sorted(cells.keys() & {int(row.get("r", 0)) for row in hidden(parser.row_dimensions)})
    spans = [(int(c["min"]), int(c["max"])) for c in hidden(parser.column_dimensions)]
    used = sorted({at + 1 for row in cells.values() for at in row})
    columns = [get_column_letter(n) for n in used if any(lo <= n <= hi for lo, hi in spans)]
    remedy = "Delete whatever should not count."
    if sheet.sheet_state != "visible":
        log.warn("hidden_cells", "The sheet is hidden, and was read.", place, remedy)
    for kind, found in (("rows", rows), ("columns", columns)):
        if found:
            log.warn("hidden_cells", f"Hidden {kind} were read: {listed(found)}.", place, remedy)
