"""An independent clearing by enumeration, from an auction's plain facts, in Fractions.

It shares no code with the product. Tiny auctions are solved by trying every point of the grid.
Those of realistic size are solved by trying every set of empty, full and part-filled pairs.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product

TICK = Fraction(1, 1000)


@dataclass(frozen=True)
class Offer:
    unit: str
    pair: int
    price: Fraction
    quantity: Fraction
    flexible: bool = True
    duration: int = 1
    exempt: bool = False
    area: str | None = None


@dataclass(frozen=True)
class Constraint:
    """`minimum` and `maximum` are net quantities. Violation prices are (MW, price) steps."""

    name: str
    parent: str | None = None
    minimum: Fraction = Fraction(0)
    maximum: Fraction | None = None
    shortfall_prices: tuple = ()
    excess_prices: tuple = ()


@dataclass(frozen=True)
class Worth:
    welfare: Fraction
    unpriced_mw: Fraction
    violation_cost: Fraction

    @property
    def relaxed(self):
        """What is maximised once the areas are relaxed."""
        return -self.unpriced_mw, self.welfare - self.violation_cost


@dataclass(frozen=True)
class Outcome:
    """`best` is the auction's result; `best_relaxed` the optimum with no area enforced."""

    price: Fraction
    satisfiable: bool
    cleared: tuple
    best: Worth
    best_relaxed: Worth


@dataclass(frozen=True)
class Auction:
    """The curve is (MW, price) points. Offers at one price are scheduled by unit and pair."""

    curve: tuple
    offers: tuple
    constraints: tuple = ()
    ratio: Fraction = Fraction(0)

    @cached_property
    def lines(self):
        return list(pairwise([(Fraction(0), self.curve[0][1]), *self.curve]))

    def area_under_curve(self, total):
        area = Fraction(0)
        for (x0, y0), (x1, y1) in self.lines:
            width = min(x1, total) - x0
            if width > 0:
                area += width * y0 + (y1 - y0) / (x1 - x0) * width**2 / 2
        return area

    def wanted_at(self, price):
        """How far the curve stands at or above a price."""
        if price <= min(0, self.curve[-1][1]):
            return sum(offer.quantity for offer in self.offers)
        reach = [x1 for _, (x1, y1) in self.lines if y1 >= price]
        for (x0, y0), (x1, y1) in self.lines:
            if y0 >= price > y1:
                reach.append(x1 - (x1 - x0) * (price - y1) / (y0 - y1))
        return max(reach, default=0)

    @cached_property
    def scheduled(self):
        taken = {}
        so_far = Fraction(0)
        for offer in sorted(self.offers, key=lambda offer: (offer.price, offer.unit, offer.pair)):
            taken[offer] = min(offer.quantity, max(0, self.wanted_at(offer.price) - so_far))
            so_far += taken[offer]
        return taken

    @cached_property
    def price(self):
        return max((o.price for o in self.offers if self.scheduled[o] > 0), default=Fraction(0))

    def dear_multi_year(self, offer):
        return offer.duration > 1 and offer.price > self.price

    def barred(self, offer):
        return self.dear_multi_year(offer) and not offer.exempt

    def forced(self, offer):
        return self.scheduled[offer] if offer.price < self.ratio * self.price else 0

    @cached_property
    def cheaper_in_unit(self):
        """A pair of 0 MW holds nothing back."""
        units = {}
        for offer in self.offers:
            units.setdefault(offer.unit, []).append(offer)
        return {
            o: [other for other in units[o.unit] if other.price < o.price and other.quantity]
            for o in self.offers
        }

    def goes_first(self, offer):
        held_back = any(map(self.dear_multi_year, self.cheaper_in_unit[offer]))
        return offer.duration == 1 and not held_back

    def areas_of(self, offer):
        parents = [each.parent for each in self.constraints if each.name == offer.area]
        return tuple(name for name in (offer.area, *parents) if name)

    @cached_property
    def members(self):
        """The positions of each area's offers."""
        return {
            each.name: [at for at, o in enumerate(self.offers) if each.name in self.areas_of(o)]
            for each in self.constraints
        }

    @cached_property
    def needs_full(self):
        """For each offer, by limb, the positions that must be full before it clears anything."""
        needs = []
        for offer in self.offers:
            waits = offer.exempt and self.dear_multi_year(offer)
            around = self.members.get(offer.area, range(len(self.offers))) if waits else ()
            order = [self.offers.index(other) for other in self.cheaper_in_unit[offer]]
            needs.append(
                {"d": order, "f": [at for at in around if self.goes_first(self.offers[at])]}
            )
        return needs

    @cached_property
    def must_clear(self):
        """For each area, the positions that (e)(i)(B) asks for."""

        def asked(offer):
            return not any(map(self.barred, [offer, *self.cheaper_in_unit[offer]]))

        return {
            name: [at for at in inside if asked(self.offers[at])]
            for name, inside in self.members.items()
        }

    def worth(self, cleared):
        costs = sum(offer.price * mw for offer, mw in zip(self.offers, cleared, strict=True))
        unpriced = cost = Fraction(0)
        for each in self.constraints:
            total = sum(cleared[at] for at in self.members[each.name])
            excess = 0 if each.maximum is None else total - each.maximum
            for mw, steps in (
                (each.minimum - total, each.shortfall_prices),
                (excess, each.excess_prices),
            ):
                if mw > 0 and steps:
                    cost += violation_cost(mw, steps)
                elif mw > 0:
                    unpriced += mw
        return Worth(self.area_under_curve(sum(cleared)) - costs, unpriced, cost)

    def satisfies_areas(self, cleared, without=None):
        for each in self.constraints:
            total = sum(cleared[at] for at in self.members[each.name])
            offered = sum(self.offers[at].quantity for at in self.must_clear[each.name])
            if without == "e(i)(B)":
                offered = each.minimum
            if total < min(each.minimum, offered) and without != "e(i)":
                return False
            if each.maximum is not None and total > each.maximum and without != "e(ii)":
                return False
        return True

    def obeys_order(self, cleared, without=None):
        return all(
            cleared[at] == self.offers[at].quantity
            for mw, needs in zip(cleared, self.needs_full, strict=True)
            if mw
            for limb in needs
            if limb != without
            for at in needs[limb]
        )

    def allows(self, offer, mw, without=None):
        broken = {
            "a": not 0 <= mw <= offer.quantity or mw % TICK,
            "b": not offer.flexible and mw not in (0, offer.quantity),
            "c": mw < self.forced(offer) - TICK / 2,
            "F.8.4.3": mw and self.barred(offer),
        }
        return not any(broken[limb] for limb in broken if limb != without)


def violation_cost(mw, steps):
    """Every MW pays the cheapest price, and a surcharge for each step that it lies beyond."""
    steps = sorted(steps, key=lambda step: step[1])
    cost = mw * steps[0][1]
    for (width, price), (_, next_price) in pairwise(steps):
        mw -= width
        cost += max(mw, 0) * (next_price - price)
    return cost


def every_grid_point(auction, without):
    grids = [[n * TICK for n in range(int(o.quantity / TICK) + 1)] for o in auction.offers]
    allowed = [
        [mw for mw in grid if auction.allows(offer, mw, without)]
        for offer, grid in zip(auction.offers, grids, strict=True)
    ]
    return product(*allowed)


def every_vertex(auction, without):
    """Allocations among which an optimum must lie, whatever the size of the quantities.

    Each pair is at an end of its range or is part-filled. Some optimum has every part-filled
    pair pinned by a different total (an area's or the market's) that sits on a kink of the
    objective or, for the market, where the curve crosses that pair's price.
    """
    offers = auction.offers
    kinks = [(range(len(offers)), market_kinks(auction))]
    kinks += [
        (auction.members[each.name], area_kinks(auction, each)) for each in auction.constraints
    ]
    ends = [
        [
            mw
            for mw in {Fraction(0), *beside(auction.forced(o)), o.quantity}
            if auction.allows(o, mw, without)
        ]
        for o in offers
    ]
    seen = set(product(*ends))
    frontier = [(cleared, frozenset(), frozenset()) for cleared in seen]
    visited = set()
    while frontier:
        cleared, moved, pinned = frontier.pop()
        for zone, (inside, totals) in enumerate(kinks):
            if zone in pinned:
                continue
            total = sum(cleared[at] for at in inside)
            for at, target in product(set(inside) - moved, totals):
                mw = cleared[at] + target - total
                if 0 < mw < offers[at].quantity and auction.allows(offers[at], mw, without):
                    state = ((*cleared[:at], mw, *cleared[at + 1 :]), moved | {at}, pinned | {zone})
                    if state not in visited:
                        visited.add(state)
                        seen.add(state[0])
                        frontier.append(state)
    return sorted(seen)


def beside(mw):
    return {mw // TICK * TICK, -(-mw // TICK) * TICK}


def market_kinks(auction):
    def net(steps, sign):
        return [sign * price for _, price in steps]

    # A pair's price as the market sees it is net of the violation prices of its areas.
    by_name = {
        each.name: {
            short + over
            for short in (0, *net(each.shortfall_prices, -1))
            for over in (0, *net(each.excess_prices, 1))
        }
        for each in auction.constraints
    }
    prices = {
        offer.price + sum(changes)
        for offer in auction.offers
        if offer.flexible
        for changes in product(*(by_name[name] for name in auction.areas_of(offer)))
    }
    totals = {*(mw for mw, _ in auction.curve), *map(auction.wanted_at, prices)}
    return {tick for mw in totals for tick in beside(mw)}


def area_kinks(auction, constraint):
    totals = {sum(auction.offers[at].quantity for at in auction.must_clear[constraint.name])}
    for edge, steps, sign in (
        (constraint.minimum, constraint.shortfall_prices, -1),
        (constraint.maximum, constraint.excess_prices, 1),
    ):
        if edge is not None:
            totals.add(edge)
            for width, _ in sorted(steps, key=lambda step: step[1])[:-1]:
                edge += sign * width
                totals.add(edge)
    return {tick for mw in totals for tick in beside(mw)}


def clear(auction, candidates=every_grid_point, without=None):
    """The auction's outcome, or None if the pairs' own restrictions conflict.

    `without` names a limb to ignore, to see whether it binds.
    """
    scored = [
        (cleared, auction.worth(cleared))
        for cleared in candidates(auction, without)
        if auction.obeys_order(cleared, without)
    ]
    if not scored:
        return None
    relaxed = max(scored, key=lambda each: each[1].relaxed)
    lawful = [each for each in scored if auction.satisfies_areas(each[0], without)]
    cleared, best = max(lawful, key=lambda each: each[1].welfare, default=relaxed)
    return Outcome(auction.price, bool(lawful), cleared, best, relaxed[1])
