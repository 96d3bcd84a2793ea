"""The auction's arithmetic in plain Fractions: price, lawfulness and worth of an allocation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise

from benchmarks.synthetic.tables import ZERO, Row, Tables, total

MAXIMUMS_FROM, PRICES_FROM = date(2022, 9, 30), date(2023, 10, 2)

Allocation = Sequence[Fraction]
"""The MW cleared from each row of the offers."""
Steps = list[tuple[Fraction, Fraction]]
"""Quantities, each with its price."""


@dataclass(eq=False)
class Offer:
    at: int
    unit: str
    number: int
    price: Fraction
    """In euro."""
    quantity: Fraction
    flexible: bool
    years: int
    areas: tuple[str, ...]
    scheduled: Fraction = ZERO
    forced: Fraction = ZERO
    barred: bool = False
    exempt: bool = False
    available: bool = True
    goes_first: bool = False

    @property
    def subject(self) -> str:
        return f"{self.unit} pair {self.number}"


@dataclass
class Area:
    name: str
    parent: str | None
    floor: Fraction
    ceiling: Fraction | None
    shortfall_steps: Steps
    excess_steps: Steps
    offers: list[Offer]

    @property
    def attainable(self) -> Fraction:
        """The floor, or all that can clear if that is less."""
        return min(self.floor, total(offer.quantity for offer in self.offers if offer.available))

    def cleared(self, allocation: Allocation) -> Fraction:
        return total(allocation[offer.at] for offer in self.offers)


def areas_of(tables: Tables) -> dict[str, tuple[str, ...]]:
    """For each unit, its own area and then that area's parent."""
    parents = {row["name"]: row["parent"] for row in tables["constraints"]}
    return {
        row["unit"]: tuple(filter(None, (row["area"], parents.get(row["area"]))))
        for row in tables["units"]
    }


class Market:
    def __init__(self, tables: Tables) -> None:
        settings, homes = tables["auction"][0], areas_of(tables)
        points = [
            (Fraction(p["quantity_mw"]), Fraction(p["price"])) for p in tables["demand_curve"]
        ]
        self.curve = [(ZERO, points[0][1]), *points]
        self.offers = [
            Offer(
                at,
                row["unit"],
                int(row["pair"]),
                Fraction(row["price"]) / per_euro(settings, row),
                Fraction(row["quantity_mw"]),
                row["flexible"],
                int(row["duration_years"]),
                homes[row["unit"]],
            )
            for at, row in enumerate(tables["offers"])
        ]
        self.by_unit: dict[str, list[Offer]] = defaultdict(list)
        for offer in self.offers:
            self.by_unit[offer.unit].append(offer)
        self.price = self._schedule()
        self._classify(tables["offers"], settings["offer_price_clearance_ratio"])
        self.areas = {row["name"]: self._area(tables, row) for row in tables["constraints"]}

    def _demand(self, price: Fraction) -> Fraction:
        """The most MW at which the curve stands at or above a price."""
        for (x0, y0), (x1, y1) in reversed(list(pairwise(self.curve))):
            if y1 >= price:
                return x1
            if y0 >= price:
                return x0 + (x1 - x0) * (y0 - price) / (y0 - y1)
        return ZERO

    def _schedule(self) -> Fraction:
        price = taken = ZERO
        for offer in sorted(self.offers, key=lambda offer: offer.price):
            room = self._demand(offer.price) - taken
            if room <= 0:
                break
            offer.scheduled = min(offer.quantity, room)
            price, taken = offer.price if offer.scheduled else price, taken + offer.scheduled
        return price

    def _classify(self, rows: list[Row], ratio: Fraction) -> None:
        for offer, row in zip(self.offers, rows, strict=True):
            if offer.quantity and offer.years > 1 and offer.price > self.price:
                offer.exempt, offer.barred = row["exempt"], not row["exempt"]
            if offer.price < ratio * self.price:
                offer.forced = offer.scheduled
        for offer in self.offers:
            ahead = [offer, *self.cheaper(offer)]
            offer.available = not any(other.barred for other in ahead)
            offer.goes_first = offer.years == 1 and not any(o.barred or o.exempt for o in ahead)

    def _area(self, tables: Tables, row: Row) -> Area:
        day, name = tables["auction"][0]["date"], row["name"]
        prices = tables.get("violation_prices", []) if day >= PRICES_FROM else []
        shortfall, excess = (
            [
                (Fraction(step["quantity_mw"]), Fraction(step["price"]))
                for step in sorted(prices, key=lambda step: step["price"])
                if (step["constraint"], step["bound"]) == (name, bound)
            ]
            for bound in ("required", "maximum")
        )
        maximum = row.get("adjusted_maximum_mw")
        if maximum is None and row["maximum_mw"] is not None:
            maximum = row["maximum_mw"] - row["non_participating_mw"]
        capped = maximum is not None and day >= MAXIMUMS_FROM
        return Area(
            name,
            row["parent"],
            max(ZERO, row["minimum_mw"] - row["non_participating_mw"] - row["awarded_mw"]),
            max(ZERO, maximum - row["awarded_mw"]) if capped else None,
            shortfall,
            excess,
            [offer for offer in self.offers if name in offer.areas],
        )

    def cheaper(self, offer: Offer) -> list[Offer]:
        return [other for other in self.by_unit[offer.unit] if other.price < offer.price]

    def waited_on(self, offer: Offer) -> list[Offer]:
        rivals = self.areas[offer.areas[0]].offers if offer.areas else self.offers
        return [other for other in rivals if other.goes_first]

    def pair_breaches(self, allocation: Allocation) -> Iterator[tuple[str, str]]:
        """The paragraph and subject of each breach of F.8.4.3, or of F.8.4.4 apart from (e)."""

        def unfilled(offers: list[Offer]) -> bool:
            return any(allocation[each.at] < each.quantity for each in offers)

        for offer, cleared in zip(self.offers, allocation, strict=True):
            breached = {
                "F.8.4.3": offer.barred and cleared > 0,
                "F.8.4.4(a)": offer.flexible and not 0 <= cleared <= offer.quantity,
                "F.8.4.4(b)": not offer.flexible and cleared not in (0, offer.quantity),
                "F.8.4.4(c)": offer.forced > 0 and cleared < offer.forced,
                "F.8.4.4(d)": cleared > 0 and unfilled(self.cheaper(offer)),
                "F.8.4.4(f)": offer.exempt and cleared > 0 and unfilled(self.waited_on(offer)),
            }
            yield from ((limb, offer.subject) for limb, broken in breached.items() if broken)

    def area_breaches(self, allocation: Allocation) -> Iterator[tuple[str, str]]:
        for area in self.areas.values():
            cleared = area.cleared(allocation)
            if cleared < area.attainable:
                yield "F.8.4.4(e)(i)", area.name
            if area.ceiling is not None and cleared > area.ceiling:
                yield "F.8.4.4(e)(ii)", area.name

    @property
    def plainly_unsatisfiable(self) -> bool:
        """Whether some area, or its children together, must clear more than its ceiling."""
        for area in self.areas.values():
            children = (each for each in self.areas.values() if each.parent == area.name)
            needed = max(area.attainable, total(child.attainable for child in children))
            if area.ceiling is not None and needed > area.ceiling:
                return True
        return False

    def is_lawful(self, allocation: Allocation) -> bool:
        """An area may be violated only where no allocation can meet them all."""
        if any(self.pair_breaches(allocation)):
            return False
        return self.plainly_unsatisfiable or not any(self.area_breaches(allocation))

    def welfare(self, allocation: Allocation) -> Fraction:
        cleared, worth = total(allocation), ZERO
        for (x0, y0), (x1, y1) in pairwise(self.curve):
            if (width := min(x1, cleared) - x0) > 0:
                worth += width * (y0 + (y1 - y0) * width / (x1 - x0) / 2)
        return worth - total(offer.price * allocation[offer.at] for offer in self.offers)

    def violations(self, allocation: Allocation) -> tuple[Fraction, Fraction]:
        """The MW violated on bounds that have no price, and the cost of the rest."""
        unpriced = cost = ZERO
        for area in self.areas.values():
            cleared = area.cleared(allocation)
            excess = ZERO if area.ceiling is None else cleared - area.ceiling
            for size, steps in (
                (area.floor - cleared, area.shortfall_steps),
                (excess, area.excess_steps),
            ):
                if size > 0 and steps:
                    cost += _stepped_cost(size, steps)
                elif size > 0:
                    unpriced += size
        return unpriced, cost

    def worth(self, allocation: Allocation) -> Fraction:
        """Welfare less violation cost."""
        return self.welfare(allocation) - self.violations(allocation)[1]


def per_euro(settings: Row, row: Row) -> Fraction:
    return Fraction(settings["gbp_per_eur"] if row.get("currency") == "GBP" else 1)


def _stepped_cost(size: Fraction, steps: Steps) -> Fraction:
    cost = ZERO
    for width, price in steps[:-1]:
        cost, size = cost + min(size, width) * price, max(ZERO, size - width)
    return cost + size * steps[-1][1]
