"""Runs what Z3 found through the evaluator, and keeps only the inputs that matter."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

import z3

from cmcvalidate.exact import Exact
from cmcvalidate.language.evaluator import evaluate
from cmcvalidate.language.values import NONE, Unknown
from cmcvalidate.proofs.prover.question import Given, Probe, Question, Witness
from cmcvalidate.proofs.prover.solver import Solver
from cmcvalidate.proofs.prover.space import Slot, Slots
from cmcvalidate.proofs.prover.terms import Term
from cmcvalidate.proofs.prover.wording import is_decimal
from cmcvalidate.rulebook.given import GivenWorld
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.rows import LazyRow, Resolver

MAX_SHRINKS = 300
_ROOT_PLACES = 20


class Reading:
    """Z3's model as the rows of each probe, once the evaluator has been through them."""

    def __init__(self, question: Question, solver: Solver, subject: Slot) -> None:
        self.question, self.solver = question, solver
        self.read: list[Term] = []
        self._names = {Exact(code): text for text, code in solver.space.texts.items()}
        self.rows = []
        for probe in question.probes:
            world = _ModelWorld(probe.code, self)
            self.rows.append(world.over(subject))
        self.results = tuple(map(result_of, question.probes, self.rows))

    def scalar(self, term: Term, kind: str) -> Any:
        self.read.append(term)
        if kind == "boolean":
            return self.solver.holds(term.value)
        found = self.solver.value(term.value)
        if z3.is_algebraic_value(found):
            found = found.approx(_ROOT_PLACES)
        value = Exact(found.as_string())
        if kind == "text":
            taken = set(self._names.values())
            spare = (f"X{number}" for number in range(1, len(taken) + 2))
            return self._names.setdefault(value, next(x for x in spare if x not in taken))
        return date.fromordinal(int(value)) if kind == "date" else value

    def witness(self) -> Witness | None:
        """None if the evaluator does not bear the model out."""
        question = self.question
        if not is_hit(self.results):
            return None
        given: Given = {}
        for row in self.rows:
            self._note(row, given)
            self._note(row.resolvers.world.auction, given)
        guards = zip(question.probes, self.rows, strict=True)
        if all(each.guard is None or evaluate(each.guard, row) is True for each, row in guards):
            probes: Any = tuple(replace(probe, guard=None) for probe in question.probes)
            question = replace(question, probes=probes)
        results, rows = replayed(question, given)
        if not is_hit(results):
            return None
        _shrink(question, given)
        trial = question.probes[0].on_trial
        value = rows[0][trial.symbol] if trial and trial.symbol else None
        lacking = Unknown.merged(each for each in results if type(each) is Unknown).needs
        missing = sorted(need.what for need in lacking if " " not in need.what)
        return Witness(given, results, value, tuple(missing))

    def _note(self, row: LazyRow, given: Given) -> None:
        """Add what was read from a row, and the values worked out by rules that did not change."""
        world, changed = row.resolvers.world, self.question.changed
        for key, value in row.items():
            symbol = world.glossary.symbols.get(key)
            if type(value) is Unknown or (row.table != AUCTION and world.is_global(key)):
                continue
            if symbol and (symbol.value is not None or (symbol.computed and key in changed)):
                continue
            if symbol and symbol.computed and isinstance(value, Exact) and not is_decimal(value):
                continue
            if isinstance(value, list):
                entries = given.setdefault(key, [{} for _ in value])
                for each, entry in zip(value, entries, strict=True):
                    self._note(each, entry)
            elif isinstance(value, LazyRow):
                entry = given.setdefault(key, {})
                if value is not world.auction:
                    self._note(value, entry)
            elif not (symbol and symbol.optional and self._is_empty(row, key)):
                given[key] = value

    def _is_empty(self, row: LazyRow, key: str) -> bool:
        term = row.source.cells.get(key)
        return term is None or self.solver.holds(term.unknown)


class _ModelWorld(GivenWorld):
    def __init__(self, code: Code, reading: Reading) -> None:
        super().__init__(code)
        self.reading = reading
        self.auction.source = reading.solver.space.auction
        self._stated(self.auction)

    def over(self, slot: Slot) -> LazyRow:
        return (
            self.auction
            if slot is self.auction.source
            else self._stated(self.row(slot.table, {}, slot))
        )

    def _stated(self, row: LazyRow) -> LazyRow:
        """With the rules' values that Z3 chose as if they were inputs."""
        for key, term in row.source.cells.items():
            symbol = self.glossary.symbols.get(key)
            if symbol and symbol.computed and not self.reading.solver.holds(term.unknown):
                row[key] = self.stored(row.table, key)(row)
        return row

    def stored(self, table: str, key: str) -> Resolver:
        not_given, holds = super().stored(table, key), self.reading.solver.holds

        def resolve(row: LazyRow) -> Any:
            term = row.source.cells.get(key)
            if term is None or holds(term.unknown):
                return not_given(row)
            if holds(term.none):
                return NONE
            if isinstance(term.value, Slot):
                return self.over(term.value)
            if isinstance(term.value, Slots):
                return [self.over(slot) for there, slot in term.value.rows if holds(there)]
            return self.reading.scalar(
                term, self.glossary.symbols[self.published.get(key, key)].type
            )

        return resolve


class _SideWorld(GivenWorld):
    """Takes from a shared counterexample only what its own Code has as an input."""

    def __init__(self, code: Code, changed: frozenset[str]) -> None:
        super().__init__(code)
        self.changed = changed

    def fill(self, table: str, given: Any) -> LazyRow:
        return super().fill(table, {k: v for k, v in given.items() if self._takes(table, k)})

    def value(self, table: str, key: str, text: Any) -> Any:
        return super().value(table, key, text) if isinstance(text, dict | list) else text

    def _takes(self, table: str, key: str) -> bool:
        symbol = self.glossary.symbols.get(key)
        if symbol and (symbol.value is not None or (symbol.computed and key in self.changed)):
            return False
        return self.scope.lookup(table, self.published.get(key, key)) is not None


def result_of(probe: Probe, row: LazyRow) -> Any:
    if probe.on_trial and probe.on_trial.symbol:
        row[probe.on_trial.symbol] = probe.on_trial.run(row, ())
    if probe.guard is not None and (applies := evaluate(probe.guard, row)) is not True:
        return applies if type(applies) is Unknown else NONE
    return probe.replay(row) if probe.replay else evaluate(probe.node, row)


def replayed(question: Question, given: Given) -> tuple[tuple[Any, ...], list[LazyRow]]:
    worlds = [_SideWorld(probe.code, question.changed) for probe in question.probes]
    rows = [world.fill(question.table, given) for world in worlds]
    return tuple(map(result_of, question.probes, rows)), rows


def is_hit(results: tuple[Any, ...]) -> bool:
    if len(results) == 1:
        return results[0] is True
    old, new = results
    return type(old) is not type(new) or (type(old) is not Unknown and bool(old != new))


def _entries(given: Given) -> Iterator[tuple[Given, str]]:
    """Every entry with the mapping that holds it, outermost first."""
    yield from ((given, key) for key in list(given))
    for value in list(given.values()):
        for row in value if isinstance(value, list) else [value]:
            if isinstance(row, dict):
                yield from _entries(row)


def _shrink(question: Question, given: Given) -> None:
    """Drop each input without which the results stand."""

    def seen() -> list[Any]:
        found, rows = replayed(question, given)
        trial = question.probes[0].on_trial
        found = (*found, rows[0][trial.symbol]) if trial and trial.symbol else found
        return [each.needs if type(each) is Unknown else (each,) for each in found]

    symbols = question.probes[0].code.glossary.symbols
    wanted, tries = seen(), 0
    # Inputs go first, so that a rule's value stays to stand for all that it was worked out from.
    for computed in (False, True):
        for row, key in _entries(given):
            if (key in symbols and symbols[key].computed) == computed and tries < MAX_SHRINKS:
                tries += 1
                before = dict(row)
                del row[key]
                if seen() != wanted:
                    row.clear()
                    row.update(before)
