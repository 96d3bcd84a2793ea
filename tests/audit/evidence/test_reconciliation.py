from cmcvalidate.audit.evidence.reconciliation import Capacity
from tests.audit.evidence.test_payments import NESTED
from tests.audit.folders import written
from tests.report.reports import audited

# A offers 60 MW, B 60 and C 30. B is two Generator Units.
QUALIFIED = "unit,cmu,GDRCE,GDRCN\nA,A,90,20\nB1,B,40,0\nB2,B,0,20\nC,C,0,30.0004\n"
HELD = "unit,area,previously_awarded_mw\nA,North,10\nB,South,0\nC,City,0\n"


def reconciled(folder, **tables):
    return audited(written(folder, **NESTED | tables)).evidence.reconciliation


def test_what_is_held_already_is_not_counted_as_unoffered(tmp_path):
    found = reconciled(tmp_path, qualification=QUALIFIED, units=HELD)
    assert found.unoffered == {"A": Capacity(110, 10, 60, 60, 40, 20)}
    assert found.units["B"] == Capacity(60, 0, 60, 30, 0, 0)
    assert (found.areas["South"].offered, found.areas["South"].cleared) == (90, 40)
    assert (found.areas["North"].unoffered, found.total.unoffered) == (40, 40)


def test_a_unit_that_only_qualified_is_listed_and_could_be_in_any_area(tmp_path):
    found = reconciled(tmp_path, qualification=QUALIFIED + "D,D,80,0\n", units=HELD)
    assert list(found.unoffered) == ["D", "A"]
    assert found.units["D"] == Capacity(80, None, 0, 0, 80, 80)
    assert found.areas["North"] == Capacity(None, None, 60, 60, None, None)


def test_an_absent_table_is_not_zero(tmp_path):
    found = reconciled(tmp_path, qualification=QUALIFIED, offers=None)
    assert found.units["A"] == Capacity(110, None, None, 60, None, None)
    assert reconciled(tmp_path / "b", results=None).total == Capacity(offered=150)


def test_the_report_says_when_unoffered_capacity_is_only_a_bound(cli, tmp_path):
    text = cli("audit", written(tmp_path, **NESTED, qualification=QUALIFIED)).out
    assert "Up to 50.000 MW of qualified capacity, in 1 unit (A)." in text
    assert "A 110.000 n/a 60.000 ≤50.000 ≤30.000" in " ".join(text.split())
