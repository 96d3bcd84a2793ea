"""Time limits, Ctrl-C, and keeping SCIP off the paths that do not need it."""

import random
import signal
import subprocess
import sys
import time

import pytest

from cmcvalidate.clearing.model import Area, Pair, Problem
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.exact import Exact
from tests.clearing.auctions import small_auction
from tests.clearing.brute_force import clear, every_vertex
from tests.clearing.problems import CASES, as_problem, load_case, steps

ROOT = CASES.parents[1]


def endless_problem(areas=()):
    """Blocks in multiples of 0.004 MW against a demand that is not: no bound shows the misfit."""
    rng = random.Random(0)
    sizes = [Exact(4 * rng.randint(50_000, 100_000), 1000) for _ in range(60)]
    price = Exact(50_000)
    pairs = [Pair(f"U{at}", 1, price, mw, price, ("A",), True) for at, mw in enumerate(sizes)]
    return Problem(steps([("9000.002", 150_000)]), tuple(pairs), areas)


def test_no_time_is_never_a_false_optimum_and_the_gap_covers_the_truth():
    statuses = set()
    for seed in range(60):
        auction = small_auction(seed)
        found, truth = solve(as_problem(auction), 0), clear(auction, every_vertex)
        statuses.add(found.status)
        assert found.satisfiable in (None, truth.satisfiable), seed
        if found.status == "optimal" or found.gap is not None:
            lost = Exact(truth.best.welfare) - found.score.welfare
            if not truth.satisfiable:
                lost -= Exact(truth.best.violation_cost) - found.score.violation_cost
            assert 0 <= lost <= (found.gap or 0), seed
    assert statuses == {"optimal", "time_limit"}


@pytest.mark.parametrize("limit", [0, 1e-9])
def test_a_tiny_limit_leaves_a_full_size_auction_undecided(limit):
    found = solve(as_problem(load_case("t4-150-units")), limit)
    assert found.status == "time_limit"
    assert found.score.welfare + found.gap >= Exact("857779477.86")


def test_a_limit_reached_inside_the_solver_keeps_the_best_so_far_and_its_gap():
    problem = endless_problem()
    found = solve(problem, 0.7)
    assert (found.status, found.satisfiable) == ("time_limit", True)
    assert found.gap > 0
    assert found.score.welfare + found.gap <= Exact("9000.002") * 100_000
    assert best_relaxed(problem, found, 0).status == "time_limit"


def test_running_out_of_time_is_not_taken_for_unsatisfiable():
    exactly = Area("A", Exact("9000.002"), Exact("9000.002"))
    found = solve(endless_problem((exactly,)), 0.3)
    assert (found.status, found.satisfiable, found.cleared) == ("time_limit", None, None)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
def test_ctrl_c_stops_the_solver_and_prints_nothing():
    script = """
import signal
import cmcvalidate.clearing.milp
from tests.clearing.test_stopping import endless_problem, solve
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    solve(endless_problem(), 600, lambda message: print(message, flush=True))
except KeyboardInterrupt:
    print("interrupted")
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, **pipes) as process:
        try:
            assert any(line.startswith("Solving") for line in process.stdout)
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.wait(10) == 0
            said = [line for line in process.stdout if not line.startswith("Solving")]
        finally:
            process.kill()
    assert said == ["interrupted\n"]


def test_importing_the_clearing_does_not_import_scip():
    modules = ", ".join(f"cmcvalidate.clearing.{name}" for name in ("schedule", "welfare", "solve"))
    script = f"import sys, {modules}; sys.exit('pyscipopt' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
