import re

import pytest

from cmcvalidate.language.printer import show
from cmcvalidate.proofs.lint.mutants import mutants
from tests.proofs.books import code_of, edit, folder_of, found, rule


def tally(run):
    numbers = re.findall(r": ([\d,]+)", run.json["summary"][-1])
    names = ("mutants", "killed", "equivalent", "survived", "undecided")
    return dict(zip(names, (int(each.replace(",", "")) for each in numbers), strict=True))


def test_every_kind_of_slip_is_made():
    code = code_of(rule(check="MIN[x, 1] < 2 AND ALL[i.flag FOR i IN parts WHERE i.x > 0]"))
    slips = {show(each.slip) for each in mutants(code.provisions["A.1"].check, code.glossary)}
    assert slips >= {
        *("MIN[x, 1] ≤ 2", "MIN[x, 1] > 2", "MAX[x, 1]", "1", "share", "i.share", "MIN[x, 1] < 2"),
        "ANY[i.flag FOR i IN parts WHERE i.x > 0]",
        "ALL[i.flag FOR i IN parts]",
        "MIN[x, 1] < 2 OR ALL[i.flag FOR i IN parts WHERE i.x > 0]",
    }
    assert slips.isdisjoint({"day", "i.size", "x < 2"})


def test_no_mutant_of_the_shipped_rulebook_survives(cli):
    run = cli("lint", "--mutate", "--strict", "--time-limit", "600", "-f", "json")
    counts = tally(run)
    assert run.code == 0 and counts["killed"] + counts["equivalent"] == counts["mutants"] > 3000


def test_a_missing_boundary_example_is_the_one_survivor(cli, tmp_path):
    examples = "[{given: {x: 6}, status: pass}, {given: {x: 4}, status: fail}]"
    rules = folder_of(tmp_path / "rules", rule(check="x ≥ 5", examples=examples))
    run = cli("lint", rules, "--mutate", "-f", "json")
    (survivor,) = found(run, "surviving_mutant")
    assert run.code == 1 and "x ≥ 5 becomes x > 5" in survivor["message"]
    assert survivor["remedy"].endswith("- {given: {x: 5}, status: pass}")


@pytest.mark.parametrize(
    "version",
    [
        {"formula": "out = MAX[0, share] + SUM[i.x FOR i IN parts WHERE i.flag]", "where": "flag"},
        {"check": 'mid ≥ 1 OR kind = "a"', "define": "mid = x − rate", "excused": "whole > 2"},
    ],
)
def test_pasting_the_suggested_examples_kills_every_survivor(cli, tmp_path, version):
    rules = folder_of(tmp_path / "rules", rule(**version, examples="[]"))
    before = cli("lint", rules, "--mutate", "-f", "json")
    lines = {each["remedy"].partition(": - ")[2] for each in found(before, "surviving_mutant")}
    edit(rules / "rules.yaml", "examples: []", f"examples: [{', '.join(sorted(lines))}]")
    after = cli("lint", rules, "--mutate", "-f", "json")
    assert (before.code, after.code, tally(before)["killed"]) == (1, 0, 0)
    assert tally(after)["killed"] == tally(before)["survived"] > 10
