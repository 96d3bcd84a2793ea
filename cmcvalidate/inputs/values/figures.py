"""Reads a column of numbers, in the unit that its heading, title, cells and formats claim."""

import re

from cmcvalidate.exact import ONE, ZERO, Exact, decimal_text, places_needed
from cmcvalidate.inputs.files.grid import AccountingZero, Shown, Stored, TypedDash
from cmcvalidate.inputs.layout.meaning import claims
from cmcvalidate.inputs.layout.meaning.claims import NOTHING, Claim, Misfit, claim_of
from cmcvalidate.inputs.layout.raw import Column
from cmcvalidate.inputs.limits import MAX_DIGITS, MAX_EXPONENT
from cmcvalidate.inputs.log import Log
from cmcvalidate.inputs.settings import Settings
from cmcvalidate.inputs.values.cells import RECALCULATE, ColumnReader
from cmcvalidate.inputs.values.numbers import POINT, Number, parse_number
from cmcvalidate.inputs.words import CURRENCIES, pattern, words
from cmcvalidate.language.values import NONE, Nothing, Scalar

_NO_LIMIT = pattern(r"none|no (limit|max(imum|\.)?|cap)|unlimited|uncapped|any", re.IGNORECASE)
_DASH = pattern(r"([€£])? ?(?:--?|[–—]) ?([€£])?")
_MARK = pattern(r" ?(?:[*†‡⁰¹²³⁴-⁹]+|\[\w\]|\(\w\))$")
_PLAIN = Shown()
_BEYOND_BELIEF = 10_000_000
"""In MW or euro per MW, it is far above any figure of an auction."""


class FigureReader(ColumnReader):
    """`separator` is None where that could not be decided, for which there is an error."""

    def __init__(
        self, column: Column, log: Log, table: str, separator: str | None, settings: Settings
    ) -> None:
        super().__init__(column, log)
        self.table, self.separator, self.settings = table, separator, settings
        self.kind = claims.kind_of(self.symbol)
        self.places: int | None = None
        """The most decimal places to which a number is written."""
        self.places_at: dict[int, int] = {}
        """Those of each published number, by row."""
        self.dashes: list[int] = []
        """Those that may be zeros, and were read as empty."""
        self._zeros: list[int] = []
        self._stale: list[int] = []
        self._factors: dict[Claim, Exact] = {}

    def check_heading(self) -> None:
        self.factor = claims.factor(self.column.claim, self.symbol)

    def own_claim(self, at: int) -> Claim:
        """What a cell's own signs and its format claim."""
        text, number = self.column.texts[at], self.column.numbers[at]
        written = claim_of(" ".join(number.units)) if number and number.units else NOTHING
        signs = text.shown.signs if isinstance(text, Stored) else ""
        return written | claim_of(signs) if signs else written

    def cell(self, text: str, at: int) -> Scalar | Nothing | None:
        if number := self.column.numbers[at]:
            return self._figure(number, text, at)
        if dash := _DASH.fullmatch(text):
            return self._dash(text, at, signed=any(dash.groups()))
        return super().cell(text, at)

    def read(self, text: str, at: int) -> Nothing | None:
        if _NO_LIMIT.fullmatch(text):
            if "maximum" in words(self.column.name):
                return NONE
            if self.symbol.when_empty is NONE:
                self.placeholders.append(at)
                return None
        remedy = "Write one number, such as 1234.5."
        if parse_number(_MARK.sub("", text)):
            remedy = "If it ends with a footnote's mark, remove that."
        elif sum(map(str.isdigit, text)) > MAX_DIGITS or re.search(r"\d[eE][-+]?\d\d", text):
            remedy += f" The limits are {MAX_DIGITS} digits and an exponent of ±{MAX_EXPONENT}."
        raise Misfit("not_a_number", "is not a number", remedy)

    def _dash(self, text: str, at: int, *, signed: bool) -> Exact | None:
        """Accounting format shows a zero as a dash, but people type one for 'nothing here'."""
        symbol = self.symbol
        needed = symbol.when_empty is None
        setting = self.settings.dash(self.table, self.column.name, needed=needed)
        accounting = signed or type(text) is AccountingZero or (needed and type(text) is TypedDash)
        if self.kind in ("MW", "money", "share") and setting != "empty":
            if accounting or setting == "zero":
                self._zeros.append(at)
                return ZERO
            zero_elsewhere = self.settings.dash(self.table, self.column.name, needed=True) == "zero"
            if (needed and not symbol.published) or zero_elsewhere:
                self.dashes.append(at)
                return None
        self.placeholders.append(at)
        return None

    def _figure(self, number: Number, text: str, at: int) -> Exact | None:
        if self.separator is None and number.ambiguous:
            self.failed.add(at)
            return None
        mark, symbol, claim = self.separator or POINT, self.symbol, self.column.claim
        (value, places), factor = number.under(mark), self.factor
        shown = text.shown if isinstance(text, Stored) else _PLAIN
        if number.units or shown.signs:
            claim = self._with(self.own_claim(at))
            factor = self._factors[claim]
        if isinstance(text, Stored):
            self._check_stored(text, value, claim, factor, at)
            factor /= 10**shown.divided
            places = max(places, shown.places - shown.divided)
        if factor != 1:
            value *= factor
            places = max(places_needed(value), places_needed(factor / 10**places))
        if factor > 1 and self.column.titled and abs(value) > _BEYOND_BELIEF:
            remedy = "Correct the title, or say in it which figures it describes."
            raise Misfit(
                "unclear_unit", "is too large to be in the unit that the title gives", remedy
            )
        if self.kind in ("share", "rate"):
            self._check_ratio(value, text, claim, at)
        if not symbol.published and (fault := symbol.range_fault(value)):
            remedy = "Correct it."
            if symbol.unit == "fraction" and "%" not in claim and value > 1:
                remedy = f"For a percentage, write {text}% or put (%) in the heading."
            raise Misfit("out_of_range", f"must be {fault}", remedy)
        if self.places is None or places > self.places:
            self.places = places
        if symbol.published:
            self.places_at[at] = places
        return value

    def _with(self, own: Claim) -> Claim:
        """The column's claim with a cell's. Which currency holds is settled with its row."""
        claim = self.column.claim | own
        if claim not in self._factors:
            try:
                self._factors[claim] = claims.factor(claim, self.symbol)
            except Misfit as bad:
                bad.complaint = f"(with its heading and any format) {bad.complaint}"
                raise
        return claim

    def _check_stored(
        self, text: Stored, value: Exact, claim: Claim, factor: Exact, at: int
    ) -> None:
        if text.stale and self.kind == "money":
            complaint = "is a formula's saved result, and no formula on the sheet has any other"
            raise Misfit("uncached_formula", complaint, f"{RECALCULATE} If it is 0, type 0.")
        if text.stale or (text.formula and self.table == "offers" and self.kind == "money"):
            self._stale.append(at)
        if (
            text.shown.divided
            and claim.isdisjoint(claims.SCALES)
            and factor != 10**text.shown.divided
        ):
            complaint = f"is shown divided by {10**text.shown.divided:,}, and either could be meant"
            raise Misfit("unclear_unit", complaint, "Give the cell a format that shows it whole.")
        if text.shown.hidden and "%" in claim and 0 < abs(value) <= 1:
            complaint = "could be a percentage, or a fraction whose format cannot be read"
            raise Misfit("ambiguous_percent", complaint, "Save the workbook as .xlsx.")

    def _check_ratio(self, value: Exact, text: str, claim: Claim, at: int) -> None:
        if self.symbol.unit == "percent" and "%" not in claim and abs(value) > 1:
            remedy = f"Write {text}% or put (%) in the heading."
            raise Misfit("ambiguous_percent", "could be a percentage or a fraction", remedy)
        if self.column.name == "gbp_per_eur" and value > 1:
            bad = claims.inverted_rate("is above 1, as a rate in euro per pound would be")
            if claims.POUNDS_PER_EURO not in claim:
                raise bad
            self.log.warn(bad.code, f"The rate {bad.complaint}.", self.column.place(at), bad.remedy)

    def report(self) -> None:
        super().report()
        column, log = self.column, self.log
        for claim, factor in ({column.claim: self.factor} | self._factors).items():
            if factor != 1 and self.kind != "share" and self.places is not None:
                by = (
                    f"multiplied by {_whole(factor)}"
                    if factor > 1
                    else f"divided by {_whole(ONE / factor)}"
                )
                said = claims.shown(claim - CURRENCIES - {"mw", "years"})
                log.note(
                    "converted", f"Figures said to be in {said} were {by}.", column.heading_place
                )
        if self._zeros:
            log.note(
                "dash_as_zero",
                "A dash in this column was read as zero.",
                column.place(self._zeros[0]),
            )
        if self._stale:
            message = (
                f"A formula's 0 may never have been calculated (at {self.rows_of(self._stale)})."
            )
            log.warn("stale_formula", message, column.place(self._stale[0]), RECALCULATE)

    def report_dashes(self, dashes: list[int]) -> None:
        if dashes:
            scope = (
                self.table if self.symbol.when_empty is None else f"{self.table}.{self.column.name}"
            )
            message = (
                f"A dash was read as an empty cell (at {self.rows_of(dashes)}), "
                "but Accounting format shows a zero so."
            )
            remedy = f"Add 'dash.{scope}: zero' or 'dash.{scope}: empty' to auction.yaml."
            self.log.warn("dash_as_empty", message, self.column.place(dashes[0]), remedy)


def _whole(factor: Exact) -> str:
    return decimal_text(factor, grouped=True)
