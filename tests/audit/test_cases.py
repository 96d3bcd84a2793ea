"""The auctions in fixtures/cases, whose expected results were found by other means."""

import json
from decimal import Decimal

import pytest

from tests.audit.folders import CASES, edit, finding, having

NAMES = sorted(path.name for path in CASES.iterdir() if path.is_dir())


@pytest.mark.parametrize("name", NAMES)
def test_price_welfare_and_failures(cli, name):
    expected = json.loads((CASES / name / "expected.json").read_text())
    run = cli("audit", CASES / name, "--format", "json")
    report = run.json
    fails = having(report, "fail")
    if name == "qualification-and-delivery":
        assert sorted(map(" ".join, fails)) == sorted(expected["fails"])
    else:
        assert [paragraph for paragraph, _ in fails] == expected["fails"]
    assert run.code == (1 if expected["fails"] else 0)
    assert bool(having(report, "excused")) == name.startswith("violation-")
    if "net_social_welfare" in expected:
        reference = report["comparison"]["reference"]
        for key in ("auction_clearing_price", "net_social_welfare", "cleared_mw"):
            assert Decimal(reference[key]) == Decimal(expected[key])
    if "welfare_lost" in expected:
        lost = -Decimal(finding(report, "F.8.4.2")["difference"])
        assert lost == Decimal(expected["welfare_lost"])


def test_published_figures_are_checked_as_far_as_they_allow(audit):
    report = audit(CASES / "published-2026-27-t4")
    assert report["verdict"] == "incomplete"
    passed = {subject for _, subject in having(report, "pass")}
    assert passed == {"Tarbert (new)", "Platin (new)", "Great Island", "auction"}
    assert {"offers.csv", "demand_curve.csv"} <= set(finding(report, "F.8.3")["needs"])


@pytest.mark.parametrize(
    ("file", "old", "new", "subject"),
    [
        ("results.csv", "383,83050", "383,83049.99", "Great Island"),
        ("auction.yaml", "76322.95", "76322.96", "auction"),
    ],
)
def test_published_figures_can_fail(audit, case_copy, file, old, new, subject):
    folder = case_copy("published-2026-27-t4")
    edit(folder / file, old, new)
    assert having(audit(folder), "fail") == [("F.9.1", subject)]


def test_a_breach_gives_its_figures_and_its_cell(audit):
    found = finding(audit(CASES / "breach-F.8.4.4-a"), "F.8.4.4(a)", "GU_900005 pair 2")
    assert (found["actual"], found["expected"], found["difference"]) == (
        "189.475",
        "189.455",
        "0.020",
    )
    cell = found["sources"][0]
    assert (cell["file"], cell["row"], cell["column"]) == ("results.csv", 13, "cleared_mw")


def test_the_same_input_gives_the_same_bytes_wherever_it_lies(cli, case_copy):
    folder = case_copy("violation-priced")
    first = cli("audit", folder, "--format", "json").out
    assert cli("audit", folder.rename(folder.with_name("moved")), "--format", "json").out == first


@pytest.mark.parametrize("name", ["t4-150-units", "violation-unpriced", "breach-F.8.4.4-f"])
def test_row_order_changes_nothing(audit, case_copy, name):
    def essence(report):
        keys = ("rule", "subject", "status", "expected", "actual")
        findings = sorted(str([found[key] for key in keys]) for found in report["findings"])
        return findings, report["comparison"]["reference"], report["comparison"]["differences"]

    folder = case_copy(name)
    before = essence(audit(folder))
    for path in folder.glob("*.csv"):
        header, *rows = path.read_text().splitlines()
        path.write_text("\n".join([header, *reversed(rows)]))
    assert essence(audit(folder)) == before
