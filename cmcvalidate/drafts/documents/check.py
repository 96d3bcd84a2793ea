"""Runs every check on one draft document."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import sha256

from cmcvalidate.drafts.documents.document import Document
from cmcvalidate.drafts.documents.formulas import FormulaChecks
from cmcvalidate.drafts.documents.read import read_draft
from cmcvalidate.drafts.documents.references import reference_findings
from cmcvalidate.drafts.documents.slips import label_slips, orphaned_otherwise
from cmcvalidate.drafts.documents.terms import misspelt_terms
from cmcvalidate.drafts.documents.touched import Touch, touch_findings, touches, unplaced_changes
from cmcvalidate.errors import Diagnostic, Place, Severity
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.proofs.findings import DraftReport
from cmcvalidate.rulebook.in_force import Code

MAX_ALIKE = 100
"""Findings of one code and severity that are listed for one file."""


def check_document(data: bytes, file: str, code: Code, budget: Budget) -> DraftReport:
    """Raises InputError if the bytes cannot be read as a document."""
    document = Document(read_draft(data, file), code)
    formulas = FormulaChecks(document, budget)
    formula_findings = list(formulas.findings())
    touched = touches(document, formulas.attached)
    empty = not touched and not formulas.found
    findings = [
        *_limitations(document, empty),
        *formula_findings,
        *unplaced_changes(document),
        *touch_findings(document, touched),
        *reference_findings(document, {touch.paragraph for touch in touched}),
        *misspelt_terms(document),
        *label_slips(document),
        *orphaned_otherwise(document),
    ]
    findings.sort(key=lambda finding: (finding.place and finding.place.line) or 0)
    summary = ["Nothing could be checked."] if empty else _summary(document, touched, formulas)
    return DraftReport(
        "check-draft",
        (file,),
        tuple(_capped(list(dict.fromkeys(findings)))),
        empty or formulas.undecided or any(gap.serious for gap in document.draft.gaps),
        tuple(summary),
        code.rulebook.sha256,
        {file: sha256(data).hexdigest()},
        len(touched),
    )


def _limitations(document: Document, empty: bool) -> Iterator[Diagnostic]:
    draft, whole = document.draft, Place(document.draft.file)
    if empty:
        why = "no paragraph or formula of the Code is set out in it"
        remedy = "Start each paragraph with its number, as in 'F.8.2.3 …'."
        if not document.text.strip():
            why, remedy = "it has no text", "If it is a scan, check the Word original instead."
        yield Diagnostic(
            "nothing_checked", f"Nothing could be checked: {why}.", whole, remedy, "warning"
        )
    elif draft.blind:
        remedy = "Check the Word original if there is one."
        yield Diagnostic("deletions_not_visible", draft.blind, whole, remedy, "note")
    if document.amended.scrambled:
        message = (
            "List labels stand apart from their text, as in some scans. They were not checked, "
            "and text may be put under the wrong paragraph."
        )
        yield Diagnostic("layout_unclear", message, whole, None, "note")
    for gap in draft.gaps:
        severity: Severity = "warning" if gap.serious else "note"
        place = replace(whole, line=gap.line)
        yield Diagnostic("not_read", gap.message, place, "A person must read it.", severity)


def _summary(document: Document, touched: Sequence[Touch], formulas: FormulaChecks) -> list[str]:
    found = len(formulas.found)
    sentences = [
        f"Formulas found: {found}; compared with the Code in force on {formulas.code.day}: "
        f"{formulas.compared}."
        if found
        else "No formula was found.",
        "Defined terms, labels and references were checked; the meaning of prose was not.",
    ]
    if not document.draft.blind and not any(line.deleted for line in document.lines):
        sentences.append("No deletion is marked. Any that lost its mark was read as standing.")
    for changed, what in ((True, "Changed"), (False, "Set out with no change marked")):
        if names := [touch.paragraph for touch in touched if touch.changed is changed]:
            sentences.append(f"{what}, for a person to read: {', '.join(names)}.")
    return sentences


def _capped(findings: Sequence[Diagnostic]) -> Iterator[Diagnostic]:
    totals = Counter((finding.code, finding.severity) for finding in findings)
    shown: Counter[tuple[str, Severity]] = Counter()
    for finding in findings:
        kind = (finding.code, finding.severity)
        shown[kind] += 1
        if shown[kind] <= MAX_ALIKE:
            yield finding
        elif shown[kind] == MAX_ALIKE + 1:
            message = (
                f"{totals[kind] - MAX_ALIKE:,} more of this kind, from here on, are not shown."
            )
            yield Diagnostic(finding.code, message, finding.place, None, finding.severity)
