"""The kinds of auction that are generated, each with a test that it is what it claims to be."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from random import Random

from benchmarks.synthetic.areas import Bounds
from benchmarks.synthetic.fleet import DUBLIN, IRELAND, NORTH, REST
from benchmarks.synthetic.market import Allocation, Market, Offer
from benchmarks.synthetic.publish import per_unit, winners_only
from benchmarks.synthetic.tables import Row


def _usual(rng: Random) -> Bounds:
    dublin = rng.uniform(0.85, 1.05)
    return {
        NORTH: (rng.uniform(0.8, 1.05), None),
        IRELAND: (rng.uniform(0.8, 0.95), rng.choice((None, 1.3))),
        DUBLIN: (dublin, dublin * 1.05),
        REST: (rng.uniform(0.8, 1.05), None),
    }


def _short(rng: Random) -> Bounds:
    return {**_usual(rng), rng.choice((NORTH, DUBLIN)): (rng.uniform(1.6, 2.4), None)}


def _tight(rng: Random) -> Bounds:
    return {**_usual(rng), rng.choice((NORTH, DUBLIN)): (rng.uniform(1.02, 1.15), None)}


def _capped(rng: Random) -> Bounds:
    capped = {rng.choice((NORTH, DUBLIN)): (0.5, rng.uniform(0.55, 0.8))}
    return {**_usual(rng), IRELAND: (0.7, None), **capped}


def _loose(rng: Random) -> Bounds:
    return {**_usual(rng), IRELAND: (0.3, 1.3)}


def _slack(rng: Random) -> Bounds:
    return dict.fromkeys((NORTH, IRELAND, DUBLIN, REST), (rng.uniform(0.2, 0.5), None))


def _conflicting(rng: Random) -> Bounds:
    """Ireland's maximum is below what its two parts need."""
    return {**_usual(rng), IRELAND: (0.6, rng.uniform(0.75, 0.9))}


def _falls_short(market: Market, allocation: Allocation) -> bool:
    return any(area.cleared(allocation) < area.floor for area in market.areas.values())


def _clears_exempt(market: Market, allocation: Allocation) -> bool:
    return any(offer.exempt and allocation[offer.at] for offer in market.offers)


def _maximum_binds(market: Market, allocation: Allocation) -> bool:
    """Some area's ceiling is below what the price-setting schedule gave it."""
    return any(
        area.ceiling is not None and area.ceiling < sum(o.scheduled for o in area.offers)
        for area in market.areas.values()
    )


def behind_empty_pair(market: Market, offer: Offer) -> bool:
    """Whether a pair of 0 MW, which F.8.4.3 would bar, stands ahead of it."""
    return any(not each.quantity and each.price > market.price for each in market.cheaper(offer))


def _needs_pair_behind_empty(market: Market, allocation: Allocation) -> bool:
    short = (area for area in market.areas.values() if area.cleared(allocation) < area.floor)
    return any(behind_empty_pair(market, offer) for area in short for offer in area.offers)


def _forces_pairs(market: Market, allocation: Allocation) -> bool:
    return any(offer.forced for offer in market.offers)


@dataclass(frozen=True)
class Scenario:
    name: str
    bounds: Callable[[Random], Bounds] = _usual
    shows: Callable[[Market, Allocation], bool] = lambda market, allocation: True
    """Auctions are drawn until one shows this."""
    day: date = date(2024, 11, 28)
    violated: bool = False
    """No allocation meets every area."""
    tied: bool = False
    """Prices are coarse, and the submission is another allocation of the same welfare."""
    shared: bool = False
    """Prices are coarse, and tied pairs share what clears at their price, each share rounded."""
    empty_pairs: bool = False
    places: tuple[int, int] | None = None
    """The decimal places to which published quantities and prices are rounded."""
    places_unsaid: bool = False
    """The release does not say so, so its figures can be neither passed nor accused."""
    closable: tuple[tuple[str, ...], ...] = ((),)
    """The areas of one of these are closed by an adjusted maximum."""
    clearance_ratios: tuple[Fraction, ...] = (Fraction(0),)
    sterling: bool = False
    cumulative: bool = False
    one_reading: bool = False
    """No verdict depends on a reading."""
    results_as: Callable[[list[Row]], list[Row]] = list


SCENARIOS = {
    scenario.name: scenario
    for scenario in (
        Scenario("ordinary"),
        Scenario("price-ties", tied=True),
        Scenario("tie-shares", _slack, shared=True),
        Scenario("empty-pairs", _short, _needs_pair_behind_empty, empty_pairs=True),
        Scenario("rounded-release", sterling=True, places=(2, 0)),
        Scenario("rounded-unsaid", sterling=True, places=(2, 0), places_unsaid=True),
        Scenario("area-short", _short, _falls_short),
        Scenario("exempt-pair-needed", _tight, _clears_exempt),
        Scenario("maximum-binds", _capped, _maximum_binds),
        Scenario(
            "maximum-adjusted", _loose, closable=((NORTH,), (DUBLIN,), (IRELAND, DUBLIN, REST))
        ),
        Scenario("violation-priced", _conflicting, violated=True),
        Scenario("violation-unpriced", _conflicting, day=date(2023, 3, 23), violated=True),
        # The tables hold a maximum that would bind, which the Code of that day does not know.
        Scenario("before-maximums", _capped, day=date(2022, 3, 24)),
        Scenario("sterling", sterling=True),
        Scenario(
            "clearance-ratio",
            shows=_forces_pairs,
            clearance_ratios=(Fraction(1, 2), Fraction(3, 4), Fraction(1)),
        ),
        Scenario("cumulative-offers", cumulative=True),
        Scenario("results-per-unit", results_as=per_unit),
        Scenario("winners-only", results_as=winners_only),
        Scenario(
            "full-size",
            shows=lambda market, allocation: not _clears_exempt(market, allocation),
            clearance_ratios=(Fraction(1, 2),),
            sterling=True,
            one_reading=True,
        ),
    )
}
