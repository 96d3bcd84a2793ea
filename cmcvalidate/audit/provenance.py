"""What was read, and which Code was applied to it."""

from collections.abc import Mapping
from datetime import date

from cmcvalidate.audit.result import Provenance, TableRead
from cmcvalidate.inputs.model import Auction
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.in_force import Code, code_on
from cmcvalidate.rulebook.model import Rulebook
from cmcvalidate.version import __version__


def auction_date(auction: Auction) -> date | None:
    day = auction.tables[AUCTION].records[0].cells.get("date")
    return day if isinstance(day, date) else None


def code_for(
    auction: Auction,
    rulebook: Rulebook,
    as_of: date | None = None,
    readings: Mapping[str, str] | None = None,
) -> Code:
    """The Code in force on `as_of`, or else on the auction's date, or else today."""
    return code_on(rulebook, as_of or auction_date(auction) or date.today(), readings)


def provenance(auction: Auction, code: Code) -> Provenance:
    versions = sorted(
        (code.version(key) for key in code.provisions), key=lambda v: v.start or date.min
    )
    tables = (table for table in auction.tables.values() if not table.implied)
    return Provenance(
        auction_name=str(auction.tables[AUCTION].records[0].cells.get("name", "Unnamed auction")),
        auction_date=auction_date(auction),
        as_of=code.day,
        tool_version=__version__,
        rulebook_sha256=code.rulebook.sha256,
        modifications=tuple(
            dict.fromkeys(each.modification for each in versions if each.modification)
        ),
        newest_modification=code.rulebook.newest_modification,
        readings=tuple(sorted(code.chosen.items())),
        files=auction.files,
        tables=tuple(TableRead(table.name, table.place, len(table.records)) for table in tables),
        notices=auction.notices,
    )
