"""Reads the auction's own keys and values, from YAML or from a sheet."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cmcvalidate.errors import CmcError, InputError, Place, near_misses
from cmcvalidate.inputs.files.grid import Column, Grid, RawTable, Row, tidy
from cmcvalidate.inputs.layout.headings import Headings
from cmcvalidate.inputs.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS, too_large
from cmcvalidate.inputs.log import Log, quoted, refusal
from cmcvalidate.inputs.settings import SETTINGS, Entry, setting_name
from cmcvalidate.inputs.words import MEASURES, OTHER_SCALES, key, words
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.yaml_source import Document, KeyPath, read_documents

_VALUE_HEADINGS = ("value", "values")


def yaml_entries(text: str, file: str, headings: Headings, log: Log) -> list[Entry]:
    try:
        documents = read_documents(text.replace("\u00a0", " "), file)
    except CmcError as error:
        raise InputError(*error.diagnostics) from None
    if not documents:
        return []
    if len(documents) > 1 or not isinstance(documents[0].data, dict):
        message = "The file is not one list of keys and values."
        remedy = "Write a line for each, such as 'date: 2024-11-28', with a space after the colon."
        raise refusal("bad_yaml", message, documents[-1].place(), remedy)
    entries: list[Entry] = []
    for name, value in documents[0].data.items():
        place = documents[0].place((name,))
        if setting_name(name) or isinstance(value, str | None):
            entries += _flattened(documents[0], (name,), value, log)
        elif headings.candidates(name):
            _needs_one_value(name, place, log)
        else:
            entries.append(Entry(tidy(name), "", place))
    return entries


def _flattened(document: Document, path: KeyPath, value: Any, log: Log) -> Iterator[Entry]:
    name = tidy(".".join(map(str, path)))
    if isinstance(value, dict):
        for part, inner in value.items():
            yield from _flattened(document, (*path, part), inner, log)
    elif isinstance(value, list):
        _needs_one_value(name, document.place(path), log)
    else:
        yield Entry(name, tidy(value or ""), document.place(path))


def _needs_one_value(name: str, place: Place, log: Log) -> None:
    remedy = "Give one, in quotes if it starts with [ or {."
    log.error("bad_yaml", f"The key {quoted(name)} holds several values.", place, remedy)


def count_keys(cells: list[str], headings: Headings) -> int:
    return headings.score(cells) + sum(setting_name(cell) is not None for cell in cells)


def sheet_entries(grid: Grid, headings: Headings, log: Log) -> list[Entry]:
    """Keys down one column with values beside them, or along one row with values below."""
    head = grid.rows[:HEADER_SEARCH_ROWS]
    down = Counter(
        at for row in head for at, cell in enumerate(row.cells) if count_keys([cell], headings)
    )
    if not down:
        if not grid.rows:
            return []
        remedy = "Put keys such as name and date in one column, and their values in the next."
        raise refusal("no_header", "No key of an auction was found.", grid.place, remedy)
    keys_at, count = max(down.items(), key=lambda item: (item[1], -item[0]))
    across = max(head, key=lambda row: count_keys(row.cells, headings))
    if count_keys(across.cells, headings) > count:
        return _entries_across(grid, across, log)
    return _entries_down(grid, keys_at, log)


def _entries_across(grid: Grid, keys: Row, log: Log) -> list[Entry]:
    below = [row for row in grid.rows if row.number > keys.number]
    values = below[0] if below else Row(keys.number + 1, [])
    for row in grid.rows:
        if row.number < keys.number:
            log.note("title_row", "This row above the keys was skipped.", grid.place_of(row))
        elif row.number > values.number:
            message = "Only the first row of values was read, and this one was skipped."
            log.warn("footnote_row", message, grid.place_of(row), "Keep one row of values.")
    if any(values.cells[len(keys.cells) :]):
        _split_value(grid, values, log)
    place = grid.place_of(values)
    return [Entry(name, values.at(at), place) for at, name in enumerate(keys.cells) if name]


def _entries_down(grid: Grid, keys_at: int, log: Log) -> list[Entry]:
    headed = ((row, _column(row, _VALUE_HEADINGS, keys_at)) for row in grid.rows)
    header, values_at = next((found for found in headed if found[1] is not None), (None, None))
    if values_at is None:
        filled = {at for row in grid.rows for at, cell in enumerate(row.cells) if cell} - {keys_at}
        values_at = min(
            filled, key=lambda at: (at < keys_at, abs(at - keys_at)), default=keys_at + 1
        )
    units_at = _column(header, ("unit", "units"), keys_at) if header else None
    entries = []
    for row in grid.rows:
        name, place = row.at(keys_at), grid.place_of(row)
        if row is header:
            continue
        if not name:
            log.note("footnote_row", "This row has no key, and was skipped.", place)
            continue
        if units_at is not None and (MEASURES | OTHER_SCALES) & set(words(row.at(units_at))):
            name += f" ({row.at(units_at)})"
        unheaded = not (header and header.at(values_at + 1))
        overlong = header and len(row.cells) > len(header.cells)
        if grid.delimiter and (unheaded or overlong) and row.at(values_at + 1)[:1].isdigit():
            _split_value(grid, row, log)
        entries.append(Entry(name, row.at(values_at), place))
    return entries


def _column(row: Row, names: tuple[str, ...], keys_at: int) -> int | None:
    return next(
        (at for at, cell in enumerate(row.cells) if at != keys_at and key(cell) in names), None
    )


def _split_value(grid: Grid, row: Row, log: Log) -> None:
    message = f"The row {quoted(', '.join(row.cells))} has a value too many."
    remedy = 'Put quotes around any value that holds the separator, such as "1,234.50".'
    log.error("too_many_cells", message, grid.place_of(row), remedy)


def auction_table(entries: list[Entry], place: Place, headings: Headings, log: Log) -> RawTable:
    """The entries that are not settings, as a table of one row."""
    if len(entries) > MAX_COLUMNS:
        raise too_large(f"{MAX_COLUMNS:,} keys", place)
    if not entries:
        log.warn("no_rows", "There is nothing in it.", place, "Give the auction's name and date.")
    kept = []
    for entry in entries:
        if setting_name(entry.key):
            continue
        close = near_misses(entry.key.split(".")[0][:200], SETTINGS)
        if close and not headings.candidates(entry.key):
            message = f"The key {quoted(entry.key)} was ignored, but is close to {close[0]}."
            log.warn("near_miss_key", message, entry.place, f"If it is {close[0]}, rename it.")
        else:
            kept.append(entry)
    matches = headings.assign([e.key for e in kept], [e.place for e in kept], log)
    columns = []
    for at, match in matches.items():
        entry, symbol = kept[at], headings.symbols[match.column]
        where = entry.place if entry.place.line else replace(entry.place, column=entry.key)
        columns.append(
            Column(
                match.column, symbol, entry.key, match.units, where, [entry.value], [entry.place]
            )
        )
    return RawTable(AUCTION, place, [place], columns)
