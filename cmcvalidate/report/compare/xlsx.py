"""A comparison as a workbook."""

from cmcvalidate.comparison.result import ComparisonReport
from cmcvalidate.report.compare import tables, wording
from cmcvalidate.report.sheets import FACTS, Table
from cmcvalidate.report.workbook import workbook


def write(report: ComparisonReport, verbose: bool) -> bytes:
    sheets = {
        "Summary": Table(FACTS, tables.summary(report)),
        **tables.parts(report),
        "Provenance": Table(FACTS, wording.provenance(report)),
    }
    return workbook({name: table.spelt_out() for name, table in sheets.items()})
