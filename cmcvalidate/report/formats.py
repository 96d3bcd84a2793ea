"""Picks the writer for a format, importing only that one."""

from importlib import import_module

from rich.console import RenderableType

from cmcvalidate.audit.result import AuditReport, ClearingReport

Written = bytes | RenderableType

_CLEARING_WRITERS = {
    "json": ("clearing.json", "clearing_json"),
    "csv": ("clearing.table", "results_csv"),
    "xlsx": ("clearing.table", "results_xlsx"),
}


def _write(module: str, function: str, report: AuditReport | ClearingReport) -> Written:
    written: Written = getattr(import_module(f"cmcvalidate.report.{module}"), function)(report)
    return written


def written_audit(report: AuditReport, name: str, *, verbose: bool = False) -> Written:
    if name != "text":
        return _write(f"audit.{name}", f"audit_{name}", report)
    from cmcvalidate.report.audit.text import audit_text

    return audit_text(report, verbose=verbose)


def written_clearing(report: ClearingReport, name: str, *, verbose: bool = False) -> Written:
    if name != "text":
        return _write(*_CLEARING_WRITERS[name], report)
    from cmcvalidate.report.clearing.text import clearing_text

    return clearing_text(report, verbose=verbose)
