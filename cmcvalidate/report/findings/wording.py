"""The sentences that every format shares."""

from rich.cells import cell_len

from cmcvalidate.errors import Diagnostic, Excerpt
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.report.terminal import counted, visible
from cmcvalidate.version import __version__

UNDECIDED = "Not everything that should be checked could be."
_AROUND = 60


def tally(report: DraftReport, strict: bool) -> str:
    counts = ", ".join(counted(report.count(each), each) for each in ("error", "warning", "note"))
    sentences = [f"{counts}."]
    if report.verdict(strict) == "fail" and not report.count("error"):
        sentences.append("Warnings fail under --strict.")
    if report.undecided:
        sentences.append(UNDECIDED)
    if report.for_a_person:
        sentences.append(f"A person must read {counted(report.for_a_person, 'paragraph')}.")
    return " ".join(sentences)


def advice(finding: Diagnostic) -> str:
    """The message, and the remedy if there is one."""
    return f"{finding.message} {finding.remedy}" if finding.remedy else finding.message


def title(finding: Diagnostic) -> str:
    return f"{finding.code} ({finding.paragraph})" if finding.paragraph else finding.code


def underlined(excerpt: Excerpt) -> tuple[str, str]:
    """The culprit with the text around it, and a line of carets to stand below."""
    text, start, end = excerpt.text.replace("\t", " "), excerpt.start, excerpt.end
    before, marked, after = text[:start].lstrip(), text[start:end], text[end:].rstrip()
    if len(before) > _AROUND:
        before = "…" + before[-_AROUND:]
    if len(marked) > 2 * _AROUND:
        marked, after = marked[: 2 * _AROUND] + "…", ""
    if len(after) > _AROUND:
        after = after[:_AROUND] + "…"
    before, marked, after = map(visible, (before, marked, after))
    return before + marked + after, " " * cell_len(before) + "^" * max(1, cell_len(marked))


def provenance(report: DraftReport) -> list[tuple[str, str]]:
    """What a second party needs to reproduce the report."""
    return [
        ("cmcvalidate", __version__),
        ("rulebook SHA-256", report.rulebook_sha256),
        *((f"{name} SHA-256", digest) for name, digest in report.input_sha256.items()),
    ]


def gravest_first(report: DraftReport) -> list[Diagnostic]:
    order = ("error", "warning", "note")
    return sorted(report.findings, key=lambda finding: order.index(finding.severity))
