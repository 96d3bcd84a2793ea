"""Seeded synthetic auctions: tiny and small ones for enumeration, and full-size ones."""

import random
from dataclasses import replace
from fractions import Fraction

from tests.clearing.brute_force import TICK, Auction, Constraint, Offer

PARENTS = {"North": None, "South": None, "City": "South", "Country": "South"}


def tiny_auction(seed, awkward=False):
    """Up to seven pairs of 0.001 to 0.006 MW against a steep curve, for `every_grid_point`.

    `awkward` adds what clean files would not hold: negative and sterling prices, pairs of 0 MW,
    equal prices within a unit, and curve points and violation steps off the grid.
    """
    rng = random.Random(seed)
    return _auction(rng, rng.randint(2, 7), lambda: rng.randint(1, 6) * TICK, 4, awkward)


def small_auction(seed, awkward=False):
    """Up to six pairs of up to 1,500 MW, with bounds a tick from their sums, for `every_vertex`."""
    rng = random.Random(seed)

    def quantity():
        return rng.randint(1, rng.choice([3, 20_000, 400_000, 400_000, 1_500_000])) * TICK

    return _auction(rng, rng.randint(2, 6), quantity, 3, awkward)


def lopsided_auction(seed, awkward=False):
    """Pairs of 0.001 MW beside pairs of up to 100,000 MW: beyond a solver's tolerances."""
    rng = random.Random(seed)

    def quantity():
        return rng.randint(1, rng.choice([3, 3, 10**5, 10**8, 10**8])) * TICK

    return _auction(rng, rng.randint(2, 6), quantity, 3, awkward)


def crowded_auction(seed, awkward=False):
    """Nine to eleven inflexible pairs at or within cents of one price, for `every_vertex`."""
    rng, offers = random.Random(seed), []
    largest = rng.choice([12, 400, 300_000])
    near = [0, 0, 0, Fraction(1, 919), Fraction(1, 919), Fraction(rng.randint(-300, 300), 100)]
    for at in range(rng.randint(9, 11)):
        price = 46_150 + (rng.choice([*near, rng.randint(-9_000, 9_000)]) if awkward else 0)
        shares = offers and rng.random() < 0.25
        unit = offers[-1].unit if shares else f"GU_{at}"
        area = offers[-1].area if shares else rng.choice([None, *PARENTS])
        mw, flexible = rng.randint(1, largest) * TICK, at == 0 and rng.random() < 0.5
        price += rng.choice([-20_000, 300, 0]) * flexible
        offers.append(Offer(unit, at, Fraction(price), mw, flexible, area=area))
    middle = rng.randint(1, int(sum(offer.quantity for offer in offers) / TICK)) * TICK
    end = middle + rng.choice([0, 0, largest, 5 * largest]) * TICK
    curve = ((middle, Fraction(92_300)), (end, Fraction(0)))
    auction = Auction(curve, tuple(offers), _unbounded())
    areas = [
        _bounded(rng, auction, each, seed % 3 // 2, False) if rng.random() < 0.4 else each
        for each in auction.constraints
    ]
    return replace(auction, constraints=tuple(areas))


def _auction(rng, pairs, quantity, most_flexible, awkward):
    offers = []
    while len(offers) < pairs:
        unit, area = f"GU_{len(offers)}", rng.choice([None, *PARENTS, "City", "City"])
        prices = [_price(rng, awkward) for _ in range(min(rng.randint(1, 3), pairs - len(offers)))]
        for number, price in enumerate(sorted(prices if awkward else set(prices)), 1):
            flexible = rng.random() < 0.5 and sum(o.flexible for o in offers) < most_flexible
            duration = rng.choice([1, 1, 10])
            exempt = duration > 1 and rng.random() < 0.7
            mw = Fraction(0) if awkward and rng.random() < 0.06 else quantity()
            offers.append(Offer(unit, number, price, mw, flexible, duration, exempt, area))
    ratio = Fraction(rng.choice([0, 0, 50, 90, 100]), 100)
    auction = Auction(_curve(rng, offers, awkward), tuple(offers), _unbounded(), ratio)
    priced = rng.choice([0, 0.5, 1, 1])
    bounded = [_bounded(rng, auction, each, priced, awkward) for each in auction.constraints]
    return replace(auction, constraints=tuple(bounded))


def _unbounded():
    return tuple(Constraint(name, parent) for name, parent in PARENTS.items())


def _price(rng, awkward):
    price = rng.choice(
        [Fraction(rng.randint(0, 16_000_000), 100), Fraction(rng.randint(0, 8) * 20_000)]
    )
    if awkward:
        return rng.choice([price, price, price / Fraction("0.919"), -price / 4, Fraction(60_000)])
    return price


def _curve(rng, offers, awkward):
    ticks = max(2, int(sum(offer.quantity for offer in offers) / TICK))
    parts = 7 if awkward else 1
    count = rng.randint(1 if awkward else 2, 4)
    quantities = sorted(rng.randint(1, ticks * parts) * TICK / parts for _ in range(count))
    prices = sorted((Fraction(rng.randint(2, 15) * 10_000) for _ in range(count)), reverse=True)
    if count > 2 and rng.random() < 0.5:
        quantities[1] = quantities[0]
    if count > 1 and rng.random() < 0.7:
        prices[-1] = Fraction(0)
    return tuple(zip(quantities, prices, strict=True))


def _bounded(rng, auction, constraint, priced, awkward):
    sizes = [auction.offers[at].quantity for at in auction.members[constraint.name]]

    def bound():
        near_a_sum = sum(mw for mw in sizes if rng.random() < 0.6) + rng.randint(-1, 1) * TICK
        anywhere = rng.randint(0, int(sum(sizes) / TICK) + 1) * TICK
        return max(Fraction(0), rng.choice([near_a_sum, anywhere]))

    def steps():
        if rng.random() >= priced:
            return ()
        scale = rng.choice([1_000, 1_000_000, 1_000_000])
        extra = TICK / 3 if awkward else 0
        return tuple(
            (bound() / 2 // TICK * TICK + TICK + extra, Fraction(rng.randint(1, 100) * scale))
            for _ in range(rng.randint(1, 2))
        )

    minimum, maximum = sorted([bound(), bound()])
    if rng.random() < 0.5:
        minimum, maximum = rng.choice([Fraction(0), maximum]), None
    elif rng.random() < 0.3:
        minimum = Fraction(0)
    excess = () if maximum is None else steps()
    return Constraint(constraint.name, constraint.parent, minimum, maximum, steps(), excess)
