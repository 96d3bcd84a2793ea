from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmcvalidate.errors import CmcError, InputError, RuleError
from cmcvalidate.rulebook.examples import run_example
from cmcvalidate.rulebook.in_force import code_on
from cmcvalidate.rulebook.loader import load_rulebook
from cmcvalidate.rulebook.yaml_source import read_documents

RULE = """\
paragraph: E.8.2.5
title: New capacity
for_each: qualification
where: variable AND NOT aggregated
versions:
  - from: 2019-11-21
    modification: CMC_08_19
    basis: text
    summary: A capped nomination.
    formula: GDRCN = MAX[0, MIN[DRFT × ICT × (1 + INCTOL), NDRVE + NDRVN] − GDRCE]
    always: GDRCN >= 0
    examples:
      - given: {DRFT: 0.1, ICT: 100, INCTOL: 0, NDRVE: 4, NDRVN: 8, GDRCE: 4}
        expect: 6
"""


def load(tmp_path, text):
    (tmp_path / "rule.yaml").write_text(text, encoding="utf-8")
    return load_rulebook(tmp_path)


def faults(tmp_path, text):
    with pytest.raises(RuleError) as caught:
        load(tmp_path, text)
    return caught.value.diagnostics


def example_faults(rulebook):
    for version, provision in rulebook.provisions():
        code = code_on(rulebook, version.sample_day).using(provision)
        yield from filter(None, (run_example(code, provision, each) for each in provision.examples))


def underlined(fault):
    return fault.excerpt.text[fault.excerpt.start : fault.excerpt.end]


def test_a_folder_without_a_glossary_borrows_the_packaged_one(tmp_path):
    rulebook = load(tmp_path, RULE)
    assert list(rulebook.rules) == ["E.8.2.5"]
    assert list(example_faults(rulebook)) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "line", "words"),
    [
        ("    always", "    formula: GDRCN = 0\n    always", "repeated_key", 11, "line 10"),
        ("2019-11-21", "2022-02-30", "invalid_rule_file", 6, "2022-02-30"),
        ("    always:", "    allways:", "invalid_rule_file", 11, "Did you mean always?"),
        ("    basis: text\n", "", "invalid_rule_file", 6, "'basis' is missing"),
        ("basis: text", "basis: guess", "invalid_rule_file", 8, "'assumed'"),
        ("E.8.2.5", "8.10", "invalid_rule_file", 1, "'8.10'"),
        ("title:", "format: 2\ntitle:", "invalid_rule_file", 2, "upgrade"),
        ("each: qualification", "each: qualifications", "unknown_symbol", 3, "qualification?"),
        ("GDRCN = MAX", "GDRCE = MAX", "type_mismatch", 10, "an input"),
        (
            "GDRCN = MAX",
            "NRQ = MAX",
            "type_mismatch",
            10,
            "belongs to",
        ),
        ("− GDRCE", "− GDRCN", "cycle", 10, "GDRCN → GDRCN"),
        ("− GDRCE", "− GDRCT", "dangling_reference", 10, "No rule defines GDRCT"),
        ("New capacity", "!!python/name:os.system x", "bad_yaml", 2, "tags"),
        ("New capacity", "a: b: c", "bad_yaml", 2, "not valid YAML"),
    ],
)
def test_a_faulty_rule_names_its_line(tmp_path, old, new, code, line, words):
    fault = faults(tmp_path, RULE.replace(old, new))[0]
    assert (fault.code, fault.place.line) == (code, line)
    assert fault.place.file.endswith("rule.yaml")
    assert words in str(fault)


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        ("GDRCN = NDRVE + NDRVM", 10),
        ('"GDRCN = NDRVE + NDRVM"', 10),
        ("GDRCN = NDRVE\n      + NDRVM", 11),
        (">-  # folded\n      GDRCN =\n        NDRVE\n\n      + NDRVM", 14),
    ],
)
def test_the_span_is_found_however_the_formula_is_laid_out(tmp_path, formula, line):
    written = RULE.splitlines()[9].removeprefix("    formula: ")
    (fault,) = faults(tmp_path, RULE.replace(written, formula))
    assert (fault.place.line, underlined(fault)) == (line, "NDRVM")
    assert "NDRVN" in fault.remedy


def test_every_fault_is_reported_at_once(tmp_path):
    found = faults(tmp_path, RULE.replace("DRFT ×", "DRFX ×").replace("NOT agg", "NOT ag"))
    assert sorted(map(underlined, found)) == ["DRFX", "agregated"]


def test_a_cycle_through_two_rules(tmp_path):
    other = RULE.replace("E.8.2.5", "E.9.1").replace("GDRCN = MAX", "GDRCT = GDRCN + MAX")
    (fault,) = faults(tmp_path, RULE.replace("− GDRCE", "− GDRCT") + "---\n" + other)
    assert fault.code == "cycle"
    assert "GDRCN" in fault.message and "GDRCT" in fault.message


def test_versions_may_not_overlap(tmp_path):
    version = RULE[RULE.index("  - from") :]
    assert faults(tmp_path, RULE + version)[0].code == "overlapping_versions"
    ending = RULE.replace("    basis", "    until: 2021-01-01\n    basis")
    later = version.replace("2019-11-21", "2021-01-01")
    assert faults(tmp_path, ending + later)[0].code == "overlapping_versions"


def test_one_paragraph_has_one_rule(tmp_path):
    assert faults(tmp_path, f"{RULE}---\n{RULE}")[0].code == "repeated_key"


def test_an_empty_folder_is_no_rulebook(tmp_path):
    with pytest.raises(RuleError, match="no rule files"):
        load_rulebook(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("expect: 6", "expect: 6.0000001", "failing_example"),
        (", GDRCE: 4", "", "failing_example"),
        ("expect: 6", "status: pass", "failing_example"),
        ("GDRCE: 4", "GDRCX: 4", "invalid_example"),
        ("ICT: 100", "ICT: 1e2", "invalid_example"),
        ("GDRCE: 4", "GDRCE: 4, GDRCN: 6", "invalid_example"),
    ],
)
def test_a_wrong_example_is_caught(tmp_path, old, new, code):
    (fault,) = example_faults(load(tmp_path, RULE.replace(old, new)))
    assert (fault.code, fault.place.line) == (code, 13)


def test_yaml_values_stay_as_typed():
    (document,) = read_documents("[010, NO, '1:30', 8.10, 2022-02-30, ~]", "f")
    assert document.data == ["010", "NO", "1:30", "8.10", "2022-02-30", None]


@pytest.mark.parametrize(
    "text",
    [
        "[" * 100 + "]" * 100,
        "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(30)),
    ],
    ids=["nesting", "aliases"],
)
def test_yaml_limits(text):
    with pytest.raises(CmcError) as caught:
        read_documents(text, "f")
    assert caught.value.diagnostics[0].code == "too_large"


@given(
    st.integers(0, len(RULE)), st.integers(0, 30), st.text("[]{}:,-&*\n \"'aE0\x00×", max_size=6)
)
@settings(deadline=None, derandomize=True, max_examples=150)
def test_a_damaged_rule_file_raises_only_our_error(tmp_path_factory, at, cut, inserted):
    with suppress(RuleError):
        rulebook = load(tmp_path_factory.mktemp("rules"), RULE[:at] + inserted + RULE[at + cut :])
        assert all(fault.place for fault in example_faults(rulebook))


def test_the_day_selects_the_version(rulebook):
    def symbols(day):
        return {key for _, key in code_on(rulebook, day).provisions["E.8.2.8"].formula.reads}

    assert "DRFE" in symbols(date(2019, 11, 20))
    assert "DRFE" not in symbols(date(2019, 11, 21))
    assert "F.8.4.4(e)(ii)" not in code_on(rulebook, date(2022, 9, 29)).provisions
    assert "F.8.4.4(e)(ii)" in code_on(rulebook, date(2022, 9, 30)).provisions


@pytest.mark.parametrize("readings", [{"E.8.2.5": "as-printd"}, {"F.7": "x"}])
def test_an_unknown_reading_lists_those_that_exist(rulebook, readings):
    with pytest.raises(InputError, match=r"as-printed|E\.8\.2\.5"):
        code_on(rulebook, date(2024, 1, 1), readings)


def test_an_overlay_adds_a_version_and_deletes_a_limb(tmp_path):
    overlay = tmp_path / "draft.yaml"
    overlay.write_text(
        "paragraph: E.8.2.5\n"
        "versions: [{from: 2030-01-01, basis: text, summary: s, formula: GDRCN = NDRVN}]\n"
        "---\n{paragraph: F.4.1.8D, delete: true}\n"
    )
    rulebook = load_rulebook(None, [overlay])
    periods = [version.period for version in rulebook.rules["E.8.2.5"].versions]
    assert periods == ["until 2019-11-20", "2019-11-21 to 2029-12-31", "from 2030-01-01"]
    assert rulebook.rules["E.8.2.5"].latest.where.text == "variable AND NOT aggregated"
    assert [key for key in rulebook.rules if key.startswith("F.4.1.8D")] == []


def test_the_hash_follows_the_text_and_not_the_line_ends(rulebook, rules_copy):
    path = rules_copy / "F.7.yaml"
    lines = path.read_bytes().splitlines()
    for end in (b"\n", b"\r\n"):
        path.write_bytes(b"".join(line + end for line in lines))
        assert load_rulebook(rules_copy).sha256 == rulebook.sha256
    path.write_bytes(path.read_bytes().replace(b"duration \xe2\x89\xa4 10", b"duration < 12"))
    assert load_rulebook(rules_copy).sha256 != rulebook.sha256
