"""The audit and the clearing as JSON."""

from cmcvalidate.audit import result
from cmcvalidate.audit.cleared import Clearing, Totals
from cmcvalidate.audit.figures import Figure
from cmcvalidate.audit.finding import Finding, RuleUsed
from cmcvalidate.errors import Place
from cmcvalidate.exact import Exact, decimal_text
from cmcvalidate.report import json_shapes as shape
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped


def _mw(value: Exact | None) -> str | None:
    return None if value is None else decimal_text(value, 3)


def _euro(value: Exact | None) -> str | None:
    return None if value is None else decimal_text(value, 2)


def _plain(figure: Figure | None) -> str | None:
    return figure.plain if figure else None


def _source(place: Place) -> shape.Source:
    return {
        "file": place.file,
        "sheet": place.sheet,
        "row": place.row,
        "line": place.line,
        "column": place.column,
    }


def _finding(finding: Finding) -> shape.Finding:
    figure = finding.expected or finding.actual
    return {
        "paragraph": finding.rule.paragraph,
        "rule": finding.rule.id,
        "subject": finding.subject,
        "status": finding.status,
        "basis": finding.rule.basis,
        "expected": _plain(finding.expected),
        "actual": _plain(finding.actual),
        "difference": _plain(finding.difference),
        "unit": figure.unit if figure else None,
        "message": finding.message,
        "needs": [str(need) for need in finding.needs],
        "sources": [_source(place) for place in finding.places],
    }


def _rule(rule: RuleUsed) -> shape.Rule:
    return {
        "rule": rule.id,
        "paragraph": rule.paragraph,
        "title": rule.title,
        "basis": rule.basis,
        "version": rule.period,
        "modification": rule.modification,
        "reading": rule.reading,
        "relation": rule.relation,
    }


def _effect(effect: result.ReadingEffect) -> shape.ReadingEffect:
    changes: list[shape.Change] = [
        {
            "paragraph": finding.rule.paragraph,
            "rule": finding.rule.id,
            "subject": finding.subject,
            "status": finding.status,
            "would_be": status,
        }
        for finding, status in effect.changes
    ]
    return {"paragraph": effect.paragraph, "reading": effect.reading, "changes": changes}


def _totals(totals: Totals) -> shape.Totals:
    return {
        "auction_clearing_price": _euro(totals.price),
        "cleared_mw": _mw(totals.cleared_mw),
        "net_social_welfare": _euro(totals.welfare),
        "violation_cost": _euro(totals.violation_cost),
        "unpriced_violation_mw": _mw(totals.unpriced_mw),
    }


def _solve(clearing: Clearing) -> shape.Solve:
    return {
        "status": clearing.status,
        "gap": _euro(clearing.gap),
        "constraints_satisfiable": clearing.satisfiable,
        "doubt": clearing.doubt,
        "areas": [
            {
                "name": area.name,
                "parent": area.parent,
                "net_required_mw": _mw(area.minimum),
                "net_maximum_mw": _mw(area.maximum),
                "submitted_mw": _mw(area.submitted),
                "reference_mw": _mw(area.reference),
            }
            for area in clearing.areas
        ],
    }


def _comparison(clearing: Clearing) -> shape.Comparison:
    return {
        **_solve(clearing),
        "reference": _totals(clearing.reference),
        "submitted": _totals(clearing.submitted) if clearing.submitted else None,
        "differences": None
        if clearing.redacted
        else [
            {
                "unit": each.unit,
                "submitted_mw": _mw(each.submitted),
                "reference_mw": _mw(each.reference),
            }
            for each in clearing.differences
        ],
    }


def _provenance(source: result.Provenance) -> shape.Provenance:
    return {
        "auction": source.auction_name,
        "date": source.auction_date.isoformat() if source.auction_date else None,
        "redacted": source.redacted,
        "as_of": source.as_of.isoformat(),
        "tool_version": source.tool_version,
        "rulebook_sha256": source.rulebook_sha256,
        "modifications": list(source.modifications),
        "newest_modification": source.newest_modification[0]
        if source.newest_modification
        else None,
        "readings": dict(source.readings),
        "inputs": [{"file": file.name, "sha256": file.sha256} for file in source.files],
        "tables": [
            {
                "table": each.name,
                "file": each.place.file,
                "sheet": each.place.sheet,
                "rows": each.rows,
            }
            for each in source.tables
        ],
        "notices": [
            {
                "code": notice.code,
                "severity": notice.severity,
                "message": " ".join(filter(None, (notice.message, notice.remedy))),
                "source": _source(notice.place) if notice.place else None,
            }
            for notice in source.notices
        ],
    }


def audit_json(report: result.AuditReport) -> str:
    document: shape.AuditDocument = {
        "schema_version": SCHEMA_VERSION,
        "verdict": report.verdict,
        "undecided": report.undecided,
        "counts": report.counts,
        **_provenance(report.provenance),
        "comparison": _comparison(report.clearing) if report.clearing else None,
        "reading_effects": [_effect(effect) for effect in report.reading_effects],
        "rules": [_rule(rule) for rule in report.rules],
        "not_in_force": list(report.not_in_force),
        "findings": [_finding(finding) for finding in report.findings],
    }
    return dumped(document)


def clearing_json(report: result.ClearingReport) -> str:
    document: shape.ClearDocument = {
        "schema_version": SCHEMA_VERSION,
        **_solve(report.clearing),
        **_totals(report.clearing.reference),
        **_provenance(report.provenance),
        "pairs": [
            {
                "unit": pair.unit,
                "pair": pair.pair,
                "cleared_mw": _mw(pair.reference),
                "awarded_price": _euro(pair.awarded_price),
            }
            for pair in report.clearing.pairs
        ],
    }
    document["pairs"] += (
        {"unit": unit, "pair": None, "cleared_mw": _mw(cleared), "awarded_price": None}
        for unit, cleared in report.clearing.winners
    )
    return dumped(document)
