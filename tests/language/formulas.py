"""Hypothesis strategies for random formulas."""

from hypothesis import strategies as st

from cmcvalidate.exact import Exact
from cmcvalidate.language import nodes as n

NAMES = ("a", "b", "E")
COMPARISONS = (n.Equal, n.Unequal, n.Less, n.AtMost, n.Greater, n.AtLeast)

_numbers = st.integers(0, 4000).map(lambda whole: n.Number.of(Exact(whole, 1000)))
_leaves = _numbers | st.sampled_from(NAMES).map(n.Name.of)


def _applied(kinds, *parts):
    return st.builds(lambda kind, *args: kind(*args), st.sampled_from(kinds), *parts)


def _conditions(numbers):
    simple = _applied(COMPARISONS, numbers, numbers) | _applied([n.Among], *[numbers] * 3)
    return simple | _applied([n.And, n.Or], simple, simple) | _applied([n.Not], simple)


def _arithmetic(numbers):
    return st.one_of(
        _applied([n.Plus, n.Minus, n.Times, n.Over, n.Greatest, n.Least], numbers, numbers),
        _applied([n.Greatest, n.Least], numbers, numbers, numbers),
        _applied([n.Negate, n.Absolute], numbers),
        _applied([n.If], _conditions(numbers), numbers, numbers),
    )


def _anything(parts):
    """Well-formed, but not well-typed: for the parser and the printer."""
    loop = st.sampled_from(n.Aggregate.KINDS), parts, st.just("i"), parts, st.none() | parts
    binary = [n.Plus, n.Minus, n.Times, n.Over, n.And, n.Or, n.Among, n.Default, n.Cases]
    return st.one_of(
        _applied([*binary, *COMPARISONS, n.Greatest], parts, parts),
        _applied([n.Negate, n.Not, n.Exists, n.Given, n.Absolute], parts),
        _applied([n.If, n.Cases, n.And, n.Least], parts, parts, parts),
        st.builds(n.Aggregate.of, *loop),
    )


numeric_formulas = st.recursive(_leaves, _arithmetic, max_leaves=12)
conditions = _conditions(numeric_formulas)
_constants = [
    n.NoValue(),
    n.Lacking(n.Str("a file")),
    n.Truth.of(True),
    n.Text(n.Str("a, [b")),
    n.Day(n.Str("2024-02-29")),
    n.Published.of("i", "a"),
    n.Number.of(Exact(9, 10), percent=True),
]
any_formulas = st.recursive(_leaves | st.sampled_from(_constants), _anything, max_leaves=15)
