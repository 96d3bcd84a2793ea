"""Exact deductions that settle the variables far from the margin.

At a fill's shadow prices, any allocation is worth the fill's value less a loss for each variable
and each zone that it moves. No loss is negative, so an allocation that beats the best one known
cannot afford a move that loses the whole gap between the two.
"""

from collections.abc import Iterable, Iterator
from typing import Final

from cmcvalidate.clearing.algebra.terms import Range
from cmcvalidate.clearing.exact.box import Box
from cmcvalidate.clearing.exact.fill import Filled, fill
from cmcvalidate.exact import ZERO, Exact

Node = tuple[Box, Filled]
Margins = dict[int, Exact]
"""What each loose variable gains on a tick at its zone's price, cheapest first."""

_WORTH_REPEATING: Final = Exact(9, 10)
"""Another pass follows one that leaves less than this share of the variables loose."""


def presolved(box: Box, filled: Filled, to_beat: Exact) -> Node | None:
    """A smaller box with the same optimum, if that exceeds `to_beat`; None if it cannot."""
    while (gap := filled.value - to_beat) > 0:
        margins = margins_of(box, filled)
        ranges = list(_unaffordable(box, margins, gap))
        ranges += _outbid(box, margins, gap) if box.goal.is_plain else ()
        if not ranges:
            return box, filled
        smaller = box.narrowed(ranges)
        if smaller is None or (refilled := fill(smaller)) is None or refilled.value <= to_beat:
            return None
        if len(smaller.loose) >= _WORTH_REPEATING * len(box.loose):
            return smaller, refilled
        box, filled = smaller, refilled
    return None


def margins_of(box: Box, filled: Filled) -> Margins:
    prices, homes, costs = filled.prices, box.goal.nesting.homes, box.goal.costs
    return {at: prices[homes[at]] - costs[at] for at in box.loose}


def _unaffordable(box: Box, margins: Margins, gap: Exact) -> Iterator[Range]:
    """Fix each variable that loses the gap on one tick, and each gate with one side left."""
    low, high = box.low, box.high
    for at, margin in margins.items():
        if abs(margin) >= gap:
            yield (at, high[at], high[at]) if margin > 0 else (at, low[at], low[at])
    for number in box.undecided:
        affordable = []
        for side in box.gates.all[number]:
            lost = ZERO
            for at, least, most in side:
                if least > low[at] and (margin := margins.get(at, ZERO)) < 0:
                    lost -= margin * (least - low[at])
                elif most < high[at] and (margin := margins.get(at, ZERO)) > 0:
                    lost += margin * (high[at] - most)
            if lost < gap:
                affordable.append(side)
        if len(affordable) == 1:
            yield from affordable[0]


def _outbid(box: Box, margins: Margins, gap: Exact) -> Iterator[Range]:
    """Settle variables that no gate holds, by exchange within a zone.

    If those that are free to rise cannot all be full up to some cost, then no optimum uses a
    dearer one that is free to fall: swapping a tick would gain. Likewise the other way.
    """
    low, high = box.low, box.high
    ranges = [each for number in box.undecided for side in box.gates.all[number] for each in side]
    held_up = {at for at, least, _ in ranges if least > low[at]}
    held_down = {at for at, _, most in ranges if most < high[at]}

    def exhausted_at(moves: Iterable[tuple[Exact, int]]) -> Exact | None:
        lost = ZERO
        for loss, at in moves:
            if loss > 0:
                lost += loss * (high[at] - low[at])
                if lost >= gap:
                    return loss
        return None

    for loose in box.goal.nesting.by_zone(margins):
        can_rise = [at for at in loose if at not in held_down]
        can_fall = [at for at in reversed(loose) if at not in held_up]
        if above := exhausted_at((-margins[at], at) for at in can_rise):
            yield from ((at, low[at], low[at]) for at in can_fall if -margins[at] > above)
        if below := exhausted_at((margins[at], at) for at in can_fall):
            yield from ((at, high[at], high[at]) for at in can_rise if margins[at] > below)
