import re
import zipfile

import pytest

from cmcvalidate.inputs import limits
from tests.inputs.support import codes, column, faults_of, load, numbers, saved, workbook, write

RESULTS = [["unit", "cleared_mw"], ["A", 1.234], ["B", 0.1 + 0.2]]
SHEET = "xl/worksheets/sheet2.xml"


def rewritten(path, part, pattern, replacement):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part], count = re.subn(pattern, replacement, parts[part], count=1)
    assert count
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def test_the_declared_size_is_not_trusted(tmp_path):
    path = saved(workbook(results=RESULTS), tmp_path)
    auction = load(rewritten(path, SHEET, rb'ref="A1:B3"', b'ref="A1:B1"'))
    assert column(auction, "results", "cleared_mw") == numbers("1.234", "0.3")
    assert str(auction.tables["results"].records[1].place) == "book.xlsx, sheet results, row 3"


@pytest.mark.parametrize("placeholder", [b"", b"<v/>", b"<v>0</v>"])
def test_an_uncached_formula_is_not_an_empty_cell(tmp_path, placeholder):
    path = saved(workbook(constraints=[["name", "maximum_mw"], ["X", "=1+1"]]), tmp_path)
    (error,) = faults_of(rewritten(path, SHEET, rb"<v></v>|<v ?/>", placeholder))
    assert error.code == "uncached_formula"
    assert str(error.place) == "book.xlsx, sheet constraints, row 2, column maximum_mw"


@pytest.mark.parametrize(
    ("heading", "value", "style"),
    [("", 0.8272, "0%"), (" (%)", 0.8272, "0.00%"), (" (%)", 82.72, "0.00"), ("", 82.72, '0"%"')],
)
def test_percent_formats(tmp_path, heading, value, style):
    book = workbook(delivery=[["unit", f"proportion delivered{heading}"], ["A", value]])
    book["delivery"]["B2"].number_format = style
    assert column(load(saved(book, tmp_path)), "delivery", "proportion_delivered") == numbers(
        "0.8272"
    )


def test_a_sterling_format_sets_the_currency(tmp_path):
    book = workbook(results=[["unit", "cleared_mw", "awarded_price"], [400100, 1, 5], ["B", 1, 5]])
    book["results"]["C2"].number_format = "[$£-809]#,##0.00"
    auction = load(saved(book, tmp_path))
    assert column(auction, "results", "currency") == ["GBP", None]
    assert column(auction, "results", "unit") == ["400100", "B"]


def test_settings_work_from_the_auction_sheet(tmp_path):
    settings = [
        ["decimal_separator", "comma"],
        ["columns.results.cleared_mw", "Won"],
        ["format", 1],
    ]
    book = workbook(auction=settings, results=[["unit", "Won"], ["A", "1.234"], ["B", 1.234]])
    assert column(load(saved(book, tmp_path)), "results", "cleared_mw") == numbers("1234", "1.234")


def test_a_price_typed_as_text_with_three_decimals_is_ambiguous(tmp_path):
    book = workbook(demand_curve=[["quantity_mw", "price"], [0, "150.000"]])
    assert faults_of(saved(book, tmp_path))[0].code == "ambiguous_number"


def test_merged_names_repeat_but_merged_quantities_are_refused(tmp_path):
    book = workbook(results=[["unit", "pair", "cleared_mw"], ["A", 1, 5], [None, 2, 6]])
    book["results"].merge_cells("A2:A3")
    assert column(load(saved(book, tmp_path)), "results", "unit") == ["A", "A"]
    book["results"].merge_cells("C2:C3")
    assert faults_of(saved(book, tmp_path))[0].code == "merged_quantity"


def test_merged_headings_over_a_row_of_units(tmp_path):
    book = workbook(results=[["Unit", "Cleared"], [None, "MW"], ["A", 5]])
    book["results"].merge_cells("A1:A2")
    assert column(load(saved(book, tmp_path)), "results", "cleared_mw") == [5]


def test_a_merge_of_the_whole_sheet_builds_no_cells(tmp_path):
    merge = b'</sheetData><mergeCells><mergeCell ref="C1:XFD1048576"/></mergeCells>'
    path = rewritten(saved(workbook(results=RESULTS), tmp_path), SHEET, b"</sheetData>", merge)
    assert column(load(path), "results", "unit") == ["A", "B"]


def test_whatever_is_hidden_is_read_with_a_warning(tmp_path):
    book = workbook(results=RESULTS, Ofers=[["x"]], scratch=[["x"]])
    sheet = book["results"]
    sheet.sheet_state = "hidden"
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True
    auction = load(saved(book, tmp_path))
    assert column(auction, "results", "unit") == ["A", "B"]
    assert codes(auction) == ["near_miss_sheet", *["hidden_cells"] * 3, "ignored_sheet"]


def test_a_table_workbook_with_several_sheets(tmp_path):
    book = workbook(Cover=[["Final"]], Data=RESULTS)
    saved(book, write(tmp_path), "results.xlsx")
    assert load(tmp_path).tables["results"].place.sheet == "Data"
    book.copy_worksheet(book["Data"])
    saved(book, tmp_path, "results.xlsx")
    assert faults_of(tmp_path)[0].code == "which_sheet"


def test_a_folder_with_one_workbook(tmp_path):
    saved(workbook(results=RESULTS), tmp_path)
    assert column(load(tmp_path), "results", "unit") == ["A", "B"]


def test_a_report_saved_among_the_tables_is_not_read(tmp_path):
    saved(workbook(results=RESULTS), write(tmp_path, units="unit\nZ\n"), "audit.xlsx")
    assert list(load(tmp_path).tables) == ["auction", "units"]


def test_a_zip_bomb(tmp_path):
    path = saved(workbook(), tmp_path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(limits.MAX_UNZIPPED_BYTES))
    assert faults_of(path)[0].code == "too_large"


def test_xml_entities_are_refused(tmp_path):
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
    path = rewritten(saved(workbook(results=RESULTS), tmp_path), SHEET, b"<worksheet", entity)
    assert faults_of(path)[0].code == "bad_workbook"


@pytest.mark.parametrize(
    ("name", "data", "says"),
    [
        ("offers.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("offers.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "password"),
        ("offers.xls", b"\xd0\xcf\x11\xe0", "damaged"),
        ("offers.ods", b"PK\x03\x04", "damaged"),
        ("offers.numbers", b"PK\x03\x04", "cannot be read"),
    ],
)
def test_workbooks_that_cannot_be_opened(tmp_path, name, data, says):
    (write(tmp_path) / name).write_bytes(data)
    for path in (tmp_path, tmp_path / name):
        (error,) = faults_of(path)
        assert says in error.message
        assert ".xlsx" in error.remedy
