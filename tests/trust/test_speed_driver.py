"""The speed benchmark measures what it says. Nothing here depends on how long anything takes."""

import json
import sys
from dataclasses import replace

import pytest

pytest.importorskip("resource", reason="The speed benchmark needs Linux or macOS.")

from benchmarks.processes import ROOT, BenchmarkError, run
from benchmarks.speed import __main__ as driver
from benchmarks.speed import auctions, clearing, engines, formula
from benchmarks.speed.target import Target, at_most
from benchmarks.synthetic.market import Market
from benchmarks.synthetic.plain import agrees


def test_peak_memory_is_the_childs_own():
    ballast = b"x" * 200_000_000
    small, large = (run(sys.executable, "-c", f"b'x' * {size}") for size in (1, 100_000_000))
    assert small.peak_mb < 50 < 100 < large.peak_mb < len(ballast) / 1e6


def test_a_failing_command_is_not_timed():
    with pytest.raises(BenchmarkError, match="exited 3"):
        run(sys.executable, "-c", "raise SystemExit(3)")


def test_a_race_needs_equal_welfare(monkeypatch):
    def plain_scip(folder, repeats):
        answer = {"status": "optimal", "welfare": 64_100_002, "unearned": 0, "seconds": 1}
        return replace(run(sys.executable, "-c", "pass"), output=json.dumps(answer))

    monkeypatch.setattr(clearing, "plain_scip", plain_scip)
    with pytest.raises(BenchmarkError, match=r"welfare is 64100000\.0,"):
        clearing.race("example", ROOT / "fixtures/example", ROOT, 1)


def test_a_result_is_wrong_only_if_it_rounds_to_another_kilowatt():
    figures = "0.277", "372.142", "0.05", "12.276", "98.788", "12.812"  # Exactly 95.4255007.
    units = [dict(zip(engines.SYMBOLS, figures, strict=True))] * 3
    assert engines.count_wrong(units, [95.4255, 95.4264, 95.42549]) == 1


def test_a_missing_peer_is_named_and_not_counted_as_met(monkeypatch, capsys):
    monkeypatch.setattr(formula, "find_spec", lambda module: module == "cmcvalidate")
    assert {target.verdict for target in formula.measure(1, units=2000)} == {"not measured"}
    assert "zen-engine is not installed" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("target", "code"),
    [
        (at_most("", 1.5, 1.5, "s"), 0),
        (at_most("", 1.51, 1.5, "s"), 1),
        (Target("", "", "", None), 3),
    ],
)
def test_the_exit_code_follows_the_targets(monkeypatch, target, code):
    monkeypatch.setitem(driver.ROWS, "audit", lambda options: [target])
    assert driver.main(["--only", "audit"]) == code


@pytest.mark.parametrize("crowd", auctions.CROWDS)
def test_a_crowded_auction_clears_at_the_cap_among_many_inflexible_pairs(crowd):
    market = Market(auctions.drawn(0, 150, crowd))
    near = [each for each in market.offers if abs(each.price - market.price) < 1]
    assert abs(market.price - 46_150) < 1
    assert len(near) > 40 and not any(each.flexible for each in near)


@pytest.mark.parametrize(
    ("status", "welfare", "unearned", "expected"),
    [
        ("optimal", 1000.5, 0, True),
        ("optimal", 1400, 500, True),
        ("optimal", 1400, 300, False),
        ("optimal", 900, 500, False),
        ("timelimit", 900, 0, True),
        ("timelimit", None, 0, True),
        ("timelimit", 1100, 0, False),
        ("infeasible", None, 0, False),
    ],
)
def test_the_peer_may_be_ahead_only_by_what_it_did_not_earn(status, welfare, unearned, expected):
    assert agrees(1000, {"status": status, "welfare": welfare, "unearned": unearned}) is expected
