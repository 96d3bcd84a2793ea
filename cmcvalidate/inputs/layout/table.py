"""Finds a table in a grid: its headings, and the rows below them."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from cmcvalidate.errors import Diagnostic, InputError
from cmcvalidate.inputs.files.grid import Column, Grid, RawTable, Row
from cmcvalidate.inputs.layout.headings import Headings, Match
from cmcvalidate.inputs.limits import HEADER_SEARCH_ROWS
from cmcvalidate.inputs.log import Log, listed, quoted, refusal
from cmcvalidate.inputs.values.numbers import parse_number
from cmcvalidate.inputs.words import MEASURES, OTHER_SCALES, UNIT_WORDS, key, words
from cmcvalidate.rulebook.glossary import Symbol

_UNIT_ROW_WORDS = UNIT_WORDS | {"unit", "units", "text", "id", "number", "date"}


@dataclass(slots=True)
class Layout:
    grid: Grid
    headings: Headings
    header: Row
    matches: dict[int, Match]
    """The known columns, by their index in a row."""
    rows: list[Row]

    def symbol(self, at: int) -> Symbol:
        return self.headings.symbols[self.matches[at].column]

    def could_be_data(self, row: Row) -> bool:
        """Whether the required cells are filled in, with numbers where they need them."""
        return all(
            parse_number(row.at(at)) if self.symbol(at).type == "number" else row.at(at)
            for at, match in self.matches.items()
            if match.column in self.headings.required
        )

    def note_skipped(self, code: str, message: str, row: Row, log: Log) -> None:
        """A remark such as 'All prices in £' is not obeyed, so it earns a warning."""
        found = {word for cell in row.cells for word in words(cell)}
        if scales := sorted(found & {"gbp", "kw", "gw", "cumulative", "thousands"}):
            message += f" It mentions {listed(scales)}, which had no effect on the figures."
            remedy = "If it describes a column, say so in that column's heading."
            log.warn(code, message, self.grid.place_of(row), remedy)
        else:
            log.note(code, message, self.grid.place_of(row))


def _best_header(grid: Grid, headings: Headings) -> tuple[int, int]:
    """How many columns the likeliest row of headings names, and its index."""
    best = (0, 0)
    for at, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        if (score := headings.score(row.cells)) > best[0]:
            best = (score, at)
    return best


def find_layout(grid: Grid, headings: Headings, log: Log) -> Layout:
    score, start = _best_header(grid, headings)
    if not score:
        raise _no_header(grid, headings)
    header, rows = grid.rows[start], grid.rows[start + 1 :]
    if rows and _holds_units(grid, rows[0], header, headings):
        log.note("units_row", "This row was read as the columns' units.", grid.place_of(rows[0]))
        header, rows = _with_units(header, rows[0]), rows[1:]
    places = [replace(grid.place_of(header), column=cell or None) for cell in header.cells]
    layout = Layout(grid, headings, header, headings.assign(header.cells, places, log), rows)
    _require_columns(layout)
    _report_titles(layout, grid.rows[:start], log)
    _drop_repeated_headers(layout, grid.rows[start], log)
    return layout


def _no_header(grid: Grid, headings: Headings) -> InputError:
    names = listed(name for name in headings.symbols if name in headings.required)
    if not grid.rows:
        remedy = f"Fill it in, with headings such as {names}, or remove it."
        return refusal("empty_file", "There is nothing in it.", grid.place, remedy)
    message = f"No row holds headings of the {headings.table} table."
    remedy = f"Add a row of headings such as {names}, or map yours under 'columns' in auction.yaml."
    return refusal("no_header", message, grid.place, remedy)


def _holds_units(grid: Grid, row: Row, header: Row, headings: Headings) -> bool:
    """Whether the row holds only units, with one such as MW where a number belongs."""
    own = {at: words(c) for at, c in enumerate(row.cells) if (row.number, at) not in grid.merged}
    if not all(_UNIT_ROW_WORDS.issuperset(found) for found in own.values()):
        return False
    return any(
        headings.symbols[match.column].unit
        for at, found in own.items()
        if (MEASURES | OTHER_SCALES).intersection(found) - {"000"}
        for match in headings.candidates(header.at(at))
    )


def _with_units(header: Row, units: Row) -> Row:
    cells = list(header.cells)
    for at, unit in enumerate(units.cells[: len(cells)]):
        if cells[at] and unit != cells[at] and (MEASURES | OTHER_SCALES) & set(words(unit)):
            cells[at] += f" ({unit.strip('()[]')})"
    return Row(header.number, cells)


def _require_columns(layout: Layout) -> None:
    headings, header = layout.headings, layout.header
    taken = {match.column for match in layout.matches.values()}
    spare = [cell for at, cell in enumerate(header.cells) if cell and at not in layout.matches]
    faults = []
    for name, symbol in headings.symbols.items():
        if name in taken:
            continue
        if mapped := headings.column_map.get(name):
            message = f"There is no column {quoted(mapped)}, which the column map gives for {name}."
            remedy = f"Correct columns.{headings.table}.{name} in auction.yaml."
        elif name in headings.required:
            message = f"There is no column {name} ({symbol.term})."
            remedy = f"Add it, or name yours in auction.yaml as columns.{headings.table}.{name}."
            if close := [cell for cell in spare if headings.resembles(cell, taken) == name]:
                remedy = f"There is one headed {quoted(close[0])}. "
                remedy += headings.how_to_map(name, close[0])
        else:
            continue
        faults.append(Diagnostic("missing_column", message, layout.grid.place_of(header), remedy))
    if faults:
        raise InputError(*faults)


def _report_titles(layout: Layout, above: list[Row], log: Log) -> None:
    for row in above:
        place = layout.grid.place_of(row)
        filled = [row.at(at) for at in layout.matches if row.at(at)]
        if len(filled) > 1 and layout.could_be_data(row) and not filled[0].endswith(":"):
            message = "This row stands above the headings and was skipped, but it could be data."
            log.warn("title_row", message, place, "If it is data, move it below the headings.")
        else:
            layout.note_skipped("title_row", "This row above the headings was skipped.", row, log)


def _drop_repeated_headers(layout: Layout, header: Row, log: Log) -> None:
    known = {at: key(header.cells[at]) for at in layout.matches}
    first = min(known)
    start = header.cells[first].casefold()
    kept = []
    for row in layout.rows:
        if row.at(first).casefold() == start and all(key(row.at(at)) == known[at] for at in known):
            place = layout.grid.place_of(row)
            log.note("repeated_header", "This row repeats the headings, and was skipped.", place)
        else:
            kept.append(row)
    layout.rows = kept


def raw_table(layout: Layout, log: Log) -> RawTable:
    """Gather the data rows' cells by column."""
    grid, header = layout.grid, layout.header
    if grid.delimiter:
        _drop_overlong_rows(layout, log)
        _report_short_rows(layout, log)
    _report_unheaded(layout, log)
    places = [grid.place_of(row) for row in layout.rows]
    columns = []
    for at, match in layout.matches.items():
        heading = header.cells[at]
        place = replace(grid.place_of(header), column=heading)
        texts = [row.at(at) for row in layout.rows]
        column = Column(match.column, layout.symbol(at), heading, match.units, place, texts, places)
        if grid.merged and column.symbol.unit == "MW":
            _refuse_merged(layout, at, column, log)
        columns.append(column)
    if not places:
        log.warn("no_rows", "The table has headings but no rows.", grid.place)
    return RawTable(layout.headings.table, grid.place, places, columns, grid.delimiter)


def splits_a_number(cells: list[str]) -> bool:
    """Whether two neighbouring cells look like the halves of 1,234.5."""
    halves = re.compile(r"[-€£]*\d{1,3},\d{3}(\.\d+)?")
    return any(halves.fullmatch(f"{left},{right}") for left, right in pairwise(cells))


def _drop_overlong_rows(layout: Layout, log: Log) -> None:
    """A cell too many may have pushed the others under the wrong headings."""
    width = len(layout.header.cells)
    shortest = min((len(row.cells) for row in layout.rows), default=width)
    kept = []
    for row in layout.rows:
        extra = row.cells[width:]
        if any(extra) or (extra and len(row.cells) > shortest and splits_a_number(row.cells)):
            text = quoted((layout.grid.delimiter or "").join(row.cells), 100)
            log.error(
                "too_many_cells",
                f"The row {text} has {len(row.cells)} cells, under {width} headings.",
                layout.grid.place_of(row),
                'Put quotes around any value that holds the separator, such as "1,234.50".',
            )
        else:
            kept.append(row)
    layout.rows = kept


def _report_short_rows(layout: Layout, log: Log) -> None:
    last = max(layout.matches)
    if short := [row.number for row in layout.rows if len(row.cells) <= last]:
        message = (
            f"Rows end before the last column, and the rest was read as empty: {listed(short)}."
        )
        log.warn("short_row", message, layout.grid.place, "Check that no cell is missing.")


def _report_unheaded(layout: Layout, log: Log) -> None:
    unheaded = [at for at, cell in enumerate(layout.header.cells) if not cell]
    rows = defaultdict(list)
    for at in unheaded:
        for row in layout.rows:
            if row.at(at):
                rows[at].append(row.number)
    for at, numbers in rows.items():
        message = f"Column {at + 1} has no heading, so it was ignored in rows {listed(numbers)}."
        log.warn("no_heading", message, layout.grid.place, "Give it a heading.")


def _refuse_merged(layout: Layout, at: int, column: Column, log: Log) -> None:
    for index, row in enumerate(layout.rows):
        if (row.number, at) in layout.grid.merged:
            text = quoted(column.texts[index])
            message = f"{text} is merged over several rows: it could be each one's, or their total."
            remedy = "Unmerge it and give each row its own quantity."
            log.error("merged_quantity", message, column.place(index), remedy)
