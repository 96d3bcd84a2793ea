"""`cmcvalidate check-draft`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from cmcvalidate.cli import options
from cmcvalidate.cli.findings import FORMATS, deliver
from cmcvalidate.cli.lint import Rows
from cmcvalidate.errors import CmcError, Diagnostic, InputError
from cmcvalidate.proofs.budget import DEFAULT_ROWS, DEFAULT_SECONDS, Budget


def command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Markdown, text, .docx or PDF drafts, or YAML overlays on the rulebook.",
            show_default=False,
        ),
    ],
    auctions: options.Replays = None,
    rules: options.Rules = None,
    as_of: Annotated[
        str | None,
        typer.Option(
            "--as-of", metavar="DATE", help="Compare with the Code on this day. Default: today."
        ),
    ] = None,
    reading: options.Readings = None,
    strict: Annotated[bool, typer.Option("--strict", help="Let warnings fail too.")] = False,
    format: Annotated[str | None, options.format_option(FORMATS)] = None,
    output: options.Output = None,
    verbose: options.AllMovements = False,
    rows: Rows = DEFAULT_ROWS,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
) -> None:
    """Check a modification draft against the Code in force."""
    from cmcvalidate.cli.output import auction_files, progress, refuse_inputs
    from cmcvalidate.drafts.documents.check import check_document
    from cmcvalidate.drafts.documents.read import file_bytes
    from cmcvalidate.proofs.findings import combined
    from cmcvalidate.resources import PACKAGED_RULES
    from cmcvalidate.rulebook.in_force import code_on
    from cmcvalidate.rulebook.loader import load_rulebook

    format = options.chosen_format(format, output, FORMATS)
    asked, readings = options.parsed_day(as_of), options.parsed_readings(reading)
    day = asked or date.today()
    budget = Budget(options.checked_seconds(time_limit), rows)
    files = list(dict.fromkeys(files))
    inputs = [*files, rules or PACKAGED_RULES, *auction_files(auctions)]
    refuse_inputs(output, inputs)
    overlays = [path for path in files if path.suffix.lower() in (".yaml", ".yml")]
    documents = [path for path in files if path not in overlays]
    rulebook = load_rulebook(rules)
    reports = []
    faults: list[Diagnostic] = []
    with progress() as step:
        for path in documents:
            step(f"Checking {path}")
            code = code_on(rulebook, day, readings)
            try:
                reports.append(check_document(file_bytes(path), path.as_posix(), code, budget))
            except CmcError as error:
                faults += error.diagnostics
        if faults:
            raise InputError(*faults)
        if overlays:
            from cmcvalidate.proofs.overlay import check_overlay

            step("Checking the overlay")
            reports.append(check_overlay(overlays, rules, day, readings, budget))
        report = combined(reports, rulebook.sha256)
        if auctions:
            from cmcvalidate.proofs.diff.auctions import not_replayed, replayed

            try:
                amended = load_rulebook(rules, overlays) if overlays else None
            except CmcError:
                amended = None
            if amended:
                books = rulebook, amended
                report = replayed(report, auctions, books, asked, readings, time_limit, step)
            else:
                why = "the overlay has faults" if overlays else "no draft is an overlay"
                report = not_replayed(report, auctions, why)
    deliver(report, format, output, inputs, strict, verbose=verbose)
