from datetime import date
from fractions import Fraction

import pytest

from cmcvalidate.language.values import NONE
from tests.inputs.support import OFFERS, codes, column, fault, faults_of, load, numbers, read, write


def offer(price="10", quantity="5", flexible="yes", header=OFFERS):
    return f'{header}A,1,"{price}","{quantity}",{flexible}\n'


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("€46,150.00", "46150"),
        ("46 150,00", "46150"),
        ("46\u202f150,50 €", "46150.5"),
        ("46.150,25", "46150.25"),
        ("1,234,567", "1234567"),
        ("EUR 46'150.5", "46150.5"),
        ("€46,150", "46150"),
        ("€46,150.10/MW/yr", "46150.1"),
        ("4.615E+04", "46150"),
        ("0.30000000000000004", "0.3"),
        ("0.09999999999999432", "0.1"),
        ("5.551115123125783e-17", "0"),
        ("46150.000000000007", "46150"),
        ("0.1234567891", "0.1234567891"),
        ("１２", "12"),
        (".5", "0.5"),
    ],
)
def test_numbers(tmp_path, text, value):
    assert column(read(tmp_path, offers=offer(text)), "offers", "price") == numbers(value)


@pytest.mark.parametrize(
    "text",
    [
        "NaN",
        "inf",
        "1e999999",
        "3/4",
        "1_000",
        "12²",
        "1,23,4",
        "1.2.3",
        "12 34",
        "--1",
        "5-",
        "9" * 41,
    ],
)
def test_what_is_not_a_number(tmp_path, text):
    error = fault(tmp_path, offers=offer(text))
    assert (error.code, str(error.place)) == ("not_a_number", "offers.csv, row 2, column price")
    assert text in error.message
    assert error.remedy


@pytest.mark.parametrize("text", ["-5.2", "−5.2", "(5.2)", "-5.2 MW"])
def test_negative_numbers(tmp_path, text):
    auction = read(tmp_path, results=f"unit,cleared_mw\nA,{text}\n")
    assert column(auction, "results", "cleared_mw") == numbers("-5.2")


def cleared(sep, *texts):
    return f"unit{sep}cleared_mw\n" + "".join(f'U{n}{sep}"{t}"\n' for n, t in enumerate(texts))


@pytest.mark.parametrize(
    ("sep", "texts", "values"),
    [
        (",", ["1.234", "139.193"], ["1.234", "139.193"]),
        (",", ["1,234", "12.5"], ["1234", "12.5"]),
        (",", ["1,234", "12,5"], ["1.234", "12.5"]),
        (",", ["1.234", "1.234,5"], ["1234", "1234.5"]),
        (";", ["1.234", "12,5"], ["1234", "12.5"]),
        (";", ["1,234", "0,500"], ["1.234", "0.5"]),
        (";", ["1,234", "171,317"], ["1.234", "171.317"]),
    ],
)
def test_the_column_decides_the_separator(tmp_path, sep, texts, values):
    auction = read(tmp_path, results=cleared(sep, *texts))
    assert column(auction, "results", "cleared_mw") == numbers(*values)


def test_the_file_decides_where_the_column_cannot(tmp_path):
    auction = read(tmp_path, demand_curve="quantity_mw;price\n7.636;92.300,50\n")
    assert column(auction, "demand_curve", "quantity_mw") == [7636]
    assert codes(auction) == ["decimal_separator"]


def test_other_semicolon_files_decide_with_a_warning(tmp_path):
    curve = "quantity_mw;price\n10;0,5\n"
    auction = read(tmp_path, demand_curve=curve, results=cleared(";", "1,234"))
    assert column(auction, "results", "cleared_mw") == numbers("1.234")
    assert codes(auction, "warning") == ["separator_assumed"]


@pytest.mark.parametrize(("sep", "text"), [(",", "1,234"), (";", "1,234"), (";", "1.234")])
def test_an_ambiguous_number_names_the_setting_that_settles_it(tmp_path, sep, text):
    error = fault(tmp_path, results=cleared(sep, text))
    assert error.code == "ambiguous_number"
    assert "decimal_separator.results: point" in error.remedy
    for setting, mark in (
        ("decimal_separator.results: point", "."),
        ("decimal_separator: comma", ","),
    ):
        value = column(read(tmp_path, setting), "results", "cleared_mw")
        assert value == numbers("1.234" if mark in text else "1234")


def test_a_stray_decimal_comma_does_not_make_thousands_of_the_rest(tmp_path):
    assert fault(tmp_path, results=cleared(",", "34.446", "12,5")).code == "ambiguous_number"
    error = fault(tmp_path, results=cleared(",", "34.446", "1.5", "12,5"))
    assert (error.code, error.place.row) == ("mixed_separators", 4)


@pytest.mark.parametrize(
    ("heading", "text"),
    [("price", "£43,030.26"), ("Price (£/MW)", "43030.26"), ("price_gbp", "43030.26")],
)
def test_sterling_sets_the_currency_and_is_not_converted(tmp_path, heading, text):
    auction = read(
        tmp_path, "gbp_per_eur: 0.9", offers=offer(text, header=OFFERS.replace("price", heading))
    )
    assert column(auction, "offers", "price") == numbers("43030.26")
    assert column(auction, "offers", "currency") == ["GBP"]
    assert "currency" in auction.tables["offers"].columns


@pytest.mark.parametrize(
    ("heading", "row"),
    [("price", "£5,EUR"), ("price", "€5,gbp"), ("Price (£)", "5,€"), ("Price (€ or £)", "5,")],
)
def test_currency_conflicts(tmp_path, heading, row):
    text = f"unit,pair,quantity_mw,{heading},currency\nA,1,1,{row}\n"
    assert fault(tmp_path, offers=text).code == "currency_conflict"


@pytest.mark.parametrize(
    "curve",
    [
        "quantity_mw,price\n1,£5",
        "quantity_mw,price\n1,$5",
        "quantity_mw,price\n€1,5",
        "quantity_mw,price\n1%,5",
        "quantity_mw,Price (GBP/MW)\n1,5",
        "quantity_mw,Price (€/MWh)\n1,5",
        "quantity_mw,Price (€/MW/month)\n1,5",
        "Quantity (MVA),price\n1,5",
        "quantity,price\nGWh,€/MW\n1,5",
    ],
)
def test_another_unit_is_refused(tmp_path, curve):
    assert fault(tmp_path, demand_curve=curve).code == "wrong_unit"


def test_the_sign_picks_between_the_two_clearing_prices(tmp_path):
    auction = read(tmp_path, "Clearing Price (£/MW): 90\nClearing price: €100\n")
    assert column(auction, "auction", "auction_clearing_price") == [100]
    assert column(auction, "auction", "auction_clearing_price_gbp") == [90]


@pytest.mark.parametrize(
    ("heading", "text"),
    [("", "82.72%"), ("", "0.8272"), (" (%)", "82.72"), (" (%)", "82.72 %")],
)
def test_percentages(tmp_path, heading, text):
    auction = read(tmp_path, delivery=f"unit,Proportion Delivered{heading}\nA,{text}\n")
    assert column(auction, "delivery", "proportion_delivered") == [Fraction(8272, 10000)]


def test_a_percentage_with_no_sign_is_refused(tmp_path):
    error = fault(tmp_path, delivery="unit,proportion_delivered\nA,82.72\n")
    assert error.code == "ambiguous_percent"
    assert "82.72%" in error.remedy


@pytest.mark.parametrize("row", [offer("-1"), offer(quantity="1.0005"), OFFERS + "A,1.5,1,1,yes"])
def test_inputs_must_lie_in_range(tmp_path, row):
    assert fault(tmp_path, offers=row).code == "out_of_range"


def test_breaches_of_the_code_are_not_input_errors(tmp_path):
    auction = read(
        tmp_path,
        constraints="name,level,minimum_mw,maximum_mw\nX,3,100,50\n",
        offers=OFFERS + "".join(f"A,{n},{n},1,yes\n" for n in range(1, 7)),
        results="unit,pair,cleared_mw,awarded_price\nA,1,99,-4\n",
    )
    assert column(auction, "offers", "cleared_mw") == [99, 0, 0, 0, 0, 0]


def test_flags(tmp_path):
    texts = ["Y", "n", "TRUE", "False", "1", "0", "Flexible", "INFLEXIBLE", "Non-flexible", ""]
    rows = "".join(f"A,{n},1,1,{text}\n" for n, text in enumerate(texts))
    flags = column(read(tmp_path, offers=OFFERS + rows), "offers", "flexible")
    assert flags == [True, False] * 4 + [False, None]
    assert fault(tmp_path, offers=offer(flexible="maybe")).code == "not_yes_or_no"


def test_choices_bind_published_figures_too(tmp_path):
    auction = read(tmp_path, delivery="unit,status\nA,Substantial Completion\n")
    assert column(auction, "delivery", "status") == ["substantial_completion"]
    assert fault(tmp_path, delivery="unit,commissioning_flag\nA,soon\n").code == "not_a_choice"


@pytest.mark.parametrize(
    "text",
    ["2025-03-04", "04/03/2025", "4/3/25", "4.3.2025", "04-Mar-25", "4th March 2025",
     "March 4, 2025", "2025/03/04", "2025-03-04 00:00:00"],
)  # fmt: skip
def test_dates(tmp_path, text):
    auction = read(tmp_path, delivery=f'unit,long_stop_date\nA,"{text}"\n')
    assert column(auction, "delivery", "long_stop_date") == [date(2025, 3, 4)]


@pytest.mark.parametrize("text", ["2022-02-30", "25-03-04", "45720", "4 Marsh 2025"])
def test_what_is_not_a_date(tmp_path, text):
    assert fault(tmp_path, delivery=f"unit,long_stop_date\nA,{text}\n").code == "not_a_date"


def test_american_dates_need_the_setting(tmp_path):
    error = fault(tmp_path, delivery="unit,long_stop_date\nA,3/4/2025\nB,3/31/2025\n")
    assert "date_order: month_first" in error.remedy
    dates = column(read(tmp_path, "date_order: month_first"), "delivery", "long_stop_date")
    assert dates == [date(2025, 3, 4), date(2025, 3, 31)]


def test_placeholders_are_empty_and_never_zero(tmp_path):
    text = "name,parent,minimum_mw,maximum_mw\nA,-,N/A,No limit\nB,n/a,NA,-\n"
    auction = read(tmp_path, constraints=text)
    assert [r.cells for r in auction.tables["constraints"].records] == [
        {"name": "A", "maximum_mw": NONE},
        {"name": "B"},
    ]
    assert set(codes(auction)) == {"read_as_empty"}


@pytest.mark.parametrize("text", ["#N/A", "#REF!", "#DIV/0!", "#####", "TBC"])
def test_a_broken_cell_never_means_no_maximum(tmp_path, text):
    error = fault(tmp_path, constraints=f"name,level,maximum_mw\nA,1,{text}\n")
    assert error.place.column == "maximum_mw"


def test_yaml_does_not_retype_values(tmp_path):
    (write(tmp_path) / "auction.yaml").write_text("name: NO\nauction_price_cap: 010\n")
    assert load(tmp_path).tables["auction"].records[0].cells == {
        "name": "NO",
        "auction_price_cap": 10,
    }


def test_all_faults_come_at_once_and_are_capped(tmp_path):
    rows = "".join(f"A,{n},x{n},1,yes\n" for n in range(25))
    write(
        tmp_path, "gbp_per_eur: 0", offers=OFFERS + rows, results="unit,cleared_mw\nB,1\n", nodes=""
    )
    found = faults_of(tmp_path)
    assert sorted(error.code for error in found[:-1]) == sorted(
        ["empty_file", "out_of_range", "unknown_name"] + ["not_a_number"] * 10
    )
    assert found[-1].message == "15 more faults are not shown."
