"""Fills in every figure that an auction's publisher would, rounded as they would round it."""

from collections.abc import Iterable

from benchmarks.synthetic.market import (
    MAXIMUMS_FROM,
    PRICES_FROM,
    Allocation,
    Market,
    areas_of,
    per_euro,
)
from benchmarks.synthetic.qualification import publish_qualification
from benchmarks.synthetic.register import publish_register
from benchmarks.synthetic.tables import ZERO, Rounding, Row, Tables, grouped, money, rounded, total

_QUANTITIES = {
    "results": ("cleared_mw",),
    "qualification": ("GDRCN",),
    "delivery": ("derated_commissioned_mw", "commissioned_capacity_mw", "terminated_mw"),
    "constraints": (
        "required_quantity_mw",
        "maximum_quantity_mw",
        "qualified_total_mw",
        "total_shortfall_mw",
        "qualified_existing_mw",
        "existing_shortfall_mw",
        "net_required_mw",
        "net_maximum_mw",
    ),
}
_PRICES = {
    "results": ("awarded_price",),
    "auction": ("auction_clearing_price", "auction_clearing_price_gbp"),
}


def publish(tables: Tables, market: Market, allocation: Allocation, to: Rounding = rounded) -> None:
    publish_qualification(tables, to)
    publish_register(tables, to)
    _publish_constraints(tables, market)
    publish_results(tables, market, allocation, to)


def _publish_constraints(tables: Tables, market: Market) -> None:
    homes = areas_of(tables)
    for row in tables["constraints"]:
        inside = [each for each in tables["qualification"] if row["name"] in homes[each["cmu"]]]
        existing = total(each["GDRCE"] for each in inside)
        qualified = existing + total(each["GDRCN"] for each in inside)
        required = row["minimum_mw"] - row["non_participating_mw"]
        capped = row["maximum_mw"] is not None and tables["auction"][0]["date"] >= MAXIMUMS_FROM
        row.update(
            required_quantity_mw=required,
            maximum_quantity_mw=row["maximum_mw"] - row["non_participating_mw"] if capped else None,
            qualified_total_mw=qualified,
            total_shortfall_mw=max(ZERO, required - qualified),
            qualified_existing_mw=existing,
            existing_shortfall_mw=max(ZERO, required - existing),
            net_required_mw=market.areas[row["name"]].floor,
            net_maximum_mw=market.areas[row["name"]].ceiling,
        )


def publish_results(
    tables: Tables, market: Market, allocation: Allocation, to: Rounding = rounded
) -> None:
    """One row for every pair, and the auction's own figures."""
    settings = tables["auction"][0]
    settings["auction_clearing_price"] = to(market.price, 2)
    settings["auction_clearing_price_gbp"] = to(market.price * settings["gbp_per_eur"], 2)
    if settings["date"] >= PRICES_FROM:
        charged = market.plainly_unsatisfiable
        settings["violation_cost"] = money(market.violations(allocation)[1] if charged else ZERO)
    tables["results"] = []
    for offer, row, cleared in zip(market.offers, tables["offers"], allocation, strict=True):
        paid = max(offer.price, market.price) * per_euro(settings, row)
        tables["results"].append(
            {
                "unit": offer.unit,
                "pair": offer.number,
                "cleared_mw": cleared,
                "awarded_price": to(paid, 2) if cleared > 0 else None,
                "currency": row["currency"],
                "duration_years": offer.years if cleared > 0 else None,
            }
        )


def round_release(tables: Tables, mw_places: int, price_places: int, *, say_so: bool) -> None:
    """Round each exact quantity and price to fewer places than usual, as a press release does."""
    for kind, places in ((_QUANTITIES, mw_places), (_PRICES, price_places)):
        for table, columns in kind.items():
            for row in tables[table]:
                row.update({c: rounded(row[c], places) for c in columns if row[c] is not None})
    if say_so:
        tables["auction"][0]["published_places"] = f"{{mw: {mw_places}, price: {price_places}}}"


def winners_only(results: list[Row]) -> list[Row]:
    return [row for row in results if row["cleared_mw"]]


def per_unit(results: list[Row]) -> list[Row]:
    """One row for a unit, unless its awards differ in price or duration."""
    merged = []
    for rows in grouped(results, "unit").values():
        won = winners_only(rows) or rows[:1]
        if len({(row["awarded_price"], row["duration_years"]) for row in won}) > 1:
            merged += rows
        else:
            merged.append(
                won[0] | {"pair": None, "cleared_mw": total(r["cleared_mw"] for r in won)}
            )
    return merged


def cumulative(offers: list[Row]) -> list[Row]:
    """The same offers with each unit's running total. Its pairs stand in price order."""
    return [
        row | {"quantity_mw": total(each["quantity_mw"] for each in rows[:count])}
        for rows in grouped(offers, "unit").values()
        for count, row in enumerate(rows, 1)
    ]


def withhold(tables: Tables, names: Iterable[str]) -> None:
    """Take out tables, and columns named as `table.column`."""
    for name in names:
        table, _, column = name.partition(".")
        if not column:
            del tables[table]
        for row in tables.get(table, ()):
            del row[column]
