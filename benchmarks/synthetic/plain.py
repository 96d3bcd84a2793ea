"""What the plain SCIP model is given, and how near its answer must come."""

from collections.abc import Mapping
from math import isclose
from pathlib import Path
from typing import Any

from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.tables import Tables, money

PLAIN_SCIP = Path(__file__).resolve().parent.parent / "plain_scip.py"


def same_welfare(welfare: float, peer: Mapping[str, Any]) -> bool:
    """Within €1 or a billionth, once what SCIP gains by its floating-point tolerance is allowed."""
    if peer["welfare"] is None:
        return False
    nearest = min(peer["welfare"], max(welfare, peer["welfare"] - peer["unearned"]))
    return isclose(nearest, welfare, rel_tol=1e-9, abs_tol=1)


def agrees(welfare: float, peer: Mapping[str, Any]) -> bool:
    """A peer that ran out of time agrees unless it found better."""
    if peer["status"] == "timelimit" and (peer["welfare"] or 0) <= welfare:
        return True
    return same_welfare(welfare, peer)


def auction_only(auction: Synthetic) -> Tables:
    """Prices in euro, incremental quantities and net bounds.

    A price converted from sterling is kept as an exact ratio, which only the SCIP model reads.
    """
    tables, market = auction.tables, auction.market
    settings = tables["auction"][0]
    kept = {key: settings[key] for key in ("name", "date", "offer_price_clearance_ratio")}
    return {
        "auction": [kept | {"auction_clearing_price": money(market.price)}],
        "demand_curve": tables["demand_curve"],
        "constraints": [
            {
                "name": area.name,
                "level": 2 if area.parent else 1,
                "parent": area.parent,
                "minimum_mw": area.floor,
                "maximum_mw": area.ceiling,
                "non_participating_mw": 0,
                "awarded_mw": 0,
            }
            for area in market.areas.values()
        ],
        "units": [{"unit": row["unit"], "area": row["area"]} for row in tables["units"]],
        "offers": [
            {key: row[key] for key in row if key != "currency"}
            | {"price": offer.price, "quantity_mw": offer.quantity}
            for offer, row in zip(market.offers, tables["offers"], strict=True)
        ],
        "results": [
            {"unit": offer.unit, "pair": offer.number, "cleared_mw": cleared}
            for offer, cleared in zip(market.offers, auction.allocation, strict=True)
        ],
    }
