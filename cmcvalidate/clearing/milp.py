"""The gates that are still undecided, put to SCIP as a mixed-integer model.

SCIP sees each zone's worth through tangents, which never understate it, so its bound holds for
the true curve. Variables are MW or binary. The objective is euro gained over a reference value,
with every cost measured from its zone's shadow price so that the large terms cancel exactly.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Final

from pyscipopt import quicksum

from cmcvalidate.clearing import scip
from cmcvalidate.clearing.box import Box
from cmcvalidate.clearing.fill import Filled, outer_price
from cmcvalidate.clearing.goals import Goal, Zone
from cmcvalidate.clearing.model import GRID
from cmcvalidate.clearing.presolve import windows
from cmcvalidate.exact import Exact, rounded

Choice = dict[int, bool]
"""Whether each gate is open."""

_SPREAD: Final = 32
"""Tangents to the curve on each side of the fill's total, before any is added on demand."""

_CHOICES: Final = 5


@dataclass(frozen=True, slots=True)
class Proposal:
    """What SCIP found. None of it is trusted until it has been recomputed."""

    finished: bool
    choices: list[Choice]
    """The best first."""
    totals: list[int]
    """The market's total under each choice, as SCIP has it."""
    bound: Exact | None
    """The most that an allocation can be worth, if SCIP knows of a limit."""


class Milp:
    """A model of the allocations in a box that are worth more than `to_beat`."""

    def __init__(
        self, goal: Goal, box: Box, filled: Filled, to_beat: Exact | None, touch: Collection[int]
    ) -> None:
        self._model = scip.new_model()
        self._goal, self._box, self._to_beat = goal, box, to_beat
        self._prices = [self._in_euro(price) for price in filled.prices]
        self._extra: dict[int, Any] = {}
        """For each pair that can move, the MW that it clears above its least."""
        self._gates: dict[int, Any] = {}
        self._objective: list[Any] = []
        self._unpriced: list[Any] = []
        self._constant = -goal.cost(box.low)
        self._add_gates()
        self._add_pairs()
        self._link_gates()
        self._add_zones(filled, touch)
        self._reference = filled.value if to_beat is None else to_beat

    def exclude(self, choice: Choice) -> None:
        """Rule out a choice whose exact value is already known."""
        changes = (1 - gate if choice[number] else gate for number, gate in self._gates.items())
        self._model.addCons(quicksum(changes) >= 1, name="already_tried")

    def solve(self, seconds: float, margin: Exact) -> Proposal:
        """Look for the best choice, counting a gain of under `margin` euro as none."""
        model = self._model
        offset = float(self._constant - self._reference)
        model.setObjective(quicksum(self._objective) + offset, "maximize")
        model.setParam("limits/absgap", float(margin) / 2)
        if self._to_beat is not None:
            model.setObjlimit(float(margin) / 2)
        status = scip.run(model, seconds)
        if status == "infeasible":
            return Proposal(True, [], [], None)
        if status not in ("optimal", "gaplimit", "timelimit"):
            raise RuntimeError(f"SCIP stopped with the status {status}")
        solutions = model.getSols()[:_CHOICES]
        choices = [
            {at: found[gate] > 0.5 for at, gate in self._gates.items()} for found in solutions
        ]
        extra = quicksum(self._extra.values())
        totals = [sum(self._box.low) + round(found[extra] / float(GRID)) for found in solutions]
        gain = model.getDualbound()
        bound = None if model.isInfinity(abs(gain)) else self._reference + Exact(gain)
        return Proposal(status != "timelimit", choices, totals, bound)

    def _in_euro(self, price: Exact) -> Exact:
        """A shadow price without the part that stands for unpriced violations."""
        weight = self._goal.weight
        return price - weight * rounded(price / weight, 0) if weight else price

    def _add_gates(self) -> None:
        """A binary for each gate. An inflexible pair needs no variable beside its own gate's."""
        for number in self._box.undecided():
            gate = self._box.stack.gates[number]
            self._gates[number] = self._model.addVar(gate.name, vtype="B")
            if gate.is_single:
                self._extra[gate.before[0]] = self._room(gate.before[0]) * self._gates[number]

    def _add_pairs(self) -> None:
        for index in self._box.loose():
            if index not in self._extra:
                self._extra[index] = self._model.addVar(f"pair_{index}", ub=self._room(index))
            margin = self._prices[self._goal.nesting.homes[index]] - self._goal.costs[index]
            self._objective.append(float(margin / GRID) * self._extra[index])

    def _link_gates(self) -> None:
        model = self._model
        for number, is_open in self._gates.items():
            gate = self._box.stack.gates[number]
            if gate.is_single:
                continue
            for index in filter(self._extra.__contains__, gate.before):
                full = self._extra[index] >= self._room(index) * is_open
                model.addCons(full, name=f"{gate.name}_needs_{index}")
            for index in filter(self._extra.__contains__, gate.after):
                held = self._extra[index] <= self._room(index) * is_open
                model.addCons(held, name=f"{gate.name}_holds_{index}")

    def _room(self, index: int) -> float:
        return float((self._box.high[index] - self._box.low[index]) * GRID)

    def _add_zones(self, filled: Filled, touch: Collection[int]) -> None:
        goal, nesting = self._goal, self._goal.nesting
        inflows = [[self._extra[at] for at in own] for own in nesting.by_zone(self._extra)]
        bases = nesting.own_totals(self._box.low)
        self._constant += sum(price * base for price, base in zip(self._prices, bases, strict=True))
        unpriced = 0
        for number, (least, most) in enumerate(windows(goal, self._box, filled, self._to_beat)):
            zone = goal.zones[number]
            points = set(zone.corners)
            if number == nesting.market:
                points |= {*touch, *_spread(least, filled.totals[number], most)}
            stretches = self._add_stretches(number, _tangents(zone, least, most, points))
            needed = float((least - bases[number]) * GRID)
            balance = quicksum(inflows[number]) - quicksum(stretches) == needed
            self._model.addCons(balance, name=f"zone_{number}")
            self._constant += zone.worth(least) - self._premium(number) * least
            unpriced += zone.unpriced(least)
            if number != nesting.market:
                inflows[nesting.parents[number]] += stretches
                bases[nesting.parents[number]] += least
        if goal.unpriced is not None:
            spare = goal.unpriced - unpriced
            self._model.addCons(quicksum(self._unpriced) <= float(spare * GRID), name="unpriced")
            self._constant -= goal.weight * spare

    def _premium(self, zone: int) -> Exact:
        return self._prices[zone] - outer_price(self._goal, self._prices, zone)

    def _add_stretches(self, number: int, tangents: Sequence[tuple[int, Exact]]) -> list[Any]:
        """A variable for the MW that a zone takes along each tangent."""
        zone, stretches = self._goal.zones[number], []
        for point, width in tangents:
            stretch = self._model.addVar(f"zone_{number}_at_{point}", ub=float(width * GRID))
            unpriced = zone.unpriced(point + 1) - zone.unpriced(point)
            gain = zone.slope(point) + self._goal.weight * unpriced - self._premium(number)
            self._objective.append(float(gain / GRID) * stretch)
            self._unpriced.append(unpriced * stretch)
            stretches.append(stretch)
        return stretches


def _spread(least: int, centre: int, most: int) -> set[int]:
    """Totals across a window, closest together near its centre."""
    return {
        centre + (end - centre) * step**2 // _SPREAD**2
        for end in (least, most)
        for step in range(_SPREAD)
    }


def _tangents(zone: Zone, least: int, most: int, points: set[int]) -> list[tuple[int, Exact]]:
    """Lines that meet a zone's worth at a tick and the next, and the width that each covers.

    They meet it at both ends of the window and at each of `points`, and lie above it elsewhere.
    """
    starts = {start for point in (least, *points, most) for start in (point - 1, point)}
    by_slope = {zone.slope(start): start for start in sorted(starts) if least <= start < most}
    edges = [Exact(least)]
    for (steeper, left), (flatter, right) in pairwise(by_slope.items()):
        rise = zone.worth(right) - flatter * right - zone.worth(left) + steeper * left
        edges.append(rise / (steeper - flatter))
    edges.append(Exact(most))
    return [(start, edges[at + 1] - edges[at]) for at, start in enumerate(by_slope.values())]
