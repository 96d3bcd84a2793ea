"""Faults in how the Locational Capacity Constraints are defined, adjusted and priced."""

from fractions import Fraction
from random import Random

from benchmarks.synthetic.areas import draw_violation_prices
from benchmarks.synthetic.fleet import DUBLIN, IRELAND, NORTH, REST
from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.market import Market
from benchmarks.synthetic.tables import Row, Tables
from benchmarks.trust.fault import (
    AUCTION,
    TWO_KW,
    USUAL,
    Fault,
    Plant,
    UnsuitableError,
    Where,
    edit,
    pick,
    rerun,
)

UNNAMED = "constraints.csv, row 6"
_ADJUSTED = ("maximum-adjusted",)


def _areas(tables: Tables, *names: str) -> list[Row]:
    rows = {row["name"]: row for row in tables["constraints"]}
    return [rows[name] for name in names]


def _is_closed(row: Row) -> bool:
    return row["adjusted_maximum_mw"] is not None


def _unnamed_area(rng: Random, auction: Synthetic) -> set[str]:
    zeros = dict.fromkeys(("minimum_mw", "non_participating_mw", "awarded_mw"), 0)
    auction.tables["constraints"].append({"name": None, "level": 1, **zeros})
    return {UNNAMED}


def _no_nodes(rng: Random, auction: Synthetic) -> set[str]:
    name, tables = rng.choice((NORTH, DUBLIN, REST)), auction.tables
    tables["nodes"] = [row for row in tables["nodes"] if row["constraint"] != name]
    return {name}


def _stray_node(rng: Random, auction: Synthetic) -> set[str]:
    name = rng.choice((DUBLIN, REST))
    auction.tables["nodes"].append({"constraint": name, "node": rng.choice(("N1", "X1"))})
    return {name}


def _reprice_and_rerun(rng: Random, tables: Tables) -> None:
    tables["violation_prices"] = draw_violation_prices(rng, tables["constraints"])
    rerun(tables)


def _no_room_for_parent(rng: Random, auction: Synthetic) -> set[str]:
    """Ireland's minimum passes its parts' maximums. What it needs from the auction is the same."""
    ireland, dublin, rest = _areas(auction.tables, IRELAND, DUBLIN, REST)
    if dublin["maximum_mw"] is None:
        raise UnsuitableError
    rest["maximum_mw"] = 2 * rest["minimum_mw"]
    rise = dublin["maximum_mw"] + rest["maximum_mw"] + TWO_KW - ireland["minimum_mw"]
    for column in ("minimum_mw", "maximum_mw", "non_participating_mw"):
        if ireland[column] is not None:
            ireland[column] += rise
    _reprice_and_rerun(rng, auction.tables)
    return {IRELAND}


def _shifted(column: str, by: Fraction, where: Where) -> Plant:
    return edit("constraints", lambda row: {column: row[column] + by}, where, rerun)


def _child_needs_more(rng: Random, auction: Synthetic) -> set[str]:
    ireland, child = _areas(auction.tables, IRELAND, rng.choice((DUBLIN, REST)))
    if not _is_closed(ireland):
        raise UnsuitableError
    child["minimum_mw"] = ireland["adjusted_maximum_mw"] + child["non_participating_mw"] + TWO_KW
    rerun(auction.tables)
    return {IRELAND}


def _children_fall_short(closed: str) -> Plant:
    """One area is closed, and Ireland's parts leave it too little room."""

    def plant(rng: Random, auction: Synthetic) -> set[str]:
        ireland, dublin, rest, other = _areas(auction.tables, IRELAND, DUBLIN, REST, closed)
        if _is_closed(ireland) or not _is_closed(other):
            raise UnsuitableError
        taken = dublin["adjusted_maximum_mw" if closed == DUBLIN else "maximum_quantity_mw"]
        room = ireland["maximum_quantity_mw"] - taken
        rest["maximum_mw"] = room + rest["non_participating_mw"] - TWO_KW
        _reprice_and_rerun(rng, auction.tables)
        return {IRELAND}

    return plant


def _shared_node(rng: Random, auction: Synthetic) -> set[str]:
    auction.tables["nodes"].append({"constraint": REST, "node": "D1"})
    return {"D1"}


def _unpriced_bound(rng: Random, auction: Synthetic) -> set[str]:
    steps = auction.tables["violation_prices"]
    gone = pick(rng, steps)
    steps[:] = [s for s in steps if any(s[key] != gone[key] for key in ("constraint", "bound"))]
    return {gone["constraint"]}


def _cheap_violation(rng: Random, auction: Synthetic) -> set[str]:
    """At these prices it pays to drop an area's exempt pairs and leave it short."""
    for step in auction.tables["violation_prices"]:
        step["price"] = rng.randint(1, 5000)
    market, best = Market(auction.tables), auction.allocation
    dropped = [Fraction(0) if offer.exempt else best[offer.at] for offer in market.offers]
    if any(market.pair_breaches(dropped)) or market.worth(dropped) <= market.worth(best) + 1:
        raise UnsuitableError
    return {AUCTION}


def _at_level(level: int, *names: str) -> Plant:
    return edit("constraints", lambda row: {"level": level}, lambda row: row["name"] in names)


FAULTS = (
    Fault(
        "C.2.2.2(a)",
        "a constraint with no name",
        _unnamed_area,
        knock_on=("C.2.2.2(b)", "LCC-Information", "LCC-Information/prices"),
    ),
    Fault("C.2.2.2(b)", "an area with no nodes", _no_nodes),
    Fault(
        "C.2.2.2(c)",
        "maximum 0.002 MW under the minimum",
        edit(
            "constraints",
            lambda row: {"maximum_mw": row["minimum_mw"] - TWO_KW},
            lambda row: row["maximum_mw"],
            rerun,
        ),
    ),
    Fault(
        "C.2.2.2(c)",
        "a minimum of −0.002 MW",
        edit("constraints", lambda row: {"minimum_mw": -TWO_KW}, then=rerun),
    ),
    Fault("C.2.2.2(d)", "Level 1 with a parent", _at_level(1, DUBLIN, REST)),
    Fault("C.2.2.2(d)", "Level 3", _at_level(3, NORTH, DUBLIN, REST)),
    Fault("C.2.2.2(d)/nodes", "a node outside the parent", _stray_node),
    Fault("C.2.2.2(e)", "maximums 0.002 MW under the parent's minimum", _no_room_for_parent),
    *(
        Fault("F.4.1.1(f)", name, _shifted("awarded_mw", by, lambda row: row["awarded_mw"]))
        for name, by in (("awarded_mw + 0.002", TWO_KW), ("awarded_mw − 0.002", -TWO_KW))
    ),
    *(
        Fault(
            rule,
            f"adjusted_maximum_mw {'+' if by > 0 else '−'} 0.002",
            _shifted("adjusted_maximum_mw", by, _is_closed),
            _ADJUSTED,
            (*knock_on, "F.4.1.8D(b)", "F.4.1.8D(c)"),
        )
        for rule, by, knock_on in (
            ("F.4.1.8C", TWO_KW, ()),
            ("F.4.1.8C", -TWO_KW, ("F.4.1.8D(a)",)),
            ("F.4.1.8D(a)", -TWO_KW, ("F.4.1.8C",)),
        )
    ),
    Fault("F.4.1.8D(b)", "a part requires 0.002 MW too much", _child_needs_more, _ADJUSTED),
    *(
        Fault(
            "F.4.1.8D(c)",
            f"the parts' maximums 0.002 MW short, {name} closed",
            _children_fall_short(name),
            _ADJUSTED,
        )
        for name in (DUBLIN, NORTH)
    ),
    Fault("C.2.2.3/overlap", "a node in two Level 2 areas", _shared_node),
    Fault(
        "F.4.1.1(g)",
        "a Maximum Quantity for an area said to have none",
        edit("constraints", lambda row: {"maximum_mw": "none"}, lambda row: row["maximum_mw"]),
        knock_on=("F.8.2.1(b)(i2)", "F.8.4.2"),
    ),
    Fault(
        "F.8.2.3(ii)", "prices that make violating pay", _cheap_violation, ("exempt-pair-needed",)
    ),
    Fault("LCC-Information", "Level 2 with no parent", _at_level(2, NORTH), USUAL, ("C.2.2.2(d)",)),
    Fault("LCC-Information/prices", "a bound with no price", _unpriced_bound),
)
