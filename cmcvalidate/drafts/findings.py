"""What `lint` and `check-draft` found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from cmcvalidate.errors import Diagnostic, Severity

Verdict = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True)
class DraftReport:
    command: str
    files: tuple[str, ...]
    findings: tuple[Diagnostic, ...]
    undecided: bool
    """Something that should have been checked could not be, so the result is not a pass."""
    summary: tuple[str, ...]
    """Sentences on what was and was not checked."""
    rulebook_sha256: str
    input_sha256: Mapping[str, str] = field(default_factory=dict)
    """By the names in `files`."""

    def count(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def verdict(self, strict: bool = False) -> Verdict:
        if any(fails(finding, strict) for finding in self.findings):
            return "fail"
        return "undecided" if self.undecided else "pass"


def fails(finding: Diagnostic, strict: bool) -> bool:
    return finding.severity == "error" or (strict and finding.severity == "warning")
