"""The fixtures' expected figures, and hard variants of a full-size auction."""

import json
import subprocess
import sys

import pytest

from cmcvalidate.clearing.schedule import schedule
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.exact import Exact, rounded
from tests.clearing.full_size import VARIANTS, redrawn, unsatisfiable, unsatisfiable_with_prices
from tests.clearing.problems import CASES, as_fractions, as_problem, load_case, steps

EXPECTED = {
    path.parent.name: json.loads(path.read_text()) for path in CASES.glob("*/expected.json")
}


@pytest.mark.parametrize("name", sorted(n for n in EXPECTED if "net_social_welfare" in EXPECTED[n]))
def test_a_case_gives_its_price_welfare_and_total(name):
    expected, problem = EXPECTED[name], as_problem(load_case(name))
    offers = steps((pair.quantity, pair.price) for pair in problem.pairs)
    scheduled = zip(offers, schedule(problem.curve, offers), strict=True)
    price = max(offer.price for offer, mw in scheduled if mw)
    solution = solve(problem, 60)
    assert price == Exact(expected["auction_clearing_price"])
    assert solution.status == "optimal"
    assert solution.satisfiable != name.startswith("violation")
    assert rounded(solution.score.welfare, 2) == Exact(expected["net_social_welfare"])
    assert sum(solution.cleared) == Exact(expected["cleared_mw"])


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("seed", range(2))
def test_presolve_changes_no_value_at_full_size(variant, seed):
    auction = variant(redrawn("t4-150-units", seed))
    problem = as_problem(auction)
    quick, plain = solve(problem, 60), solve(problem, 60, presolve=False)
    assert quick.status == plain.status == "optimal"
    lawful = variant not in (unsatisfiable, unsatisfiable_with_prices)
    assert quick.satisfiable == plain.satisfiable == lawful
    one, other = (auction.worth(as_fractions(each.cleared)).relaxed for each in (quick, plain))
    assert one[0] == other[0]
    assert abs(one[1] - other[1]) <= 0.001


def test_high_violation_prices_are_dismissed_without_the_solver():
    problem, messages = as_problem(load_case("t4-150-units")), []
    lawful = solve(problem, 60)
    assert best_relaxed(problem, lawful, 60, messages.append) == lawful
    assert messages == []


@pytest.mark.parametrize("name", ["t4-150-units", "exempt-pair-clears", "maximum-binds"])
def test_the_plain_peer_solves_the_same_auction(name):
    peer = CASES.parents[1] / "benchmarks" / "plain_scip.py"
    run = subprocess.run([sys.executable, peer, CASES / name], capture_output=True, check=True)
    expected = float(EXPECTED[name]["net_social_welfare"])
    assert json.loads(run.stdout)["welfare"] == pytest.approx(expected, abs=1)
