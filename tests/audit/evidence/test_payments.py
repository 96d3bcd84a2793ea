from cmcvalidate.audit.evidence.payments import Paid, reference_payments
from tests.audit.folders import CONSTRAINTS, OFFERS, written
from tests.report.reports import audited

# Demand is 100 MW and the price €200. City needs 10 MW, so C is paid its own €300 for them.
# A: 60 × 200 = 12,000 for 10 years. B: 30 × 200 = 6,000. C: 10 × 300 = 3,000.
NESTED = {
    "constraints": CONSTRAINTS + "North,1,,0,,0,0\nSouth,1,,10,,0,0\nCity,2,South,10,,0,0\n",
    "units": "unit,area\nA,North\nB,South\nC,City\n",
    "offers": OFFERS + "A,1,100,60,yes,10,no\nB,1,200,60,yes,1,no\nC,1,300,30,yes,1,no\n",
    "results": "unit,pair,cleared_mw\nA,1,60\nB,1,30\nC,1,10\n",
}


def test_the_reference_pays_the_clearing_price_or_a_dearer_offer(tmp_path):
    paid = reference_payments(audited(written(tmp_path, **NESTED)).clearing)
    assert paid.total == Paid(100, 21_000, 129_000)
    assert {unit: each.yearly for unit, each in paid.by_unit.items()} == {
        "A": 12_000,
        "B": 6_000,
        "C": 3_000,
    }
    assert {area: each.yearly for area, each in paid.by_area.items()} == {
        "North": 12_000,
        "South": 9_000,
        "City": 3_000,
    }
    assert paid.by_merit(True) == Paid(90, 18_000, 126_000)
    assert paid.by_merit(False) == Paid(10, 3_000, 3_000)
