import pytest

from tests.inputs.support import OFFERS, codes, column, fault, numbers, read

TWO_PAIRS = OFFERS + "A,1,30,10,yes\nA,2,20,5,yes\n"
BY_PAIR = "unit,pair,cleared_mw\n"
BY_UNIT = "unit,cleared_mw\n"


def test_results_join_their_pairs(tmp_path):
    auction = read(tmp_path, offers=TWO_PAIRS + "B,1,5,5,no\n", results=BY_PAIR + "B,1,\nA,2,4\n")
    assert column(auction, "offers", "cleared_mw") == [0, 4, None]
    assert [str(r.origin("cleared_mw")) for r in auction.tables["offers"].records] == [
        "results.csv, column cleared_mw",
        "results.csv, row 3, column cleared_mw",
        "results.csv, row 2, column cleared_mw",
    ]
    (notice,) = auction.notices
    assert (notice.code, notice.message[:14]) == ("unlisted_pairs", "1 offered pair")


def test_without_results_nothing_is_joined(tmp_path):
    auction = read(tmp_path, offers=TWO_PAIRS)
    assert "cleared_mw" not in auction.tables["offers"].columns
    assert auction.tables["units"].implied
    assert column(auction, "units", "unit") == ["A"]


@pytest.mark.parametrize(
    ("total", "split"),
    [("3", [0, 3]), ("12", [7, 5]), ("19", [14, 5]), ("-2", [0, -2]), ("", [None, None])],
)
def test_a_total_fills_pairs_in_price_order(tmp_path, total, split):
    auction = read(tmp_path, offers=TWO_PAIRS, results=f"{BY_UNIT}A,{total}\n")
    assert column(auction, "offers", "cleared_mw") == split


@pytest.mark.parametrize(
    ("pairs", "total", "split"),
    [
        ("10,no 7,no", 7, [0, 7]),
        ("10,no 4,yes", 3, [0, 3]),
        ("4,yes 10,no", 12, [2, 10]),
        ("5,no 4,no 3,no", 7, [0, 4, 3]),
        ("5,no 5,no", 5, [5, 0]),
        ("10,no 7,no", 12, [10, 2]),
    ],
)
def test_equal_prices_keep_inflexible_pairs_whole_if_they_can(tmp_path, pairs, total, split):
    rows = "".join(f"A,{n},50,{pair}\n" for n, pair in enumerate(pairs.split(), 1))
    auction = read(tmp_path, offers=OFFERS + rows, results=f"{BY_UNIT}A,{total}\n")
    assert column(auction, "offers", "cleared_mw") == split


def test_price_order_spans_currencies(tmp_path):
    files = {"offers": OFFERS + "A,1,£90,5,yes\nA,2,€100,5,yes\n", "results": BY_UNIT + "A,5\n"}
    assert column(read(tmp_path, "gbp_per_eur: 0.8", **files), "offers", "cleared_mw") == [0, 5]
    without_rate = read(tmp_path)
    assert column(without_rate, "offers", "cleared_mw") == [None, None]
    assert codes(without_rate, "warning") == ["total_not_shared"]


def test_cumulative_quantities(tmp_path):
    setting = "offer_quantities: Cumulative"
    auction = read(
        tmp_path, setting, offers=TWO_PAIRS + "A,3,30,12.5,yes\nA,4,40,,no\nA,5,50,20,no"
    )
    assert column(auction, "offers", "quantity_mw") == numbers("5", "5", "2.5", None, None)
    error = fault(tmp_path, setting, offers=TWO_PAIRS + "A,3,40,9,yes\n")
    assert (error.code, error.place.row) == ("cumulative_falls", 4)
    assert fault(tmp_path, setting, offers=TWO_PAIRS + "A,3,,19,yes\n").code == "cumulative_order"


def test_a_cumulative_heading_needs_the_setting(tmp_path):
    text = TWO_PAIRS.replace("quantity_mw", "Cumulative Quantity (MW)")
    assert fault(tmp_path, offers=text).code == "cumulative_unset"


@pytest.mark.parametrize(
    ("tables", "code", "file"),
    [
        ({"units": "unit\nAb\nAB \n"}, "repeated_key", "units"),
        ({"offers": TWO_PAIRS + "a,2.0,1,1,no\n"}, "repeated_key", "offers"),
        ({"units": "unit\nB\n", "offers": OFFERS + "A,1,1,1,no"}, "unknown_name", "offers"),
        ({"units": "unit\nB\n", "results": BY_UNIT + "A,0"}, "unknown_name", "results"),
        ({"offers": TWO_PAIRS, "results": BY_UNIT + "B,0"}, "unknown_name", "results"),
        ({"offers": TWO_PAIRS, "results": BY_PAIR + "A,3,0"}, "unknown_pair", "results"),
        ({"offers": TWO_PAIRS, "results": BY_PAIR + "A,1,1\nA,,1"}, "total_and_pairs", "results"),
        ({"offers": TWO_PAIRS, "results": BY_PAIR + "A,1,1\nA,x,1"}, "not_a_number", "results"),
        ({"constraints": "name\nX\n", "units": "unit,area\nA,Y"}, "unknown_name", "units"),
        ({"constraints": "name,parent\nX,Y\n"}, "unknown_name", "constraints"),
        ({"nodes": "constraint,node\nNorth,\n"}, "empty_key", "nodes"),
        (
            {"qualification": "unit\nA\n", "generators": "unit,generator\nB,G1\n"},
            "unknown_name",
            "generators",
        ),
        ({"demand_curve": "quantity_mw,price\n"}, "bad_curve", "demand_curve"),
        ({"demand_curve": "quantity_mw,price\n1,\n"}, "bad_curve", "demand_curve"),
        ({"demand_curve": "quantity_mw,price\n1,5\n2,6\n"}, "bad_curve", "demand_curve"),
    ],
)
def test_tables_that_cannot_be_understood(tmp_path, tables, code, file):
    error = fault(tmp_path, **tables)
    assert (error.code, error.place.file) == (code, f"{file}.csv")


def test_names_take_the_spelling_of_the_table_that_defines_them(tmp_path):
    auction = read(
        tmp_path,
        constraints="name,parent\nDublin,IRELAND\nIreland,\n",
        nodes="constraint,node\nireland,Tarbert\nDublin,TARBERT\n",
        units="unit,area,technology\nGu_1,dublin,Gas Turbine\n",
        qualification="unit,cmu\nG,GU_1\n",
        derating="technology,over_mw,factor\ngas  turbine,0,0.9\n",
    )
    assert column(auction, "constraints", "parent") == ["Ireland", None]
    assert column(auction, "nodes", "node") == ["Tarbert", "Tarbert"]
    assert column(auction, "units", "area") == ["Dublin"]
    assert column(auction, "qualification", "cmu") == ["Gu_1"]
    assert column(auction, "derating", "technology") == ["Gas Turbine"]


def test_the_curve_is_sorted(tmp_path):
    auction = read(tmp_path, demand_curve="quantity_mw,price\n9,0\n5,60\n5,90\n0,90\n")
    assert column(auction, "demand_curve", "price") == [90, 90, 60, 0]
