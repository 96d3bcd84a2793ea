"""Revisions, replayed auctions and formats."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.conftest import ROOT
from tests.proofs.books import edit, folder_of, rule

AUCTION = {
    "auction.yaml": "name: Synthetic\ndate: 2025-01-01\noffer_price_clearance_ratio: 0\n",
    "demand_curve.csv": "quantity_mw,price\n0,100\n150,100\n150,0\n",
    "constraints.csv": "name,level,parent,minimum_mw,maximum_mw,non_participating_mw,awarded_mw\n"
    "North,1,,30,,0,30\n",
    "units.csv": "unit,area\nA,\nB,\nC,North\n",
    "offers.csv": "unit,pair,price,quantity_mw,flexible,duration_years,exempt\n"
    "A,1,10,100,yes,1,no\nB,1,20,100,yes,1,no\nC,1,50,40,yes,1,no\n",
    "results.csv": "unit,pair,cleared_mw\nA,1,100\nB,1,50\n",
}


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A committed rule folder, whose working copy has since changed."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    monkeypatch.chdir(tmp_path)
    for name in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)
    folder_of(tmp_path / "rules", rule(check="x > 1"))
    settings = [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=0",
    ]
    for arguments in (["init"], ["add", "rules"], [*settings, "commit", "-m", "Add a rule"]):
        subprocess.run(["git", *arguments], check=True, capture_output=True)
    edit(tmp_path / "rules/rules.yaml", "x > 1", "x ≥ 1")
    return tmp_path


def test_either_side_may_be_a_revision(cli, repository, monkeypatch):
    example = cli("diff", "HEAD", "rules", "-f", "json").json["changes"][0]["counterexample"]
    assert (example["inputs"], example["old"], example["new"]) == ({"x": "1"}, "fail", "pass")
    assert cli("diff", "rules", "HEAD:rules/").code == 1
    monkeypatch.chdir(repository / "rules")
    assert cli("diff", "HEAD", "HEAD:./").code == 0


@pytest.mark.parametrize(
    "side", ["nope", "HEAD:absent", "HEAD:rules/rules.yaml", "--output=x", "", ":rules", "a\0b"]
)
def test_a_side_that_is_neither_folder_nor_revision(cli, repository, side):
    run = cli("diff", "--", side, "rules")
    assert (run.code, run.out) == (2, "") and "Remedy" in run.err
    assert not (repository / "x").exists()


def test_a_faulty_side_or_an_unknown_reading_is_unusable(cli, repository):
    assert cli("diff", "HEAD", "rules", "--reading", "A.1=other").code == 2
    edit(repository / "rules/rules.yaml", "x ≥ 1", "x ≥ 1]")
    run = cli("diff", "HEAD", "rules")
    assert run.code == 2 and "unbalanced_bracket" in run.err


def test_every_format_shows_the_counterexample_and_fails(cli, repository):
    formats = ("text", "json", "markdown", "github", "sarif", "junit")
    runs = {name: cli("diff", "HEAD", "rules", "-f", name) for name in formats}
    assert all(run.code == 1 and "With x = 1" in run.out for run in runs.values())
    assert runs["json"].json["schema_version"] == "1"
    assert json.loads(runs["sarif"].out)["runs"][0]["results"][0]["level"] == "error"
    assert ElementTree.fromstring(runs["junit"].out).find(".//failure") is not None


def test_a_title_stays_text(cli, repository):
    edit(repository / "rules/rules.yaml", "title: A rule", 'title: "[/bold] <script> \\e[31m"')
    assert "[/bold] <script> \\x1b[31m" in cli("diff", "HEAD", "rules").out
    assert "<script>" not in cli("diff", "HEAD", "rules", "-f", "markdown").out


def test_an_auction_shows_who_wins_and_who_is_paid(cli, rules_copy, tmp_path):
    """North now needs 30 MW, which C supplies at its own €50 in the place of B at €20."""
    auction = tmp_path / "auction"
    auction.mkdir()
    for name, text in AUCTION.items():
        (auction / name).write_text(text)
    edit(rules_copy / "F.8.2.1.yaml", "RQ − area_awarded_mw]", "RQ]")
    arguments = ("diff", ROOT / "rules", rules_copy, "--auction", auction)
    (replay,) = cli(*arguments, "-f", "json").json["auctions"]
    moved = {tuple(each.values())[:5] for each in replay["movements"]}
    assert moved >= {
        ("winner", "B pair 1", "cleared", "50.000", "20.000"),
        ("winner", "C pair 1", "cleared", "0.000", "30.000"),
        ("payment", "B", "paid each year", "1000.00", "400.00"),
        ("payment", "C", "paid each year", "0.00", "1500.00"),
        ("clearing", "auction", "Net Social Welfare", "13000.00", "12100.00"),
        ("verdict", "North", "F.8.4.4(e)(i)", "pass", "fail"),
        ("value", "North", "F.8.2.1(b)(i)", "0.000", "30.000"),
    }
    assert not any(subject.startswith("A") for _, subject, *_ in moved)
    assert cli(*arguments, "-f", "json", "-o", auction / "offers.csv").code == 2


def test_nothing_moves_under_the_same_rules(cli):
    auction = ROOT / "fixtures/cases/qualification-and-delivery"
    run = cli("diff", ROOT / "rules", ROOT / "rules", "--auction", auction)
    assert run.code == 0 and "Nothing that was compared moves." in run.out
