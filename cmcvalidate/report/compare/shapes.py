"""Movements and allocations in JSON, as `compare`, `diff` and `check-draft` all give them."""

from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.comparison import result
from cmcvalidate.report.clearing.json import euro_field, mw_field, plain_figure


class Movement(TypedDict):
    kind: str
    subject: str
    what: str
    old: str | None
    new: str | None
    unit: str | None
    difference: NotRequired[str | None]
    detail: NotRequired[str | None]


class Winner(TypedDict):
    unit: str
    cleared_mw: str | None
    payment: str | None


class Outcome(TypedDict):
    auction_clearing_price: str | None
    cleared_mw: str | None
    total_payments: str | None
    total_payments_all_years: str | None
    net_social_welfare: str | None
    violation_cost: str | None
    winners: list[Winner]


def movement_fields(moved: result.Movement) -> Movement:
    return {
        "kind": moved.kind,
        "subject": moved.subject,
        "what": moved.what,
        "old": plain_figure(moved.old),
        "new": plain_figure(moved.new),
        "unit": moved.unit,
        "difference": plain_figure(moved.difference),
        "detail": moved.detail or None,
    }


def outcome_fields(outcome: result.Outcome | None) -> Outcome | None:
    if outcome is None:
        return None
    return {
        "auction_clearing_price": euro_field(outcome.price),
        "cleared_mw": mw_field(outcome.cleared_mw),
        "total_payments": euro_field(outcome.paid),
        "total_payments_all_years": euro_field(outcome.paid_over_contracts),
        "net_social_welfare": euro_field(outcome.welfare),
        "violation_cost": euro_field(outcome.violation_cost),
        "winners": [
            {
                "unit": unit,
                "cleared_mw": mw_field(mw),
                "payment": euro_field(outcome.payments.get(unit)),
            }
            for unit, mw in outcome.winners.items()
        ],
    }
