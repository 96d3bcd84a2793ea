"""The audit as a workbook."""

from collections.abc import Sequence

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.figures import Figure
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report.audit import digest, tables
from cmcvalidate.report.clearing import digest as solved
from cmcvalidate.report.provenance.wording import (
    notice_facts,
    provenance_facts,
)
from cmcvalidate.report.sheets import FACTS, Cell, Table
from cmcvalidate.report.wording import (
    REDACTED,
)
from cmcvalidate.report.workbook import workbook


def audit_xlsx(report: AuditReport) -> bytes:
    source, clearing = report.provenance, report.clearing
    notices = notice_facts(source)
    summary = [
        ("Auction", source.auction_name),
        *tables.summary(report),
        *[("Redacted", REDACTED)] * source.redacted,
        *(notice for notice in notices if notice[0] == "Warning"),
    ]
    sheets = {
        "Summary": Table(FACTS, summary),
        "Breaches": tables.findings(each for each in report.findings if each.status == "fail"),
        "Findings": tables.findings(report.findings),
        "Paragraphs": tables.tallies(report),
        "Comparison": _comparison(clearing),
    }
    if clearing and clearing.areas:
        sheets["Areas"] = solved.areas(clearing)
    if clearing and clearing.differences:
        sheets["Differences"] = solved.differences(clearing)
    if report.reading_effects:
        sheets["Readings"] = tables.reading_changes(report)
    sheets["Not checked"] = tables.gaps(report)
    sheets["Provenance"] = Table(FACTS, provenance_facts(source) + notices)
    return workbook({name: table.spelt_out() for name, table in sheets.items()})


def _comparison(clearing: Clearing | None) -> Table:
    if clearing is None:
        return Table(["Figure"], [[digest.NO_CLEARING]])
    totals = solved.totals(clearing)
    return Table((*totals.header, "Unit"), [(*row, _unit(row)) for row in totals.rows])


def _unit(row: Sequence[Cell]) -> str | None:
    return next((cell.unit for cell in row if isinstance(cell, Figure)), None)
