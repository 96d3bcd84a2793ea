"""Findings as JSON. The published schema comes from these shapes."""

from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.errors import Diagnostic, Severity
from cmcvalidate.proofs.findings import DraftReport, Verdict
from cmcvalidate.report.diff.replays import Replay, replay_fields
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.version import __version__


class Excerpt(TypedDict):
    text: str
    start: int
    end: int


class Finding(TypedDict):
    code: str
    severity: Severity
    paragraph: str | None
    file: str | None
    line: int | None
    message: str
    remedy: str | None
    excerpt: Excerpt | None


class InputFile(TypedDict):
    file: str
    sha256: str | None


class FindingsDocument(TypedDict):
    schema_version: str
    tool_version: str
    command: str
    verdict: Verdict
    rulebook_sha256: str
    inputs: list[InputFile]
    summary: list[str]
    findings: list[Finding]
    auctions: NotRequired[list[Replay]]


def _finding(finding: Diagnostic) -> Finding:
    marked = finding.excerpt
    return {
        "code": finding.code,
        "severity": finding.severity,
        "paragraph": finding.paragraph,
        "file": finding.place.file if finding.place else None,
        "line": finding.place.line if finding.place else None,
        "message": finding.message,
        "remedy": finding.remedy,
        "excerpt": {"text": marked.text, "start": marked.start, "end": marked.end}
        if marked
        else None,
    }


def write(report: DraftReport, strict: bool) -> str:
    document: FindingsDocument = {
        "schema_version": SCHEMA_VERSION,
        "tool_version": __version__,
        "command": report.command,
        "verdict": report.verdict(strict),
        "rulebook_sha256": report.rulebook_sha256,
        "inputs": [
            {"file": name, "sha256": report.input_sha256.get(name)} for name in report.files
        ],
        "summary": list(report.summary),
        "findings": [_finding(finding) for finding in report.findings],
    }
    if report.replays:
        document["auctions"] = [replay_fields(each) for each in report.replays]
    return dumped(document)
