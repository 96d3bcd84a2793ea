"""Synthetic full-size auctions: a fixture's units drawn afresh, and hard variants of them."""

import random
from dataclasses import replace
from fractions import Fraction

from tests.clearing.brute_force import TICK
from tests.clearing.problems import load_case

PRICES = ((Fraction(20), Fraction(50_000_000)), (Fraction(5000), Fraction(100_000_000)))


def redrawn(name, seed):
    """The case with its units drawn with replacement, each at a new size and price level."""
    rng, case = random.Random(seed), load_case(name)
    units = {}
    for offer in case.offers:
        units.setdefault(offer.unit, []).append(offer)
    offers = []
    for number, pairs in enumerate(rng.choices(list(units.values()), k=len(units))):
        size, level = (Fraction(rng.randint(800, 1200), 1000) for _ in range(2))
        if any(offer.price == 46_150 for offer in pairs):  # the cap, where many offers tie
            level = 1
        for offer in pairs:
            price, quantity = round(offer.price * level, 2), round(offer.quantity * size, 3)
            offers.append(replace(offer, unit=f"GU_{number}", price=price, quantity=quantity))
    return replace(case, offers=tuple(offers))


def with_area(auction, name, **changes):
    areas = (
        replace(each, **changes) if each.name == name else each for each in auction.constraints
    )
    return replace(auction, constraints=tuple(areas))


def short_of_a_floor(auction):
    return with_area(auction, "Northern Ireland", minimum=Fraction(10**6))


def needing_exempt_pairs(auction):
    """Northern Ireland's minimum lies midway between its other pairs and all of them."""
    offers = [auction.offers[at] for at in auction.must_clear["Northern Ireland"]]
    waiting = sum(o.quantity for o in offers if auction.dear_multi_year(o))
    minimum = sum(o.quantity for o in offers) - waiting / 2 // TICK * TICK
    return with_area(auction, "Northern Ireland", minimum=minimum)


def unsatisfiable(auction):
    """Ireland's maximum is below what its two parts require."""
    parts = sum(each.minimum for each in auction.constraints if each.parent == "Ireland")
    return with_area(auction, "Ireland", minimum=Fraction(0), maximum=round(parts * 8 / 10, 3))


def unsatisfiable_with_prices(auction):
    auction = unsatisfiable(auction)
    for each in auction.constraints:
        auction = with_area(auction, each.name, shortfall_prices=PRICES, excess_prices=PRICES)
    return auction


def at_one_price(auction):
    return replace(
        auction, offers=tuple(replace(o, price=Fraction(46_150)) for o in auction.offers)
    )


VARIANTS = (
    short_of_a_floor,
    needing_exempt_pairs,
    unsatisfiable,
    unsatisfiable_with_prices,
    at_one_price,
)
