"""A seeded sample of `python -m benchmarks.trust`: every rule once, and every scenario once."""

from random import Random

import pytest

from benchmarks.synthetic.generate import Synthetic, generate
from benchmarks.synthetic.register import publish_register
from benchmarks.synthetic.scenarios import SCENARIOS
from benchmarks.synthetic.tables import read
from benchmarks.trust.trials import (
    FAULTS,
    audit,
    false_alarms,
    judging_rules,
    misses,
    peer_disagreements,
    planted,
)
from tests.conftest import ROOT

RULES = sorted({fault.rule for fault in FAULTS})
UNITS = 70  # The fewest that give every status of the register.


def test_every_rule_has_a_planted_fault():
    assert set(RULES) == judging_rules()


@pytest.mark.parametrize("rule", RULES)
def test_a_planted_fault_is_caught_under_its_rule_and_subject(rule):
    fault = Random(rule).choice([fault for fault in FAULTS if fault.rule == rule])
    tables, subjects = planted(fault, 0, UNITS if rule.startswith(("G.3", "Input")) else 30)
    report = audit(tables)
    assert subjects
    assert misses(fault, subjects, report) == []


def test_a_proportion_just_over_the_whole_is_a_finding():
    tables = read(ROOT / "fixtures/example")
    tables["delivery"] = [tables["delivery"][1] | {"grid_code_commissioned_mw": 50}]
    publish_register(tables)
    fault = next(fault for fault in FAULTS if fault.rule == "G.3.1.4")
    subjects = fault.plant(Random(0), Synthetic(tables, None, None))
    assert tables["delivery"][0]["proportion_delivered"] == "100.02%"
    assert misses(fault, subjects, audit(tables)) == []


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_lawful_auction_raises_no_alarm(name):
    scenario, report = SCENARIOS[name], audit(generate(name, 1, UNITS).tables)
    assert false_alarms(name, report) == []
    assert report.verdict == ("incomplete" if scenario.places_unsaid else "pass")
    assert bool(report.counts["excused"]) == scenario.violated


def test_a_tie_may_be_broken_another_way_than_the_reference_breaks_it():
    reports = (audit(generate("price-ties", seed, UNITS).tables) for seed in range(2, 8))
    assert any(each.clearing.differences and each.verdict == "pass" for each in reports)


@pytest.mark.parametrize(
    "scenario", ["sterling", "exempt-pair-needed", "violation-priced", "empty-pairs", "tie-shares"]
)
def test_the_plain_model_agrees(scenario):
    assert peer_disagreements(generate(scenario, 1, UNITS)) == []


@pytest.mark.parametrize("name", ["sterling", "results-per-unit", "rounded-unsaid"])
def test_a_lawful_auction_is_not_accused_without_its_offers(name):
    tables = generate(name, 77, 30).tables
    del tables["offers"]
    assert audit(tables).counts["fail"] == 0
