"""An auction as plain rows, and as a folder of clean files."""

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

Row = dict[str, Any]
"""Cells by column: a Fraction or int, a bool, a date, text, or None for an empty cell."""
Tables = dict[str, list[Row]]
"""Rows by table. `auction` has one row."""

Rounding = Callable[[Fraction | float, int], Fraction]

ZERO = Fraction(0)
KILOWATT = Fraction(1, 1000)


def rounded(value: Fraction | float, places: int) -> Fraction:
    """Round as a publisher would: half away from zero."""
    whole = int(abs(Fraction(value)) * 10**places + Fraction(1, 2))
    return Fraction(whole if value >= 0 else -whole, 10**places)


def unrounded(value: Fraction | float, places: int) -> Fraction:
    return Fraction(value)


def mw(value: Fraction | float) -> Fraction:
    return rounded(value, 3)


def money(value: Fraction | float) -> Fraction:
    return rounded(value, 2)


def total(values: Iterable[Fraction]) -> Fraction:
    return sum(values, ZERO)


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups


def copied(tables: Tables) -> Tables:
    return {name: [dict(row) for row in rows] for name, rows in tables.items()}


def cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Fraction) or value.denominator == 1:
        return str(value)
    places = next((n for n in range(1, 13) if 10**n % value.denominator == 0), None)
    if places is None:
        return str(value)
    whole, part = divmod(abs(value.numerator) * 10**places // value.denominator, 10**places)
    return f"{'-' if value < 0 else ''}{whole}.{part:0{places}d}"


def cell_value(text: str) -> Any:
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return Fraction(text)
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    return {"": None, "yes": True, "no": False}.get(text, text)


def write(tables: Tables, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    settings = "".join(f"{key}: {cell_text(cell)}\n" for key, cell in tables["auction"][0].items())
    (folder / "auction.yaml").write_bytes(settings.encode())
    for name, rows in tables.items():
        if name != "auction" and rows:
            columns = list(dict.fromkeys(column for row in rows for column in row))
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.writer(file, lineterminator="\n")
                writer.writerow(columns)
                writer.writerows([cell_text(row.get(column)) for column in columns] for row in rows)
    return folder


def read(folder: Path) -> Tables:
    """Read back a folder in the form that `write` gives."""
    lines = (folder / "auction.yaml").read_text(encoding="utf-8").splitlines()
    settings = (line.split(": ", 1) for line in lines)
    tables = {"auction": [{key: cell_value(text) for key, text in settings}]}
    for path in sorted(folder.glob("*.csv")):
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        tables[path.stem] = [{key: cell_value(text) for key, text in row.items()} for row in rows]
    return tables
