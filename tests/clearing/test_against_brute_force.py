"""The clearing equals an independent enumeration on seeded synthetic auctions.

Set CLEARING_SEEDS to run more seeds of each kind than the quick sample.
"""

import os
import random
from dataclasses import replace
from functools import cache

import pytest

from cmcvalidate.clearing.model import GRID
from cmcvalidate.clearing.schedule import schedule
from cmcvalidate.clearing.solve import best_relaxed, solve
from cmcvalidate.clearing.welfare import score
from cmcvalidate.exact import Exact
from tests.clearing.auctions import lopsided_auction, small_auction, tiny_auction
from tests.clearing.brute_force import clear, every_grid_point, every_vertex
from tests.clearing.problems import as_fractions, as_problem, steps

SEEDS = int(os.environ.get("CLEARING_SEEDS", "120"))
KINDS = {
    "tiny": (tiny_auction, every_grid_point, range(3 * SEEDS)),
    "small": (small_auction, every_vertex, range(SEEDS)),
    # SCIP's own presolve gives wrong answers on the seeds that are named.
    "lopsided": (lopsided_auction, every_vertex, {*range(SEEDS), 241, 272, 442, 501, 687, 894}),
}


@cache
def sample(kind):
    generate, candidates, seeds = KINDS[kind]
    auctions = {seed: generate(seed, awkward=seed % 2) for seed in sorted(seeds)}
    return [(seed, auction, clear(auction, candidates)) for seed, auction in auctions.items()]


def objective(worth, satisfiable):
    if satisfiable:
        return Exact(worth.welfare)
    return Exact(worth.unpriced_mw), Exact(worth.welfare - worth.violation_cost)


@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_exact_with_and_without_presolve(kind, capfd):
    for seed, auction, expected in sample(kind):
        problem, lawful = as_problem(auction), expected.satisfiable
        for presolve in True, False:
            found = solve(problem, 60, presolve=presolve)
            assert (found.status, found.satisfiable) == ("optimal", lawful), seed
            assert objective(found.score, lawful) == objective(expected.best, lawful), seed
            cleared = as_fractions(found.cleared)
            assert all(map(auction.allows, auction.offers, cleared)), seed
            assert auction.obeys_order(cleared), seed
            assert auction.satisfies_areas(cleared) == lawful, seed
        relaxed = best_relaxed(problem, found, 60)
        assert (relaxed.status, relaxed.satisfiable) == ("optimal", lawful), seed
        assert objective(relaxed.score, False) == objective(expected.best_relaxed, False), seed
    assert capfd.readouterr() == ("", "")


def test_the_schedule_and_the_score_of_any_allocation_agree():
    for seed, auction, _ in sample("tiny") + sample("small"):
        offers = steps((offer.quantity, offer.price) for offer in auction.offers)
        scheduled = as_fractions(schedule(steps(auction.curve), offers))
        assert scheduled == [auction.scheduled[offer] for offer in auction.offers], seed
        rng = random.Random(seed)
        cleared = [rng.randint(0, int(2 * offer.quantity / GRID)) * GRID for offer in offers]
        found, worth = score(as_problem(auction), cleared), auction.worth(as_fractions(cleared))
        figures = as_fractions([found.welfare, found.unpriced_mw, found.violation_cost])
        assert figures == [worth.welfare, worth.unpriced_mw, worth.violation_cost], seed


def test_the_two_enumerations_agree():
    for seed, auction, expected in sample("tiny")[:40]:
        found = clear(auction, every_vertex)
        assert found.best.relaxed == expected.best.relaxed, seed


@pytest.mark.parametrize("limb", ["F.8.4.3", "b", "c", "d", "e(i)", "e(i)(B)", "e(ii)", "f"])
def test_the_sample_has_an_auction_that_each_limb_decides(limb):
    def result(outcome):
        return outcome.satisfiable, outcome.best

    assert any(
        result(clear(auction, without=limb)) != result(expected)
        for _, auction, expected in sample("tiny")
    )


def test_the_sample_has_every_kind_of_outcome():
    seen = set()
    for _, auction, outcome in sample("tiny"):
        rows, best = list(zip(auction.offers, outcome.cleared, strict=True)), outcome.best
        kinds = {
            "part-filled pair": any(0 < mw < offer.quantity for offer, mw in rows),
            "exempt pair": any(mw and auction.dear_multi_year(offer) for offer, mw in rows),
            "lawful shortfall": outcome.satisfiable and best.unpriced_mw,
            "priced violation": not outcome.satisfiable and best.violation_cost,
            "unpriced violation": not outcome.satisfiable and best.unpriced_mw,
            "price too low": outcome.best_relaxed.relaxed > best.relaxed,
        }
        seen.update(kind for kind in kinds if kinds[kind])
    assert seen == set(kinds)


def test_order_changes_nothing():
    for seed, auction, _ in sample("tiny")[:SEEDS] + sample("small"):
        problem, rng = as_problem(auction), random.Random(seed)
        pairs = tuple(rng.sample(problem.pairs, len(problem.pairs)))
        areas = tuple(rng.sample(problem.areas, len(problem.areas)))
        first, second = solve(problem, 60), solve(replace(problem, pairs=pairs, areas=areas), 60)
        by_pair = dict(zip(problem.pairs, first.cleared, strict=True))
        assert second.cleared == tuple(by_pair[pair] for pair in pairs), seed


def test_splitting_flexible_pairs_changes_no_welfare():
    def parts(pair):
        if pair.all_or_nothing or pair.forced:
            return [pair]
        half = pair.quantity / 2 // GRID * GRID
        rest = replace(pair, number=pair.number + 10, quantity=pair.quantity - half)
        return [replace(pair, quantity=half), rest]

    for seed, auction, expected in sample("small"):
        problem, lawful = as_problem(auction), expected.satisfiable
        split = replace(problem, pairs=tuple(part for p in problem.pairs for part in parts(p)))
        assert objective(solve(split, 60).score, lawful) == objective(expected.best, lawful), seed
