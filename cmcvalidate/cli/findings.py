"""Delivers the findings of `lint` and `check-draft`, and sets the exit code."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from cmcvalidate.cli.exits import Exit, finish
from cmcvalidate.cli.options import chosen_format

if TYPE_CHECKING:
    from cmcvalidate.proofs.findings import DraftReport

FORMATS = ("text", "json", "github", "sarif", "junit", "markdown")
"""Each names a module of cmcvalidate.report.findings."""

_EXITS = {"pass": Exit.OK, "fail": Exit.FAILED, "undecided": Exit.UNDECIDED}


def deliver(
    report: "DraftReport",
    format: str | None,
    output: Path | None,
    inputs: Iterable[Path],
    strict: bool,
    *,
    verbose: bool = False,
) -> NoReturn:
    """Write the report, never over one of `inputs`. Without `format`, `output` picks it."""
    from cmcvalidate.cli.output import emit

    writer = import_module(f"cmcvalidate.report.findings.{chosen_format(format, output, FORMATS)}")
    emit(writer.write(replace(report, verbose=verbose), strict), output, inputs)
    finish(_EXITS[report.verdict(strict)])
