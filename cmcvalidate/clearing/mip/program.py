"""Numbers and conditions as the rows of a mixed-integer program.

Columns are MW, binaries and the values of atoms. Every "big M" comes from the variables' ranges.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from pyscipopt import quicksum

from cmcvalidate.clearing.algebra import conditions, numbers
from cmcvalidate.clearing.algebra.ranges import Ranges
from cmcvalidate.clearing.algebra.terms import (
    Atom,
    Choice,
    Condition,
    Every,
    Linear,
    Number,
    Row,
    Some,
    Span,
    Under,
)
from cmcvalidate.clearing.mip import scip
from cmcvalidate.clearing.mip.lines import Line
from cmcvalidate.clearing.model import GRID
from cmcvalidate.exact import ZERO, Exact

Lines = Callable[[Under, Exact, Exact], Sequence[Line]]
"""Gives the straight lines that stand for an area between two widths."""
Form = tuple[Any, Exact]
"""An expression in columns, and a constant that is kept exact for as long as it can be."""

_UNDER, _OVER = -1, 1
"""Which way a column may stray from the value that it stands for."""


class Program:
    def __init__(self, ranges: Ranges, centre: Sequence[int], lines: Lines, names: Sequence[str]):
        """A variable's column holds its MW beyond `centre`, which keeps the numbers small."""
        self.model = scip.new_model()
        self.ranges, self._centre, self._lines = ranges, centre, lines
        self.columns: dict[int, Any] = {
            at: self.model.addVar(names[at], lb=self._mw(at, low), ub=self._mw(at, high))
            for at, (low, high) in enumerate(zip(ranges.low, ranges.high, strict=True))
            if low < high
        }
        self._name = ""
        self._used: Counter[str] = Counter()
        self._atoms: dict[tuple[Atom, int], Form] = {}
        self._switches: dict[Condition, Any] = {}
        self._tests: dict[Condition, Any] = {}

    def _mw(self, variable: int, ticks: int) -> float:
        return float((ticks - self._centre[variable]) * GRID)

    def ticks_in(self, solution: Any) -> list[int]:
        ticks, high = list(self.ranges.low), self.ranges.high
        for at, column in self.columns.items():
            found = self._centre[at] + round(solution[column] / float(GRID))
            ticks[at] = max(ticks[at], min(high[at], found))
        return ticks

    def keep_to_grid(self) -> None:
        for at, column in self.columns.items():
            self._name = column.name
            low, high = (
                ends[at] - self._centre[at] for ends in (self.ranges.low, self.ranges.high)
            )
            ticks = self._column("ticks", vtype="I", lb=low, ub=high)
            self.model.addCons(column / float(GRID) == ticks, name=self._fresh(".grid"))

    def require(self, name: str, condition: Condition) -> None:
        self._name = name
        self._impose(condition, None)

    def hold(self, name: str, number: Number, least: Exact) -> None:
        """Keep a number, which may hold the area under a curve, at or above a value."""
        self._name = name
        self._at_most(numbers.negative(number), -least, None)

    def maximise(self, name: str, number: Number, less: Exact = ZERO) -> None:
        self._name = name
        expression, constant = self._form(number, _UNDER)
        self.model.setObjective(expression + float(constant - less), "maximize")

    def _fresh(self, suffix: str = "") -> str:
        name = self._name + suffix
        self._used[name] += 1
        return name if self._used[name] == 1 else f"{name}.{self._used[name]}"

    def _column(self, kind: str, **settings: Any) -> Any:
        return self.model.addVar(self._fresh(f".{kind}"), **settings)

    def _impose(self, condition: Condition, when: Any) -> None:
        """`when` is None for always, or an expression that is 1 where it must hold, else less."""
        if (truth := self.ranges.truth(condition)) is not None:
            if not truth:
                when = self._column("impossible", lb=1, ub=1) if when is None else when
                self.model.addCons(when <= 0, name=self._fresh())
        elif isinstance(condition, Every):
            for part in condition.parts:
                self._impose(part, when)
        elif isinstance(condition, Row):
            self._at_most(condition.total, condition.limit, when)
        elif isinstance(condition, Span) and len(condition.intervals) == 1:
            at, ((least, most),) = condition
            if least > self.ranges.low[at]:
                self._at_most(Linear({at: -GRID}, ZERO), -least * GRID, when)
            if most < self.ranges.high[at]:
                self._at_most(Linear({at: GRID}, ZERO), most * GRID, when)
        else:
            assert isinstance(condition, Span | Some)
            ways = [x for x in _alternatives(condition) if self.ranges.truth(x) is None]
            if len(ways) > 1:
                when = (1 if when is None else when) - quicksum(map(self._switch, ways[1:]))
            self._impose(ways[0], when)

    def _switch(self, condition: Condition) -> Any:
        """A binary that may be 1 only where the condition holds."""
        if isinstance(condition, Span) or condition not in self._switches:
            self._switches[condition] = switch = self._column("if", vtype="B")
            self._impose(condition, switch)
            return switch
        return self._switches[condition]

    def _at_most(self, number: Number, limit: Exact, when: Any) -> None:
        expression, constant = self._form(number, _OVER)
        if when is not None:
            expression -= float(max(ZERO, self.ranges.bounds(number)[1] - limit)) * (1 - when)
        self.model.addCons(expression <= float(limit - constant), name=self._fresh())

    def _form(self, number: Number, stray: int) -> Form:
        if not isinstance(number, Linear):
            return quicksum(()), number
        parts, constant = [], number.constant
        for term, factor in number.terms.items():
            if not isinstance(term, int):
                expression, more = self._atom(term, stray if factor > 0 else -stray)
                parts.append(float(factor) * expression)
                constant += factor * more
            elif term in self.columns:
                parts.append(float(factor / GRID) * self.columns[term])
                constant += factor * self._centre[term]
            else:
                constant += factor * self.ranges.low[term]
        return quicksum(parts), constant

    def _atom(self, atom: Atom, stray: int) -> Form:
        if (atom, stray) not in self._atoms:
            least, most = self.ranges.of_atom(atom)
            if least == most:
                found = quicksum(()), least
            elif isinstance(atom, Under):
                found = self._area(atom)
            elif isinstance(atom, Choice):
                found = self._choice(atom, stray)
            else:
                parts = [x for x in atom.parts if self.ranges.bounds(x)[1] > least]
                cases: list[tuple[Number, Any]] = [(part, None) for part in parts]
                if stray == _UNDER:
                    cases = [(part, self._column("if", vtype="B")) for part in parts]
                    cases.append((least, 1 - quicksum(switch for _, switch in cases)))
                found = self._stand_in(atom, stray, cases)
            self._atoms[atom, stray] = found
        return self._atoms[atom, stray]

    def _choice(self, atom: Choice, stray: int) -> Form:
        if (truth := self.ranges.truth(atom.test)) is not None:
            return self._form(atom.yes if truth else atom.no, stray)
        if (side := self._one_side(atom)) is not None:
            return self._form(side, stray)
        if atom.test not in self._tests:
            self._tests[atom.test] = switch = self._switch(atom.test)
            self._impose(conditions.negated(atom.test), 1 - switch)
        switch = self._tests[atom.test]
        if isinstance(atom.yes, Linear) or isinstance(atom.no, Linear):
            return self._stand_in(atom, stray, [(atom.yes, switch), (atom.no, 1 - switch)])
        return float(atom.yes - atom.no) * switch, atom.no

    def _one_side(self, atom: Choice) -> Number | None:
        """The side that always holds, as in `IF cleared > 0 THEN price × cleared ELSE 0`."""
        if not isinstance(atom.test, Span):
            return None
        at, sides = atom.test.variable, (atom.yes, atom.no)
        terms = (term for side in sides if isinstance(side, Linear) for term in side.terms)
        if not all(term == at for term in terms):
            return None
        least = Ranges(self.ranges.low)
        above: Any = {at: self.ranges.low[at] + 1}
        truth = Ranges(above, self.ranges.high).truth(atom.test)
        if truth is None or least.value(atom.yes) != least.value(atom.no):
            return None
        return atom.yes if truth else atom.no

    def _stand_in(self, atom: Atom, stray: int, cases: Sequence[tuple[Number, Any]]) -> Form:
        """A column for an atom, which stays on one side of each number whose case applies."""
        least, most = self.ranges.of_atom(atom)
        column = self._column("value", ub=float(most - least))
        for number, when in cases:
            expression, constant = self._form(number, stray)
            excess = stray * (expression - column)
            if when is not None:
                below, above = self.ranges.bounds(number)
                excess -= float(max(ZERO, above - least if stray > 0 else most - below)) * (
                    1 - when
                )
            self.model.addCons(excess <= float(stray * (least - constant)), name=self._fresh())
        return column, least

    def _area(self, atom: Under) -> Form:
        """A column for the width taken along each line. The steepest fills first by itself."""
        least, most = self.ranges.bounds(atom.width)
        width, constant = self._form(atom.width, _UNDER)
        lines = self._lines(atom, least, most)
        columns = [self._column("line", ub=float(each.width)) for each in lines]
        self.model.addCons(
            quicksum(columns) - width <= float(constant - least), name=self._fresh(".width")
        )
        gains = (float(each.slope) * x for each, x in zip(lines, columns, strict=True))
        return quicksum(gains), atom.curve.area(least)


def _alternatives(condition: Span | Some) -> Sequence[Condition]:
    if isinstance(condition, Some):
        return condition.parts
    return [Span(condition.variable, (each,)) for each in condition.intervals]
