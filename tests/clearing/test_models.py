"""Models built directly, for shapes that the shipped rules never give."""

from itertools import product

import pytest

from cmcvalidate.clearing.algebra.conditions import at_most, every, some
from cmcvalidate.clearing.algebra.terms import Linear
from cmcvalidate.clearing.model import Block, Constraint, Model
from cmcvalidate.clearing.solve import Rival, solve
from cmcvalidate.exact import ZERO, Exact


def total(*factors, scale=1):
    return Linear({at: Exact(x) / scale for at, x in enumerate(factors) if x}, ZERO)


def ticks(at):
    return total(*[0] * at, 1)


def model_of(high, conditions, aim):
    block = Block(tuple(Constraint("rule", at, each) for at, each in enumerate(conditions)))
    return Model((0,) * len(high), tuple(high), (block,), (aim,))


def test_a_limit_that_is_stated_twice_costs_what_it_costs_once():
    """Giving up the first variable loses 10, and taking the next eight 16. The last gains 1."""
    all_full = every(at_most(Exact(1), ticks(at)) for at in range(1, 9))
    waits = [some([at_most(ticks(0), ZERO), all_full]) for _ in range(2)]
    model = model_of([1] * 10, waits, total(10, *[-2] * 8, 1))
    found = solve(model, 60, rival=Rival([1] * 9 + [0], ZERO))
    assert (found.status, found.values) == ("optimal", (1,))


@pytest.mark.parametrize("scale", [1, 10**6, 10**9])
def test_scip_misses_no_step_of_an_aim_however_small(scale):
    sizes, gains = (7, 11, 13), (8, 13, 15)
    fits = (x for x in product(range(9), repeat=3) if sum(map(int.__mul__, x, sizes)) <= 101)
    best = max(sum(map(int.__mul__, x, gains)) for x in fits)
    model = model_of([8] * 3, [at_most(total(*sizes), Exact(101))], total(*gains, scale=scale))
    found = solve(model, 60, rival=Rival([0] * 3, ZERO), exact_steps=0)
    assert (found.status, found.values) == ("optimal", (Exact(best, scale),))
