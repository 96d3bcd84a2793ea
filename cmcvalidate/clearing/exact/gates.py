"""Gates: conditions that hold when the variables lie within one of a few sets of ranges."""

from collections.abc import Iterable, Mapping, Sequence

from cmcvalidate.clearing.algebra.terms import Range

Side = tuple[Range, ...]
Gate = tuple[Side, ...]


class Gates:
    def __init__(self, variables: int, gates: Sequence[Gate]) -> None:
        self.all = gates
        self.watching: list[list[int]] = [[] for _ in range(variables)]
        """The gates that each variable stands in."""
        for number, gate in enumerate(gates):
            for side in gate:
                for variable, _, _ in side:
                    self.watching[variable].append(number)

    def narrow(
        self,
        low: list[int],
        high: list[int],
        undecided: set[int],
        ranges: Iterable[Range],
        recheck: Iterable[int] = (),
    ) -> dict[int, int] | None:
        """Impose ranges and all that the gates then imply, in place.

        Gives the ticks by which each variable's least has risen, or None if nothing is left.
        """
        raised: dict[int, int] = {}
        pending, touched = list(ranges), set(recheck)
        while pending or touched:
            for variable, least, most in pending:
                if least > low[variable]:
                    raised[variable] = raised.get(variable, 0) + least - low[variable]
                    low[variable] = least
                    touched.update(self.watching[variable])
                if most < high[variable]:
                    high[variable] = most
                    touched.update(self.watching[variable])
                if low[variable] > high[variable]:
                    return None
            pending = []
            for number in touched & undecided:
                sides = possible_sides(self.all[number], low, high)
                if sides == []:
                    return None
                if sides is None or len(sides) == 1:
                    undecided.remove(number)
                    pending += sides[0] if sides else ()
            touched = set()
        return raised

    def whole(self, numbers: Iterable[int], low: Sequence[int], high: Sequence[int]) -> set[int]:
        """The variables that these gates keep to one end of their range or the other."""
        found = set()
        for number in numbers:
            gate = self.all[number]
            if len(gate) == 2 and len(gate[0]) == len(gate[1]) == 1:
                (at, _, end), (other, start, _) = gate[0][0], gate[1][0]
                if at == other and end == low[at] and start == high[at]:
                    found.add(at)
        return found

    def broken(self, numbers: Iterable[int], ticks: Sequence[int] | Mapping[int, int]) -> list[int]:
        """Those of these gates that an allocation fits no side of."""
        found = []
        for number in numbers:
            for side in self.all[number]:
                for variable, least, most in side:
                    if not least <= ticks[variable] <= most:
                        break
                else:
                    break
            else:
                found.append(number)
        return found


def possible_sides(gate: Gate, low: Sequence[int], high: Sequence[int]) -> list[Side] | None:
    """The sides that can still hold; None if one is sure to."""
    found = []
    for side in gate:
        sure = True
        for variable, least, most in side:
            if least > high[variable] or most < low[variable]:
                break
            if least > low[variable] or most < high[variable]:
                sure = False
        else:
            if sure:
                return None
            found.append(side)
    return found
