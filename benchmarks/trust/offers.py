"""Offers that F.7 forbids, cleared and published as if nobody had noticed."""

from fractions import Fraction
from random import Random

from benchmarks.synthetic.fleet import AUCTION_CAP, EXISTING_CAP
from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.market import per_euro
from benchmarks.synthetic.tables import KILOWATT, Row, Tables, grouped, money, total
from benchmarks.trust.fault import (
    TWO_CENTS,
    TWO_KW,
    Fault,
    Plant,
    Where,
    edit,
    pick,
    rerun,
    subject,
)


def _pick_unit(rng: Random, tables: Tables, where: Where = bool) -> Row:
    """A unit's row, with its `pairs` and its `existing` and `new` qualified MW."""
    pairs, qualified = grouped(tables["offers"], "unit"), grouped(tables["qualification"], "cmu")
    units = [
        unit
        | {
            "pairs": pairs[unit["unit"]],
            "existing": total(row["GDRCE"] for row in qualified[unit["unit"]]),
            "new": total(row["GDRCN"] for row in qualified[unit["unit"]]),
        }
        for unit in tables["units"]
    ]
    return pick(rng, units, where)


def _sixth_pair(rng: Random, auction: Synthetic) -> set[str]:
    unit = _pick_unit(rng, auction.tables, lambda unit: unit["pairs"][-1]["quantity_mw"] > 1)
    last = unit["pairs"][-1]
    for number in range(len(unit["pairs"]) + 1, 7):
        last["quantity_mw"] -= KILOWATT
        auction.tables["offers"].append(last | {"pair": number, "quantity_mw": KILOWATT})
    rerun(auction.tables)
    return {unit["unit"]}


def _over_cap(cap: int | None, where: Where) -> Plant:
    """Price a unit's dearest pair just over `cap`, or over the unit's own."""

    def plant(rng: Random, auction: Synthetic) -> set[str]:
        unit = _pick_unit(rng, auction.tables, where)
        last = unit["pairs"][-1]
        limit: Fraction = (cap or unit["price_cap"]) * per_euro(auction.tables["auction"][0], last)
        last["price"] = money(limit) + TWO_CENTS
        rerun(auction.tables)
        return {subject("offers", last)}

    return plant


def _over_qualified(rng: Random, auction: Synthetic) -> set[str]:
    unit = _pick_unit(rng, auction.tables)
    offered = total(pair["quantity_mw"] for pair in unit["pairs"])
    unit["pairs"][-1]["quantity_mw"] += unit["existing"] + unit["new"] - offered + TWO_KW
    rerun(auction.tables)
    return {unit["unit"]}


def _never_offered(rng: Random, auction: Synthetic) -> set[str]:
    tables = auction.tables
    unit = pick(rng, tables["units"])
    tables["offers"] = [pair for pair in tables["offers"] if pair["unit"] != unit["unit"]]
    rerun(tables)
    tables["results"].append({"unit": unit["unit"], "cleared_mw": TWO_KW})
    return {unit["unit"]}


def _offers_lost(rng: Random, auction: Synthetic) -> set[str]:
    """The auction was lawful, but one winner's offers did not reach the Monitor."""
    tables = auction.tables
    name = pick(rng, tables["results"], lambda row: row["cleared_mw"])["unit"]
    tables["offers"] = [pair for pair in tables["offers"] if pair["unit"] != name]
    return {name}


def _sold_twice(rng: Random, auction: Synthetic) -> set[str]:
    """Each unit offers all that it does not already hold."""
    unit = _pick_unit(rng, auction.tables, lambda unit: unit["previously_awarded_mw"])
    unit["pairs"][-1]["quantity_mw"] += TWO_KW
    rerun(auction.tables)
    return {unit["unit"]}


def _never_qualified(rng: Random, auction: Synthetic) -> set[str]:
    tables = auction.tables
    name = pick(rng, tables["results"], lambda row: row["cleared_mw"])["unit"]
    tables["qualification"] = [row for row in tables["qualification"] if row["cmu"] != name]
    tables["generators"] = [row for row in tables["generators"] if row["unit"] != name]
    return {name}


def _lasting(years: int) -> Plant:
    return edit("offers", lambda row: {"duration_years": years}, then=rerun)


FAULTS = (
    Fault("F.7/pairs", "a sixth pair", _sixth_pair),
    Fault(
        "F.7/price-cap",
        "0.02 over the Auction Price Cap",
        _over_cap(AUCTION_CAP, lambda unit: not unit["existing"]),
    ),
    Fault(
        "F.7/price-cap",
        "0.02 over the unit's own cap",
        _over_cap(None, lambda unit: unit["price_cap"]),
    ),
    Fault(
        "F.7/existing-cap",
        "0.02 over the Existing Capacity Price Cap",
        _over_cap(EXISTING_CAP, lambda unit: not unit["new"] and not unit["price_cap"]),
    ),
    Fault("F.7/duration", "offered for 0 years", _lasting(0)),
    Fault("F.7/duration", "offered for 11 years", _lasting(11)),
    Fault(
        "F.7/qualified",
        "0.002 MW more than qualified",
        _over_qualified,
        knock_on=("F.7/awarded-twice",),
    ),
    Fault("F.7/offered", "a winner's offers are missing", _offers_lost),
    Fault("F.7/awarded-twice", "0.002 MW of an earlier award offered again", _sold_twice),
    Fault("F.7/never-qualified", "a winner that never qualified", _never_qualified),
    Fault(
        "F.7/offered",
        "0.002 MW cleared with no offer",
        _never_offered,
        knock_on=("F.8.4.4(e)(ii)",),
    ),
)
