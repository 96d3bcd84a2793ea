"""The headline and the evidence in JSON. The published schema comes from these shapes."""

from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.audit.evidence import conclusions, reconciliation
from cmcvalidate.audit.evidence.conclusions import Answer
from cmcvalidate.audit.evidence.known import number
from cmcvalidate.audit.result import AuditReport
from cmcvalidate.report.audit import headline
from cmcvalidate.report.clearing.json import Payments, euro_field, mw_field, payments_fields
from cmcvalidate.rulebook.schema import Status


class Conclusion(TypedDict):
    answer: Answer
    text: str
    paragraphs: list[str]
    needs: list[str]


class OutsideBound(TypedDict):
    area: str
    paragraph: str
    status: Status
    difference_mw: str | None


class TiedPair(TypedDict):
    unit: str
    pair: int
    price: str | None
    offered_mw: str | None
    cleared_mw: str | None


class Tie(TypedDict):
    units: list[str]
    cleared_mw: str | None
    pairs: list[TiedPair]


class Headline(TypedDict):
    summary: str
    lines: list[str]
    price: Conclusion
    lawfulness: Conclusion
    optimality: Conclusion
    outside_bounds: list[OutsideBound]
    tie: Tie | None
    later_than_rulebook: bool
    assumed_rules: int


class PaymentsBySide(TypedDict):
    submitted: Payments | None
    reference: Payments | None


class Capacity(TypedDict):
    qualified_mw: str | None
    held_mw: str | None
    offered_mw: str | None
    cleared_mw: str | None
    not_offered_mw: str | None
    not_offered_existing_mw: str | None


class NamedCapacity(Capacity):
    name: str


class Reconciliation(TypedDict):
    total: Capacity
    areas: list[NamedCapacity]
    units: list[NamedCapacity]


class EvidenceFields(TypedDict):
    headline: NotRequired[Headline]
    limits: NotRequired[list[str]]
    payments: NotRequired[PaymentsBySide]
    reconciliation: NotRequired[Reconciliation | None]


def evidence_fields(report: AuditReport) -> EvidenceFields:
    evidence, found = report.evidence, report.evidence.reconciliation
    return {
        "headline": _headline(report),
        "limits": headline.limits(report),
        "payments": {
            "submitted": payments_fields(evidence.submitted),
            "reference": payments_fields(evidence.reference),
        },
        "reconciliation": {
            "total": _capacity(found.total),
            "areas": [{"name": name, **_capacity(c)} for name, c in found.areas.items()],
            "units": [{"name": name, **_capacity(c)} for name, c in found.units.items()],
        }
        if found
        else None,
    }


def _conclusion(found: conclusions.Conclusion, line: headline.Line) -> Conclusion:
    return {
        "answer": found.answer,
        "text": line.text,
        "paragraphs": list(found.paragraphs),
        "needs": list(found.needs),
    }


def _headline(report: AuditReport) -> Headline:
    found, tie = report.evidence.conclusions, report.evidence.tie
    lines = headline.lines(report)
    price, lawfulness, optimality, *_ = lines
    return {
        "summary": headline.sentence(report),
        "lines": [f"{line.label}: {line.text}" for line in lines],
        "price": _conclusion(found.price, price),
        "lawfulness": _conclusion(found.lawfulness, lawfulness),
        "optimality": _conclusion(found.optimality, optimality),
        "outside_bounds": [
            {
                "area": each.subject,
                "paragraph": each.rule.paragraph,
                "status": each.status,
                "difference_mw": mw_field(number(each.difference and each.difference.value)),
            }
            for each in found.outside_bounds
        ],
        "tie": {
            "units": tie.units,
            "cleared_mw": mw_field(tie.mw),
            "pairs": [
                {
                    "unit": pair.unit,
                    "pair": pair.pair,
                    "price": euro_field(pair.price),
                    "offered_mw": mw_field(pair.quantity),
                    "cleared_mw": mw_field(pair.submitted),
                }
                for pair in tie.pairs
            ],
        }
        if tie
        else None,
        "later_than_rulebook": headline.is_later_than_rulebook(report),
        "assumed_rules": headline.assumed_count(report),
    }


def _capacity(each: reconciliation.Capacity) -> Capacity:
    return {
        "qualified_mw": mw_field(each.qualified),
        "held_mw": mw_field(each.held),
        "offered_mw": mw_field(each.offered),
        "cleared_mw": mw_field(each.cleared),
        "not_offered_mw": mw_field(each.unoffered),
        "not_offered_existing_mw": mw_field(each.unoffered_existing),
    }
