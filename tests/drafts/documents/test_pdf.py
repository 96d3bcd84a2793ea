import pytest

from cmcvalidate.drafts.documents import limits
from cmcvalidate.drafts.documents.pdf import pdf_draft
from cmcvalidate.errors import InputError
from tests.drafts.documents.helpers import codes, only
from tests.drafts.documents.pdf_files import PICTURE, pdf, text

WORDS = text("the old new words")
STRIKE_OUT = "<< /Type /Annot /Subtype /StrikeOut /Rect [74 697 92 709] >>"


@pytest.mark.parametrize(
    "data",
    [
        pdf(WORDS + "74 703 m 92 703 l S 98 698.5 m 116 698.5 l S"),
        pdf(WORDS + "74 702.5 18 0.6 re f 98 698.5 18 0.6 re f"),
        pdf(WORDS + "98 698.5 m 116 698.5 l S", annotations=STRIKE_OUT),
    ],
    ids=["lines", "rectangles", "annotation"],
)
def test_strokes_through_and_under_the_text(data):
    (line,) = pdf_draft(data, "d.pdf").lines
    assert line.text.split() == ["the", "new", "words"]
    assert line.before.split() == ["the", "old", "words"]


def test_the_border_of_a_table_is_no_change():
    draft = pdf_draft(pdf(WORDS + "40 695 300 17 re S 40 695 m 340 695 l S"), "d.pdf")
    assert not draft.lines[0].changed and "cannot be seen" in draft.blind


def test_subscripts_stay_on_their_line():
    page = text("DRFT") + text("i", 74, 697, 7) + text("x ICT", 84) + text("next", y=688)
    assert [line.text for line in pdf_draft(pdf(page), "d.pdf").lines] == ["DRFT_{i} x ICT", "next"]


def test_lines_count_through_the_pages_and_findings_name_the_page(check):
    report = check(pdf(text("E.8.2.5 It is:"), text("GDRCN = MAX[0, ICT - ICF]")), "d.pdf")
    finding = only(report, "unknown_symbol")
    assert finding.place.line == 2 and finding.message.endswith("(Page 2.)")
    assert only(report, "deletions_not_visible")


def test_a_built_up_fraction_is_not_misread(check):
    fraction = text("DRGCCC", 90, 687) + "90 683 m 126 683 l S\n" + text("GCCC", 96, 673)
    report = check(pdf(text("G.3.1.4 It is:", y=720) + text("PDC =", y=680) + fraction), "d.pdf")
    assert codes(report) == ["formula_not_understood"] and report.verdict() == "undecided"


def test_a_formula_that_wraps_in_a_table_is_not_accused(check):
    first = text("New") + text("ICT + (NDRVE -", 150) + text("Actual", 350)
    second = text("unit", y=688) + text("NDRVN)", 150, 688)
    report = check(pdf(text("G.3.1.8 The table:", y=740) + first + second), "d.pdf")
    assert codes(report, "error") == [] and report.verdict() == "undecided"


def test_a_scan_is_never_a_pass(check):
    assert "nothing_checked" in codes(check(pdf(PICTURE), "d.pdf"))
    partly = check(pdf(text("F.8.2.3 Words."), PICTURE), "d.pdf")
    assert partly.verdict() == "undecided" and "Page 2" in only(partly, "not_read").message


def test_pages_and_time_are_bounded(check, monkeypatch):
    with pytest.raises(InputError, match="300 pages"):
        check(pdf(*[""] * 301), "d.pdf")
    monkeypatch.setattr(limits, "PDF_SECONDS", 0.001)
    with pytest.raises(InputError, match="seconds"):
        check(pdf(WORDS), "d.pdf")
