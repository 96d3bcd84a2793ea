"""Comparisons and logic. Whatever concerns one variable alone folds to a span of ticks."""

from collections.abc import Iterable
from functools import lru_cache

from cmcvalidate.clearing.algebra import numbers
from cmcvalidate.clearing.algebra.ranges import step_of, widest, widest_of_atom
from cmcvalidate.clearing.algebra.terms import (
    FAR,
    Atom,
    Choice,
    Condition,
    Every,
    Greatest,
    Linear,
    NotLinearError,
    Number,
    Row,
    Some,
    Span,
)
from cmcvalidate.exact import ONE, ZERO, Exact

_Intervals = tuple[tuple[int, int], ...]
_WHOLE = ((-FAR, FAR),)


def at_most(left: Number, right: Number, strict: bool = False) -> Condition:
    if not isinstance(right, Linear):
        return _limited(left, 1, right, strict)
    if not isinstance(left, Linear):
        return _limited(right, -1, -left, strict)
    return _limited(numbers.minus(left, right), 1, ZERO, strict)


def equal(left: Number, right: Number) -> Condition:
    return every((at_most(left, right), at_most(right, left)))


def _limited(number: Number, sign: int, limit: Exact, strict: bool) -> Condition:
    """That `sign` times the number is at most the limit or, if `strict`, below it."""
    if not isinstance(number, Linear):
        return sign * number < limit if strict else sign * number <= limit
    room = limit - sign * number.constant if number.constant else limit
    if len(number.terms) == 1:
        ((term, factor),) = number.terms.items()
        if isinstance(term, int):
            return _span(term, factor if sign > 0 else -factor, room, strict)
    if number.compared is None:
        number.compared = {}
    if (found := number.compared.get(key := (sign, room, strict))) is None:
        found = number.compared[key] = _of_terms(number.terms, sign, room, strict)
    return found


def _span(variable: int, factor: Exact, room: Exact, strict: bool) -> Span:
    size = abs(factor)
    most = int(-(-room // size) - 1 if strict else room // size)
    return Span(variable, ((-FAR, most),) if factor > 0 else ((-most, FAR),))


def _of_terms(terms: dict[int | Atom, Exact], sign: int, room: Exact, strict: bool) -> Condition:
    atoms = [term for term in terms if not isinstance(term, int)]
    if len(atoms) == len(terms):
        below, above = widest(Linear(terms, ZERO))
        below, above = (below, above) if sign > 0 else (-above, -below)
        if above < room or (above == room and not strict):
            return True
        if below > room or (below == room and strict):
            return False
        if len(atoms) > 1 and _leaves_no_step(terms, room - below, strict):
            return every(_at_end(atom, sign * terms[atom] > 0) for atom in atoms)
    if len(atoms) == 1 and isinstance(atom := atoms[0], Choice | Greatest):
        factor = sign * terms[atom]
        others = {term: sign * each for term, each in terms.items() if term is not atom}

        def with_(part: Number) -> Condition:
            if not others:
                return _limited(part, 1 if factor > 0 else -1, room / abs(factor), strict)
            whole = numbers.plus(Linear(others, ZERO), numbers.scaled(part, factor))
            return _limited(whole, 1, room, strict)

        if isinstance(atom, Choice):
            return either(atom.test, with_(atom.yes), with_(atom.no))
        return (every if factor > 0 else some)(map(with_, atom.parts))
    if numbers.has_curve(atoms):
        raise NotLinearError("compares the area under a curve, which can only be maximised")
    total = Linear(terms if sign > 0 else {term: -each for term, each in terms.items()}, ZERO)
    step = step_of(total)
    return Row(total, step * (-(-room // step) - 1 if strict else room // step), step)


def _leaves_no_step(terms: dict[int | Atom, Exact], spare: Exact, strict: bool) -> bool:
    """Whether so little is to spare that every term must be at its least."""
    if not spare:
        return True
    step = step_of(Linear(terms, ZERO))
    return spare < step or (spare == step and strict)


def _at_end(atom: Atom, lowest: bool) -> Condition:
    below, above = widest_of_atom(atom)
    return _of_terms({atom: ONE}, 1 if lowest else -1, below if lowest else -above, False)


def either(test: Condition, yes: Condition, no: Condition) -> Condition:
    if no is False or no is True:
        return every((test, yes)) if no is False else some((negated(test), yes))
    return some((every((test, yes)), every((negated(test), no))))


def every(conditions: Iterable[Condition]) -> Condition:
    return _joined(conditions, Every, False)


def some(conditions: Iterable[Condition]) -> Condition:
    return _joined(conditions, Some, True)


def _joined(conditions: Iterable[Condition], kind: type[Every | Some], decisive: bool) -> Condition:
    given = []
    for condition in conditions:
        if condition is decisive:
            return decisive
        if type(condition) is not bool:
            given.append(condition)
    if len(given) < 2:
        return given[0] if given else not decisive
    spans: dict[int, Span] = {}
    others: list[Condition] = []
    for condition in given:
        for part in condition.parts if type(condition) is kind else (condition,):
            if type(part) is not Span:
                others.append(part)
            elif (earlier := spans.setdefault(part.variable, part)) is not part:
                merged = (_united if decisive else shared)(earlier.intervals, part.intervals)
                if merged == (_WHOLE if decisive else ()):
                    return decisive
                spans[part.variable] = Span(part.variable, merged)
    parts = (*spans.values(), *others)
    return parts[0] if len(parts) == 1 else kind(parts)


def shared(first: _Intervals, second: _Intervals) -> _Intervals:
    found = []
    for least, most in first:
        for start, end in second:
            if start <= most and least <= end:
                found.append((max(least, start), min(most, end)))
    return tuple(found)


def _united(first: _Intervals, second: _Intervals) -> _Intervals:
    found: list[tuple[int, int]] = []
    for least, most in sorted(first + second):
        if found and least <= found[-1][1] + 1:
            found[-1] = found[-1][0], max(most, found[-1][1])
        else:
            found.append((least, most))
    return tuple(found)


def negated(condition: Condition) -> Condition:
    if isinstance(condition, bool):
        return not condition
    if not isinstance(condition, Span):
        return _opposite(condition)
    start, gaps = -FAR, []
    for least, most in condition.intervals:
        if least > start:
            gaps.append((start, least - 1))
        start = most + 1
    return Span(condition.variable, (*gaps, (start, FAR)) if start < FAR else tuple(gaps))


@lru_cache(maxsize=256)
def _opposite(condition: Row | Every | Some) -> Condition:
    if isinstance(condition, Row):
        total = Linear({term: -each for term, each in condition.total.terms.items()}, ZERO)
        return Row(total, -condition.limit - condition.step, condition.step)
    return (some if isinstance(condition, Every) else every)(map(negated, condition.parts))
