"""What users stored with release 0.1.0 still opens, and gives what that release gave."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from cmcvalidate import api
from tests.audit.folders import CASES, written

ROOT = Path(__file__).parent.parent
RELEASED = ROOT / "fixtures" / "released" / "0.1.0"
RESULTS = json.loads((RELEASED / "results.json").read_text("utf-8"))


def outcome(report):
    keys = ("rule", "subject", "status", "expected", "actual")
    findings, comparison = report["findings"], report["comparison"]
    return {
        "statuses": Counter(each["status"] for each in findings),
        "breaches": [[x[k] for k in keys] for x in findings if x["status"] in ("fail", "excused")],
        "reference": comparison and comparison["reference"],
    }


@pytest.mark.parametrize("case", RESULTS)
def test_its_rule_folder_gives_the_same_results(case):
    report = api.audit(api.load(CASES / case, rules=RELEASED / "rules"))
    assert outcome(json.loads(report.to_json())) == RESULTS[case]


@pytest.mark.parametrize("case", ["violation-priced", "breach-F.8.4.4-f"])
def test_so_do_its_rules_with_a_borrowed_glossary(case, tmp_path, cli):
    ignore = shutil.ignore_patterns("glossary.yaml", "sources.yaml")
    folder = shutil.copytree(RELEASED / "rules", tmp_path / "rules", ignore=ignore)
    assert (
        outcome(cli("audit", CASES / case, "--rules", folder, "-f", "json").json) == RESULTS[case]
    )


@pytest.mark.parametrize("case", ["violation-priced", "violation-unpriced", "breach-F.8.4.4-f"])
def test_its_clearing_rules_serve_as_overlays_on_todays(case, cli):
    overlays = [x for path in (RELEASED / "rules").glob("F.8.[234]*") for x in ("--overlay", path)]
    found = outcome(cli("audit", CASES / case, *overlays, "-f", "json").json)
    assert [found[x] for x in ("breaches", "reference")] == [
        RESULTS[case][x] for x in ("breaches", "reference")
    ]


def test_an_overlay_may_still_say_which_pairs_are_all_or_nothing(tmp_path, cli):
    """B's 60 MW become indivisible, and leave room for 40 of A's: 100,000 − 12,000 − 4,000."""
    overlay = tmp_path / "draft.yaml"
    overlay.write_text(
        "paragraph: F.8.4.4(b)\nversions:\n  - basis: assumed\n    summary: Synthetic.\n"
        "    define: [all_or_nothing = rank > 150]\n"
        "    check: ABS[cleared] <= MW_TOL OR ABS[cleared - quantity] <= MW_TOL\n"
    )
    run = cli("clear", written(tmp_path / "a"), "--overlay", overlay, "-f", "json")
    assert run.json["net_social_welfare"] == "84000.00"


@pytest.mark.parametrize("limb", ["F.8.4.4(e)(ii)", "F.8.2.3(i)"])
def test_an_overlay_may_still_delete_what_violations_are_measured_by(limb, tmp_path, cli):
    overlay = tmp_path / "draft.yaml"
    overlay.write_text(f"paragraph: {limb}\ndelete: true\n")
    folder = written(tmp_path / "a")
    run = cli("clear", folder, "--overlay", overlay, "-f", "json")
    assert run.json["net_social_welfare"] == "86000.00"


def test_its_rules_and_overlays_are_still_sound(cli):
    assert cli("lint", RELEASED / "rules", "--strict").code == 0
    for overlay in (RELEASED / "overlays").iterdir():
        assert cli("rules", "--overlay", overlay).code == 0


def test_its_example_auction_still_passes(cli):
    run = cli("audit", RELEASED / "example", "-f", "json")
    assert (run.code, outcome(run.json)["breaches"]) == (0, [])


@pytest.mark.parametrize("name", ["audit", "clear", "diff", "findings"])
def test_its_reports_fit_todays_schemas(name):
    schema, report = (
        json.loads((folder / f"{name}.json").read_text("utf-8"))
        for folder in (ROOT / "docs" / "schemas", RELEASED / "reports")
    )
    Draft202012Validator(schema).validate(report)
