"""Picks the writer for a format, importing only that one."""

from rich.console import RenderableType

from cmcvalidate.audit.result import AuditReport, ClearingReport


def written_audit(
    report: AuditReport, name: str, *, verbose: bool = False
) -> bytes | RenderableType:
    if name == "json":
        from cmcvalidate.report.audit_json import audit_json

        return audit_json(report)
    from cmcvalidate.report.audit_text import audit_text

    return audit_text(report, verbose=verbose)


def written_clearing(
    report: ClearingReport, name: str, *, verbose: bool = False
) -> bytes | RenderableType:
    if name == "json":
        from cmcvalidate.report.audit_json import clearing_json

        return clearing_json(report)
    if name == "csv":
        from cmcvalidate.report.results_table import results_csv

        return results_csv(report)
    from cmcvalidate.report.clearing_text import clearing_text

    return clearing_text(report, verbose=verbose)
