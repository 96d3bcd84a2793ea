"""Wrong allocations. `Market` picks a change that breaks the one rule and no other."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice
from random import Random

from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.market import Allocation, Offer
from benchmarks.synthetic.publish import publish_results
from benchmarks.synthetic.scenarios import behind_empty_pair
from benchmarks.synthetic.tables import ZERO
from benchmarks.trust.fault import AUCTION, TWO_KW, USUAL, Fault, UnsuitableError

Change = dict[Offer, Fraction]
Changes = Callable[[Random, Synthetic], Iterator[Change]]
Eligible = Callable[[Offer, Fraction], object]
"""Whether a pair, with the MW that it cleared, is worth trying."""

_MOST_TRIES = 40
_TIE = 1
"""The euro within which two allocations are equally good."""
_EXEMPT = ("exempt-pair-needed",)
_VIOLATED = ("violation-priced", "violation-unpriced")


def _shuffled(rng: Random, auction: Synthetic, where: Eligible) -> list[Offer]:
    offers = [each for each in auction.market.offers if where(each, auction.allocation[each.at])]
    return rng.sample(offers, len(offers))


def _one(where: Eligible, change: Callable[[Offer, Fraction], Fraction]) -> Changes:
    return lambda rng, auction: (
        {offer: change(offer, auction.allocation[offer.at])}
        for offer in _shuffled(rng, auction, where)
    )


def _more(where: Eligible) -> Changes:
    return _one(where, lambda offer, cleared: cleared + TWO_KW)


def _less(where: Eligible) -> Changes:
    return _one(where, lambda offer, cleared: cleared - TWO_KW)


def _whole(where: Eligible) -> Changes:
    return _one(where, lambda offer, cleared: offer.quantity)


def _dropped(where: Eligible) -> Changes:
    return _one(where, lambda offer, cleared: ZERO)


def _swapped(alike: Callable[[Offer, Offer], object]) -> Changes:
    """A winner clears nothing, and a loser takes its place."""

    def changes(rng: Random, auction: Synthetic) -> Iterator[Change]:
        winners = _shuffled(rng, auction, _won)
        for loser in _shuffled(rng, auction, lambda offer, cleared: not cleared):
            if rivals := [winner for winner in winners if alike(winner, loser)]:
                yield {rng.choice(rivals): ZERO, loser: loser.quantity}

    return changes


def _dropped_behind_empty(rng: Random, auction: Synthetic) -> Iterator[Change]:
    """Every pair that stands behind one unit's pair of 0 MW."""
    market = auction.market
    for offer in _shuffled(rng, auction, lambda each, _: behind_empty_pair(market, each)):
        yield dict.fromkeys(market.by_unit[offer.unit], ZERO)


def _won(offer: Offer, cleared: Fraction) -> bool:
    return cleared > 0


def _flexible_winner(offer: Offer, cleared: Fraction) -> bool:
    return offer.flexible and cleared > 0


def _flexible_loser(offer: Offer, cleared: Fraction) -> bool:
    return offer.flexible and offer.available and cleared < offer.quantity


def _breaches(auction: Synthetic, allocation: Allocation) -> set[tuple[str, str]]:
    """Every rule and subject that a changed allocation breaks, given that the auction's is best."""
    market, best = auction.market, auction.allocation
    found = set(market.pair_breaches(allocation))
    if not market.plainly_unsatisfiable:
        found.update(market.area_breaches(allocation))
    if found:
        return found
    if not market.plainly_unsatisfiable:
        inferior = market.welfare(allocation) < market.welfare(best) - _TIE
        return {("F.8.4.2", AUCTION)} if inferior else set()
    (unpriced, cost), (fewest, least) = market.violations(allocation), market.violations(best)
    inferior = market.worth(allocation) < market.worth(best) - _TIE
    if unpriced > fewest or (inferior and cost > least):
        return {("F.8.2.3(iii)", AUCTION)}
    return {("F.8.4.2", AUCTION)} if inferior else set()


def _fault(rule: str, name: str, changes: Changes, scenarios: tuple[str, ...] = USUAL) -> Fault:
    def plant(rng: Random, auction: Synthetic) -> set[str]:
        market = auction.market
        for change in islice(changes(rng, auction), _MOST_TRIES):
            allocation = [change.get(each, auction.allocation[each.at]) for each in market.offers]
            found = _breaches(auction, allocation)
            if {broken for broken, _ in found} == {rule}:
                publish_results(auction.tables, market, allocation)
                return {culprit for _, culprit in found}
        raise UnsuitableError

    return Fault(rule, name, plant, scenarios, ("F.8.4.2",) if rule == "F.8.2.3(iii)" else ())


def _same_area(winner: Offer, loser: Offer) -> bool:
    return winner.areas == loser.areas and winner.unit != loser.unit


FAULTS = (
    _fault("F.8.2.3(iii)", "0.002 MW more violation", _more(_flexible_loser), _VIOLATED),
    _fault("F.8.2.3(iii)", "a needed winner dropped", _dropped(_won), _VIOLATED),
    _fault("F.8.4.2", "lawful, but 0.002 MW less", _less(_flexible_winner), USUAL + _VIOLATED),
    _fault("F.8.4.2", "lawful, but 0.002 MW more", _more(_flexible_loser)),
    _fault("F.8.4.2", "lawful, but winners swapped", _swapped(_same_area), USUAL + _VIOLATED),
    _fault("F.8.4.3", "a barred pair clears", _whole(lambda offer, _: offer.barred)),
    _fault("F.8.4.3", "a barred pair clears 0.002 MW", _more(lambda o, _: o.barred and o.flexible)),
    _fault("F.8.4.4(a)", "0.002 MW more than offered", _more(_flexible_winner)),
    _fault("F.8.4.4(a)", "−0.002 MW cleared", _less(lambda o, cleared: o.flexible and not cleared)),
    _fault("F.8.4.4(b)", "inflexible, 0.002 MW more", _more(lambda offer, _: not offer.flexible)),
    _fault("F.8.4.4(b)", "inflexible, 0.002 MW less", _less(lambda offer, _: not offer.flexible)),
    *(
        _fault("F.8.4.4(c)", name, change(lambda offer, _: offer.forced), ("clearance-ratio",))
        for name, change in (
            ("a cheap pair 0.002 MW short", _less),
            ("a cheap pair dropped", _dropped),
        )
    ),
    _fault("F.8.4.4(d)", "a cheaper pair 0.002 MW short", _less(_flexible_winner)),
    _fault("F.8.4.4(d)", "a unit's pairs swapped", _swapped(lambda a, b: a.unit == b.unit)),
    _fault("F.8.4.4(e)(i)", "an area 0.002 MW short", _less(_flexible_winner), USUAL + _EXEMPT),
    _fault(
        "F.8.4.4(e)(i)", "winners swapped between areas", _swapped(lambda a, b: a.areas != b.areas)
    ),
    _fault("F.8.4.4(e)(i)", "held back by a pair of 0 MW", _dropped_behind_empty, ("empty-pairs",)),
    _fault(
        "F.8.4.4(e)(ii)",
        "an area 0.002 MW over",
        _more(_flexible_loser),
        ("maximum-binds", "maximum-adjusted"),
    ),
    _fault(
        "F.8.4.4(e)(ii)", "one winner too many", _whole(lambda _, won: not won), ("maximum-binds",)
    ),
    _fault("F.8.4.4(f)", "an exempt pair clears early", _whole(lambda offer, _: offer.exempt)),
    _fault("F.8.4.4(f)", "a one-year pair 0.002 MW short", _less(_flexible_winner), _EXEMPT),
)
