"""Faults in the delivery register's statuses, dates and flags."""

from datetime import timedelta
from fractions import Fraction
from random import Random

from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.register import TERMINATION_PERIODS, publish_register
from benchmarks.synthetic.tables import Row, mw
from benchmarks.trust.fault import TWO_KW, Fault, Plant, edit, pick
from benchmarks.trust.figures import with_status


def _across(status: str, percent: int, by: Fraction) -> Plant:
    """Deliver a little too much or too little for the status, and publish that faithfully."""

    def change(row: Row) -> Row:
        existing = row["awarded_existing_mw"]
        edge = existing + (row["awarded_mw"] - existing) * Fraction(percent, 100)
        capacity = mw((edge + by) / row["gross_derating_factor"])
        return {"rerated": False, "grid_code_commissioned_mw": capacity}

    return edit("delivery", change, with_status(status), publish_register)


def _commissioned_tomorrow(rng: Random, auction: Synthetic) -> set[str]:
    row = pick(rng, auction.tables["delivery"], with_status("existing"))
    row["commissioning_date"] = auction.tables["auction"][0]["register_date"] + timedelta(1)
    return {row["unit"]}


def _other(column: str, first: str, second: str) -> Plant:
    return edit(
        "delivery",
        lambda row: {column: second if row[column] == first else first},
        lambda row: row[column],
    )


FAULTS = (
    *(
        Fault(
            "G.3.1.8/status",
            f"{status}, 0.002 MW {'over' if by > 0 else 'under'} {percent}%",
            _across(status, percent, by),
        )
        for status, percent, by in (
            ("substantial_completion", 90, -TWO_KW),
            ("minimum_completion", 90, TWO_KW),
            ("minimum_completion", 50, -TWO_KW),
            ("not_completed", 50, TWO_KW),
            ("operating", 90, TWO_KW),
        )
    ),
    Fault("G.3.1.8/existing-date", "commissioned a day after the register", _commissioned_tomorrow),
    Fault(
        "G.3.1.8/date-order",
        "completed a day after the Long Stop Date",
        edit(
            "delivery",
            lambda row: {"completion_date": row["long_stop_date"] + timedelta(1)},
            with_status("substantial_completion"),
            publish_register,
        ),
    ),
    Fault("G.3.1.8/flag", "the other flag", _other("commissioning_flag", "actual", "forecast")),
    Fault(
        "G.3.1.8/termination-period",
        "the other period",
        _other("termination_period", *TERMINATION_PERIODS.values()),
    ),
)
