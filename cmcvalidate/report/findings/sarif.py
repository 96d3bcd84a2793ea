"""Findings as SARIF 2.1.0, for code scanning."""

import json
import re
from pathlib import PurePath
from typing import Any
from urllib.parse import quote

from cmcvalidate.errors import Diagnostic
from cmcvalidate.proofs.findings import DraftReport, fails
from cmcvalidate.report.findings.wording import UNDECIDED, advice
from cmcvalidate.report.terminal import visible
from cmcvalidate.version import __version__


def _location(name: str) -> dict[str, str]:
    path = PurePath(name)
    relative = quote(path.as_posix(), errors="surrogateescape")
    return {"uri": path.as_uri() if path.is_absolute() else relative}


def _message(text: str) -> dict[str, str]:
    """SARIF reads `[text](target)` as a link, even in a plain message."""
    return {"text": re.sub(r"\]\(", "] (", visible(text))}


def _result(finding: Diagnostic, strict: bool) -> dict[str, Any]:
    result: dict[str, Any] = {
        "ruleId": finding.code,
        "level": "error" if fails(finding, strict) else finding.severity,
        "message": _message(advice(finding)),
        "properties": {"paragraph": finding.paragraph},
    }
    if place := finding.place:
        physical: dict[str, Any] = {"artifactLocation": _location(place.file)}
        if place.line:
            physical["region"] = {"startLine": place.line}
        result["locations"] = [{"physicalLocation": physical}]
    return result


def write(report: DraftReport, strict: bool) -> str:
    rules = [
        {"id": code, "shortDescription": {"text": code.replace("_", " ").capitalize()}}
        for code in sorted({finding.code for finding in report.findings})
    ]
    notices = [{"level": "note", "message": _message(each)} for each in report.summary]
    if report.undecided:
        notices.append({"level": "error", "message": _message(UNDECIDED)})
    run = {
        "tool": {"driver": {"name": "cmcvalidate", "version": __version__, "rules": rules}},
        "invocations": [
            {"executionSuccessful": not report.undecided, "toolExecutionNotifications": notices}
        ],
        "artifacts": [
            {"location": _location(name), "hashes": {"sha-256": digest}}
            for name, digest in report.input_sha256.items()
        ],
        "results": [_result(finding, strict) for finding in report.findings],
        "properties": {"command": report.command, "rulebookSha256": report.rulebook_sha256},
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"
