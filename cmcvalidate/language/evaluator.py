"""Compiles SymPy expressions to closures over exact values. No source code is generated.

A missing value is never zero: it makes the result Unknown, unless the known parts settle it, as
in `FALSE AND missing`. Arithmetic is tried first and absence is handled on the TypeError, which
keeps the usual path fast.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.language import nodes as n
from cmcvalidate.language.printer import show
from cmcvalidate.language.values import NONE, Need, Row, Unknown, is_known, published_key

Compiled: TypeAlias = Callable[[Row, tuple[Row, ...]], Any]
"""Takes the subject's row and the rows of the enclosing loop variables, outermost first."""

_OPERATIONS: dict[type[n.Node], Callable[..., Any]] = {
    n.Plus: operator.add,
    n.Minus: operator.sub,
    n.Times: operator.mul,
    n.Over: operator.truediv,
    n.Negate: operator.neg,
    n.Absolute: operator.abs,
    n.Greatest: max,
    n.Least: min,
    n.Less: operator.lt,
    n.AtMost: operator.le,
    n.Greater: operator.gt,
    n.AtLeast: operator.ge,
}


def compile_formula(node: n.Node, variables: tuple[str, ...] = ()) -> Compiled:
    """Compile a checked formula. `variables` names the loop variables around it."""
    if isinstance(node, n.Name):
        return _name(node, variables)
    if isinstance(node, n.Aggregate):
        return _aggregate(node, variables)
    if isinstance(node, n.Lacking):
        unknown = Unknown(Need(node.value))
        return lambda row, bound: unknown
    if not node.parts:
        constant = NONE if isinstance(node, n.NoValue) else node.value
        return lambda row, bound: constant
    parts = [compile_formula(part, variables) for part in node.parts]
    if type(node) in _OPERATIONS:
        return _operation(node, _OPERATIONS[type(node)], parts)
    return _SPECIAL[type(node)](node, parts)


def evaluate(node: n.Node, row: Row) -> Any:
    """Compile and evaluate once."""
    return compile_formula(node)(row, ())


def _absent(nodes: Iterable[n.Node], values: Iterable[Any]) -> Unknown:
    """Why values that were needed are not there."""
    return Unknown.merged(
        Unknown(Need(f"a value for {show(node)}, which has none")) if value is NONE else value
        for node, value in zip(nodes, values, strict=False)
        if not is_known(value)
    )


def _unsettled(node: n.Node, trouble: str) -> Unknown:
    text = show(node)
    return Unknown(Need(f"{trouble}, in {text if len(text) <= 60 else text[:59] + '…'}"))


def _name(node: n.Name, variables: tuple[str, ...]) -> Compiled:
    path = node.path
    if isinstance(node, n.Published):
        path = (*path[:-1], published_key(path[-1]))
    key = path[-1]
    depth = variables.index(path[0]) if path[0] in variables else None
    steps = path if depth is None else path[1:]
    if len(steps) == 1:
        if depth is None:
            return lambda row, bound: row[key]
        return lambda row, bound: bound[depth][key]

    def follow(row: Row, bound: tuple[Row, ...]) -> Any:
        value: Any = row if depth is None else bound[depth]
        for step in steps:
            if not isinstance(value, dict):
                break
            value = value[step]
        return value

    return follow


def _operation(node: n.Node, operation: Callable[..., Any], parts: list[Compiled]) -> Compiled:
    def any_arity(row: Row, bound: tuple[Row, ...]) -> Any:
        values = [part(row, bound) for part in parts]
        try:
            return operation(*values)
        except TypeError:
            return _absent(node.parts, values)

    if len(parts) != 2:
        return any_arity
    first, second = parts

    def binary(row: Row, bound: tuple[Row, ...]) -> Any:
        left, right = first(row, bound), second(row, bound)
        try:
            return operation(left, right)
        except TypeError:
            return _absent(node.parts, (left, right))
        except ZeroDivisionError:
            return _unsettled(node, "a divisor that is not zero")

    return binary


def _equality(node: n.Node, parts: list[Compiled]) -> Compiled:
    """NONE equals only NONE, so `area = name` is false for a unit that has no area."""
    first, *others = parts
    holds = not isinstance(node, n.Unequal)

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        value = first(row, bound)
        unknowns = [value] if type(value) is Unknown else []
        for other in others:
            candidate = other(row, bound)
            if type(candidate) is Unknown:
                unknowns.append(candidate)
            elif candidate == value:
                return holds
        return Unknown.merged(unknowns) if unknowns else not holds

    return run


def _truth(node: n.Node, value: Any) -> bool | Unknown:
    return value if type(value) is bool else _absent((node,), (value,))


def _connective(node: n.Node, parts: list[Compiled]) -> Compiled:
    decisive = isinstance(node, n.Or)
    paired = list(zip(node.parts, parts, strict=True))

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        unknowns = []
        for source, part in paired:
            value = part(row, bound)
            if value is decisive:
                return decisive
            if type(value) is not bool:
                unknowns.append(_absent((source,), (value,)))
        return Unknown.merged(unknowns) if unknowns else not decisive

    return run


def _not(node: n.Node, parts: list[Compiled]) -> Compiled:
    (inner,) = parts

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        value = inner(row, bound)
        return not value if type(value) is bool else _absent(node.parts, (value,))

    return run


def _if(node: n.Node, parts: list[Compiled]) -> Compiled:
    test, yes, no = parts

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        value = test(row, bound)
        if type(value) is not bool:
            return _absent(node.parts, (value,))
        return (yes if value else no)(row, bound)

    return run


def _agreed(values: Sequence[Any], otherwise: Unknown) -> Any:
    if unknowns := [value for value in values if type(value) is Unknown]:
        return Unknown.merged(unknowns)
    return values[0] if all(value == values[0] for value in values) else otherwise


def _cases(node: n.Node, parts: list[Compiled]) -> Compiled:
    results = parts[1::2]
    tests = parts[0 : 2 * len(results) : 2]
    otherwise = parts[-1] if len(parts) % 2 else None

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        truths = [test(row, bound) for test in tests]
        if any(type(truth) is not bool for truth in truths):
            return _absent(node.parts[0::2], truths)
        values = [result(row, bound) for result, on in zip(results, truths, strict=True) if on]
        if not values:
            return otherwise(row, bound) if otherwise else _unsettled(node, "a case that applies")
        if any(value is True for value in values):
            return True
        if len(values) == 1:
            return values[0]
        return _agreed(values, _unsettled(node, "cases that agree"))

    return run


def _presence(node: n.Node, parts: list[Compiled]) -> Compiled:
    (inner,) = parts
    if isinstance(node, n.Given):
        return lambda row, bound: is_known(inner(row, bound))

    def exists(row: Row, bound: tuple[Row, ...]) -> Any:
        value = inner(row, bound)
        return value if type(value) is Unknown else value is not NONE

    return exists


def _default(node: n.Node, parts: list[Compiled]) -> Compiled:
    first, second = parts

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        value = first(row, bound)
        return second(row, bound) if value is NONE else value

    return run


_SPECIAL: dict[type[n.Node], Callable[[n.Node, list[Compiled]], Compiled]] = {
    n.Equal: _equality,
    n.Unequal: _equality,
    n.Among: _equality,
    n.And: _connective,
    n.Or: _connective,
    n.Not: _not,
    n.If: _if,
    n.Cases: _cases,
    n.Exists: _presence,
    n.Given: _presence,
    n.Default: _default,
}


def _aggregate(node: n.Aggregate, variables: tuple[str, ...]) -> Compiled:
    inside = (*variables, node.variable)
    source = compile_formula(node.source, variables)
    body = compile_formula(node.body, inside)
    condition = n.Truth.of(True) if node.where is None else node.where
    where = compile_formula(condition, inside)
    kind = node.kind
    # A row whose body has this value changes nothing, so it need not be known to be selected.
    harmless = {"ALL": True, "ANY": False, "COUNT": False}.get(kind, object())

    def run(row: Row, bound: tuple[Row, ...]) -> Any:
        rows = source(row, bound)
        if type(rows) is Unknown:
            return rows
        values = []
        for each in () if rows is NONE else rows:
            inner = (*bound, each)
            selected = where(row, inner)
            if selected is False:
                continue
            value = body(row, inner)
            if selected is True:
                values.append(value)
            elif value is not harmless:
                values.append(_truth(condition, selected))
        return _reduce(node, kind, values)

    return run


def _reduce(node: n.Aggregate, kind: str, values: list[Any]) -> Any:
    if kind in ("ALL", "ANY") and (kind == "ANY") in values:
        return kind == "ANY"
    if kind == "LOOKUP":
        if not values:
            return Unknown(Need(f"a row of {show(node.source)} that matches"))
        if len(values) == 1:
            return values[0]
        trouble = f"one answer for {show(node.body)}; the rows of {show(node.source)} differ"
        return _agreed(values, Unknown(Need(trouble)))
    if absent := [value for value in values if value is NONE or type(value) is Unknown]:
        return _absent([node.body] * len(absent), absent)
    if kind == "SUM":
        return sum(values, ZERO)
    if kind == "COUNT":
        return Exact(sum(values))
    if kind in ("ALL", "ANY"):
        return kind == "ALL"
    return (max if kind == "MAX" else min)(values, default=NONE)
