"""Synthetic auctions to clear: ordinary ones, and ones crowded at the price cap."""

from fractions import Fraction
from pathlib import Path
from random import Random

from benchmarks.synthetic.areas import NET_CONE, draw_constraints, draw_curve
from benchmarks.synthetic.fleet import EXISTING_CAP, NORTH, draw_fleet
from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.market import Market
from benchmarks.synthetic.plain import auction_only
from benchmarks.synthetic.scenarios import SCENARIOS
from benchmarks.synthetic.tables import ZERO, Tables, money, write

CROWDS = ("at the cap", "sterling", "within cents", "vertical curve")
"""All are inflexible there. Sterling offers at the cap convert to a fraction of a cent off it."""


def drawn(seed: int, units: int, crowd: str | None) -> Tables:
    """An auction whose areas can all be met, so far as that is plain. It has no results."""
    rng, scenario = Random(f"{crowd} {units} {seed}"), SCENARIOS["ordinary"]
    while True:
        rate = Fraction(rng.randint(8200, 9400), 10_000)
        tables = draw_fleet(rng, units, None, Fraction(1, 100))
        tables = {name: tables[name] for name in ("units", "offers")}
        settings = {"name": f"Synthetic auction {seed}", "date": scenario.day}
        tables["auction"] = [settings | {"offer_price_clearance_ratio": ZERO, "gbp_per_eur": rate}]
        tables["demand_curve"] = draw_curve(rng, tables)
        tables["constraints"] = draw_constraints(rng, tables, scenario.bounds(rng), ())
        if crowd:
            _crowd(rng, tables, crowd, rate)
        market = Market(tables)
        if not market.plainly_unsatisfiable and (not crowd or abs(market.price - EXISTING_CAP) < 1):
            return tables


def _crowd(rng: Random, tables: Tables, crowd: str, rate: Fraction) -> None:
    northern = {unit["unit"] for unit in tables["units"] if unit["area"] == NORTH}
    lowest = EXISTING_CAP * rng.uniform(0.4, 0.8)
    for offer in tables["offers"]:
        if lowest < offer["price"] <= EXISTING_CAP and offer["duration_years"] == 1:
            cents = rng.randint(0, 5) if crowd == "within cents" else 0
            offer.update(price=EXISTING_CAP - Fraction(cents, 100), flexible=False)
        if crowd == "sterling" and offer["unit"] in northern:
            offer.update(price=money(offer["price"] * rate), currency="GBP")
    if crowd == "vertical curve":
        *_, corner, _ = tables["demand_curve"]
        assert corner["price"] == NET_CONE
        corner["price"] = EXISTING_CAP // 2


def written(tables: Tables, folder: Path) -> tuple[Path, Path]:
    """The auction, and the same in the form that the plain SCIP model reads."""
    market = Market(tables)
    plain = auction_only(Synthetic(tables, market, [ZERO] * len(market.offers)))
    return write(tables, folder / "ours"), write(plain, folder / "peer")
