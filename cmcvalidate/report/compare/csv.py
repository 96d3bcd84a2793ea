"""A comparison as one CSV table: a row for each difference, then one for each fact."""

from cmcvalidate.comparison.result import ComparisonReport
from cmcvalidate.report.compare import tables, wording
from cmcvalidate.report.sheets import Table, csv_text


def write(report: ComparisonReport, verbose: bool) -> str:
    header = [name.lower() for name in tables.HEADER]
    parts = tables.parts(report).items()
    rows = [(name.lower(), *row) for name, table in parts for row in table.rows]
    facts = {"summary": tables.summary(report), "provenance": wording.provenance(report)}
    for record, listed in facts.items():
        rows += [(record, *map({"subject": x, "detail": y}.get, header)) for x, y in listed]
    return csv_text(Table(("record", *header), rows).spelt_out())
