import inspect
import json
from datetime import date
from decimal import Decimal

import pytest

from cmcvalidate import api
from tests.audit.folders import CASES, PLAIN, written


def test_load_audit_and_clear(tmp_path):
    auction = api.load(written(tmp_path, results="unit,cleared_mw\nA,61\n"))
    report = api.audit(auction)
    (breach,) = (finding for finding in report.findings if finding.status == "fail")
    assert (report.verdict, breach.paragraph, breach.subject) == ("fail", "F.8.4.4(a)", "A pair 1")
    assert (breach.actual, breach.expected) == (Decimal(61), Decimal(60))
    cleared = api.clear(auction)
    assert (cleared.auction_clearing_price, cleared.net_social_welfare) == (200, 86_000)
    assert [(each.cleared_mw, each.awarded_price) for each in cleared.pairs] == [
        (60, 200),
        (40, 200),
        (0, None),
    ]
    assert json.loads(cleared.to_json())["status"] == "optimal"


def test_the_json_is_the_command_lines(cli):
    folder = CASES / "qualification-and-delivery"
    report = api.audit(str(folder), as_of=date(2023, 1, 1), readings={"E.8.2.5": "as-printed"})
    options = ["--as-of", "2023-01-01", "--reading", "E.8.2.5=as-printed", "--format", "json"]
    assert report.to_json() == cli("audit", folder, *options).out


def test_errors(tmp_path):
    with pytest.raises(api.InputError, match="row 2"):
        api.load(written(tmp_path / "a", offers=PLAIN["offers"].replace("100", "cheap")))
    with pytest.raises(api.RuleError):
        api.load(CASES / "default-gap", rules=tmp_path / "nowhere")


def test_the_promised_arguments_remain():
    promised = {"auction", "as_of", "readings", "time_limit"}
    assert promised <= inspect.signature(api.audit).parameters.keys()
    assert promised <= inspect.signature(api.clear).parameters.keys()
    assert {"path", "rules"} <= inspect.signature(api.load).parameters.keys()


def test_the_headline_and_the_evidence(tmp_path):
    folder = written(tmp_path, results="unit,cleared_mw\nA,61\n")
    report = api.audit(folder)
    assert (report.headline.price, report.headline.lawfulness) == ("confirmed", "refuted")
    assert report.headline.lines[0] == "Clearing price: Confirmed: €200.00/MW."
    assert [each.euro_moved for each in report.findings if each.status == "fail"] == [200]
    assert report.payments.areas["North"].per_year == 61 * 200
    assert (
        report.capacity_by_unit["A"].offered_mw,
        report.capacity_by_area["North"].cleared_mw,
    ) == (60, 61)
    assert api.clear(folder).payments.total.per_year == 100 * 200
