"""Turns a table of text into typed records."""

from cmcvalidate.inputs.files.grid import Column, RawTable
from cmcvalidate.inputs.layout.headings import must_be_filled
from cmcvalidate.inputs.log import Log, quoted
from cmcvalidate.inputs.model import InputTable, Record
from cmcvalidate.inputs.values.cells import ColumnReader
from cmcvalidate.inputs.values.numbers import Number
from cmcvalidate.inputs.values.separators import Separators
from cmcvalidate.inputs.words import CURRENCIES
from cmcvalidate.rulebook.glossary import AUCTION, Glossary

CURRENCY = "currency"
IN_ROW_CURRENCY = "money/MW"


def typed_table(raw: RawTable, glossary: Glossary, separators: Separators, log: Log) -> InputTable:
    """The table, less any row whose key cannot be read; that row has an error in the log."""
    records = [Record(place, {}) for place in raw.rows]
    numbers = separators.numbers[raw.name]
    needed, keys = must_be_filled(glossary, raw.name), glossary.key_columns(raw.name)
    nameless: set[int] = set()
    places = {}
    for column in raw.columns:
        reader = ColumnReader(
            column,
            log,
            day_first=separators.settings.day_first,
            numbers=numbers.get(column.name, []),
            separator=separators.decide(raw, column) if column.name in numbers else None,
        )
        for at, value in reader.values():
            records[at].cells[column.name] = value
        if reader.places is not None:
            places[column.name] = reader.places
        if column.name in needed and column.symbol.when_empty is None:
            nameless |= _unfilled(column, records, reader.failed, log)
        elif column.name in keys:
            nameless |= reader.failed
        if raw.name == AUCTION:
            records[0].origins[column.name] = column.place(0)
    present = {column.name for column in raw.columns}
    for column in raw.columns:
        if column.symbol.unit == IN_ROW_CURRENCY:
            _set_currencies(column, numbers[column.name], records, log)
            if any(CURRENCY in record.cells for record in records):
                present.add(CURRENCY)
    columns = tuple(name for name in glossary.columns(raw.name) if name in present)
    kept = [record for at, record in enumerate(records) if at not in nameless]
    return InputTable(raw.name, raw.place, columns, kept, places=places)


def _unfilled(column: Column, records: list[Record], failed: set[int], log: Log) -> set[int]:
    missing = [at for at, record in enumerate(records) if column.name not in record.cells]
    for at in missing:
        if at not in failed:
            remedy = "Fill it in, or delete the row if it is not data."
            log.error("empty_key", f"This row has no {column.name}.", column.place(at), remedy)
    return set(missing)


def _set_currencies(
    column: Column, numbers: list[Number | None], records: list[Record], log: Log
) -> None:
    """Carry a £ in a price, or else in its heading, into the row's currency."""
    headed = CURRENCIES.intersection(column.units)
    for at, (number, record) in enumerate(zip(numbers, records, strict=True)):
        if number is None or not (headed or number.units):
            continue
        shown = CURRENCIES.intersection(number.units) or headed
        stated = record.cells.get(CURRENCY)
        text = quoted(column.texts[at])
        if stated is not None:
            if shown and str(stated).lower() not in shown:
                message = (
                    f"The row's currency is {stated}, but {text} or its heading shows another."
                )
                log.error("currency_conflict", message, column.place(at), "Make them agree.")
        elif len(shown) > 1:
            message = f"{text} could be in euro or in sterling."
            remedy = "Give it one sign, or add a currency column."
            log.error("currency_conflict", message, column.place(at), remedy)
        elif shown == {"gbp"}:
            record.cells[CURRENCY] = "GBP"
            record.origins[CURRENCY] = record.origin(column.name)
