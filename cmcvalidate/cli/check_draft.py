"""`cmcvalidate check-draft`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cmcvalidate.cli import options
from cmcvalidate.cli.findings import FORMATS, deliver
from cmcvalidate.cli.lint import Rows
from cmcvalidate.errors import CmcError, Diagnostic, InputError, Place
from cmcvalidate.proofs.budget import DEFAULT_ROWS, DEFAULT_SECONDS, Budget

if TYPE_CHECKING:
    from cmcvalidate.rulebook.model import Rulebook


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
    write_overlay: Annotated[
        Path | None,
        typer.Option(
            "--write-overlay",
            metavar="FILE",
            help="Write the formulas that the documents change to a new YAML overlay.",
        ),
    ] = None,
    verbose: options.AllMovements = False,
    rows: Rows = DEFAULT_ROWS,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
) -> None:
    """Check a modification draft against the Code in force."""
    from cmcvalidate.cli.output import auction_files, progress, refuse_inputs, say, write_file
    from cmcvalidate.documents.readers.read import file_bytes
    from cmcvalidate.drafts.baseline import Baseline
    from cmcvalidate.drafts.check import check_document
    from cmcvalidate.drafts.overlay import overlay_text, replay_scope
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
    if write_overlay:
        _refuse_overwriting(write_overlay, output)
    overlays = [path for path in files if path.suffix.lower() in (".yaml", ".yml")]
    documents = [path for path in files if path not in overlays]
    rulebook = load_rulebook(rules)
    checked = []
    faults: list[Diagnostic] = []
    with progress() as step:
        baseline = Baseline(code_on(rulebook, day, readings if documents else None))
        for path in documents:
            step(f"Checking {path}")
            try:
                checked.append(check_document(file_bytes(path), path.as_posix(), baseline, budget))
            except CmcError as error:
                faults += error.diagnostics
        if faults:
            raise InputError(*faults)
        reports = [each.report for each in checked]
        if overlays:
            from cmcvalidate.proofs.overlay import check_overlay

            step("Checking the overlay")
            reports.append(check_overlay(overlays, rules, day, readings, budget))
        report = combined(reports, rulebook.sha256)
        changes = [change for each in checked for change in each.changes]
        text = overlay_text(changes) if changes and (auctions or write_overlay) else ""
        if auctions:
            from cmcvalidate.proofs.diff.auctions import not_replayed, replayed

            known = overlays or any(each.compared for each in checked)
            amended = _amended(rules, overlays, text) if known else "no formula was compared"
            if isinstance(amended, str):
                report = not_replayed(report, auctions, amended)
            else:
                books = rulebook, amended
                report = replayed(report, auctions, books, asked, readings, time_limit, step)
            if documents and not isinstance(amended, str):
                report = replace(report, summary=(*report.summary, replay_scope(changes)))
    if write_overlay and text:
        write_file(write_overlay, text.encode())
        say(f"Wrote {write_overlay}")
    elif write_overlay:
        say(f"No formula differs from the rulebook's, so {write_overlay} was not written.")
    deliver(report, format, output, inputs, strict, verbose=verbose)


def _refuse_overwriting(path: Path, output: Path | None) -> None:
    """An overlay is there to be finished by hand, so no existing file is replaced."""
    if path.exists() or (output and output.resolve() == path.resolve()):
        message = "This file exists." if path.exists() else "The report goes to this file."
        remedy = "Name a new file for the overlay."
        raise InputError(Diagnostic("output_exists", message, Place(path.as_posix()), remedy))


def _amended(rules: Path | None, overlays: Sequence[Path], text: str) -> "Rulebook | str":
    """The rulebook under the overlays and the documents' formulas, or why there is none."""
    from cmcvalidate.rulebook.files import RuleFile, folder_files, read_rule_file
    from cmcvalidate.rulebook.loader import read_rulebook

    drafted = [RuleFile("draft.yaml", "the draft's formulas", text)] if text else []
    amended, faults = read_rulebook(folder_files(rules), [*map(read_rule_file, overlays), *drafted])
    if faults and text:
        return f"the rulebook cannot hold the draft: {faults[0].message.rstrip('.')}"
    return "the overlay has faults" if faults else amended
