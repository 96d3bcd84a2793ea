"""Rule files that are built to exhaust the checker. Each ends, and none passes."""

import random

import pytest

from tests.proofs.books import folder_of, found, rule

NAMES = ["x", "y", "z", "size", "rate", "whole", "boss.x", "boss.y", "boss.z"]


def polynomial(seed, terms, degree):
    rng = random.Random(seed)
    products = (
        " × ".join([str(rng.randrange(2, 999)), *rng.choices(NAMES, k=degree)])
        for _ in range(terms)
    )
    return " + ".join(products)


HOSTILE = {
    "high degree": f"{' × '.join(['(x + y + z + size + 1)'] * 60)} = 7",
    "many products": f"{' × '.join([f'({polynomial(k, 9, 1)})' for k in range(14)])} = 7",
    "hard equations": " AND ".join(f"{polynomial(k, 12, 7)} = {k}" for k in range(8)),
    "deep loops": "SUM[SUM[SUM[1 FOR k IN pieces WHERE k.x < j.x] FOR j IN pieces WHERE j.x < i.x] "
    "FOR i IN pieces] > 100000",
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_property(cli, tmp_path, name):
    rules = folder_of(tmp_path / "rules", rule(check="flag", always=f"NOT ({HOSTILE[name]})"))
    run = cli("lint", rules, "--time-limit", "1", "-f", "json")
    assert found(run, {1: "broken_property", 3: "undecided"}[run.code])


def test_an_example_with_a_billion_steps_is_refused(cli, tmp_path):
    examples = f"[{{given: {{pieces: [{', '.join(['{x: 1}'] * 1000)}]}}, status: pass}}]"
    rules = folder_of(tmp_path / "rules", rule(check=HOSTILE["deep loops"], examples=examples))
    assert found(cli("lint", rules, "-f", "json"), "too_large")


def test_too_many_combinations_of_readings(cli, tmp_path):
    readings = "{one: {default: true, summary: One.}, two: {summary: Two.}}"
    many = [rule(f"B.{k}", f"whole = {k}", formula="mid = 1", readings=readings) for k in range(9)]
    rules = folder_of(tmp_path / "rules", *many, rule(check="flag", always="share ≥ 0 OR mid > 0"))
    run = cli("lint", rules, "--time-limit", "3", "-f", "json")
    assert run.code == 3
