"""Draws the demand curve and the four Locational Capacity Constraints around a fleet."""

from collections.abc import Mapping
from fractions import Fraction
from random import Random

from benchmarks.synthetic.fleet import AUCTION_CAP, DUBLIN, IRELAND, NORTH, REST
from benchmarks.synthetic.tables import Row, Tables, mw, total

Bounds = Mapping[str, tuple[float, float | None]]
"""Each area's net minimum and maximum, as shares of the one-year capacity offered there."""

NET_CONE = 92_300
_PARENTS = {NORTH: None, IRELAND: None, DUBLIN: IRELAND, REST: IRELAND}
_NODES = {NORTH: ("N1", "N2", "N3"), DUBLIN: ("D1", "D2"), REST: ("R1", "R2", "R3", "R4")}


def _one_year_mw(tables: Tables, units: list[Row]) -> Fraction:
    names = {unit["unit"] for unit in units}
    offers = (row for row in tables["offers"] if row["unit"] in names)
    return total(row["quantity_mw"] for row in offers if row["duration_years"] == 1)


def draw_curve(rng: Random, tables: Tables) -> list[Row]:
    """Flat at the cap up to the requirement, down to the cost of new entry, then sloping to 0."""
    needed = round(_one_year_mw(tables, tables["units"]) * rng.uniform(0.85, 1.0))
    points = (0, AUCTION_CAP), (needed, AUCTION_CAP), (needed, NET_CONE), (round(needed * 1.15), 0)
    return [{"quantity_mw": quantity, "price": price} for quantity, price in points]


def draw_constraints(
    rng: Random, tables: Tables, bounds: Bounds, closed: tuple[str, ...]
) -> list[Row]:
    """The areas in `closed` need nothing more, and have their maximum adjusted under F.4.1.8C."""
    rows = []
    for name, parent in _PARENTS.items():
        units = [u for u in tables["units"] if name in (u["area"], _PARENTS[u["area"]])]
        supply = _one_year_mw(tables, units)
        awarded = total(unit["previously_awarded_mw"] for unit in units)
        absent = mw(supply * rng.uniform(0, 0.04))
        least, most = bounds[name]
        minimum = int(absent + awarded + (0 if name in closed else supply * least))
        rows.append(
            {
                "name": name,
                "level": 2 if parent else 1,
                "parent": parent,
                "minimum_mw": minimum,
                "maximum_mw": None if most is None else int(absent + awarded + supply * most) + 1,
                "non_participating_mw": absent,
                "awarded_mw": awarded,
                "adjusted_maximum_mw": awarded if name in closed else None,
            }
        )
    return rows


def nodes() -> list[Row]:
    """The two Level 2 areas cover all of Ireland's nodes."""
    listed = {**_NODES, IRELAND: _NODES[DUBLIN] + _NODES[REST]}
    return [{"constraint": name, "node": node} for name in _PARENTS for node in listed[name]]


def draw_violation_prices(rng: Random, constraints: list[Row]) -> list[Row]:
    steps = []
    for row in constraints:
        price = rng.randint(20, 60) * 1_000_000
        listed = [("required", 20, price), ("required", 5000, 2 * price)]
        if row["maximum_mw"] is not None or row["adjusted_maximum_mw"] is not None:
            listed.append(("maximum", 5000, rng.randint(40, 130) * 1_000_000))
        steps += [
            {"constraint": row["name"], "bound": bound, "quantity_mw": size, "price": charge}
            for bound, size, charge in listed
        ]
    return steps
