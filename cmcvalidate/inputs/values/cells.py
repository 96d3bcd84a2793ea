"""Gives each cell its type."""

import re
from collections.abc import Iterator
from datetime import date

from cmcvalidate.inputs.files.grid import Uncached
from cmcvalidate.inputs.layout.meaning.claims import Misfit
from cmcvalidate.inputs.layout.meaning.sense import TRUTH, is_negated, parse_boolean
from cmcvalidate.inputs.layout.raw import Column
from cmcvalidate.inputs.limits import MAX_CELL_CHARACTERS
from cmcvalidate.inputs.log import Log, listed, quoted
from cmcvalidate.inputs.values.dates import parse_date
from cmcvalidate.inputs.words import key, pattern
from cmcvalidate.language.values import Nothing, Scalar

RECALCULATE = (
    "Recalculate every formula (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), check the "
    "figures, and save. Saving alone may keep a result of 0."
)

_PLACEHOLDERS = frozenset({"n/a", "n.a.", "-", "--", "–", "—"})
_SHEET_ERROR = pattern(r"#(N/A|[A-Z/0]+[!?]|#+)|Err:\d+")


class ColumnReader:
    """Reads a column of text. The readers of other types build on it."""

    def __init__(self, column: Column, log: Log) -> None:
        self.column, self.symbol, self.log = column, column.symbol, log
        self.failed: set[int] = set()
        self.placeholders: list[int] = []

    def values(self) -> Iterator[tuple[int, Scalar | Nothing]]:
        """The index and value of each cell that is filled in and sound."""
        column = self.column
        try:
            self.check_heading()
        except Misfit as bad:
            titled = ", with the title above it," if column.titled else ""
            message = f"The heading {quoted(column.heading)}{titled} {bad.complaint}."
            self.log.error(bad.code, message, column.heading_place, bad.remedy)
            self.failed.update(range(len(column.texts)))
            return
        known: dict[str, Scalar | Nothing] = {}
        for at, text in enumerate(column.texts):
            if text in known and type(text) is str:
                yield at, known[text]
            elif text:
                try:
                    if (value := self.cell(text, at)) is not None:
                        if type(text) is str:
                            known[text] = value
                        yield at, value
                except Misfit as bad:
                    self.failed.add(at)
                    place = column.place(at)
                    subject = f"{column.heading}: " if place.line else ""
                    message = f"{subject}{quoted(text)} {bad.complaint}."
                    self.log.error(bad.code, message, place, bad.remedy)
        self.report()

    def check_heading(self) -> None:
        """Raises Misfit if the column cannot be read for what is claimed of it."""

    def cell(self, text: str, at: int) -> Scalar | Nothing | None:
        if isinstance(text, Uncached):
            raise Misfit("uncached_formula", "is a formula with no saved result", RECALCULATE)
        if len(text) > MAX_CELL_CHARACTERS:
            complaint = f"is longer than {MAX_CELL_CHARACTERS:,} characters, which is the limit"
            raise Misfit("too_large", complaint, "Shorten it.")
        if text[0] in "#E" and _SHEET_ERROR.fullmatch(text):
            remedy = "Mend the formula or widen the column, and save the file again."
            raise Misfit("spreadsheet_error", "is a spreadsheet's error, not a value", remedy)
        folded = text.casefold()
        if folded in _PLACEHOLDERS or (folded == "na" and self.symbol.type != "text"):
            self.placeholders.append(at)
            return None
        return self.read(text, at)

    def read(self, text: str, at: int) -> Scalar | Nothing | None:
        choices = self.symbol.choices
        if not choices:
            return str(text)
        for choice in choices:
            if key(choice) == key(text):
                return choice
        raise Misfit("not_a_choice", "is not known here", f"Write one of {', '.join(choices)}.")

    def rows_of(self, indexes: list[int]) -> str:
        return listed(self.column.rows[at].row or self.column.rows[at].line for at in indexes)

    def report(self) -> None:
        if self.placeholders and not self.column.part:
            rows = self.rows_of(self.placeholders)
            message = f"N/A, a dash or the like was read as an empty cell, not as zero (at {rows})."
            self.log.note("read_as_empty", message, self.column.place(self.placeholders[0]))


class FlagReader(ColumnReader):
    def check_heading(self) -> None:
        column = self.column
        answers = {text.casefold() for text in column.texts}
        # F is false beside T, and Flexible beside I.
        self.initials = {"f": True, "i": False} if column.name == "flexible" else {}
        self.lone_f = "i" not in answers and bool(self.initials)
        if "t" in answers:
            self.initials = {}
        plain = not answers.isdisjoint(TRUTH.keys() - self.initials.keys())
        self.negated = plain and is_negated(column.heading, column.name)
        if self.negated:
            message = f"Yes under {quoted(column.heading)} was read as not {column.name}."
            self.log.note("converted", message, column.heading_place)

    def read(self, text: str, at: int) -> bool:
        folded = text.casefold()
        if folded in self.initials:
            if self.lone_f:
                raise Misfit("not_yes_or_no", "could be Flexible or false", "Write yes or no.")
            return self.initials[folded]
        value = parse_boolean(text, self.column.name)
        if value is None:
            raise Misfit("not_yes_or_no", "is neither yes nor no", "Write yes or no.")
        return value != (self.negated and folded in TRUTH)


class DateReader(ColumnReader):
    def __init__(self, column: Column, log: Log, day_first: bool | None) -> None:
        super().__init__(column, log)
        self.day_first = day_first
        self._order_assumed = False

    def check_heading(self) -> None:
        if order := re.search(r"\b(?:(dd).mm|mm.dd).yy", self.column.heading.casefold()):
            if self.day_first == (not order[1]):
                raise Misfit("unit_conflict", "contradicts date_order", "Make them agree.")
            self.day_first = bool(order[1])

    def read(self, text: str, at: int) -> date:
        day_first = self.day_first is not False
        value, swapped = (parse_date(text, day_first=o) for o in (day_first, not day_first))
        if value is None:
            remedy = "Write it as YYYY-MM-DD."
            if re.fullmatch(r"\d{5}([.,]\d+)?", text):
                remedy = "It looks like a spreadsheet's day count: format the cell as a date."
            elif swapped:
                order = "month_first" if day_first else "day_first"
                remedy = f"Write it as YYYY-MM-DD, or add 'date_order: {order}' to auction.yaml."
            raise Misfit("not_a_date", "is not a real date", remedy)
        self._order_assumed |= self.day_first is None and swapped not in (None, value)
        return value

    def report(self) -> None:
        super().report()
        if self._order_assumed:
            message = "Dates were read day first; 'date_order: month_first' changes that."
            self.log.note("date_order", message, self.column.heading_place)
