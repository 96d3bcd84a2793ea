"""The generator's own arithmetic, and the two stored auctions that it made."""

import json
import re
from datetime import date
from fractions import Fraction
from random import Random

import pytest

from benchmarks.synthetic.generate import generate
from benchmarks.synthetic.market import Market
from benchmarks.synthetic.publish import publish
from benchmarks.synthetic.register import DELIVERED, draw_register, proportion
from benchmarks.synthetic.tables import copied, money, mw, read, write
from benchmarks.trust.trials import audit
from tests.conftest import ROOT

FIXTURES = ROOT / "fixtures"
STORED = ("example", "full-size")


def cleared(tables):
    amounts = {(row["unit"], row["pair"]): row["cleared_mw"] for row in tables["results"]}
    return [amounts.get((row["unit"], row["pair"]), 0) for row in tables["offers"]]


def test_only_the_allocation_comes_from_the_product():
    imported = {
        (path.name, package)
        for path in (ROOT / "benchmarks/synthetic").glob("*.py")
        for package in re.findall(r"(?:from|import) cmcvalidate\.?(\w*)", path.read_text("utf-8"))
    }
    assert imported == {("allocation.py", each) for each in ("clearing", "exact", "language")}


def test_halves_round_away_from_zero():
    assert mw(Fraction("306.1625")) == Fraction("306.163")
    assert money(Fraction("-0.125")) == Fraction("-0.13")


@pytest.mark.parametrize(
    "case", ["t4-150-units", "exempt-pair-clears", "maximum-binds", "shortfall-all-cleared"]
)
def test_the_market_gives_a_known_case_its_price_and_welfare(case):
    tables = read(FIXTURES / "cases" / case)
    expected = json.loads((FIXTURES / "cases" / case / "expected.json").read_text())
    market = Market(tables)
    assert market.price == Fraction(expected["auction_clearing_price"])
    assert money(market.welfare(cleared(tables))) == Fraction(expected["net_social_welfare"])
    assert market.is_lawful(cleared(tables))


@pytest.mark.parametrize(
    "case", sorted(FIXTURES.glob("cases/breach-F.8.4.[34]*")), ids=lambda p: p.name
)
def test_the_market_finds_a_known_breach(case):
    tables = read(case)
    market, allocation = Market(tables), cleared(tables)
    found = [*market.pair_breaches(allocation), *market.area_breaches(allocation)]
    expected = json.loads((case / "expected.json").read_text())["fails"]
    assert {limb for limb, _ in found} == {each.split()[0] for each in expected}


def test_a_unit_reaches_its_status_though_its_factor_falls_with_size():
    units = [{"unit": "W", "technology": "Wind", "previously_awarded_mw": Fraction(9)}] * 5
    tables = draw_register(Random(0), units, date(2024, 11, 28), one_factor=True)
    last = tables["delivery"][-1]
    assert last["status"] == "substantial_completion"
    assert proportion(tables["derating"], last) >= Fraction(9, 10)


def test_full_size_is_what_its_seed_gives(tmp_path):
    """The stored allocation is kept, since the clearing may break a tie another way."""
    stored, auction = FIXTURES / "full-size", generate("full-size", 0)
    allocation = cleared(read(stored))
    assert auction.market.is_lawful(allocation)
    assert auction.market.welfare(allocation) == auction.market.welfare(auction.allocation)
    publish(auction.tables, auction.market, allocation)
    fresh = write(auction.tables, tmp_path)
    assert read(fresh) == read(stored)
    assert {path.name for path in fresh.iterdir()} == {path.name for path in stored.iterdir()}


def test_the_example_can_be_worked_by_hand():
    """530 MW is offered below €60,000, where the curve wants 540. Dublin needs 20 MW of GU_3."""
    tables = read(FIXTURES / "example")
    market, again = Market(tables), copied(tables)
    assert market.price == 60_000
    assert cleared(tables) == [80, 40, 100, 60, 20, 0, 120, 80, 20, 30, 0]
    assert market.welfare(cleared(tables)) == 500 * 150_000 + 50 * 75_000 - 14_650_000
    assert [row["GDRCN"] for row in tables["qualification"]] == [0, 40, 20, 20, 40, 10, 20, 160]
    publish(again, market, cleared(tables))
    assert again == tables


@pytest.mark.parametrize("name", STORED)
def test_a_stored_auction_has_every_table_column_and_status(name, rulebook):
    tables, glossary = read(FIXTURES / name), rulebook.glossary
    assert tables["auction"][0]["name"].startswith("Synthetic")
    assert set(tables) == set(glossary.tables)
    for table, rows in tables.items():
        joined = {"cleared_mw"} if table == "offers" else set()
        assert set(rows[0]) == set(glossary.columns(table)) - joined
    assert {row["status"] for row in tables["delivery"]} == set(DELIVERED)


@pytest.mark.parametrize("name", STORED)
def test_a_stored_auction_passes_with_no_notice(name):
    """Two of its areas have no maximum, which is all that another reading would fault."""
    report = audit(read(FIXTURES / name))
    assert report.verdict == "pass"
    assert report.provenance.notices == ()
    assert [each.reading for each in report.reading_effects] == ["maximum-required"]
