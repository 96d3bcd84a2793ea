"""Looks through the ignored columns for whatever could change the meaning of the others."""

import re

from cmcvalidate.inputs.files.grid import Stored
from cmcvalidate.inputs.layout.meaning import claims
from cmcvalidate.inputs.layout.meaning.claims import NOTHING, claim_of
from cmcvalidate.inputs.layout.meaning.remarks import only_units
from cmcvalidate.inputs.layout.raw import RawTable, Spare
from cmcvalidate.inputs.log import Log, as_setting, listed, quoted
from cmcvalidate.inputs.model import Record
from cmcvalidate.inputs.values.currencies import CURRENCY
from cmcvalidate.inputs.words import key, pattern, words

_STERLING = pattern(r"£|gbp|\b(?:stg|sterling|pounds)\b", re.IGNORECASE)
_VOID = frozenset({"withdrawn", "rejected", "cancelled", "superseded", "void", "unsuccessful"})
_STANDING = frozenset({"successful", "accepted", "valid", "active", "live", "include", "included"})
_OCCASIONS = frozenset({"auction", "years", "run", "round", "version", "scenario", "revision"})
_SCALED = frozenset({"w", "kw", "gw", "thousands", "millions", "cents", "usd", "cumulative"})


def names_an_occasion(heading: str) -> bool:
    """Whether a column may tell one auction or Capacity Year from another."""
    parts = set(words(heading))
    about = {"capacity", "delivery", "name", "id", "type", "no", "number", "date", "reference"}
    return bool(parts & _OCCASIONS) and parts <= _OCCASIONS | about


def rows_setting(table: str, heading: str, value: str = "VALUE") -> str:
    return f"add to auction.yaml: {as_setting(f'rows.{table}.{heading}', value)}"


def check_spare(raw: RawTable, records: list[Record], unsaid: set[int], log: Log) -> None:
    """`unsaid` holds the ids of the records with a price whose currency nothing gives."""
    for spare in raw.spare:
        values = set(spare.texts) - {""}
        _check_sterling(raw, spare, records, unsaid, log)
        heading = quoted(spare.heading)
        against = _VOID | {"no", "n", "false"} if key(spare.heading) in _STANDING else _VOID
        if names_an_occasion(spare.heading) and len(values) > 1:
            message = f"The rows differ in {heading}, and all of them were read."
            remedy = f"To keep only some, {rows_setting(raw.name, spare.heading)}"
            log.warn("mixed_rows", message, spare.place, remedy)
        elif void := [n for n, text in enumerate(spare.texts) if text.casefold() in against]:
            rows = listed(raw.rows[n].row for n in void)
            message = f"Rows were read although {heading} may rule them out: {rows}."
            remedy = f"To keep only the others, {rows_setting(raw.name, spare.heading)}"
            log.warn("mixed_rows", message, spare.place, remedy)
        elif all(map(only_units, values)) and (
            scales := NOTHING.union(*map(claim_of, values)) & _SCALED
        ):
            message = f"{heading} says {claims.shown(scales)}, but not of which column."
            remedy = "Put the unit in that column's heading or cells, and delete this one."
            log.error("unclear_unit", message, spare.place, remedy)


def _check_sterling(
    raw: RawTable, spare: Spare, records: list[Record], unsaid: set[int], log: Log
) -> None:
    headed = "gbp" in claim_of(spare.heading)
    rows = [
        n
        for n, text in enumerate(spare.texts)
        if text
        and records[n].cells.get(CURRENCY) != "GBP"
        and (headed or _STERLING.search(text.shown.signs if isinstance(text, Stored) else text))
    ]
    if not rows:
        return
    message = f"The column {quoted(spare.heading)} was ignored, but shows sterling"
    message += f" (at {listed(raw.rows[n].row for n in rows)})."
    if any(id(records[n]) in unsaid and words(spare.texts[n]) == ("gbp",) for n in rows):
        remedy = (
            f"If it is the prices' currency, add to auction.yaml: columns.{raw.name}.currency: "
            f"{quoted(spare.heading)}. If they are all in euro, put (€) in their heading."
        )
        log.error("ignored_sterling", message, spare.place, remedy)
    else:
        remedy = "Check that the prices which were read are in euro, or are marked as sterling."
        log.warn("ignored_sterling", message, spare.place, remedy)
