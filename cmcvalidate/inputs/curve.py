"""Puts the demand curve's points in order, and checks that they make a curve."""

from itertools import pairwise
from typing import Any

from cmcvalidate.exact import decimal_text
from cmcvalidate.inputs.log import Log
from cmcvalidate.inputs.model import InputTable, Record


def _point(record: Record) -> tuple[Any, Any]:
    return record.cells["quantity_mw"], record.cells["price"]


def order_curve(curve: InputTable, log: Log) -> None:
    if not curve.records:
        remedy = "Add its points, or remove the table."
        log.error("bad_curve", "The demand curve has no point.", curve.place, remedy)
    gaps = [(r, c) for r in curve.records for c in ("quantity_mw", "price") if c not in r.cells]
    for record, column in gaps:
        log.error("bad_curve", f"This point has no {column}.", record.origin(column), "Fill it in.")
    if gaps:
        return
    curve.records.sort(key=lambda record: (_point(record)[0], -_point(record)[1]))
    for before, after in pairwise(curve.records):
        if _point(after)[1] > _point(before)[1]:
            low, high = (
                f"{decimal_text(price)} at {decimal_text(quantity)} MW"
                for quantity, price in (_point(before), _point(after))
            )
            message = f"The price rises from {low} (row {before.place.row}) to {high}."
            remedy = "Correct the point: a demand curve's price never rises with its quantity."
            log.error("bad_curve", message, after.origin("price"), remedy)
