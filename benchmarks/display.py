"""What the two drivers share on the command line: counts, and tables in Markdown."""

import argparse
import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 0 or more")
    return int(text)


def positive(text: str) -> int:
    if not count(text):
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def print_table(headings: str, rows: Iterable[Sequence[object]]) -> None:
    """`headings` are divided by bars."""
    cells = [headings.split("|"), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print()
    for row in cells:
        print(f"| {' | '.join(map(str.ljust, row, widths))} |")
    print(flush=True)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    return (
        f"{next(models, platform.processor() or platform.machine())}, {os.cpu_count()} cores, "
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}"
    )
