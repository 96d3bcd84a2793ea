"""Whatever a file holds, it is read or refused with a place and a remedy."""

import io
import tempfile
import zipfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from cmcvalidate.errors import InputError
from tests.inputs.support import CASES, SETTINGS, load, workbook
from tests.inputs.test_published import OFFER_FORMS, RESULTS

CLEAN = {path.name: path.read_bytes() for path in (CASES / "violation-priced").iterdir()}
CLEAN["auction.yaml"] += b"offer_quantities: incremental\ncolumns:\n  offers: {price: price}\n"
LAID_OUT = {name: ("results", text) for name, text in RESULTS.items()}
LAID_OUT |= {name: ("offers", text) for name, text in OFFER_FORMS.items()}
PIECES = [
    *',;\t"\n\r\0:-.%£€()[]{}&*#=e019 ', "Total", "N/A", "yes", "MW", "unit", "price", "sep=",
    "kW", "'000", "Existing", "New", "Price 1", "Page 1", "Ireland", " -   ", "GBP", "Inflexible",
    "1,234", "1e400", "\ufeff", "cumulative", "value", "name", "date", "1/2/2024", "\n,", ",,",
]  # fmt: skip
SOUP = st.lists(st.sampled_from(PIECES), max_size=12).map(lambda parts: "".join(parts).encode())
EDITS = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 12), SOUP | st.binary(max_size=4)),
    min_size=1,
    max_size=4,
)
PROPERTY = settings(max_examples=80, deadline=None, derandomize=True)


def edited(data, edits):
    for position, length, insert in edits:
        at = position % (len(data) + 1)
        data = data[:at] + insert + data[at + length :]
    return data


def check(files):
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        try:
            auction = load(Path(folder))
        except InputError as error:
            assert all(d.remedy and (d.place or d.code == "more_errors") for d in error.diagnostics)
        else:
            assert len(auction.tables["auction"].records) == 1


@PROPERTY
@given(
    st.sampled_from(["auction.yaml", "auction.csv", "auction.xlsx", "units.csv", "offers.xlsx"]),
    st.binary(max_size=200) | SOUP,
)
def test_any_bytes(name, data):
    check({name: data} if "auction" in name else {"auction.yaml": SETTINGS.encode(), name: data})


@PROPERTY
@given(st.sampled_from(sorted(CLEAN)), EDITS)
def test_damaged_files(name, edits):
    check({**CLEAN, name: edited(CLEAN[name], edits)})


@PROPERTY
@given(st.sampled_from(sorted(LAID_OUT)), EDITS)
def test_damaged_layouts(name, edits):
    table, text = LAID_OUT[name]
    check({"auction.yaml": SETTINGS.encode(), f"{table}.csv": edited(text.encode(), edits)})


def workbook_parts():
    book = workbook(results=[["unit", "cleared_mw"], ["A", 1.5], [None, True]])
    book["results"].merge_cells("A2:A3")
    stream = io.BytesIO()
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


PARTS = workbook_parts()


@PROPERTY
@given(st.sampled_from([name for name in PARTS if name.startswith("xl/")]), EDITS)
def test_damaged_workbooks(part, edits):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in {**PARTS, part: edited(PARTS[part], edits)}.items():
            archive.writestr(name, data)
    check({"auction.xlsx": stream.getvalue()})
