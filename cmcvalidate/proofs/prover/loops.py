"""SUM, ALL and the other loops: written out row by row, or reasoned about for any number."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from cmcvalidate.exact import ONE, ZERO
from cmcvalidate.proofs.prover.space import Slot, Slots, Space
from cmcvalidate.proofs.prover.terms import (
    NOTHING,
    UNKNOWN,
    Bulk,
    Flag,
    Term,
    agreed,
    alike,
    chosen,
    either,
    equal,
    every,
    implies,
    negated,
    some,
    unless,
)

OnRow: TypeAlias = Callable[[Slot], tuple[Term, Term]]
"""Gives a loop's WHERE and its body on one row."""
_Loop: TypeAlias = tuple[Term, OnRow]
_Seen: TypeAlias = dict[tuple[str, Slots], list[_Loop]]

_HARMLESS = {"ALL": True, "ANY": False, "COUNT": False}


def _entry(kind: str, on: OnRow, row: Slot) -> tuple[Flag, Term]:
    """Whether a row takes part, and with what value."""
    where, body = on(row)
    harmless = body.is_(_HARMLESS[kind]) if kind in _HARMLESS else False
    return every((negated(where.is_(False)), negated(harmless))), unless(where.absent, body)


def written_out(space: Space, kind: str, source: Term, on: OnRow) -> Term:
    entries = []
    for there, row in source.value.rows if source.value else ():
        taken, value = _entry(kind, on, row)
        entries.append((every((source.known, there, taken)), value))
    return unless(source.unknown, _reduced(space, kind, entries))


def _reduced(space: Space, kind: str, entries: list[tuple[Flag, Term]]) -> Term:
    if kind == "LOOKUP":
        return agreed(entries)
    absent = some(every((taken, value.absent)) for taken, value in entries)
    if kind in ("ALL", "ANY"):
        decided = some(every((taken, value.is_(kind == "ANY"))) for taken, value in entries)
        unknown = every((negated(decided), absent))
        return Term(decided if kind == "ANY" else negated(decided), unknown)
    entries = [(taken, value) for taken, value in entries if value.value is not None]
    bulk = Bulk.of_sum(value.bulk for _, value in entries)
    if kind in ("SUM", "COUNT"):
        total = zero = space.encoded(ZERO)
        for taken, value in entries:
            total = total + either(
                taken, value.value if kind == "SUM" else space.encoded(ONE), zero
            )
        return Term(total, absent, False, bulk)
    best = NOTHING
    for taken, value in entries:
        better = best.none
        if best.value is not None:
            beats = value.value > best.value if kind == "MAX" else value.value < best.value
            better = some((better, beats))
        best = chosen(every((taken, better)), Term(value.value, bulk=bulk), best)
    return unless(absent, best)


class AnyRows:
    """Loops as values of which only facts that hold for any number of rows are known.

    Each fact has the form "if the loop gives this, some row is like that". It can prove that
    something never happens, but what Z3 finds with it may not be real.
    """

    def __init__(self, space: Space) -> None:
        self.space = space
        self._outermost: _Seen = {}
        self._seen = self._outermost
        self._pairs: list[tuple[str, str, _Loop, _Loop]] = []

    def term(self, kind: str, source: Term, on: OnRow, *, once: bool) -> Term:
        """`once` marks a loop whose value is the same from every row."""
        rows: Slots = source.value
        with self._apart():
            result = self._described(kind, rows.table, on)
        like = (self._outermost if once else self._seen).setdefault((kind, rows), [])
        self._pairs += ((kind, rows.table, (result, on), other) for other in like)
        like.append((result, on))
        empty = _reduced(self.space, kind, [])
        return unless(source.unknown, chosen(source.none, empty, result))

    @contextmanager
    def _apart(self) -> Iterator[None]:
        """Inner loops are paired only with each other, or the pairing would never end."""
        around, self._seen = self._seen, {}
        yield
        self._seen = around

    def relate(self) -> None:
        """Add that two loops over the same rows agree unless they disagree on some row."""
        while self._pairs:
            self.space.step()
            kind, table, (first, first_on), (second, second_on) = self._pairs.pop()
            row = Slot(table)
            with self._apart():
                taken, value = _entry(kind, first_on, row)
                also, theirs = _entry(kind, second_on, row)
            same = either(taken, every((also, alike(value, theirs))), negated(also))
            self.space.facts.append(implies(same, alike(first, second)))

    def _described(self, kind: str, table: str, on: OnRow) -> Term:
        space = self.space
        taken, value = _entry(kind, on, Slot(table))
        if kind in ("MAX", "MIN", "LOOKUP"):
            if value.value is None:
                return chosen(space.flag(), UNKNOWN, NOTHING)
            result = space.free(space.flag() if value.is_condition else space.real())
            fact = implies(result.known, every((taken, equal(result, value))))
        elif kind in ("ALL", "ANY"):
            result = space.free(space.flag(), may_be_none=False)
            fact = implies(result.is_(kind == "ANY"), every((taken, value.is_(kind == "ANY"))))
        elif kind == "COUNT":
            result = space.free(space.real(ONE), may_be_none=False)
            fact = some((result.value == 0, every((result.value > 0, taken, value.known))))
        else:
            result = space.free(space.real(), may_be_none=False)
            total, part = result.value, value.value
            same_sign = part is not None and either(total > 0, part > 0, part < 0)
            fact = some((total == 0, every((taken, value.known, same_sign))))
        space.facts.append(fact)
        return result
