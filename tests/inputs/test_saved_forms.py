"""The 150-unit case gives the same tables however it was saved."""

import csv
import io
import shutil
import subprocess
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from tests.inputs.support import CASES, codes, contents, load, rows_of, saved, workbook

CASE = CASES / "t4-150-units"
TABLES = ("demand_curve", "constraints", "units", "offers", "results")
FLAGS = {"yes": True, "no": False}
TERMS = {
    "unit": "CMU ID",
    "price": "Price (€/MW/yr)",
    "quantity_mw": "Quantity (MW)",
    "cleared_mw": "Awarded Capacity",
    "duration_years": "Duration (years)",
    "area": "Locational Capacity Constraint",
    "flexible": "Flexible (Y/N)",
    "minimum_mw": "Minimum  MW",
    "awarded_mw": "Awarded Capacity (De-Rated MW)",
}


def is_number(text):
    return text[:1].isdigit()


def plainly(table):
    """The clean file's records, read without the product."""
    header, *rows = rows_of(CASE / f"{table}.csv")
    return [
        {
            name: Fraction(text) if is_number(text) else FLAGS.get(text, text)
            for name, text in zip(header, row, strict=True)
            if text
        }
        for row in rows
    ]


@pytest.fixture
def expected():
    tables = {name: plainly(name) for name in TABLES}
    cleared = {(row["unit"], row["pair"]): row["cleared_mw"] for row in tables["results"]}
    for pair in tables["offers"]:
        pair["cleared_mw"] = cleared[pair["unit"], pair["pair"]]
    settings = {
        "name": "Synthetic T-4 auction 0",
        "date": date(2024, 11, 28),
        "offer_price_clearance_ratio": 0,
        "auction_clearing_price": Fraction("49001.46"),
    }
    return {"auction": [settings], **tables}


def save(folder, edit=None, *, sep=",", end="\n", encoding="utf-8", lead="", name="{}.csv".format):
    shutil.copy(CASE / "auction.yaml", folder)
    for table in TABLES:
        rows = rows_of(CASE / f"{table}.csv")
        stream = io.StringIO()
        csv.writer(stream, delimiter=sep, lineterminator=end).writerows(
            edit(rows) if edit else rows
        )
        (folder / name(table)).write_bytes((lead + stream.getvalue()).encode(encoding))
    return folder


def each_cell(change):
    def edit(rows):
        body = [[t and change(h, t) for h, t in zip(rows[0], r, strict=True)] for r in rows[1:]]
        return [rows[0], *body]

    return edit


def with_terms(rows):
    return [[TERMS.get(name, name.upper()) for name in rows[0]], *rows[1:]]


@each_cell
def irish(heading, text):
    if heading == "price":
        return f"€{Decimal(text):,.2f}"
    if heading == "flexible":
        return "Flexible" if FLAGS[text] else "Inflexible"
    return f"{Decimal(text):,}" if is_number(text) and "." in text else text


@each_cell
def continental(heading, text):
    if not is_number(text):
        return {"yes": "Y", "no": "N"}.get(text, text)
    places = ".2f" if heading == "price" else ""
    return f"{Decimal(text):,{places}}".replace(",", "\u00a0").replace(".", ",")


@each_cell
def noisy(heading, text):
    if is_number(text):
        return f"{float(text) + 0.1 + 0.2 - 0.3:.17g}"
    return {"yes": "TRUE", "no": "FALSE"}.get(text, text)


def careless_names(rows):
    defining = {"name"} | ({"unit"} if "area" in rows[0] else set())
    shout = each_cell(lambda h, t: t if h in defining else f" {t.swapcase().replace(' ', '  ')} ")
    return shout(rows)


def cluttered(rows):
    header, *body = rows
    sums = [
        str(sum(Decimal(row[at] or 0) for row in body)) if name.endswith("_mw") else ""
        for at, name in enumerate(header)
    ]
    table = [
        ["Final results, T-4"],
        ["Exported:", "28/11/2024"],
        [],
        [*header, "", "Comment"],
        [*body[0], "", "checked, twice"],
        [],
        *([*row, "", ""] for row in body[1:]),
        ["Total", *sums[1:]],
        [],
        ["* De-rated"],
        ["Source: System Operators"],
        ["All figures are provisional until approved."],
    ]
    return [["", *row] for row in table]


FORMS = {
    "clean": {},
    "utf-8 with a mark": {"encoding": "utf-8-sig", "edit": with_terms},
    "utf-16 with tabs": {"encoding": "utf-16", "sep": "\t", "name": "{}.txt".format},
    "utf-16 with no mark": {"encoding": "utf-16-be"},
    "windows-1252": {"encoding": "cp1252", "end": "\r\n", "edit": lambda r: with_terms(irish(r))},
    "old mac line ends": {"end": "\r"},
    "semicolons": {"sep": ";"},
    "tsv": {"sep": "\t", "name": "{}.tsv".format},
    "sep line": {"sep": ";", "lead": "sep=;\r\n"},
    "file names": {"name": lambda table: f"{table.replace('_', ' ').title()}.CSV"},
    "columns reversed": {"edit": lambda rows: [row[::-1] for row in rows]},
    "decimal commas": {"sep": ";", "edit": continental},
    "decimal commas in quotes": {"edit": continental},
    "binary noise": {"edit": noisy},
    "careless names": {"edit": careless_names},
    "titles, totals and footnotes": {"edit": cluttered},
}


@pytest.mark.parametrize("form", FORMS)
def test_text_files(tmp_path, expected, form):
    auction = load(save(tmp_path, **FORMS[form]))
    assert contents(auction) == expected
    assert set(codes(auction, "warning")) <= (
        {"total_row", "footnote_row"} if "," in form else set()
    )


def test_column_map(tmp_path, expected):
    names = {"price": "Bid", "quantity_mw": "Volume (MW)"}
    save(
        tmp_path,
        lambda rows: [[names.get(h, h) if "pair" in rows[0] else h for h in rows[0]], *rows[1:]],
    )
    with (tmp_path / "auction.yaml").open("a") as file:
        file.write("columns:\n  offers:\n    price: bid\n    quantity_mw: Volume (MW)\n")
    assert contents(load(tmp_path)) == expected


def test_cumulative_offers_and_results_per_unit(tmp_path, expected):
    save(tmp_path)
    header, *offers = rows_of(CASE / "offers.csv")
    offered, cleared = {}, {}
    for row in offers:
        row[3] = offered[row[0]] = offered.get(row[0], 0) + Decimal(row[3])
    for unit, _, amount in rows_of(CASE / "results.csv")[1:]:
        cleared[unit] = cleared.get(unit, 0) + Decimal(amount)
    winners = [["unit", "cleared_mw"], *(item for item in cleared.items() if item[1])]
    for name, rows in (("offers", [header, *offers]), ("results", winners)):
        with (tmp_path / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    with (tmp_path / "auction.yaml").open("a") as file:
        file.write("offer_quantities: cumulative\n")
    assert contents(load(tmp_path))["offers"] == expected["offers"]


def as_workbook():
    def typed(text):
        return float(text) if is_number(text) else FLAGS.get(text, text or None)

    sheets = {
        name.replace("_", " ").title(): [
            ["Title"],
            *([typed(text) for text in row] for row in with_terms(rows_of(CASE / f"{name}.csv"))),
        ]
        for name in TABLES
    }
    book = workbook(
        auction=[
            ["Name", "Value"],
            ["Name", "Synthetic T-4 auction 0"],
            ["Auction Date", date(2024, 11, 28)],
            ["Offer Price Clearance Ratio", 0],
            ["Auction Clearing Price (€/MW/yr)", 49001.46],
        ],
        **sheets,
    )
    book["auction"]["B4"].number_format = "0%"
    for cell in book["Offers"]["C"]:
        cell.number_format = "[$€-1809]#,##0.00"
    return book


def test_one_workbook(tmp_path, expected):
    assert contents(load(saved(as_workbook(), tmp_path))) == expected


def test_a_workbook_for_each_table(tmp_path, expected):
    for name in ("auction", *TABLES):
        book = as_workbook()
        for sheet in book.worksheets:
            if sheet.title.lower() != name.replace("_", " "):
                book.remove(sheet)
        book.worksheets[0].title = "Sheet1"
        saved(book, tmp_path, f"{name}.xlsx")
    assert contents(load(tmp_path)) == expected


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_saved_by_libreoffice(tmp_path, expected):
    book = as_workbook()
    book["auction"]["B5"] = "=49000+1.46"
    book["Offers"]["D3"] = "=134.446-100"
    book["Constraints"]["E3"] = '=IF(1,"",5)'
    source = saved(book, tmp_path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    every_sheet_as_shown = (
        "csv:Text - txt - csv (StarCalc):59,34,1,1,,0,false,true,true,false,false,-1"
    )
    for kind in ("xlsx", every_sheet_as_shown):
        out = tmp_path / kind[:3]
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", out, source]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
    for path in list((tmp_path / "csv").iterdir()):
        path.rename(path.with_name(path.name.removeprefix("book-")))
    assert contents(load(tmp_path / "xls" / "book.xlsx")) == expected
    assert contents(load(tmp_path / "csv")) == expected


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_every_case_keeps_every_row_and_warns_of_nothing(case):
    auction = load(CASES / case)
    assert codes(auction, "warning") == []
    for path in (CASES / case).glob("*.csv"):
        assert len(auction.tables[path.stem].records) == len(rows_of(path)) - 1
