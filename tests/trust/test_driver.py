"""The trust benchmark can fail, and says why."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from benchmarks.synthetic.generate import generate
from benchmarks.synthetic.tables import read
from benchmarks.trust import __main__ as driver
from benchmarks.trust.fault import Fault
from benchmarks.trust.trials import alarms, audit, misses, peer_disagreements
from tests.conftest import ROOT


@pytest.fixture(scope="module")
def report():
    """The example, with one wrong figure and one withheld."""
    tables = read(ROOT / "fixtures/example")
    tables["delivery"][1]["commissioned_capacity_mw"] += 1
    tables["delivery"][2]["commissioning_flag"] = None
    return audit(tables)


@pytest.mark.parametrize(
    ("rule", "subject"), [("G.3.1.8/capacity", "GU_1"), ("G.3.1.8/termination", "GU_2")]
)
def test_a_failure_elsewhere_is_a_miss_and_a_wrong_accusation(report, rule, subject):
    assert misses(Fault(rule, "", None), {subject}, report) == [
        f"missed {rule} {subject}",
        "wrongly failed G.3.1.8/capacity GU_2",
    ]


def test_a_failure_and_an_unchecked_rule_are_both_alarms(report):
    assert [line.partition(":")[0] for line in alarms(report)] == [
        "fail G.3.1.8/capacity GU_2",
        "not_checked G.3.1.8/flag GU_3",
    ]


def test_the_peer_disputes_an_inferior_allocation():
    auction = generate("ordinary", 0, 30)
    assert peer_disagreements(replace(auction, allocation=[0] * len(auction.allocation)))


@pytest.fixture
def in_one_process(monkeypatch):
    monkeypatch.setattr(driver, "ProcessPoolExecutor", lambda *_: ThreadPoolExecutor(1))


ONE_FAULT = ["--only", "G.3.1.8/flag", "--plantings", "1"]


def test_a_run_in_worker_processes_reports_its_counts(capsys):
    assert driver.main([*ONE_FAULT, "--only", "ordinary", "--lawful", "1", "--peer", "0"]) == 0
    assert capsys.readouterr().out.count(": 1 of 1") == 2


def test_a_miss_exits_1(in_one_process, monkeypatch, capsys, report):
    monkeypatch.setattr(driver.trials, "audit", lambda tables: report)
    assert driver.main(ONE_FAULT) == 1
    assert "WRONG G.3.1.8/flag (the other flag, seed 0): missed" in capsys.readouterr().out


def test_a_rule_without_a_fault_exits_1(monkeypatch, capsys):
    monkeypatch.setattr(driver, "FAULTS", [f for f in driver.FAULTS if f.rule != "F.8.3"])
    assert driver.main(ONE_FAULT) == 1
    assert "differ in: F.8.3." in capsys.readouterr().out


@pytest.mark.parametrize("options", [["--plantings", "0", "--lawful", "0"], ["--only", "X.1"]])
def test_trying_nothing_is_not_success(options):
    with pytest.raises(SystemExit, match="2"):
        driver.main(options)
