"""Decides whether `1,234` or `1.234` has a decimal separator or a thousands separator."""

from collections.abc import Iterable
from functools import cached_property

from cmcvalidate.exact import decimal_text
from cmcvalidate.inputs.files.grid import Column, RawTable
from cmcvalidate.inputs.log import Log, quoted
from cmcvalidate.inputs.settings import Settings
from cmcvalidate.inputs.values.numbers import COMMA, POINT, Number, parse_number
from cmcvalidate.inputs.words import CURRENCIES, words

BEYOND_THE_MARKET_MW = 100_000
"""About ten times the whole island's capacity."""

_NAMES = {POINT: "point", COMMA: "comma"}

Numbers = list[Number | None]


def _proved(columns: Iterable[Numbers]) -> set[str]:
    found = {number.proves for numbers in columns for number in numbers if number}
    return {separator for separator in found if separator}


class Separators:
    """The numbers of every table, and what they show of each column's decimal separator."""

    def __init__(self, tables: list[RawTable], settings: Settings, log: Log) -> None:
        self.tables = tables
        self.settings = settings
        self.log = log
        self.numbers: dict[str, dict[str, Numbers]] = {
            table.name: {
                column.name: list(map(parse_number, column.texts))
                for column in table.columns
                if column.symbol.type == "number"
            }
            for table in tables
        }

    @cached_property
    def _in_semicolon_files(self) -> set[str]:
        names = (table.name for table in self.tables if table.delimiter == ";")
        return _proved(numbers for name in names for numbers in self.numbers[name].values())

    def decide(self, table: RawTable, column: Column) -> str | None:
        """The column's decimal separator; None, with errors logged, if it cannot be known."""
        numbers = self.numbers[table.name][column.name]
        doubtful = [at for at, number in enumerate(numbers) if number and number.ambiguous]
        proved = _proved([numbers])
        if len(proved) > 1:
            return self._mixed(column, numbers, bool(doubtful))
        if not doubtful:
            return POINT
        marks = {POINT if POINT in column.texts[at] else COMMA for at in doubtful}
        separator = self._from_evidence(table, column, proved, marks)
        if separator is None:
            for at in doubtful:
                self._ambiguous(table, column, at)
        elif marks != {POINT} or separator != POINT:
            message = f"Numbers in this column were read with a decimal {_NAMES[separator]}."
            self.log.note("decimal_separator", message, column.heading_place)
        return separator

    def _from_evidence(
        self, table: RawTable, column: Column, proved: set[str], marks: set[str]
    ) -> str | None:
        setting = self.settings.separator(table.name)
        if setting and proved <= {setting}:
            return setting
        evidence = proved or _proved(self.numbers[table.name].values())
        if evidence == {COMMA} and POINT in marks and table.delimiter != ";":
            # A stray 12,5 must not turn 34.446 into thousands; 1.234,5 does prove the grouping.
            grouped = any(POINT in text and COMMA in text for text in column.texts)
            return COMMA if grouped else None
        if evidence:
            return next(iter(evidence)) if len(evidence) == 1 else None
        return self._from_custom(table, column, marks)

    def _from_custom(self, table: RawTable, column: Column, marks: set[str]) -> str | None:
        """What is usual for this kind of file, where no number in it shows the separator."""
        if table.delimiter == ";":
            return self._from_context(table, column, marks)
        money = bool({"money", *CURRENCIES} & set(words(column.symbol.unit or "")))
        if marks == {COMMA}:
            signed = all(n.units for n in self._doubtful(table, column))
            return POINT if money and signed else None
        if marks != {POINT} or (money and (table.delimiter == "\t" or table.place.sheet)):
            return None
        if money:
            self._assume(POINT, "although money rarely has three decimals", table, column)
        return POINT

    def _from_context(self, table: RawTable, column: Column, marks: set[str]) -> str | None:
        """A file with semicolons may use either separator, so look further, and say so."""
        if len(self._in_semicolon_files) == 1:
            (separator,) = self._in_semicolon_files
            return self._assume(separator, "as in the other files", table, column)
        if column.symbol.unit != "MW" or len(marks) > 1:
            return None
        (mark,) = marks
        figures = [abs(number.value(mark)) for number in self._doubtful(table, column)]
        if any(
            figure * 1000 > BEYOND_THE_MARKET_MW and figure.denominator > 1 for figure in figures
        ):
            return self._assume(mark, "since they would be too large otherwise", table, column)
        return None

    def _assume(self, separator: str, reason: str, table: RawTable, column: Column) -> str:
        message = f"Numbers here were read with a decimal {_NAMES[separator]}, {reason}."
        self.log.warn("separator_assumed", message, column.heading_place, _remedy(table))
        return separator

    def _doubtful(self, table: RawTable, column: Column) -> list[Number]:
        return [n for n in self.numbers[table.name][column.name] if n and n.ambiguous]

    def _mixed(self, column: Column, numbers: Numbers, doubtful: bool) -> str | None:
        proofs = [number.proves if number else None for number in numbers]
        rarer = min((COMMA, POINT), key=proofs.count)
        remedy = "Write the whole column in one way."
        if not doubtful:
            message = "This column mixes decimal points and decimal commas."
            self.log.warn("mixed_separators", message, column.place(proofs.index(rarer)), remedy)
            return POINT
        for at in (at for at, proof in enumerate(proofs) if proof == rarer):
            message = (
                f"{quoted(column.texts[at])} has a decimal {_NAMES[rarer]}, "
                "unlike other numbers in its column."
            )
            self.log.error("mixed_separators", message, column.place(at), remedy)
        return None

    def _ambiguous(self, table: RawTable, column: Column, at: int) -> None:
        number = self.numbers[table.name][column.name][at]
        assert number is not None
        point, comma = (decimal_text(number.value(mark)) for mark in (POINT, COMMA))
        message = (
            f"{quoted(column.texts[at])} is ambiguous: it is {point} if the decimal separator "
            f"is a point, and {comma} if it is a comma."
        )
        self.log.error("ambiguous_number", message, column.place(at), _remedy(table))


def _remedy(table: RawTable) -> str:
    setting = f"decimal_separator.{table.name}"
    return f"Add '{setting}: point' or '{setting}: comma' to auction.yaml or the auction sheet."
