"""Boundaries and degenerate auctions, each worked out on paper."""

from dataclasses import replace

import pytest

from cmcvalidate.clearing.model import MARKET, Area, Pair, Problem, Score
from cmcvalidate.clearing.schedule import schedule
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.clearing.welfare import curve_price, score
from cmcvalidate.errors import InputError
from cmcvalidate.exact import Exact
from tests.clearing.problems import steps

CURVE = steps([(0, 150), (100, 150), (100, 100), (200, 0)])


def pair(unit, price, quantity, number=1, **more):
    return Pair(unit, number, Exact(price), Exact(quantity), Exact(price), **more)


def exact(*numbers):
    return tuple(map(Exact, numbers))


@pytest.mark.parametrize(
    ("offers", "expected"),
    [
        ([(120, 120)], [100]),  # on the vertical stretch
        ([(100, 10), (5, 100)], [100, 0]),  # the curve only touches the second price
        ([(100, 10), (5, 120)], [100, 0]),
        ([(90, 10), (50, 150)], [90, 10]),  # level with the flat stretch
        ([(50, "150.01")], [0]),
        ([(100, 40), (100, 40)], [100, 60]),  # equal prices go in the order given
        ([(100, 50), (100, 40)], [50, 100]),
        ([(300, "100/3")], ["500/3"]),
        ([(300, 0), (1, -5), (1, "0.01")], [300, 1, 0]),  # past its end the curve stands at 0
        ([], []),
    ],
)
def test_schedule(offers, expected):
    assert tuple(schedule(CURVE, steps(offers))) == exact(*expected)


def test_curve_price():
    prices = [curve_price(CURVE, mw) for mw in exact(-1, 0, 100, "100.5", 200, 201)]
    assert prices == [150, 150, 150, Exact("99.5"), 0, 0]
    assert [curve_price(steps([(10, 7)]), mw) for mw in exact(0, 10, 11)] == [7, 7, 0]


def test_score_snaps_to_the_grid_and_takes_unlawful_figures():
    area = Area("A", floor=Exact("5.0005"), shortfall_steps=steps([(1, 30), (2, 10)]))
    problem = Problem(CURVE, (pair("U", 10, 1, areas=("A",)), pair("V", 20, 1)), (area,))
    # −2 MW is 7 MW short: 2 at 10, and 5 at 30 because the dearest step has no limit.
    assert score(problem, exact("-2.0004", "0.9996")) == Score(*exact(-150 + 20 - 20, 0, 170))


@pytest.mark.parametrize(
    ("curve", "pairs", "cleared", "welfare"),
    [
        (CURVE, [], [], 0),
        (CURVE, [pair("U", 10, 0, all_or_nothing=True)], [0], 0),
        (CURVE, [pair("U", 10, 20), pair("V", 30, 10)], [20, 10], 4000),
        (CURVE, [pair("V", 50, 100), pair("U", 50, 100)], [50, 100], 11250),
        (CURVE, [pair("U", 0, 300)], [300], 20000),
        (CURVE, [pair("U", -1, 300)], [300], 20300),
        (steps([(10, 100)]), [pair("U", 40, 30)], [10], 600),
        (steps([(10, 100), (10, 0)]), [pair("U", 40, 30, all_or_nothing=True)], [0], 0),
        (steps([(0, 100), (50, 100)]), [pair("U", 40, 60, all_or_nothing=True)], [60], 2600),
        (steps([(0, 0), (50, 0)]), [pair("U", 1, 60)], [0], 0),
        (steps([("1.0007", 1000)]), [pair("U", 600, 2)], ["1.001"], "400.1"),
        (steps([("1.0007", 1000)]), [pair("U", 800, 2)], [1], 200),
        (steps([(0, 10), (2, -10)]), [pair("U", -1, 100)], [100], 100),
    ],
)
def test_degenerate_auctions(curve, pairs, cleared, welfare):
    solution = solve(Problem(curve, tuple(pairs)), 60)
    assert (solution.status, solution.satisfiable) == ("optimal", True)
    assert (solution.cleared, solution.score.welfare) == (exact(*cleared), Exact(welfare))


def test_an_area_without_offers_is_short_but_satisfied():
    solution = solve(Problem(CURVE, (), (Area("A", floor=Exact(5)),)), 60)
    assert (solution.satisfiable, solution.score.unpriced_mw) == (True, 5)


@pytest.mark.parametrize(
    ("price", "floor", "ceiling", "forced", "cleared"),
    [
        (200, "5.0005", None, 0, 5),
        (200, "5.0006", None, 0, "5.001"),
        (10, 0, "5.0005", 0, "5.001"),
        (10, 0, "5.0004", 0, 5),
        (200, 0, None, "5.0005", 5),
        (200, 0, None, "5.0006", "5.001"),
    ],
)
def test_bounds_off_the_grid_round_leniently(price, floor, ceiling, forced, cleared):
    area = Area("A", Exact(floor), ceiling and Exact(ceiling))
    only = pair("U", price, 10, areas=("A",), forced=Exact(forced))
    solution = solve(Problem(CURVE, (only,), (area,)), 60)
    assert (solution.cleared, solution.score.unpriced_mw) == (exact(cleared), 0)


def test_rank_and_not_price_orders_a_unit():
    pairs = replace(pair("U", 160, 10), rank=Exact(0)), pair("U", 10, 10, 2)
    assert solve(Problem(CURVE, pairs), 60).cleared == (10, 10)


@pytest.mark.parametrize(
    "pairs",
    [
        [pair("U", 10, 5, barred=True, forced=Exact(5))],
        [pair("U", 10, 5, forced=Exact(6))],
        [pair("U", 10, 5, barred=True), pair("U", 20, 5, 2, forced=Exact(5))],
        [
            pair("U", 10, 5, barred=True, goes_first=True),
            pair("V", 20, 5, waits_on=MARKET, forced=Exact(5)),
        ],
    ],
)
def test_conflicting_restrictions_are_infeasible(pairs):
    solution = solve(Problem(CURVE, tuple(pairs)), 60)
    assert (solution.status, solution.cleared, solution.score) == ("infeasible", None, None)


def test_a_low_violation_price_beats_the_lawful_allocation():
    area = Area("A", floor=Exact(10), shortfall_steps=steps([(4, 20), (1, 500)]))
    problem = Problem(CURVE, (pair("U", 200, 10, areas=("A",)),), (area,))
    lawful = solve(problem, 60)
    assert lawful.score == Score(*exact(-500, 0, 0))
    assert best_relaxed(problem, lawful, 60).score == Score(*exact(-300, 0, 80))


@pytest.mark.parametrize("presolve", [True, False])
def test_one_tick_of_violation_is_seen_beside_a_huge_pair(presolve):
    dear = steps([(1, 10**8)])
    area = Area("A", Exact("50000.001"), Exact("50000.001"), dear, steps([(1, 10**8 + 10**3)]))
    sizes = {"U": 50_000, "V": "50000.002"}
    pairs = tuple(pair(unit, 0, sizes[unit], areas=("A",), all_or_nothing=True) for unit in sizes)
    solution = solve(Problem(CURVE, pairs, (area,)), 60, presolve=presolve)
    assert (solution.satisfiable, solution.cleared) == (False, (50_000, 0))
    assert solution.score.violation_cost == 100_000


def test_areas_that_do_not_nest_are_refused():
    paths = [("A", "B"), ("B", "C"), ("B", "C"), ("C",), ("C",)]
    pairs = tuple(pair(f"U{at}", 10, 1, areas=path) for at, path in enumerate(paths))
    with pytest.raises(InputError, match="B lies only partly inside"):
        solve(Problem(CURVE, pairs, tuple(Area(name, Exact(1)) for name in "ABC")), 60)


def test_a_negative_violation_price_is_refused():
    area = Area("A", ceiling=Exact(-1), excess_steps=steps([(1, -5)]))
    with pytest.raises(InputError, match="A is negative"):
        solve(Problem(CURVE, (), (area,)), 60)
