"""Draws a complete, lawful auction from a scenario, a size and a seed."""

from dataclasses import dataclass
from fractions import Fraction
from random import Random

from benchmarks.synthetic.allocation import allocate
from benchmarks.synthetic.areas import draw_constraints, draw_curve, draw_violation_prices, nodes
from benchmarks.synthetic.fleet import AUCTION_CAP, EXISTING_CAP, add_empty_pairs, draw_fleet
from benchmarks.synthetic.market import PRICES_FROM, Allocation, Market, Offer
from benchmarks.synthetic.publish import cumulative, publish, round_release
from benchmarks.synthetic.register import draw_register
from benchmarks.synthetic.scenarios import SCENARIOS, Scenario
from benchmarks.synthetic.tables import Tables, mw, rounded, total, unrounded

FULL_SIZE = 150
_MOST_DRAWS = 1000


@dataclass(frozen=True)
class Synthetic:
    tables: Tables
    market: Market
    allocation: Allocation
    unshared: Allocation | None = None
    """The allocation before a tie was shared out, which loses a little to rounding."""


def generate(scenario_name: str, seed: int, units: int = FULL_SIZE) -> Synthetic:
    scenario, rng = SCENARIOS[scenario_name], Random(f"{scenario_name} {seed}")
    for _ in range(_MOST_DRAWS):
        tables = _draw_inputs(rng, scenario, units, f"Synthetic {scenario_name} auction {seed}")
        market = Market(tables)
        fits = market.plainly_unsatisfiable == scenario.violated
        if scenario.shared:
            fits &= sum(each.scheduled < each.quantity for each in _tied(market)) > 1
        allocation = allocate(market) if fits else None
        if allocation and scenario.tied:
            allocation = _retied(rng, market, allocation)
        unshared = allocation if scenario.shared else None
        if allocation and scenario.shared:
            allocation = _shared(market, allocation)
        if allocation and scenario.shows(market, allocation):
            publish(tables, market, allocation, unrounded if scenario.places else rounded)
            tables["results"] = scenario.results_as(tables["results"])
            if scenario.cumulative:
                tables["offers"] = cumulative(tables["offers"])
            if scenario.places:
                round_release(tables, *scenario.places, say_so=not scenario.places_unsaid)
            return Synthetic(tables, market, allocation, unshared)
    raise ValueError(f"No {scenario_name} auction of {units} units was found. Try more units.")


def _draw_inputs(rng: Random, scenario: Scenario, units: int, name: str) -> Tables:
    rate = Fraction(rng.randint(8200, 9400), 10_000)
    step = Fraction(5000) if scenario.tied or scenario.shared else Fraction(1, 100)
    tables = draw_fleet(rng, units, rate if scenario.sterling else None, step)
    if scenario.empty_pairs:
        add_empty_pairs(rng, tables)
    tables["auction"] = [
        {
            "name": name,
            "date": scenario.day,
            "register_date": scenario.day,
            "offer_price_clearance_ratio": rng.choice(scenario.clearance_ratios),
            "auction_price_cap": AUCTION_CAP,
            "existing_capacity_price_cap": EXISTING_CAP,
            "gbp_per_eur": rate,
            "offer_quantities": "cumulative" if scenario.cumulative else "incremental",
        }
    ]
    tables["demand_curve"], tables["nodes"] = draw_curve(rng, tables), nodes()
    if scenario.shared:
        # The curve ends in a cliff, so each kilowatt lost to rounding costs many euro.
        tables["demand_curve"] = tables["demand_curve"][:2]
    closed = rng.choice(scenario.closable)
    tables["constraints"] = draw_constraints(rng, tables, scenario.bounds(rng), closed)
    if scenario.day >= PRICES_FROM:
        tables["violation_prices"] = draw_violation_prices(rng, tables["constraints"])
    return tables | draw_register(
        rng, tables["units"], scenario.day, one_factor=scenario.one_reading
    )


def _retied(rng: Random, market: Market, best: Allocation) -> Allocation | None:
    """Another lawful allocation, with MW moved between two units' pairs of one price."""
    flexible = [offer for offer in market.offers if offer.flexible]
    moves = [
        (giver, taker)
        for taker in flexible
        if best[taker.at] < taker.quantity
        for giver in flexible
        if best[giver.at] and giver.price == taker.price and giver.unit != taker.unit
    ]
    rng.shuffle(moves)
    for giver, taker in moves:
        moved, other = min(best[giver.at], taker.quantity - best[taker.at]), list(best)
        other[giver.at] -= moved
        other[taker.at] += moved
        if market.is_lawful(other):
            return other
    return None


def _tied(market: Market) -> list[Offer]:
    return [offer for offer in market.offers if offer.flexible and offer.price == market.price]


def _shared(market: Market, best: Allocation) -> Allocation | None:
    """The flexible pairs at the clearing price share pro rata, and rounding loses over €1."""
    tied = _tied(market)
    cleared, offered = total(best[each.at] for each in tied), total(each.quantity for each in tied)
    other = list(best)
    for offer in tied:
        other[offer.at] = mw(cleared * offer.quantity / offered)
    costly = market.welfare(other) < market.welfare(best) - 1
    return other if costly and market.is_lawful(other) else None
