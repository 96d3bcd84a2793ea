"""The range still open to each pair, and what follows from narrowing it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, compress, count
from operator import lt

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.gates import all_or_nothing_gates, order_gates, waiting_gates
from cmcvalidate.clearing.model import GRID, Pair


class Stack:
    """The pairs in merit order (price, unit, number), in ticks and euro a tick, with gates."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.positions = sorted(
            range(len(pairs)), key=lambda at: (pairs[at].price, pairs[at].unit, pairs[at].number)
        )
        self.pairs = [pairs[at] for at in self.positions]
        self.sizes = [grid.nearest(pair.quantity) for pair in self.pairs]
        self.costs = [pair.price * GRID for pair in self.pairs]
        self.gates = list(waiting_gates(self.pairs))
        self.waiting = range(len(self.gates))
        self.gates += [*all_or_nothing_gates(self.pairs), *order_gates(self.pairs)]
        self.ahead_of: list[list[int]] = [[] for _ in pairs]
        self.behind: list[list[int]] = [[] for _ in pairs]
        for number, gate in enumerate(self.gates):
            for index in gate.before:
                self.ahead_of[index].append(number)
            for index in gate.after:
                self.behind[index].append(number)

    def whole_box(self) -> "Box | None":
        """Every pair's range under F.8.4.3 and F.8.4.4 (a), (c); None if nothing is lawful."""
        box = Box(self, [0] * len(self.sizes), list(self.sizes))
        return box.narrowed(
            (index, grid.at_least(pair.forced), 0 if pair.barred else self.sizes[index])
            for index, pair in enumerate(self.pairs)
            if pair.forced or pair.barred
        )

    def broken_gates(self, ticks: list[int]) -> list[int]:
        """The gates that an allocation fits neither open nor shut, waiting gates first."""
        return self.unsettled(
            compress(count(), ticks), compress(count(), map(lt, ticks, self.sizes))
        )

    def unsettled(self, started: Iterable[int], unfilled: Iterable[int]) -> list[int]:
        """In order, the gates with a `started` pair after them and an `unfilled` one before."""
        wanted = set(chain.from_iterable(map(self.behind.__getitem__, started)))
        unmet = chain.from_iterable(map(self.ahead_of.__getitem__, unfilled))
        return sorted(wanted.intersection(unmet))


Range = tuple[int, int, int]
"""A pair's index, with the least and the most ticks that it may clear."""


@dataclass(frozen=True, slots=True)
class Box:
    """The least and most ticks for each pair, with all that the gates imply applied."""

    stack: Stack
    low: list[int]
    high: list[int]

    def loose(self) -> list[int]:
        """The pairs that can still move."""
        return list(compress(count(), map(lt, self.low, self.high)))

    def undecided(self) -> list[int]:
        """The gates that some allocation in the box would break."""
        loose = self.loose()
        return self.stack.unsettled(loose, loose)

    def side(self, gate: int, is_open: bool) -> list[Range]:
        """The ranges that opening or shutting a gate imposes."""
        sizes, chosen = self.stack.sizes, self.stack.gates[gate]
        if is_open:
            return [(index, sizes[index], sizes[index]) for index in chosen.before]
        return [(index, 0, 0) for index in chosen.after]

    def decided(self, choice: dict[int, bool]) -> "Box | None":
        """The box with these gates open (True) or shut; None if they conflict."""
        return self.narrowed(each for gate in choice for each in self.side(gate, choice[gate]))

    def narrowed(self, ranges: Iterable[Range]) -> "Box | None":
        """The box within these ranges, and all that the gates then imply; None if it is empty."""
        low, high = list(self.low), list(self.high)
        pending = list(ranges)
        followed: set[tuple[int, bool]] = set()
        while pending:
            index, least, most = pending.pop()
            implied = []
            if least > low[index]:
                low[index] = least
                implied += [(gate, True) for gate in self.stack.behind[index]]
            if most < high[index]:
                high[index] = most
                implied += [(gate, False) for gate in self.stack.ahead_of[index]]
            if low[index] > high[index]:
                return None
            for decision in implied:
                if decision not in followed:
                    followed.add(decision)
                    pending += self.side(*decision)
        return Box(self.stack, low, high)
