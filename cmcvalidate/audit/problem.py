"""Builds the clearing's problem from the rulebook's values."""

from collections.abc import Sequence
from typing import Any

from cmcvalidate.audit.tables import AuctionWorld
from cmcvalidate.clearing.model import MARKET, Area, Pair, Problem, Step
from cmcvalidate.exact import ZERO
from cmcvalidate.language.values import NONE, Need, Unknown
from cmcvalidate.rulebook.rows import LazyRow


class Reader:
    """Reads values, noting those that are unknown so that all can be named at once."""

    def __init__(self, world: AuctionWorld) -> None:
        self.world = world
        self.unknowns: list[Unknown] = []

    def rows(self, table: str) -> Sequence[LazyRow]:
        rows = self.world.table(table)
        if isinstance(rows, Unknown):
            self.unknowns.append(rows)
            return ()
        return rows

    def value(self, row: LazyRow, name: str, otherwise: Any = None) -> Any:
        """The value; `otherwise` if no rule in force gives one, or if it is unknown."""
        value = row[name]
        if type(value) is Unknown:
            self.unknowns.append(value)
            return otherwise
        return otherwise if value is NONE else value

    def needed(self, row: LazyRow, name: str) -> Any:
        if row[name] is NONE:
            self.unknowns.append(Unknown(Need(f"a rule in force that gives {name}")))
        return self.value(row, name, ZERO)

    def curve(self) -> tuple[Step, ...]:
        points = self.rows("demand_curve")
        return tuple(
            Step(self.needed(p, "curve_mw"), self.needed(p, "curve_price")) for p in points
        )

    def offers(self) -> list[Step]:
        return [
            Step(self.needed(p, "quantity"), self.needed(p, "price")) for p in self.rows("offers")
        ]


def build_problem(world: AuctionWorld) -> Problem | Unknown:
    """The pairs are in the order of the offers' rows."""
    read = Reader(world)
    curve, offers = read.curve(), read.offers()
    constraints = world.rows.get("constraints")
    # A table of no constraints settles every unit's area; units with no area need no such table.
    homes = (
        {}
        if constraints == []
        else {unit["unit"]: _home(read, unit) for unit in read.rows("units")}
    )
    if constraints is None and (any(homes.values()) or read.unknowns):
        read.rows("constraints")
    areas = tuple(_area(read, row) for row in constraints or () if row["name"] is not NONE)
    names = {area.name for area in areas}
    pairs = tuple(
        _pair(read, row, offer, homes.get(row["unit"], ()), names)
        for row, offer in zip(read.rows("offers"), offers, strict=True)
    )
    outer = {home[1] for home in homes.values() if len(home) == 2}
    if any(row["name"] in outer and row["parent"] is not NONE for row in constraints or ()):
        read.unknowns.append(Unknown(Need("constraints that nest in two levels")))
    return Unknown.merged(read.unknowns) if read.unknowns else Problem(curve, pairs, areas)


def _home(read: Reader, unit: LazyRow) -> tuple[str, ...]:
    return tuple(filter(None, (read.value(unit, "area"), read.value(unit, "outer_area"))))


def _pair(read: Reader, row: LazyRow, offer: Step, home: tuple[str, ...], areas: set[str]) -> Pair:
    waits_on = read.value(row, "waits_on")
    return Pair(
        unit=row["unit"],
        number=int(row["pair"]),
        price=offer.price,
        quantity=offer.quantity,
        rank=read.value(row, "rank", ZERO),
        areas=home,
        all_or_nothing=read.value(row, "all_or_nothing", False),
        forced=read.value(row, "forced_mw", ZERO),
        barred=read.value(row, "barred", False),
        goes_first=read.value(row, "goes_first", False),
        waits_on=waits_on if waits_on is None or waits_on in areas else MARKET,
    )


def _area(read: Reader, row: LazyRow) -> Area:
    steps: dict[str, list[Step]] = {"required": [], "maximum": []}
    for step in row["steps"] if "violation_prices" in read.world.rows else ():
        if (price := read.value(step, "charged_price")) is not None:
            steps[read.value(step, "bound", "required")].append(
                Step(read.needed(step, "step_mw"), price)
            )
    floor, ceiling = read.value(row, "area_floor"), read.value(row, "area_ceiling")
    return Area(row["name"], floor, ceiling, tuple(steps["required"]), tuple(steps["maximum"]))
