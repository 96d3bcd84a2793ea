"""Decides whether `1,234` or `1.234` has a decimal separator or a thousands separator."""

from collections.abc import Iterable
from functools import cached_property

from cmcvalidate.exact import decimal_text
from cmcvalidate.inputs.grid import Column, RawTable
from cmcvalidate.inputs.log import Log, quoted
from cmcvalidate.inputs.numbers import COMMA, POINT, Number, parse_number
from cmcvalidate.inputs.settings import Settings

_NAMES = {POINT: "point", COMMA: "comma"}

Numbers = list[Number | None]


def _proved(columns: Iterable[Numbers]) -> set[str]:
    found = {number.proves for numbers in columns for number in numbers if number}
    return {separator for separator in found if separator}


class Separators:
    """The numbers of every table, and what they show of each column's decimal separator."""

    def __init__(self, tables: list[RawTable], settings: Settings, log: Log) -> None:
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
    def _everywhere(self) -> set[str]:
        return _proved(numbers for table in self.numbers.values() for numbers in table.values())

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
        if marks != {POINT}:
            return None
        if table.delimiter != ";":
            return POINT
        if self._everywhere != {POINT} or column.symbol.unit != "MW":
            return None
        message = "Points in this column were read as decimal, as in the auction's other files."
        self.log.warn("decimal_separator", message, column.heading_place, _remedy(table))
        return POINT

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
