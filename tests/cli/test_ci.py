"""What CI systems refuse, and the versions that our own CI tries."""

import json
import subprocess
import sys
from xml.etree import ElementTree

from cmcvalidate.errors import Diagnostic, Place
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.report.findings import junit, sarif
from tests.conftest import ROOT


def report(*findings):
    return DraftReport("lint", ("rules",), findings, True, ("Of {0} rules.",), "0" * 64)


def test_every_sarif_result_has_a_file_and_a_line():
    findings = (
        Diagnostic("undecided", "One is.", Place("rules/F.7.yaml", line=9), severity="note"),
        Diagnostic("undecided", "More are.", severity="note"),
        Diagnostic("invalid_glossary", "It has no table."),
        Diagnostic("misnamed_file", "It is not read.", Place("rules/F.7.yam")),
    )
    results = json.loads(sarif.write(report(*findings), False))["runs"][0]["results"]
    places = (each["locations"][0]["physicalLocation"] for each in results)
    assert [(x["artifactLocation"]["uri"], x["region"]["startLine"]) for x in places] == [
        ("rules/F.7.yaml", 9),
        ("rules/F.7.yaml", 9),
        ("rules", 1),
        ("rules/F.7.yam", 1),
    ]


def test_braces_in_sarif_are_no_placeholders():
    message = "With offers = [{price = 5}], {0} fails."
    (run,) = json.loads(sarif.write(report(Diagnostic("differs", message)), False))["runs"]
    assert run["results"][0]["message"]["text"].format() == message
    notice = run["invocations"][0]["toolExecutionNotifications"][0]
    assert notice["message"]["text"] == "Of {{0}} rules."


def test_junit_counts_skipped_tests_only_on_the_suite():
    """Jenkins's schema refuses the attribute on the root."""
    root = ElementTree.fromstring(
        junit.write(report(Diagnostic("x", "X.", severity="note")), False)
    )
    assert "skipped" not in root.attrib and root.find("testsuite").get("skipped") == "1"


def lowest(*arguments):
    command = [sys.executable, ROOT / ".ci/lowest.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_lowest_versions_come_from_the_bounds(tmp_path):
    project = tmp_path / "pyproject.toml"
    listed = ["a>=1.2", "b-c[d]<3,>= 2.0.1", "e>=4,<5; python_version >= '3.12'"]
    project.write_text(f"[project]\ndependencies = {json.dumps(listed)}")
    pins = ["a==1.2", "b-c[d]==2.0.1", "e==4; python_version >= '3.12'"]
    assert lowest(project).stdout.splitlines() == pins
    project.write_text('[project]\ndependencies = ["a"]')
    assert "no lower bound" in lowest(project).stderr
    assert lowest().returncode == 0
