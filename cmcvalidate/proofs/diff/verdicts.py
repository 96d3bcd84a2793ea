"""A provision's verdict as one expression, so that two provisions can be compared."""

from typing import Any

from cmcvalidate.language import nodes as n
from cmcvalidate.language.values import Unknown
from cmcvalidate.proofs.prover.question import Probe
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.judge import judge
from cmcvalidate.rulebook.model import Formula, Provision
from cmcvalidate.rulebook.rows import LazyRow

_PASS, _FAIL, _EXCUSED, _NOT_APPLICABLE = (
    n.Text(n.Str(status)) for status in ("pass", "fail", "excused", "not_applicable")
)


def verdict_probe(code: Code, provision: Provision) -> Probe:
    """Gives the status that `judge` does, with `not_checked` as an unknown value."""
    node: n.Node
    if provision.formula:
        node = _compared(code, provision, provision.formula)
    elif provision.check is None:
        node = _NOT_APPLICABLE
    else:
        excused = provision.excused
        breach = n.If(excused.node, _EXCUSED, _FAIL) if excused else _FAIL
        node = n.If(provision.check.node, _PASS, breach)
    for condition in filter(None, (provision.compare_where, provision.where)):
        node = n.If(condition.node, node, _NOT_APPLICABLE)

    def replay(row: LazyRow) -> Any:
        outcome = judge(provision, row)
        return Unknown(*outcome.needs) if outcome.status == "not_checked" else outcome.status

    return Probe(code, node, replay=replay)


def _compared(code: Code, provision: Provision, formula: Formula) -> n.Node:
    assert formula.symbol is not None
    if not code.glossary.symbols[formula.symbol].published:
        return _NOT_APPLICABLE
    value, published = formula.node, n.Published.of(formula.symbol)
    agrees: n.Node = n.Equal(published, value)
    if provision.tolerance is not None:
        near = n.AtMost(n.Absolute(n.Minus(published, value)), n.Number.of(provision.tolerance))
        agrees = n.And(n.Exists(published), near)
    without_value = n.If(n.Given(published), _FAIL, _NOT_APPLICABLE)
    return n.If(n.Exists(value), n.If(agrees, _PASS, _FAIL), without_value)
