"""The audit as JSON."""

from cmcvalidate.audit import result
from cmcvalidate.audit.cleared import Clearing
from cmcvalidate.audit.evidence.stakes import Stake
from cmcvalidate.audit.finding import Finding, RuleUsed
from cmcvalidate.report.audit import json_shapes as shape
from cmcvalidate.report.audit.evidence_json import evidence_fields
from cmcvalidate.report.clearing.json import (
    euro_field,
    mw_field,
    plain_figure,
    solve_fields,
    totals_fields,
)
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.report.provenance.json import provenance_fields, source_fields


def _finding(finding: Finding, stake: Stake | None) -> shape.Finding:
    figure = finding.expected or finding.actual
    return {
        "paragraph": finding.rule.paragraph,
        "rule": finding.rule.id,
        "subject": finding.subject,
        "status": finding.status,
        "basis": finding.rule.basis,
        "expected": plain_figure(finding.expected),
        "actual": plain_figure(finding.actual),
        "difference": plain_figure(finding.difference),
        "unit": figure.unit if figure else None,
        "message": finding.message,
        "needs": [str(need) for need in finding.needs],
        "sources": [source_fields(place) for place in finding.places],
        "possible_breach": finding.suspect,
        "rests_on_assumed": list(finding.rests_on_assumed),
        "maybe_changed_by": list(finding.maybe_changed_by),
        "euro_moved": euro_field(stake.amount) if stake else None,
        "euro_moved_working": stake.working if stake else None,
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


def _comparison(clearing: Clearing) -> shape.Comparison:
    return {
        **solve_fields(clearing),
        "reference": totals_fields(clearing.reference),
        "submitted": totals_fields(clearing.submitted) if clearing.submitted else None,
        "differences": None
        if clearing.redacted
        else [
            {
                "unit": each.unit,
                "submitted_mw": mw_field(each.submitted),
                "reference_mw": mw_field(each.reference),
            }
            for each in clearing.differences
        ],
    }


def audit_json(report: result.AuditReport) -> str:
    document: shape.AuditDocument = {
        "schema_version": SCHEMA_VERSION,
        "verdict": report.verdict,
        "undecided": report.undecided,
        "counts": report.counts,
        **evidence_fields(report),
        **provenance_fields(report.provenance),
        "comparison": _comparison(report.clearing) if report.clearing else None,
        "reading_effects": [_effect(effect) for effect in report.reading_effects],
        "rules": [_rule(rule) for rule in report.rules],
        "not_in_force": list(report.not_in_force),
        "findings": [_finding(each, report.evidence.stake(each)) for each in report.findings],
    }
    return dumped(document)
