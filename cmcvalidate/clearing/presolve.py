"""Exact deductions that settle the pairs far from the margin before the solver starts.

At a fill's shadow prices, any allocation is worth the fill's value less a loss for each pair
and each zone that it moves. No loss is negative, so an allocation that beats the best one known
cannot afford a move that loses the whole gap between the two.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import Final

from cmcvalidate.clearing.box import Box, Range
from cmcvalidate.clearing.fill import Filled, fill, outer_price
from cmcvalidate.clearing.goals import Goal
from cmcvalidate.exact import ZERO, Exact

Margins = dict[int, Exact]
"""What each loose pair gains on a tick at its zone's price, in merit order."""

_WORTH_REPEATING: Final = Exact(9, 10)
"""Another pass follows one that leaves less than this share of the pairs loose."""


def presolved(goal: Goal, box: Box, to_beat: Exact | None) -> Box | None:
    """A smaller box with the same optimum, if that exceeds `to_beat`; None if it cannot."""
    while smaller := _tightened(goal, box, to_beat):
        if len(smaller.loose()) >= _WORTH_REPEATING * len(box.loose()):
            break
        box = smaller
    return smaller


def can_beat(filled: Filled | None, to_beat: Exact | None) -> bool:
    """Whether a fill leaves room for an allocation worth more than `to_beat`."""
    return filled is not None and (to_beat is None or filled.value > to_beat)


def _tightened(goal: Goal, box: Box, to_beat: Exact | None) -> Box | None:
    filled = fill(goal, box)
    if filled is None or not can_beat(filled, to_beat):
        return None
    undecided = box.undecided()
    ranges = list(_probed(goal, box, undecided, to_beat))
    if to_beat is not None:
        homes = goal.nesting.homes
        margins = {at: filled.prices[homes[at]] - goal.costs[at] for at in box.loose()}
        gap = filled.value - to_beat
        ranges += _unaffordable(box, undecided, margins, gap)
        ranges += _outbid(goal, box, undecided, margins, gap)
    return box.narrowed(ranges)


def windows(goal: Goal, box: Box, filled: Filled, to_beat: Exact | None) -> list[tuple[int, int]]:
    """For each zone, the least and most that an allocation worth over `to_beat` can total."""
    lows, highs = goal.nesting.totals(box.low), goal.nesting.totals(box.high)
    found = []
    for number, zone in enumerate(goal.zones):
        least, most = max(zone.least, lows[number]), min(zone.most, highs[number])
        if to_beat is not None:
            gap = filled.value - to_beat
            least, most = (_reach(goal, filled, number, end, gap) for end in (least, most))
        found.append((least, most))
    return found


def _reach(goal: Goal, filled: Filled, number: int, end: int, gap: Exact) -> int:
    """How far towards `end` a zone's total can move before it loses the gap."""
    zone, start = goal.zones[number], filled.totals[number]
    premium = filled.prices[number] - outer_price(goal, filled.prices, number)
    step = 1 if end > start else -1

    def too_far(total: int) -> bool:
        return zone.worth(start) - zone.worth(total) + premium * (total - start) >= gap

    return start + step * bisect_left(range(start + step, end + step, step), True, key=too_far)


def _probed(goal: Goal, box: Box, undecided: list[int], to_beat: Exact | None) -> Iterator[Range]:
    """Try each waiting gate both ways. They are few, and move the prices too far to estimate."""
    for gate in box.stack.waiting:
        for is_open in (True, False) if gate in undecided else ():
            if not can_beat(fill(goal, box.decided({gate: is_open})), to_beat):
                yield from box.side(gate, not is_open)


def _unaffordable(box: Box, undecided: list[int], margins: Margins, gap: Exact) -> Iterator[Range]:
    """Shut each gate that loses the gap by opening, and open each that loses it by shutting."""
    gains = {at: margin * (box.high[at] - box.low[at]) for at, margin in margins.items()}
    to_fill = {at: -gain for at, gain in gains.items() if gain < 0}
    to_empty = {at: gain for at, gain in gains.items() if gain > 0}
    for number in undecided:
        gate = box.stack.gates[number]
        if sum(filter(None, map(to_fill.get, gate.before))) >= gap:
            yield from box.side(number, False)
        if sum(filter(None, map(to_empty.get, gate.after))) >= gap:
            yield from box.side(number, True)


def _outbid(
    goal: Goal, box: Box, undecided: list[int], margins: Margins, gap: Exact
) -> Iterator[Range]:
    """Settle flexible pairs by exchange within a zone.

    If the pairs that are free to rise cannot all be full up to some price, then no optimum uses
    a dearer pair that is free to fall: swapping a tick would gain. Likewise the other way.
    """
    gates = [box.stack.gates[number] for number in undecided]
    held_up = {index for gate in gates for index in gate.before}
    held_down = {index for gate in gates for index in gate.after}
    low, high = box.low, box.high

    def exhausted_at(moves: Iterable[tuple[Exact, int]]) -> Exact | None:
        lost = ZERO
        for loss, index in moves:
            if loss > 0:
                lost += loss * (high[index] - low[index])
                if lost >= gap:
                    return loss
        return None

    for loose in goal.nesting.by_zone(margins):
        can_rise = [index for index in loose if index not in held_down]
        can_fall = [index for index in reversed(loose) if index not in held_up]
        if above := exhausted_at((-margins[index], index) for index in can_rise):
            yield from ((at, low[at], low[at]) for at in can_fall if -margins[at] > above)
        if below := exhausted_at((margins[index], index) for index in can_fall):
            yield from ((at, high[at], high[at]) for at in can_rise if margins[at] > below)
