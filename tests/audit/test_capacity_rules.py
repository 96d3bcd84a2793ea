"""Qualification, constraints and delivery, from files."""

import pytest

from tests.audit.folders import CASES, CONSTRAINTS, PLAIN, edit, finding, having, only, written

DERATING = (CASES.parent / "derating-2029-30.csv").read_text()
QUALIFICATION = "unit,aggregated,variable,DRFT,ICT,INCTOL,DECTOL,NDRVE,NDRVN,GDRCE,GDRCN\n"
DELIVERY = "unit,grid_code_commissioned_mw,gross_derating_factor,awarded_mw,awarded_existing_mw"


@pytest.mark.parametrize(
    ("technology", "hours", "size", "derated"),
    [
        ("Gas Turbine", "", "10", "8.810"),
        ("Gas Turbine", "", "10.001", "8.731"),
        ("gas turbine", "3", "690", "452.640"),
        ("Gas Turbine", "", "690.001", "450.571"),
        ("Gas Turbine", "", "2000", "1306.000"),
        ("Other Storage", "2", "20", "2.900"),
        ("Other Storage", "4", "20", "5.560"),
        ("Gas Turbine", "", "0", None),
        ("Other Storage", "4", "20.001", None),
        ("Other Storage", "3", "5", None),
        ("Other Storage", "", "5", None),
        ("Hydro", "", "5", None),
    ],
)
def test_the_published_derating_table(tmp_path, audit, technology, hours, size, derated):
    delivery = f"{DELIVERY},rerated,technology,max_on_time_hours,derated_commissioned_mw\n"
    delivery += f"U,{size},0.5,100,0,yes,{technology},{hours},{derated or 0}\n"
    found = finding(audit(only(tmp_path, delivery=delivery, derating=DERATING)), "G.3.1.4A")
    assert (found["status"], found["expected"]) == ("pass" if derated else "not_checked", derated)


@pytest.mark.parametrize("status", ["substantial_completion", "minimum_completion"])
def test_exactly_ninety_percent_fits_either_status(tmp_path, audit, status):
    delivery = f"{DELIVERY},status,proportion_delivered\nU,11.7,1,13,0,{status},90%\n"
    report = audit(only(tmp_path, delivery=delivery))
    assert finding(report, "G.3.1.8/status")["status"] == "pass"
    assert finding(report, "G.3.1.4")["status"] == "pass"


def test_no_new_capacity_has_no_proportion(tmp_path, audit):
    report = audit(only(tmp_path, delivery=f"{DELIVERY},proportion_delivered\nU,0,1,50,50,100%\n"))
    assert finding(report, "G.3.1.4")["status"] == "not_applicable"


def test_the_register_holds_zero_for_a_unit_that_did_not_complete(tmp_path, audit):
    delivery = f"{DELIVERY},status,proportion_delivered\n"
    delivery += "U,30,1,100,0,not_completed,0\nV,30,1,100,0,not_completed,30%\n"
    assert having(audit(only(tmp_path, delivery=delivery)), "fail") == [("G.3.1.8", "V")]


def test_wording_that_is_not_known_suggests_a_later_date(audit):
    report = audit(CASES / "qualification-and-delivery", "--as-of", "2021-10-17")
    found = finding(report, "G.3.1.4", "GU_900004")
    assert found["status"] == "not_checked"
    assert "--as-of 2021-10-18" in found["message"]


def test_the_earlier_formula_needs_the_existing_figures(audit):
    report = audit(CASES / "qualification-and-delivery", "--as-of", "2019-11-20")
    assert "column DRFE in generators.csv" in finding(report, "E.8.2.8", "GU_900003")["needs"]
    assert finding(report, "E.8.2.8", "GU_900001")["status"] == "pass"


def test_an_aggregated_unit_without_members_is_not_zero(tmp_path, audit):
    generators = "unit,generator,variable,DRFT,ICT,INCTOL,DECTOL,NDRVE,NDRVN\nV,G,yes,1,9,0,0,0,5\n"
    qualification = QUALIFICATION + "U,yes,no,,,,,,,0,0\nV,yes,no,,,,,,,0,5\n"
    report = audit(only(tmp_path, qualification=qualification, generators=generators))
    assert finding(report, "E.8.2.8", "U")["status"] == "not_checked"
    assert finding(report, "E.8.2.8", "V")["status"] == "pass"


@pytest.mark.parametrize(("published", "shown"), [("5.0006", "5.0006"), ("5.002", "5.002")])
def test_a_small_difference_shows(tmp_path, audit, published, shown):
    qualification = f"{QUALIFICATION}U,no,yes,1,9,0,0,0,5,0,{published}\n"
    assert finding(audit(only(tmp_path, qualification=qualification)), "E.8.2.5")["actual"] == shown


def test_a_reading_is_mentioned_only_where_it_matters(tmp_path, audit):
    def effects(existing):
        qualification = f"{QUALIFICATION}U,no,yes,1,9,0,0,0,5,{existing},0\n"
        return audit(only(tmp_path, qualification=qualification))["reading_effects"]

    assert effects(5) == []
    assert [(each["paragraph"], each["reading"]) for each in effects(6)] == [
        ("E.8.2.5", "as-printed")
    ]


def test_qualified_totals_count_towards_the_area_and_its_parent(tmp_path, audit):
    qualification = QUALIFICATION.strip() + ",cmu\n"
    qualification += "A1,no,yes,1,99,0,0,20,10,20,10,A\nA2,no,yes,1,99,0,0,0,29,0,29,A\n"
    qualification += "B,no,yes,1,99,0,0,60,0,60,0,\nC,no,yes,1,99,0,0,5,25,5,25,\n"
    constraints = CONSTRAINTS + "North,1,,200,,10,0\nSouth,2,North,0,,0,0\n"
    folder = written(tmp_path, qualification=qualification, constraints=constraints, results=None)
    report = audit(folder)
    figures = [finding(report, f"F.4.1.1({limb})", "North")["expected"] for limb in "abcde"]
    assert figures == ["190.000", "149.000", "41.000", "85.000", "105.000"]
    assert having(report, "fail") == [("F.7", "A")]
    edit(folder / "qualification.csv", "29,A\n", "29,Z\n")
    assert finding(audit(folder), "F.4.1.1(b)", "North")["expected"] is None


@pytest.mark.parametrize(("extra", "status"), [("", "fail"), ("North,c\n", "not_applicable")])
def test_level_2_maximums_matter_only_where_they_cover_the_parent(tmp_path, audit, extra, status):
    constraints = CONSTRAINTS + "North,1,,100,,0,0\nX,2,North,0,40,0,0\nY,2,North,0,50,0,0\n"
    nodes = f"constraint,node\nNorth,a\nNorth,b\nX,a\nY,b\n{extra}"
    report = audit(only(tmp_path, constraints=constraints, nodes=nodes))
    assert finding(report, "C.2.2.2(e)", "North")["status"] == status


NEW_RULE = """\
paragraph: F.7.9
title: Emissions limit
for_each: offers
where: cleared > 0
symbols:
  emissions: {term: Specific Emissions, in: units, unit: count, column: co2_g_per_kwh}
versions:
  - basis: assumed
    summary: A unit that clears emits at most 550 g per kWh.
    check: owner.emissions ≤ 550
    actual: owner.emissions
    expected: 550
"""


def test_a_new_paragraph_reads_a_new_column_with_no_python(tmp_path, audit, rules_copy):
    (rules_copy / "F.7.9.yaml").write_text(NEW_RULE, encoding="utf-8")
    units = "unit,area,Specific Emissions\nA,North,550\nB,North,551\nC,South,900\n"
    report = audit(written(tmp_path / "a", units=units), "--rules", rules_copy)
    assert having(report, "fail") == [("F.7.9", "B pair 1")]
    report = audit(written(tmp_path / "b", units=PLAIN["units"]), "--rules", rules_copy)
    assert finding(report, "F.7.9", "A pair 1")["needs"] == ["column co2_g_per_kwh in units.csv"]


def test_editing_a_formula_or_a_tolerance_changes_the_audit(audit, rules_copy):
    edit(rules_copy / "glossary.yaml", "value: 0.0005", "value: 0.003")
    report = audit(CASES / "qualification-and-delivery", "--rules", rules_copy)
    assert {paragraph for paragraph, _ in having(report, "fail")} == {"G.3.1.4"}
    edit(rules_copy / "E.8.2.5.yaml", "NDRVE + NDRVN] − GDRCE]", "NDRVE + NDRVN]]")
    report = audit(CASES / "qualification-and-delivery", "--rules", rules_copy)
    assert ("E.8.2.5", "GU_900000") in having(report, "fail")


@pytest.mark.parametrize(("total", "status"), [("4", "pass"), ("4.002", "pass"), ("4.001", "fail")])
def test_a_total_may_be_added_up_before_or_after_rounding(tmp_path, audit, total, status):
    """Each of four units qualifies 0.5002 × 2 = 1.0004 MW, published as 1."""
    tables = {
        "qualification": QUALIFICATION
        + "".join(f"{u},no,yes,0.5002,2,0,0,0,9,0,1\n" for u in "ABCD"),
        "units": "unit,area\n" + "".join(f"{u},North\n" for u in "ABCD"),
        "constraints": f"name,level,parent,qualified_total_mw\nNorth,1,,{total}\n",
    }
    assert finding(audit(only(tmp_path, **tables)), "F.4.1.1(b)")["status"] == status
