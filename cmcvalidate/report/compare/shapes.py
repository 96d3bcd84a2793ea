"""Movements and allocations in JSON, as `compare`, `diff` and `check-draft` all give them."""

from typing import NotRequired

from typing_extensions import TypedDict

from cmcvalidate.audit.figures import Figure
from cmcvalidate.comparison import result
from cmcvalidate.exact import Exact, decimal_text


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


def plain_figure(figure: Figure | None) -> str | None:
    return figure.plain if figure else None


def _number(value: Exact | None, places: int) -> str | None:
    return None if value is None else decimal_text(value, places)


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
        "auction_clearing_price": _number(outcome.price, 2),
        "cleared_mw": _number(outcome.cleared_mw, 3),
        "total_payments": _number(outcome.paid, 2),
        "total_payments_all_years": _number(outcome.paid_over_contracts, 2),
        "net_social_welfare": _number(outcome.welfare, 2),
        "violation_cost": _number(outcome.violation_cost, 2),
        "winners": [
            {
                "unit": unit,
                "cleared_mw": _number(mw, 3),
                "payment": _number(outcome.payments.get(unit), 2),
            }
            for unit, mw in outcome.winners.items()
        ],
    }
