import pytest
from openpyxl import load_workbook

from cmcvalidate.inputs.guide import column_guide
from cmcvalidate.inputs.template import example_files, example_workbook
from cmcvalidate.resources import EXAMPLE_AUCTION
from tests.inputs.support import CASES, contents, load, packaged_glossary

SOURCES = pytest.mark.parametrize(
    "source",
    [EXAMPLE_AUCTION, CASES / "violation-priced", CASES / "qualification-and-delivery"],
    ids=lambda path: path.name,
)


@SOURCES
def test_the_example_folder_reads_back_with_no_notice(tmp_path, source):
    for name, data in example_files(packaged_glossary(), source).items():
        (tmp_path / name).write_bytes(data)
    auction = load(tmp_path)
    assert contents(auction) == contents(load(source))
    assert auction.notices == ()
    readme = (tmp_path / "README.txt").read_text("utf-8")
    assert "quantity_mw: Offered quantity (MW)" in readme
    assert "# Auction Price Cap (EUR/MW)" in (tmp_path / "auction.yaml").read_text("utf-8")


@SOURCES
def test_the_example_workbook_reads_back_with_no_notice(tmp_path, source):
    path = tmp_path / "example.xlsx"
    path.write_bytes(example_workbook(packaged_glossary(), source))
    auction = load(path)
    assert contents(auction) == contents(load(source))
    assert auction.notices == ()
    guide, _, *tables = load_workbook(path).worksheets
    assert guide.max_row > len(column_guide(packaged_glossary()))
    assert all(cell.comment.text for sheet in tables for cell in sheet[1])


def test_the_guide_says_what_an_empty_cell_means():
    guide = {(row.table, row.column): row for row in column_guide(packaged_glossary())}
    assert guide["offers", "unit"].empty == "not allowed"
    assert guide["offers", "price"].empty == "unknown"
    assert guide["offers", "currency"].empty == "EUR"
    assert guide["constraints", "maximum_mw"].empty == "none"
    assert guide["qualification", "cmu"].empty == "the same as unit"
    assert guide["qualification", "GDRCN"].published
    assert ("offers", "cleared_mw") not in guide
