import pytest

from cmcvalidate.audit.evidence.payments import Paid, reference_payments
from cmcvalidate.exact import Exact
from cmcvalidate.rulebook.loader import load_rulebook
from tests.audit.folders import CONSTRAINTS, OFFERS, PLAIN, RESULTS, SETTINGS, edit, only, written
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


def submitted(folder, **tables):
    return audited(written(folder, **NESTED | tables)).evidence.submitted


def test_a_published_price_and_term_are_paid_whether_or_not_they_are_due(tmp_path):
    results = "unit,cleared_mw,awarded_price,duration_years\nA,60,250,2\nB,30,,\nC,10,300,1\n"
    assert submitted(tmp_path, results=results).total == Paid(100, 24_000, 39_000)


def test_without_awarded_prices_the_published_clearing_price_is_paid(tmp_path):
    paid = submitted(tmp_path, auction=SETTINGS + "auction_clearing_price: 150\n")
    assert paid.by_merit(True).yearly == 60 * 150
    assert paid.by_merit(False).yearly == 30 * 200 + 10 * 300


def test_a_units_total_is_paid_pair_by_pair(tmp_path):
    tables = {
        "offers": NESTED["offers"].replace("C,1,300,30,", "C,2,150,4,yes,3,no\nC,1,300,30,"),
        "results": "unit,cleared_mw\nA,60\nB,30\nC,10\n",
    }
    assert submitted(tmp_path, **tables).by_unit["C"] == Paid(10, 800 + 1_800, 2_400 + 1_800)


AWARDS = "unit,cleared_mw,awarded_price,currency,duration_years\nA,10,91,GBP,1\nB,5,300,EUR,10\n"
PRICE = SETTINGS + "auction_clearing_price: 101\n"


def test_results_alone_give_payments_and_whole_pounds_are_still_in_merit(tmp_path):
    """€101 is £90.90, published as £91."""
    folder = only(tmp_path, auction=PRICE + "gbp_per_eur: 0.9\n", results=AWARDS)
    paid = audited(folder).evidence.submitted
    assert paid.by_merit(True).yearly == Exact(9100, 9)
    assert paid.by_merit(False) == Paid(5, 1_500, 15_000)


def test_what_is_not_known_is_not_zero(tmp_path):
    folder = only(tmp_path, auction=PRICE, results=AWARDS, constraints=NESTED["constraints"])
    paid = audited(folder).evidence.submitted
    assert paid.total == Paid(15, None, None)
    assert paid.by_unit["B"].yearly == 1_500
    assert paid.by_merit(False) == paid.by_area["North"] == Paid(None, None, None)


def test_payments_follow_an_edited_rule(tmp_path, rules_copy):
    edit(rules_copy / "F.9.1.yaml", "pair_award = MAX[price, ACP]", "pair_award = price")
    report = audited(written(tmp_path / "a", **NESTED), rulebook=load_rulebook(rules_copy))
    as_bid = 60 * 100 + 30 * 200 + 10 * 300
    assert (
        report.evidence.submitted.total.yearly == report.evidence.reference.total.yearly == as_bid
    )


PRICED = "unit,pair,cleared_mw,awarded_price,currency,duration_years\n"
STAKES = {
    # A and B, with 90 MW, are paid €10 more. C is paid its offer either way.
    "F.8.3": ({"auction": SETTINGS + "auction_clearing_price: 210\n"}, 900),
    "F.8.4.4(a)": ({"results": RESULTS + "A,1,62\nB,1,28\nC,1,10\n"}, 2 * 200),
    "F.8.4.4(e)(i)": ({"results": RESULTS + "A,1,60\nB,1,34\nC,1,6\n"}, -4 * 200),
    "F.8.4.2": ({"results": RESULTS + "A,1,55\nB,1,35\nC,1,10\n"}, -5 * 100),
    "F.9.1": (
        {
            "auction": PLAIN["auction"] + "gbp_per_eur: 0.8\n",
            "results": PRICED + "A,1,60,168,GBP,10\nB,1,30,200,EUR,1\nC,1,10,300,EUR,1\n",
        },
        60 * (210 - 200),
    ),
    "F.9.1/duration": (
        {"results": PRICED + "A,1,60,200,EUR,7\nB,1,30,200,EUR,1\nC,1,10,300,EUR,1\n"},
        -3 * 12_000,
    ),
    # B offers 60 MW and wins 30, having qualified 25.
    "F.7/qualified": ({"qualification": "unit,GDRCE,GDRCN\nA,0,60\nB,0,25\nC,0,30\n"}, 5 * 200),
    "F.7/price-cap": ({"auction": PLAIN["auction"] + "auction_price_cap: 280\n"}, 10 * 20),
}


@pytest.mark.parametrize("rule", STAKES)
def test_the_euro_that_a_breach_moves(tmp_path, rule):
    tables, amount = STAKES[rule]
    report = audited(written(tmp_path, **NESTED | tables))
    breach, *_ = (f for f in report.findings if f.rule.id == rule and f.status == "fail")
    assert report.evidence.stake(breach).amount == amount


def test_a_cap_below_the_clearing_price_has_no_stake_since_the_price_might_move(tmp_path):
    settings = PLAIN["auction"] + "auction_price_cap: 150\n"
    report = audited(written(tmp_path, **NESTED, auction=settings))
    assert report.counts["fail"] == 2
    assert report.evidence.stakes == {}
