"""Exact deductions that settle the pairs far from the margin before the solver starts.

At a fill's shadow prices, any allocation is worth the fill's value less a loss for each pair
and each zone that it moves. No loss is negative, so an allocation that beats the best one known
cannot afford a move that loses the whole gap between the two.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from cmcvalidate.clearing.box import Box, Range
from cmcvalidate.clearing.fill import Filled, fill, outer_price
from cmcvalidate.clearing.goals import Goal
from cmcvalidate.exact import ZERO, Exact


def tightened(goal: Goal, box: Box, to_beat: Exact | None) -> Box | None:
    """A smaller box with the same optimum, if that exceeds `to_beat`; None if it cannot."""
    filled = fill(goal, box)
    if filled is None or (to_beat is not None and filled.value <= to_beat):
        return None
    undecided = box.undecided()
    ranges = list(_probed(goal, box, undecided, to_beat))
    if to_beat is not None:
        margins = _margins(goal, filled)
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


def _margins(goal: Goal, filled: Filled) -> list[Exact]:
    """What each pair gains on a tick at its zone's price."""
    margins = [ZERO] * len(goal.costs)
    for members, price in zip(goal.nesting.members, filled.prices, strict=True):
        for index in members:
            margins[index] = price - goal.costs[index]
    return margins


def _probed(goal: Goal, box: Box, undecided: list[int], to_beat: Exact | None) -> Iterator[Range]:
    """Try each waiting gate both ways. They are few, and move the prices too far to estimate."""
    for gate in box.stack.waiting:
        for is_open in (True, False) if gate in undecided else ():
            filled = fill(goal, box.decided({gate: is_open}))
            if filled is None or (to_beat is not None and filled.value <= to_beat):
                yield from box.side(gate, not is_open)


def _unaffordable(
    box: Box, undecided: list[int], margins: list[Exact], gap: Exact
) -> Iterator[Range]:
    """Shut each gate that loses the gap by opening, and open each that loses it by shutting."""
    gains = [
        margin * (high - low) for margin, low, high in zip(margins, box.low, box.high, strict=True)
    ]
    for number in undecided:
        gate = box.stack.gates[number]
        if sum(-gains[index] for index in gate.before if gains[index] < 0) >= gap:
            yield from box.side(number, False)
        if sum(gains[index] for index in gate.after if gains[index] > 0) >= gap:
            yield from box.side(number, True)


def _outbid(
    goal: Goal, box: Box, undecided: list[int], margins: list[Exact], gap: Exact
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

    for members in goal.nesting.members:
        loose = [index for index in members if low[index] < high[index]]
        can_rise = [index for index in loose if index not in held_down]
        can_fall = [index for index in reversed(loose) if index not in held_up]
        if above := exhausted_at((-margins[index], index) for index in can_rise):
            yield from ((at, low[at], low[at]) for at in can_fall if -margins[at] > above)
        if below := exhausted_at((margins[index], index) for index in can_fall):
            yield from ((at, high[at], high[at]) for at in can_rise if margins[at] > below)
