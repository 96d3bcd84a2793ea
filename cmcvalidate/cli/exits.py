"""Exit codes."""

from enum import IntEnum
from typing import NoReturn

import typer


class Exit(IntEnum):
    OK = 0
    """At least one check ran, and none failed."""
    FAILED = 1
    """A breach, a fault in a draft, or a change in meaning."""
    UNUSABLE = 2
    UNDECIDED = 3
    DEFECT = 4
    INTERRUPTED = 130


def finish(code: Exit) -> NoReturn:
    raise typer.Exit(int(code))
