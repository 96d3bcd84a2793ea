"""Runs every worked example in the shipped rule files."""

import pytest

from cmcvalidate.rulebook.examples import run_example
from cmcvalidate.rulebook.in_force import code_on
from cmcvalidate.rulebook.loader import load_rulebook

RULEBOOK = load_rulebook()
PROVISIONS = [
    pytest.param(
        version, provision, id=f"{provision.id} {version.period} {provision.reading or ''}"
    )
    for version, provision in RULEBOOK.provisions()
    if not provision.unavailable
]


@pytest.mark.parametrize(("version", "provision"), PROVISIONS)
def test_examples_come_out_as_they_say(version, provision):
    code = code_on(RULEBOOK, version.sample_day).using(provision)
    faults = [run_example(code, provision, example) for example in provision.examples]
    assert [str(fault) for fault in faults if fault] == []
    if provision.only_defines:
        expected = {name for example in provision.examples for name in example.spec.expect}
        assert expected == {each.symbol for each in provision.defines}
    else:
        assert {"pass", "fail"} <= {example.spec.status for example in provision.examples}


def test_the_assumed_rules_are_those_whose_wording_is_not_at_hand():
    assumed = {each.paragraph for _, each in RULEBOOK.provisions() if each.basis == "assumed"}
    judging = {"E.8.2.4", "F.7", "F.8.2.3(iii)", "F.8.3", "F.8.4.2", "F.8.4.3", "F.9.1"}
    assert assumed == judging | {"C.2.2.3", "F.8.3.2", "Input-Checks"}
