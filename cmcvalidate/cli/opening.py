"""Opens the rulebook and the auction that a command was pointed at."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from cmcvalidate.audit.provenance import code_for
from cmcvalidate.cli.options import parsed_day, parsed_readings
from cmcvalidate.inputs.load import load_auction
from cmcvalidate.inputs.model import Auction
from cmcvalidate.resources import PACKAGED_RULES
from cmcvalidate.rulebook.in_force import Code, code_on
from cmcvalidate.rulebook.loader import load_rulebook


@dataclass(frozen=True)
class Opened:
    auction: Auction
    code: Code
    inputs: tuple[Path, ...]
    """What must not be overwritten."""


def open_code(
    rules: Path | None, overlays: list[Path] | None, as_of: str | None, readings: list[str] | None
) -> tuple[Code, tuple[Path, ...]]:
    """The Code in force, and the paths that must not be overwritten."""
    day, chosen = parsed_day(as_of) or date.today(), parsed_readings(readings)
    code = code_on(load_rulebook(rules, overlays or ()), day, chosen)
    return code, (rules or PACKAGED_RULES, *(overlays or ()))


def open_auction(
    path: Path,
    rules: Path | None,
    overlays: list[Path] | None,
    as_of: str | None,
    readings: list[str] | None,
    without: tuple[str, ...] = (),
) -> Opened:
    day, chosen = parsed_day(as_of), parsed_readings(readings)
    rulebook = load_rulebook(rules, overlays or ())
    auction = load_auction(path, rulebook.glossary, without)
    folder = path if path.is_dir() else path.parent
    files = (folder / file.name for file in auction.files)
    inputs = (*files, rules or PACKAGED_RULES, *(overlays or ()))
    return Opened(auction, code_for(auction, rulebook, day, chosen), inputs)
