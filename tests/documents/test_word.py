import pytest

from cmcvalidate.documents.readers.read import read_draft
from tests.documents import word_files as w
from tests.documents.word_files import BY, deleted, docx, inserted, m, paragraph, run
from tests.drafts.helpers import VARIABLE, codes, only, touched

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


def field(instruction):
    marks = [f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "end")]
    return marks[0] + instruction + marks[1]


@pytest.mark.parametrize(
    ("instruction", "shown"),
    [
        (r"EQ \f(A + (B\,C),D)", r"\frac{A + (B,C)}{D}"),
        (r"eq \r(3;X) \r(Y)", r"\sqrt[3]{X} \sqrt[2]{Y}"),
        (r"EQ \i\su(i=1,N,Q\s\do4(i))", "∑_{i=1}^{N} Q_{i}"),
        (r"EQ MAX\b\bc\[(0\,X)", "MAX[0,X]"),
        (r"EQ \o(A,B)", r"\field A B"),
        (r"EQ \f(A,B", r"\frac{A}{B} \field"),
        ("PAGEREF _Ref1", ""),
    ],
)
def test_eq_fields(instruction, shown):
    for content in (
        field(run(instruction, tag="instrText")),
        f'<w:fldSimple w:instr="{instruction}"/>',
    ):
        (text,) = texts(paragraph("= ", content))
        if "field" in shown:
            assert r"\field" in text
        else:
            assert text.strip() == f"= {shown}".strip()


def test_a_change_inside_an_eq_field():
    old = f"<w:del {BY}>{run('B', tag='delInstrText')}</w:del>"
    new = f"<w:ins {BY}>{run('C', tag='instrText')}</w:ins>"
    (line,) = lines(
        paragraph(field(run(r"EQ \f(A,", tag="instrText") + old + new + run(")", tag="instrText")))
    )
    assert (line.before, line.text) == (r"\frac{A}{B}", r"\frac{A}{C}")


def test_the_symbol_font_as_characters_or_as_a_runs_font():
    signs = "".join(f'<w:r><w:sym w:font="Symbol" w:char="{x}"/></w:r>' for x in ("F02B", "F061"))
    assert texts(paragraph(signs, run("S´£", '<w:rFonts w:ascii="Symbol"/>'))) == ["+αΣ×≤"]


def test_a_character_of_an_unknown_font_is_not_skipped(check):
    sign = '<w:r><w:sym w:font="Wingdings" w:char="F02B"/></w:r>'
    report = check(docx(paragraph("E.8.2.5 It is:"), paragraph(VARIABLE, sign, "ICE")), "d.docx")
    assert codes(report) == ["formula_not_understood"]


@pytest.mark.parametrize(("sign", "errors"), [("≤", []), ("&lt;", ["case_gap"])])
@pytest.mark.parametrize("grid", ["eqArr", "m"])
def test_an_equation_with_cases(check, grid, sign, errors):
    cases = (("10", "if M&gt;13"), ("40", f"if M{sign}13"))
    rows = (
        m("mr", m("e", value), m("e", test)) if grid == "m" else m("e", f"{value}, {test}")
        for value, test in cases
    )
    brace = '<m:dPr><m:begChr m:val="{"/><m:endChr m:val=""/></m:dPr>'
    equation = m("oMath", "TCR=", m("d", brace, m("e", m(grid, *rows))))
    report = check(docx(paragraph("J.7.1.3 It is:"), paragraph(equation)), "d.docx")
    assert codes(report) == (errors or ["formula_needs_review"])


def test_definitions_in_the_cells_of_a_table(check):
    table = w.row("RATE", "The rate", "€/MW") + w.row("QTY", "The quantity", "MW")
    report = check(docx(paragraph("J.7.1.3 TC = RATE + QTY"), f"<w:tbl>{table}</w:tbl>"), "d.docx")
    assert only(report, "unit_mismatch").message == "QTY is in MW, but RATE is in €/MW."
