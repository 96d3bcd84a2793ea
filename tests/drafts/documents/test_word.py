import pytest

from cmcvalidate.drafts.documents.read import read_draft
from tests.drafts.documents import word_files as w
from tests.drafts.documents.helpers import VARIABLE, codes, only, touched
from tests.drafts.documents.word_files import BY, deleted, docx, inserted, m, paragraph, run

GONE = f"<w:rPr><w:del {BY}/></w:rPr>"
STYLES = (
    '<w:style w:styleId="Struck"><w:rPr><w:strike/></w:rPr></w:style>'
    '<w:style w:styleId="Old"><w:basedOn w:val="Struck"/></w:style>'
    '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
    f'<w:style w:styleId="Limb"><w:pPr>{w.level(4)}</w:pPr></w:style>'
)


def lines(*blocks, **parts):
    return read_draft(docx(*blocks, styles=STYLES, numbering=w.NUMBERING, **parts), "d.docx").lines


def texts(*blocks, **parts):
    return [line.text for line in lines(*blocks, **parts) if line.text.strip()]


@pytest.mark.parametrize(
    "old",
    [
        deleted("old"),
        f"<w:moveFrom {BY}>{run('old')}</w:moveFrom>",
        f"<w:ins {BY}>{deleted('old')}</w:ins>",
        f"<w:hyperlink>{deleted('old')}</w:hyperlink>",
        run("old", "<w:strike/>"),
        run("old", "<w:dstrike/><w:u w:val='single'/>"),
        run("old", '<w:rStyle w:val="Old"/>'),
    ],
)
@pytest.mark.parametrize(
    "new",
    [
        inserted("new"),
        f"<w:moveTo {BY}>{run('new')}</w:moveTo>",
        run("new", "<w:u w:val='double'/>"),
    ],
)
def test_changes_are_accepted_and_the_old_words_kept(old, new):
    (line,) = lines(paragraph("the ", old, new, " words"))
    assert (line.text, line.before, line.deleted) == ("the new words", "the old words", ("old",))


def test_formatting_that_is_switched_off_or_was_undone_deletes_nothing():
    undone = "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>"
    runs = (run("gone"), run("kept", '<w:strike w:val="0"/>'))
    assert texts(paragraph(*runs, settings='<w:pStyle w:val="Old"/>')) == ["kept"]
    assert texts(paragraph(run("kept", undone + '<w:rStyle w:val="Loop"/>'))) == ["kept"]


def test_a_deleted_paragraph_mark_joins_paragraphs_and_lines_count_all():
    found = lines(paragraph("one ", settings=GONE), paragraph("two"), paragraph(), paragraph("3"))
    assert [(line.number, line.text) for line in found] == [(1, "one two"), (4, "3")]


def test_tables_text_boxes_and_footnotes_are_read():
    table = w.row("a", "b") + w.row("c", settings=f"<w:del {BY}/>")
    box = f"<w:drawing><w:txbxContent>{paragraph('boxed')}</w:txbxContent></w:drawing>"
    both = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    anchor = f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>"
    anchor += '<w:r><w:footnoteReference w:id="2"/></w:r>'
    notes = "".join(f'<w:footnote w:id="{n}">{paragraph(f"note {n}")}</w:footnote>' for n in "12")
    found = texts(f"<w:tbl>{table}</w:tbl>", paragraph("body", anchor), footnotes=notes)
    assert found == ["a", "b", "body", "boxed", "note 2"]


def test_automatic_numbers_are_those_that_word_shows_after_the_changes():
    found = lines(
        paragraph("Lead", settings=w.level(3)),
        paragraph("one", settings=w.level(4)),
        paragraph(deleted("two"), settings=w.level(4) + GONE),
        paragraph("three", settings='<w:pStyle w:val="Limb"/>'),
        paragraph("inner", settings=w.level(5)),
        paragraph("Next", settings=w.level(3)),
        paragraph("again", settings=w.level(4)),
        paragraph("jump", settings=w.level(4, 2)),
    )
    assert [line.text.strip() for line in found] == [
        *("F.8.2.3 Lead", "(a) one", "", "(b) three", "(i) inner"),
        *("F.8.2.4 Next", "(a) again", "(g) jump"),
    ]
    assert [line.before for line in found[2:4]] == ["(b) two", "(c) three"]


def test_an_equation_with_sums_and_subscripts(check):
    report = check(docx(paragraph("E.8.2.8 It is:"), paragraph(w.aggregated_equation())), "d.docx")
    assert codes(report) == ["matches_rulebook"]


@pytest.mark.parametrize(
    "old",
    [
        f"<w:del {BY}><m:r><m:t>+1</m:t></m:r></w:del>",
        f"<m:r><w:del {BY}><w:rPr/><m:t>+1</m:t></w:del></m:r>",
        "<m:r><w:rPr><w:strike/></w:rPr><m:t>+1</m:t></m:r>",
        m("f", f"<m:fPr><m:ctrlPr><w:del {BY}/></m:ctrlPr></m:fPr>", m("num"), m("den")),
    ],
)
def test_a_fraction_with_a_tracked_change_inside(check, old):
    new = f"<m:r><w:ins {BY}><m:t>-Awarded Existing Capacity</m:t></w:ins></m:r>"
    above = m("num", "MAX", w.square("0,MIN", w.square("DRGCCC,Awarded Capacity"), new))
    equation = m("oMath", "PDC=", m("f", above, m("den", "Awarded Capacity", old, new)))
    report = check(docx(paragraph("G.3.1.4"), paragraph(m("oMathPara", equation))), "d.docx")
    assert codes(report) == ["matches_rulebook"] and "is changed" in touched(report)["G.3.1.4"]


def test_a_typed_formula_in_a_table_with_a_symbol_font(check):
    before, after = VARIABLE.split("×", 1)
    times = '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>'
    cell = run(before) + times + run(after) + inserted("]")
    report = check(docx(f"<w:tbl>{w.row('E.8.2.5', cell)}</w:tbl>"), "d.docx")
    finding = only(report, "unbalanced_bracket")
    assert (finding.paragraph, finding.place.line) == ("E.8.2.5", 2)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("<w:r><w:object/></w:r>", "not_read"),
        (m("oMath", "GDRCN=", m("rad", m("e", "ICT"))), "formula_not_understood"),
    ],
)
def test_what_cannot_be_read_is_not_passed(check, content, code):
    report = check(docx(paragraph("E.8.2.5 It is:"), paragraph(content)), "d.docx")
    assert codes(report) == [code] and report.verdict() == "undecided"
