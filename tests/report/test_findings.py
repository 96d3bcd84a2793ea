import json
from xml.etree import ElementTree

import pytest
import typer
from markdown_it import MarkdownIt

from cmcvalidate.cli.findings import FORMATS, deliver
from cmcvalidate.errors import Diagnostic, Excerpt, Place
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.report.escape import markdown_text
from cmcvalidate.version import __version__

AWKWARD = (
    "<script>x</script> [a](https://example.org) ![b](c) @someone #12 www.example.org *d* `e` "
    "``` $f$ &amp; | [/bold] 100%\n::error::made up ##[error] \x1b[31m \x00 ]]>"
)
FILE = "my drafts/a,b:c.md"


def report(*severities, undecided=False):
    findings = tuple(
        Diagnostic(
            "some_code",
            AWKWARD,
            Place(FILE, line=7),
            "Mend it.",
            each,
            "E.8.2.5",
            Excerpt(AWKWARD, 60, 99),
        )
        for each in severities
    )
    bare = Diagnostic("bare", "No place.", severity="note")
    return DraftReport(
        "lint", (FILE,), (*findings, bare), undecided, (AWKWARD,), "r" * 64, {FILE: "f" * 64}
    )


@pytest.fixture
def written(capfd):
    def write(found, format, strict=False, output=None):
        with pytest.raises(typer.Exit) as stop:
            deliver(found, format, output, [], strict)
        return stop.value.exit_code, capfd.readouterr().out

    return write


@pytest.mark.parametrize(
    ("found", "strict", "code"),
    [
        (report(), True, 0),
        (report("warning"), False, 0),
        (report("warning"), True, 1),
        (report("error"), False, 1),
        (report("warning", undecided=True), False, 3),
        (report("error", undecided=True), False, 1),
    ],
)
def test_exit_codes(written, found, strict, code):
    assert written(found, "json", strict)[0] == code


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_records_its_sources_and_has_no_control_characters(written, format):
    _, text = written(report("error"), format)
    assert "r" * 64 in text and "f" * 64 in text and __version__ in text
    assert "\x1b" not in text and "\x00" not in text


@pytest.mark.parametrize("format", FORMATS)
def test_no_format_shows_undecided_as_a_pass(written, format):
    _, text = written(report(undecided=True), format)
    assert "PASS" not in text and ("Not everything" in text or '"undecided"' in text)


def test_json(written):
    document = json.loads(written(report("warning"), "json")[1])
    first, bare = document["findings"]
    assert document["schema_version"] == "1"
    keys = ("code", "severity", "paragraph", "file", "line", "message")
    assert [first[key] for key in keys] == ["some_code", "warning", "E.8.2.5", FILE, 7, AWKWARD]
    assert (bare["file"], bare["line"]) == (None, None)


def test_github_gets_one_command_for_each_finding(written):
    lines = written(report("error", "warning"), "github")[1].splitlines()
    assert [line.split()[0] for line in lines] == ["::notice", "::error", "::warning", "::notice"]
    assert lines[1].startswith(
        "::error file=my drafts/a%2Cb%3Ac.md,line=7,title=some_code (E.8.2.5)::"
    )
    assert "100%25" in lines[1] and "##[" not in "".join(lines)


def test_sarif(written):
    document = json.loads(written(report("warning"), "sarif", strict=True)[1])
    (run,) = document["runs"]
    assert document["version"] == "2.1.0"
    assert [rule["id"] for rule in run["tool"]["driver"]["rules"]] == ["bare", "some_code"]
    assert [result["level"] for result in run["results"]] == ["error", "note"]
    assert run["results"][0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20drafts/a%2Cb%3Ac.md"},
        "region": {"startLine": 7},
    }
    assert "](" not in run["results"][0]["message"]["text"]


def test_junit_is_well_formed_and_its_counts_add_up(written):
    text = written(report("error", "warning", undecided=True), "junit")[1]
    (suite,) = ElementTree.fromstring(text)
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for name, count in {"tests": 4, "failures": 1, "errors": 1, "skipped": 2}.items():
        assert int(suite.get(name)) == len(list(suite.iter(tags[name]))) == count
    assert "<script>" in next(suite.iter("failure")).text


def test_markdown_renders_a_strangers_text_as_text(written):
    tokens = MarkdownIt("commonmark").enable("table").parse(written(report("error"), "markdown")[1])
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close", "hardbreak"}
    assert [token.type for token in tokens if token.type in ("fence", "html_block")] == [
        "fence"
    ] * 2
    shown = "".join(child.content for child in inline)
    assert "<script>" in shown and "&amp;" in shown
    assert not any(live in shown for live in ("@someone", "#12", "https://", "www.example"))


@pytest.mark.parametrize(
    "text", ["- item", "1. item", "12) item", "# title", "> quote", "    code"]
)
def test_markdown_text_starts_no_block(text):
    tokens = MarkdownIt().parse(markdown_text(text))
    assert tokens[0].type == "paragraph_open"
    assert "".join(child.content for child in tokens[1].children) == text.strip()


def test_the_extension_picks_the_format(written, tmp_path):
    written(report(), None, output=tmp_path / "out.sarif")
    assert json.loads((tmp_path / "out.sarif").read_text())["version"] == "2.1.0"
