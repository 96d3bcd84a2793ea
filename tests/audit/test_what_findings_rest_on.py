"""A finding names the assumptions beneath it, and the modifications that may have overtaken it."""

from datetime import date

import pytest

from cmcvalidate.audit.provenance import code_for, unseen_provisions
from cmcvalidate.audit.run import run_audit
from cmcvalidate.inputs.load import load_auction
from tests.audit.folders import PLAIN, written


def opened(folder, rulebook, day="2024-11-28", as_of=None):
    settings = PLAIN["auction"].replace("2024-11-28", day)
    auction = load_auction(written(folder, auction=settings), rulebook.glossary)
    return auction, code_for(auction, rulebook, as_of)


def test_assumed_rules_are_traced_through_definitions_and_the_clearing(tmp_path, rulebook):
    report = run_audit(*opened(tmp_path, rulebook))
    beneath = {each.rule.id: each.rests_on_assumed for each in report.findings}
    assert beneath["F.4.1.1(a)"] == beneath["E.8.2.5"] == beneath["G.3.1.4"] == ()
    assert beneath["F.7/duration"] == ("F.7/duration",)
    assert "F.8.3" in beneath["F.8.4.4(c)"]
    assert "F.8.4.3" in beneath["F.8.2.3(ii)"]
    assert beneath["F.9.1"][0] == "F.9.1"


@pytest.mark.parametrize(
    ("day", "as_of", "rule", "names"),
    [
        ("2024-06-30", None, "F.8.4.4(f)", ()),
        ("2024-07-01", None, "F.8.4.4(f)", ("CMC_07_24",)),
        ("2024-07-01", None, "F.8.4.4(d)", ()),
        ("2024-12-31", None, "G.3.1.4", ()),
        ("2025-01-01", date(2023, 1, 1), "G.3.1.4", ("CMC_03_25",)),
        ("2023-01-01", date(2025, 1, 1), "G.3.1.4", ("CMC_03_25",)),
        ("2025-01-01", None, "G.3.1.4A", ()),
        ("2019-03-28", None, "F.8.4.4(b)", ("M.4 and M.6",)),
    ],
)
def test_a_modification_flags_its_paragraph_on_its_days(
    tmp_path, rulebook, day, as_of, rule, names
):
    report = run_audit(*opened(tmp_path, rulebook, day, as_of))
    assert {each.maybe_changed_by for each in report.findings if each.rule.id == rule} == {names}


def test_the_limits_hold_what_could_cover_the_auction(tmp_path, rulebook):
    assert list(unseen_provisions(*opened(tmp_path, rulebook))) == [
        "CMC_07_24",
        "F.8.4.6 to F.8.4.7",
    ]
