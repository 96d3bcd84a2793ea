"""Draws the units, what they qualified and what they offer, in the mix of a T-4 auction."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from random import Random

from benchmarks.synthetic.qualification import draw_generator_unit, publish_qualification
from benchmarks.synthetic.tables import KILOWATT, ZERO, Row, Tables, grouped, money, mw, total

NORTH, IRELAND, DUBLIN, REST = "Northern Ireland", "Ireland", "Greater Dublin", "Rest of Ireland"
AUCTION_CAP, EXISTING_CAP, OWN_CAP = 138_450, 46_150, 75_000
STORAGE = "Other Storage"


@dataclass(frozen=True)
class Kind:
    technology: str
    share: int
    """Per cent of the units."""
    sizes: tuple[int, int]
    rating: str = "firm"
    new: bool = False
    flexible: float = 0.55
    """The chance that a unit's pairs are flexible."""


KINDS = (
    Kind("Gas Turbine", 15, (60, 450)),
    Kind("Steam Turbine", 4, (60, 300)),
    Kind("Hydro", 12, (3, 40)),
    Kind("Wind", 18, (2, 35), "variable"),
    Kind("Aggregated Generator", 6, (8, 50), "aggregated"),
    Kind("Demand Side Unit", 28, (1, 40), flexible=0.78),
    Kind("Gas Turbine", 11, (40, 250), new=True, flexible=0.25),
    Kind(STORAGE, 6, (12, 110), new=True, flexible=0.25),
)


def draw_fleet(rng: Random, count: int, rate: Fraction | None, price_step: Fraction) -> Tables:
    """With a `rate`, Northern Ireland offers in sterling. A coarse `price_step` makes ties."""
    tables: Tables = {"units": [], "offers": [], "qualification": [], "generators": []}
    kinds = rng.choices(KINDS, [kind.share for kind in KINDS], k=count)
    for number, kind in enumerate(kinds):
        _add_unit(rng, tables, number, kind)
    publish_qualification(tables)
    qualified = grouped(tables["qualification"], "cmu")
    for number, (unit, kind) in enumerate(zip(tables["units"], kinds, strict=True)):
        capacity = total(row["GDRCE"] + row["GDRCN"] for row in qualified[unit["unit"]])
        if number % 10 == 3:
            unit["previously_awarded_mw"] = mw(capacity * rng.uniform(0.2, 0.6))
        offers = _draw_offers(rng, unit, kind, capacity - unit["previously_awarded_mw"], price_step)
        for offer in offers if rate and unit["area"] == NORTH else ():
            offer.update(price=money(offer["price"] * rate), currency="GBP")
        tables["offers"] += offers
    return tables


def add_empty_pairs(rng: Random, tables: Tables) -> None:
    """Some new units offer for one year, behind a ten-year pair of 0 MW that is not exempt."""
    for pairs in grouped(tables["offers"], "unit").values():
        if pairs[0]["duration_years"] > 1 and len(pairs) < 5 and rng.random() < 0.5:
            empty = {"pair": len(pairs) + 1, "price": pairs[0]["price"] - 1, "quantity_mw": ZERO}
            tables["offers"].append(pairs[0] | empty | {"exempt": False})
            for pair in pairs:
                pair.update(duration_years=1, exempt=False)


def _add_unit(rng: Random, tables: Tables, number: int, kind: Kind) -> None:
    name = f"{'DSU' if kind.technology == 'Demand Side Unit' else 'GU'}_{900000 + number}"
    areas = (NORTH, DUBLIN, REST)
    tables["units"].append(
        {
            "unit": name,
            "name": f"Synthetic {kind.technology} {number}",
            "technology": kind.technology,
            "area": areas[number] if number < 3 else rng.choices(areas, (1, 1, 2))[0],
            "price_cap": OWN_CAP if not kind.new and rng.random() < 0.05 else None,
            "previously_awarded_mw": ZERO,
        }
    )
    size = rng.uniform(*kind.sizes)
    existing = Fraction(0 if kind.new else rng.choice((70, 90, 100, 100, 100)), 100)
    combined = kind.rating == "variable" and rng.random() < 0.2
    parts = [f"{name}A", f"{name}B"] if combined else [name]
    for part in parts:
        row, members = draw_generator_unit(
            rng, part, name, size / len(parts), existing, kind.rating
        )
        tables["qualification"].append(row)
        tables["generators"] += members


def _draw_offers(
    rng: Random, unit: Row, kind: Kind, capacity: Fraction, step: Fraction
) -> list[Row]:
    kilowatts = int(capacity / KILOWATT)
    count = min(kilowatts, rng.choices((1, 2, 3, 4, 5), (49, 24, 14, 7, 6))[0])
    cuts = [0, *sorted(rng.sample(range(1, kilowatts), count - 1)), kilowatts]
    low, cap = (40_000, AUCTION_CAP) if kind.new else (0, unit["price_cap"] or EXISTING_CAP)
    # About one existing pair in seven is offered at its cap.
    high = cap if kind.new else cap * 1.17
    prices = sorted(min(cap, int(rng.uniform(low, high) / step) * step) for _ in range(count))
    flexible, exempt = rng.random() < kind.flexible, kind.new and rng.random() < 0.58
    return [
        {
            "unit": unit["unit"],
            "pair": number,
            "price": Fraction(price),
            "currency": "EUR",
            "quantity_mw": (end - start) * KILOWATT,
            "flexible": flexible != (rng.random() < 0.1),
            # A few new units mix durations, so that a one-year pair can sit behind a barred one.
            "duration_years": 10 if kind.new and rng.random() < 0.95 else 1,
            "exempt": exempt,
        }
        for number, (price, (start, end)) in enumerate(zip(prices, pairwise(cuts), strict=True), 1)
    ]
