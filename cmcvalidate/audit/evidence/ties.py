"""Finds where an equally good allocation would have had other winners.

This informs a reader and judges nothing: the Code's rules for breaking ties are not at hand.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from cmcvalidate.audit.cleared import Clearing, PairResult
from cmcvalidate.audit.evidence.known import NEGLIGIBLE_MW
from cmcvalidate.audit.evidence.rows import Rows
from cmcvalidate.exact import ZERO, Exact

MOST_SPANS = 512
"""Past this many separate sums of inflexible pairs, any sum up to the largest is allowed."""


@dataclass(frozen=True)
class Tie:
    pairs: tuple[PairResult, ...]
    """Those that won and those that lost by it; at each price, those that lost come first."""
    mw: Exact
    """What they were awarded between them."""

    @property
    def units(self) -> list[str]:
        return sorted({pair.unit for pair in self.pairs})


class _Side(NamedTuple):
    """A pair with the MW that it could give up, or could take on."""

    pair: PairResult
    mw: Exact
    whole: bool


def find_tie(rows: Rows, clearing: Clearing, *, optimal: bool) -> Tie | None:
    """In the submitted allocation, which is as good as the reference's if it is `optimal`."""
    if not clearing.submitted or clearing.submitted.cleared_mw is None:
        return None
    offers = {(row["unit"], row["pair"]): row for row in rows.of("offers")}
    inflexible = {key for key, row in offers.items() if row["flexible"] is False}
    levels: dict[tuple[Exact, bool], tuple[list[_Side], list[_Side]]] = defaultdict(
        lambda: ([], [])
    )
    for pair, spare, room in _margins(clearing.pairs):
        key = pair.unit, pair.pair
        price = pair.price if pair.welfare_price is None else pair.welfare_price
        # An exempt pair waits for ordinary ones whatever its price, so it does not tie with them.
        level = levels[price, offers[key]["exempt_pair"] is True]
        for sides, amount in zip(level, (spare, room), strict=True):
            if amount > NEGLIGIBLE_MW:
                sides.append(_Side(pair, amount, key in inflexible))
    tied = {pair for level in levels.values() for pair in _exchangeable(*level, clearing)}
    if optimal:
        # Another set of inflexible pairs with the same welfare is a tie between unequal prices.
        moved = [pair for pair in clearing.pairs if _moved(pair) > NEGLIGIBLE_MW]
        if any((p.unit, p.pair) in inflexible and 2 * _moved(p) > p.quantity for p in moved):
            tied.update(moved)
    pairs = tuple(sorted(tied, key=lambda p: (p.price, p.submitted == p.quantity, p.unit, p.pair)))
    tie = Tie(pairs, sum((pair.submitted or ZERO for pair in pairs), ZERO))
    return tie if len(tie.units) > 1 else None


def _moved(pair: PairResult) -> Exact:
    known = pair.submitted is not None and pair.reference is not None
    return abs((pair.submitted or ZERO) - (pair.reference or ZERO)) if known else ZERO


def _margins(pairs: Sequence[PairResult]) -> Iterator[tuple[PairResult, Exact, Exact]]:
    """What each pair could give up and take on, with its unit's pairs still cleared in order."""
    dearest_won: dict[str, Exact] = {}
    cheapest_left: dict[str, Exact] = {}
    for pair in sorted(pairs, key=lambda pair: pair.price):
        cleared = pair.submitted or ZERO
        if cleared > NEGLIGIBLE_MW:
            dearest_won[pair.unit] = pair.price
        if pair.quantity - cleared > NEGLIGIBLE_MW:
            cheapest_left.setdefault(pair.unit, pair.price)
    for pair in pairs:
        cleared = pair.submitted or ZERO
        gives = dearest_won.get(pair.unit) == pair.price
        takes = cheapest_left.get(pair.unit) == pair.price and not pair.barred
        if gives or takes:
            yield pair, cleared if gives else ZERO, pair.quantity - cleared if takes else ZERO


def _exchangeable(givers: list[_Side], takers: list[_Side], clearing: Clearing) -> list[PairResult]:
    """The pairs at one price between which MW could pass, within the areas' bounds."""
    if not (givers and takers):
        return []
    areas = {area.name: area for area in clearing.areas}

    def around(name: str | None) -> set[str]:
        return {name, areas[name].parent or name} if name in areas else set()

    @cache
    def slack(source: str | None, target: str | None) -> Exact | None:
        limits = []
        for name in around(source) ^ around(target):
            area, leaves = areas[name], name in around(source)
            bound = area.minimum if leaves else area.maximum
            if bound is not None and area.submitted is not None:
                limits.append(area.submitted - bound if leaves else bound - area.submitted)
        return min(limits, default=None)

    def can_pass(giver: _Side, taker: _Side) -> bool:
        # An inflexible pair may be made up by several others, each passing all that it has.
        least = min(giver.mw, taker.mw) if giver.whole or taker.whole else NEGLIGIBLE_MW
        most = slack(giver.pair.area, taker.pair.area)
        return giver.pair.unit != taker.pair.unit and (most is None or most >= least)

    while True:
        most = _largest_common(_sums(givers), _sums(takers))
        giving, taking = (
            [s for s in each if not s.whole or s.mw <= most] for each in (givers, takers)
        )
        giving = [each for each in giving if any(can_pass(each, other) for other in taking)]
        taking = [each for each in taking if any(can_pass(other, each) for other in giving)]
        if not (most and giving):
            return []
        if (len(giving), len(taking)) == (len(givers), len(takers)):
            return [side.pair for side in (*givers, *takers)]
        givers, takers = giving, taking


def _sums(sides: Sequence[_Side]) -> list[tuple[Exact, Exact]]:
    """The totals that some of the pairs could make up, as ascending spans."""
    spans = [(ZERO, sum((side.mw for side in sides if not side.whole), ZERO))]
    for size in (side.mw for side in sides if side.whole):
        merged: list[tuple[Exact, Exact]] = []
        for low, high in sorted([*spans, *((low + size, high + size) for low, high in spans)]):
            if merged and low <= merged[-1][1]:
                low, high = merged[-1][0], max(high, merged.pop()[1])
            merged.append((low, high))
        spans = merged if len(merged) <= MOST_SPANS else [(ZERO, merged[-1][1])]
    return spans


def _largest_common(one: list[tuple[Exact, Exact]], other: list[tuple[Exact, Exact]]) -> Exact:
    """Both lists start at zero, so they always meet."""
    while max(one[-1][0], other[-1][0]) > (top := min(one[-1][1], other[-1][1])):
        (one if one[-1][0] > other[-1][0] else other).pop()
    return top
