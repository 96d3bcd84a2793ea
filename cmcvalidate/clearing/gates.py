"""The pairs' own restrictions. F.8.4.4 (b), (d) and (f) all take one form, the gate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from cmcvalidate.clearing.model import MARKET, Pair


@dataclass(frozen=True, slots=True)
class Gate:
    """Open: every pair `before` is full. Shut: every pair `after` clears nothing.

    An allocation is lawful at a gate if it fits one of the two. Pairs are given by index.
    """

    name: str
    before: tuple[int, ...]
    after: tuple[int, ...]

    @property
    def is_single(self) -> bool:
        """Whether it only says that one pair is full or empty."""
        return len(self.before) == 1 and self.before == self.after


def all_or_nothing_gates(pairs: Sequence[Pair]) -> Iterator[Gate]:
    """(b): an inflexible pair clears nothing unless it is itself full."""
    for index, pair in enumerate(pairs):
        if pair.all_or_nothing and pair.quantity:
            yield Gate(f"inflexible_{index}", (index,), (index,))


def order_gates(pairs: Sequence[Pair]) -> Iterator[Gate]:
    """(d): each rank of a unit waits for the rank below. A pair of 0 MW holds nothing back."""
    units: defaultdict[str, list[int]] = defaultdict(list)
    for index, pair in enumerate(pairs):
        if pair.quantity:
            units[pair.unit].append(index)

    def rank(index: int) -> object:
        return pairs[index].rank

    for members in units.values():
        members.sort(key=lambda index: pairs[index].rank)
        for before, after in pairwise(tuple(level) for _, level in groupby(members, rank)):
            yield Gate(f"order_{after[0]}", before, after)


def waiting_gates(pairs: Sequence[Pair]) -> Iterator[Gate]:
    """(f): exempt pairs wait for the pairs that go first in their area."""
    places = sorted({pair.waits_on for pair in pairs if pair.waits_on is not None})
    for number, place in enumerate(places):
        before = tuple(
            index
            for index, pair in enumerate(pairs)
            if pair.goes_first and (place == MARKET or place in pair.areas)
        )
        after = tuple(index for index, pair in enumerate(pairs) if pair.waits_on == place)
        yield Gate(f"waiting_{number}", before, after)
