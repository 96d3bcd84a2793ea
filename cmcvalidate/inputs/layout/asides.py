"""Tells totals and footnotes from data. No row is skipped without a notice."""

import re
from collections.abc import Iterable

from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.inputs.files.grid import Row
from cmcvalidate.inputs.layout.table import Layout
from cmcvalidate.inputs.log import Log
from cmcvalidate.inputs.values.cells import parse_boolean
from cmcvalidate.inputs.values.numbers import COMMA, POINT, parse_number
from cmcvalidate.inputs.words import stems

_TOTAL = re.compile(r"\b(?:sub)?totals?\b|^sum\b", re.IGNORECASE | re.MULTILINE)
_BARE_TOTALS = frozenset({"total", "totals", "grandtotal", "subtotal", "overalltotal", "sum"})
_FOOTNOTE = re.compile(
    r"[*†‡¹²³©]|#(?: |$)|```|(?:foot)?notes?\b(?: ?\d+)?(?:[:.]|$| -)|sources?(?::|$)|n\.?b[:.]"
    r"|(?:\(\w\)|\[\w\]|\d[.)]) [a-z]",
    re.IGNORECASE,
)
_RULES = "-–—=_ "
_IF_DATA = "If it is data, list its name in the units or offers table, or fill in the row."


def drop_asides(layouts: list[Layout], log: Log) -> None:
    """A row that bears a name which a sure row of another table bears too is data."""
    sifters = [_Sifter(layout, log) for layout in layouts]
    for sifter in sifters:
        if sifter.doubtful:
            others = (other for other in sifters if other is not sifter)
            sifter.sift({name for other in others for name in other.sure_names()})


def _is_bare_total(label: str) -> bool:
    return any(stem in _BARE_TOTALS for stem, _ in stems(label))


def _is_prose(text: str) -> bool:
    if ": " in text:
        return True
    parts = text.split()
    ordinary = sum(part.isalpha() and part.islower() for part in parts)
    return (len(parts) > 3 and ordinary > 1) or (ordinary > 0 and text.endswith((".", ":")))


class _Sifter:
    def __init__(self, layout: Layout, log: Log) -> None:
        self.layout = layout
        self.log = log
        kinds = {at: layout.symbol(at).type for at in sorted(layout.matches)}
        self.numbers = [at for at, kind in kinds.items() if kind == "number"]
        self.flags = [at for at, kind in kinds.items() if kind == "boolean"]
        self.texts = [at for at, kind in kinds.items() if kind == "text"]
        required = layout.headings.required
        self.names = [at for at in self.texts if layout.matches[at].column in required]
        self._row_numbers = {row.number for row in layout.grid.rows}
        self.doubtful = {row.number for row in layout.rows if self._is_doubtful(row)}

    def _is_doubtful(self, row: Row) -> bool:
        unnamed = self.names and not row.at(self.names[0])
        if (unnamed or _TOTAL.search("\n".join(row.cells))) and self._total_label(row) is not None:
            return True
        if self._has_values(row):
            return False
        first = next(filter(None, row.cells))
        remark = _FOOTNOTE.match(first) or _is_prose(first) or not first.strip(_RULES)
        return bool(remark) or not self.layout.could_be_data(row)

    def sure_names(self) -> Iterable[str]:
        for row in self.layout.rows:
            if row.number not in self.doubtful:
                yield from (row.at(at).casefold() for at in self.texts if row.at(at))

    def sift(self, names: set[str]) -> None:
        rows = self.layout.rows
        last = max((n for n, row in enumerate(rows) if row.number not in self.doubtful), default=-1)
        kept: list[Row] = []
        sums = _Sums([at for at in self.numbers if self.layout.symbol(at).unit != "count"])
        unnamed = False if names.issuperset(self._sure_keys()) and names else None
        for n, row in enumerate(rows):
            if row.number in self.doubtful:
                named = any(row.at(at).casefold() in names for at in self.names)
                linked = any(row.at(at).casefold() in names for at in self.texts)
                if self._skips_footnote(row, linked, trailing=n > last):
                    continue
                label = self._total_label(row)
                if label is not None and self._skips_total(
                    row, label, sums.summed_by(row, kept), named or unnamed
                ):
                    sums.restart(kept)
                    continue
            kept.append(row)
        self.layout.rows = kept

    def _sure_keys(self) -> Iterable[str]:
        sure = (row for row in self.layout.rows if row.number not in self.doubtful)
        return (row.at(at).casefold() for row in sure for at in self.names)

    def _has_values(self, row: Row) -> bool:
        """Whether any cell holds a number or a flag where one belongs."""
        for at in self.numbers:
            if parse_number(row.at(at)):
                return True
        return self._has_flag(row)

    def _has_flag(self, row: Row) -> bool:
        """A figure is no sure flag, since a total may count them."""
        return any(
            row.at(at)[:1].isalpha()
            and parse_boolean(row.at(at), self.layout.matches[at].column) is not None
            for at in self.flags
        )

    def _total_label(self, row: Row) -> str | None:
        """The row's label, if it could be a total: '' where it has figures and no name."""
        if self._has_flag(row):
            return None
        labels = [cell for cell in row.cells if _TOTAL.search(cell)]
        others = [row.at(at) for at in self.texts if row.at(at) not in labels]
        if labels and not any(cell[:1].isalpha() for cell in others):
            own = any(row.at(at) in labels for at in self.layout.matches)
            remark = not own and (self.names or not _is_bare_total(labels[0]))
            return None if remark and self.layout.could_be_data(row) else labels[0]
        return "" if self.names and not any(row.at(at) for at in self.texts) else None

    def _skips_total(self, row: Row, label: str, summed: int, named: bool | None) -> bool:
        """`summed` is how many rows it is the sum of. `named` is None if no table could say."""
        place = self.layout.grid.place_of(row)
        bare, could_be_data = _is_bare_total(label), self.layout.could_be_data(row)
        if (named and not (bare and summed > 1)) or not (label or summed > 1):
            return False
        if could_be_data:
            surely = bare and summed > 1 and not named and bool(self.names)
        else:
            surely = bare or summed > 1
        if surely:
            self.log.note("total_row", "This row is a total, and was skipped.", place)
            return True
        if could_be_data and not bare and summed < 2:
            return False
        if could_be_data and named is None and not summed and self._has_values(row):
            message = "This row is named like a total but is not the sum above it, so it was read."
            self.log.warn("total_row_read", message, place, "Delete it if it is a total.")
            return False
        message = "This row was skipped as a total, but it could be data."
        self.log.warn("total_row", message, place, "If it is data, rename it and fill it in.")
        return True

    def _skips_footnote(self, row: Row, named: bool, *, trailing: bool) -> bool:
        if named or self._has_values(row):
            return False
        filled = [cell for cell in row.cells if cell]
        marked = bool(_FOOTNOTE.match(filled[0]))
        could_be_data = self.layout.could_be_data(row)
        alone = len(filled) == 1
        if could_be_data:
            prose = _is_prose(filled[0]) and (alone or filled[-1].endswith("."))
        else:
            prose = _is_prose(filled[0]) or (alone and self._cannot_start_a_row(row, filled[0]))
        outside = not any(row.at(at).strip(_RULES) for at in self.layout.matches)
        if not (marked or outside or (trailing and prose)):
            return False
        place = self.layout.grid.place_of(row)
        surely = ":" in filled[0] or (marked and _is_prose(" ".join(filled)))
        if not surely and (could_be_data or not (alone or marked or outside)):
            message = "This row was skipped as a footnote, but it could be data."
            self.log.warn("footnote_row", message, place, _IF_DATA)
        else:
            message = "This row holds no data, and was skipped."
            self.layout.note_skipped("footnote_row", message, row, self.log)
        return True

    def _cannot_start_a_row(self, row: Row, text: str) -> bool:
        """A lone remark such as 'Confidential', unlike a name whose figures are left empty."""
        set_apart = row.number - 1 not in self._row_numbers
        return set_apart and not any(character.isdigit() for character in text)


class _Sums:
    """Running sums of each column, over the whole table and since the last total."""

    def __init__(self, columns: list[int]) -> None:
        self.whole = {(at, mark): ZERO for at in columns for mark in (POINT, COMMA)}
        self.at_restart = dict(self.whole)
        self.counted = self.restarted = 0

    def _catch_up(self, rows: list[Row]) -> None:
        for row in rows[self.counted :]:
            for at, mark in self.whole:
                if number := parse_number(row.at(at)):
                    self.whole[at, mark] += number.value(mark)
        self.counted = len(rows)

    def restart(self, rows: list[Row]) -> None:
        self._catch_up(rows)
        self.at_restart, self.restarted = dict(self.whole), len(rows)

    def summed_by(self, row: Row, above: list[Row]) -> int:
        """The number of rows whose sum, up to rounding, is a figure in `row`; else 0."""
        self._catch_up(above)
        for (at, mark), whole in self.whole.items():
            if (number := parse_number(row.at(at))) and (value := number.value(mark)):
                slack = min(Exact(1, 2), abs(value) / 1000)
                if abs(whole - value) <= slack:
                    return len(above)
                if abs(whole - self.at_restart[at, mark] - value) <= slack:
                    return len(above) - self.restarted
        return 0
