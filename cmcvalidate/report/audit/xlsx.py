"""The audit as a workbook."""

from collections.abc import Sequence

from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.figures import Figure
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report import digest, tables
from cmcvalidate.report.sheets import Cell, Table
from cmcvalidate.report.workbook import workbook


def audit_xlsx(report: AuditReport) -> bytes:
    source, clearing = report.provenance, report.clearing
    notices = tables.notices(source)
    summary = [
        ("Auction", source.auction_name),
        *tables.summary(report),
        *[("Redacted", digest.REDACTED)] * source.redacted,
        *(notice for notice in notices if notice[0] == "Warning"),
    ]
    sheets = {
        "Summary": Table(tables.FACTS, summary),
        "Breaches": tables.findings(each for each in report.findings if each.status == "fail"),
        "Findings": tables.findings(report.findings),
        "Paragraphs": tables.tallies(report),
        "Comparison": _comparison(clearing),
    }
    if clearing and clearing.areas:
        sheets["Areas"] = tables.areas(clearing)
    if clearing and clearing.differences:
        sheets["Differences"] = tables.differences(clearing)
    if report.reading_effects:
        sheets["Readings"] = tables.reading_changes(report)
    sheets["Not checked"] = tables.gaps(report)
    sheets["Provenance"] = Table(tables.FACTS, tables.provenance(source) + notices)
    return workbook({name: table.spelt_out() for name, table in sheets.items()})


def _comparison(clearing: Clearing | None) -> Table:
    if clearing is None:
        return Table(["Figure"], [[digest.NO_CLEARING]])
    totals = tables.totals(clearing)
    return Table((*totals.header, "Unit"), [(*row, _unit(row)) for row in totals.rows])


def _unit(row: Sequence[Cell]) -> str | None:
    return next((cell.unit for cell in row if isinstance(cell, Figure)), None)
