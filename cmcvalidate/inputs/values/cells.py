"""Gives each cell its type."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from cmcvalidate.exact import Exact
from cmcvalidate.inputs.files.grid import Column, Stored, Uncached
from cmcvalidate.inputs.layout.headings import wrong_unit
from cmcvalidate.inputs.limits import MAX_CELL_CHARACTERS, MAX_DIGITS
from cmcvalidate.inputs.log import Log, listed, quoted
from cmcvalidate.inputs.values.dates import parse_date
from cmcvalidate.inputs.values.numbers import Number
from cmcvalidate.inputs.words import key, words
from cmcvalidate.language.values import NONE, Nothing, Scalar

_TRUTH = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1,0"), True)
_TRUTH |= dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0,0"), False)
_PLACEHOLDERS = frozenset({"n/a", "n.a.", "-", "--", "–", "—", "€-", "€ -", "- €", "£-", "£ -"})
_NO_LIMIT = re.compile(r"none|no (limit|max(imum|\.)?|cap)|unlimited|uncapped|any", re.IGNORECASE)
_SHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)|Err:\d+")


class BadCell(Exception):
    """`complaint` finishes a sentence that starts with the cell's text."""

    def __init__(self, code: str, complaint: str, remedy: str) -> None:
        self.code, self.complaint, self.remedy = code, complaint, remedy


@lru_cache(maxsize=256)
def parse_boolean(text: str, column: str) -> bool | None:
    """Yes or no, or the column's own word or its opposite, such as Flexible and Inflexible."""
    own = key(column)
    opposites = dict.fromkeys((prefix + own for prefix in ("in", "un", "non", "not")), False)
    return _TRUTH.get(text.casefold(), {own: True, **opposites}.get(key(text)))


class ColumnReader:
    """Reads one column. `numbers` and `separator` are given for a column of numbers."""

    def __init__(
        self,
        column: Column,
        log: Log,
        *,
        day_first: bool | None,
        numbers: list[Number | None],
        separator: str | None,
    ) -> None:
        self.column = column
        self.symbol = column.symbol
        self.log = log
        self.day_first = day_first
        self.numbers = numbers
        self.separator = separator
        self.failed: set[int] = set()
        self.places: int | None = None
        """The most decimal places to which a number is written."""
        self._order_assumed = False

    def values(self) -> Iterator[tuple[int, Scalar | Nothing]]:
        """The index and value of each cell that is filled in and sound."""
        column = self.column
        self._check_heading()
        read = getattr(self, f"_{self.symbol.type}")
        placeholders = []
        known: dict[str, Scalar] = {}
        for at, text in enumerate(column.texts):
            if text in known and type(text) is str:
                yield at, known[text]
                continue
            if not text:
                continue
            try:
                if not (self.numbers and self.numbers[at]) and self._stands_for_empty(text):
                    placeholders.append(at)
                elif (value := read(text, at)) is not None:
                    if type(text) is str:
                        known[text] = value
                    yield at, value
            except BadCell as bad:
                self.failed.add(at)
                place = column.place(at)
                subject = f"{column.heading}: " if place.line else ""
                message = f"{subject}{quoted(text)} {bad.complaint}."
                self.log.error(bad.code, message, place, bad.remedy)
        self._report(placeholders)

    def _check_heading(self) -> None:
        if self.symbol.unit and wrong_unit(self.column.units, self.symbol):
            bad = self._wrong_unit()
            message = f"The heading {quoted(self.column.heading)} {bad.complaint}."
            self.log.error(bad.code, message, self.column.heading_place, bad.remedy)

    def _report(self, placeholders: list[int]) -> None:
        column = self.column
        if placeholders:
            rows = listed(column.rows[at].row or column.rows[at].line for at in placeholders)
            message = f"N/A, a dash or the like was read as an empty cell, not as zero (at {rows})."
            self.log.note("read_as_empty", message, column.place(placeholders[0]))
        if self._order_assumed:
            message = "Dates were read day first; 'date_order: month_first' changes that."
            self.log.note("date_order", message, column.heading_place)

    def _stands_for_empty(self, text: str) -> bool:
        if isinstance(text, Uncached):
            remedy = "Open the workbook in a spreadsheet, recalculate it and save it."
            raise BadCell("uncached_formula", "is a formula with no saved result", remedy)
        if len(text) > MAX_CELL_CHARACTERS:
            complaint = f"is longer than {MAX_CELL_CHARACTERS:,} characters"
            raise BadCell("too_large", complaint, "Shorten it.")
        if text[0] in "#E" and _SHEET_ERROR.fullmatch(text):
            remedy = "Mend the formula or widen the column, and save the file again."
            raise BadCell("spreadsheet_error", "is a spreadsheet's error, not a value", remedy)
        if self.symbol.type == "number" and _NO_LIMIT.fullmatch(text):
            return self.symbol.when_empty is NONE and not self._is_maximum()
        folded = text.casefold()
        return folded in _PLACEHOLDERS or (folded == "na" and self.symbol.type != "text")

    def _is_maximum(self) -> bool:
        return "maximum" in words(self.column.name)

    def _number(self, text: str, at: int) -> Exact | Nothing | None:
        number, symbol = self.numbers[at], self.symbol
        if number is None:
            if self._is_maximum() and _NO_LIMIT.fullmatch(text):
                return NONE
            remedy = f"Write one number, such as 1234.5, of at most {MAX_DIGITS} digits."
            raise BadCell("not_a_number", "is not a number", remedy)
        if self.separator is None and number.ambiguous:
            self.failed.add(at)
            return None
        if number.units and wrong_unit(number.units, symbol):
            raise self._wrong_unit()
        value = number.value(self.separator or ".")
        percent = "%" in number.units or "%" in self.column.units
        if percent:
            value /= 100
        elif symbol.unit == "percent" and abs(value) > 1:
            remedy = f"Write {text}% or put (%) in the heading."
            raise BadCell("ambiguous_percent", "could be a percentage or a fraction", remedy)
        if not symbol.published and (fault := symbol.range_fault(value)):
            remedy = "Correct it."
            if symbol.unit == "fraction" and not percent and value > 1:
                remedy = f"For a percentage, write {text}% or put (%) in the heading."
            raise BadCell("out_of_range", f"must be {fault}", remedy)
        shown = text.places if isinstance(text, Stored) else 0
        places = max(shown, number.written(self.separator or ".")) + (2 if percent else 0)
        self.places = max(places, self.places or 0)
        return value

    def _wrong_unit(self) -> BadCell:
        unit = (self.symbol.unit or "").replace("money", "EUR/MW or GBP")
        if unit in ("count", "rate", "fraction", "percent"):
            return BadCell("wrong_unit", f"has a unit, but this is a {unit}", "Remove the unit.")
        return BadCell("wrong_unit", f"is not in {unit}", f"Convert the figures to {unit}.")

    def _boolean(self, text: str, at: int) -> bool:
        value = parse_boolean(text, self.column.name)
        if value is None:
            raise BadCell("not_yes_or_no", "is neither yes nor no", "Write yes or no.")
        return value

    def _date(self, text: str, at: int) -> date:
        day_first = self.day_first is not False
        value, swapped = (parse_date(text, day_first=o) for o in (day_first, not day_first))
        if value is None:
            remedy = "Write it as YYYY-MM-DD."
            if re.fullmatch(r"\d{5}([.,]\d+)?", text):
                remedy = "It looks like a spreadsheet's day count: format the cell as a date."
            elif swapped:
                order = "month_first" if day_first else "day_first"
                remedy = f"Write it as YYYY-MM-DD, or add 'date_order: {order}' to auction.yaml."
            raise BadCell("not_a_date", "is not a real date", remedy)
        self._order_assumed |= self.day_first is None and swapped not in (None, value)
        return value

    def _text(self, text: str, at: int) -> str:
        choices = self.symbol.choices
        if not choices:
            return str(text)
        for choice in choices:
            if key(choice) == key(text):
                return choice
        raise BadCell("not_a_choice", "is not known here", f"Write one of {', '.join(choices)}.")
