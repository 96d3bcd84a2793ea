from datetime import date
from fractions import Fraction

import pytest

from cmcvalidate.language.parser import parse
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.proofs.candidate import try_formula
from cmcvalidate.rulebook.in_force import code_on

CAPPED = "MIN[DRFT × ICT × (1 + INCTOL), NDRVE + NDRVN]"


@pytest.fixture
def trial(rulebook):
    code = code_on(rulebook, date(2025, 1, 1))

    def call(key, symbol, text, seconds=60):
        return try_formula(code, code.provisions[key], symbol, parse(text), Budget(seconds))

    return call


def test_a_misplaced_bracket_goes_negative_with_numbers_that_add_up(trial):
    found = trial("E.8.2.5", "GDRCN", f"MAX[0, {CAPPED}] − GDRCE")
    pairs = (each.split(" = ") for each in found.counterexample.replace(" and", ",").split(", "))
    v = {name: Fraction(text) for name, text in pairs}
    capped = min(v["DRFT"] * v["ICT"] * (1 + v["INCTOL"]), v["NDRVE"] + v["NDRVN"])
    assert (found.verdict, found.old) == ("differs", "0")
    assert Fraction(found.new) == capped - v["GDRCE"] < 0
    assert [(each.code, each.claim) for each in found.breaches] == [
        ("broken_property", "GDRCN ≥ 0")
    ]


def test_a_rearrangement_is_equivalent(trial):
    found = trial("E.8.2.5", "GDRCN", f"MAX[GDRCE, {CAPPED}] − GDRCE")
    assert (found.verdict, found.breaches, found.undecided) == ("equivalent", (), ())


def test_other_symbols_are_named(trial):
    wrong = CAPPED.replace("DRFT × ICT", "DRFE × ICE")
    found = trial("E.8.2.5", "GDRCN", f"MAX[0, {wrong} − GDRCE]")
    assert (found.only_old, found.only_new) == (("DRFT", "ICT"), ("DRFE", "ICE"))


def test_a_divisor_that_can_be_zero(trial):
    found = trial("G.3.1.4", "PDC", "MIN[DRGCCC, awarded_existing_mw] / awarded_existing_mw")
    (breach,) = found.breaches
    assert breach.code == "division_by_zero" and "awarded_existing_mw = 0" in breach.message


def test_a_formula_that_rests_on_itself(trial):
    assert [each.code for each in trial("E.8.2.5", "GDRCN", "GDRCT − GDRCE").breaches] == ["cycle"]


def test_without_time_the_property_and_the_comparison_are_undecided(trial):
    found = trial("E.8.2.5", "GDRCN", CAPPED, seconds=0)
    assert found.verdict == "undecided" and len(found.undecided) == 2
