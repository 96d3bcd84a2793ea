"""The audit as one CSV table: a row for each finding, then one for each fact about the report."""

from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report.audit import tables
from cmcvalidate.report.provenance.wording import notice_facts, provenance_facts
from cmcvalidate.report.sheets import Table, csv_text


def audit_csv(report: AuditReport) -> str:
    findings = tables.findings(report.findings)
    rows = [("finding", *row) for row in findings.rows]
    facts = {
        "summary": tables.summary(report),
        "provenance": provenance_facts(report.provenance),
        "notice": notice_facts(report.provenance),
    }
    for record, listed in facts.items():
        for label, value in listed:
            rows.append((record, *map({"subject": label, "message": value}.get, findings.header)))
    return csv_text(Table(("record", *findings.header), rows).spelt_out())
