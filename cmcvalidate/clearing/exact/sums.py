"""Subset sums: the totals that choices can reach, for nothing as a bit set or at a loss."""

from collections.abc import Sequence
from typing import Any, Final, NamedTuple

from gmpy2 import mpz

from cmcvalidate.exact import ZERO, Exact

_REVERSED_BITS: Final = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class Move(NamedTuple):
    """One other way to set a group of variables."""

    shift: int
    """The ticks that it adds to their total."""
    loss: Exact
    ticks: tuple[tuple[int, int], ...]
    """Each variable that it changes, and its value."""


class FreeSums:
    """The shifts that groups of free moves can make, with at most one move from each group."""

    def __init__(self) -> None:
        self._bits: Any = mpz(1)
        self._origin = 0
        """The bit that stands for no shift."""
        self._history: list[tuple[Any, int, Sequence[Move]]] = []
        self._mirror: tuple[Any, int] | None = None
        self.size = 0
        """The bits that it holds, in all."""

    def add(self, moves: Sequence[Move]) -> None:
        self._history.append((self._bits, self._origin, moves))
        below = -min(0, *(move.shift for move in moves))
        bits = self._bits << below
        for move in moves:
            bits |= self._bits << (below + move.shift)
        self._bits, self._origin, self._mirror = bits, self._origin + below, None
        self.size += bits.bit_length()

    def reaches(self, shift: int) -> bool:
        return _has(self._bits, shift + self._origin)

    def at_least(self, shift: int) -> int | None:
        """The nearest reachable shift that is not below this one."""
        found = self._bits.bit_scan1(max(0, shift + self._origin))
        return None if found is None else int(found) - self._origin

    def at_most(self, shift: int) -> int | None:
        if self._mirror is None:
            length = self._bits.bit_length() // 8 + 1
            data = self._bits.to_bytes(length, "little").translate(_REVERSED_BITS)
            self._mirror = mpz.from_bytes(data, "big"), 8 * length - 1 - self._origin
        bits, origin = self._mirror
        found = bits.bit_scan1(max(0, origin - shift))
        return None if found is None else origin - int(found)

    def moves_for(self, shift: int) -> list[Move]:
        """Moves that make a reachable shift, leaving the later groups alone where it can."""
        found = []
        for bits, origin, moves in reversed(self._history):
            if not _has(bits, origin + shift):
                found.append(next(x for x in moves if _has(bits, origin + shift - x.shift)))
                shift -= found[-1].shift
        return found


def _has(bits: Any, place: int) -> bool:
    return place >= 0 and bool(bits.bit_test(place))


class CostlySums:
    """The least loss at which groups of moves can make each shift."""

    def __init__(self) -> None:
        self.best: dict[int, tuple[Exact, Any]] = {0: (ZERO, None)}
        """The loss, and the moves as a chain: the last one, and the chain before it."""

    def add(self, moves: Sequence[Move], limit: Exact) -> None:
        """Forgets whatever loses `limit` or more."""
        before = [item for item in self.best.items() if item[1][0] < limit]
        best = self.best = dict(before)
        for move in moves:
            step, price, room = move.shift, move.loss, limit - move.loss
            for shift, (loss, chain) in before:
                if loss < room:
                    rival = best.get(shift + step)
                    if rival is None or loss + price < rival[0]:
                        best[shift + step] = loss + price, (move, chain)

    def moves_for(self, shift: int) -> list[Move]:
        found, chain = [], self.best[shift][1]
        while chain:
            move, chain = chain
            found.append(move)
        return found
