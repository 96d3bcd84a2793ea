"""Findings as JSON."""

import json
from dataclasses import asdict
from typing import Any

from cmcvalidate.drafts.findings import DraftReport
from cmcvalidate.errors import Diagnostic
from cmcvalidate.version import __version__


def finding_fields(finding: Diagnostic) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "paragraph": finding.paragraph,
        "file": finding.place.file if finding.place else None,
        "line": finding.place.line if finding.place else None,
        "message": finding.message,
        "remedy": finding.remedy,
        "excerpt": asdict(finding.excerpt) if finding.excerpt else None,
    }


def write(report: DraftReport, strict: bool) -> str:
    document = {
        "schema_version": "1",
        "tool_version": __version__,
        "command": report.command,
        "verdict": report.verdict(strict),
        "rulebook_sha256": report.rulebook_sha256,
        "inputs": [
            {"file": name, "sha256": report.input_sha256.get(name)} for name in report.files
        ],
        "summary": report.summary,
        "findings": [finding_fields(finding) for finding in report.findings],
    }
    return json.dumps(document, indent=2) + "\n"
