"""Faults in the delivery register's statuses, dates and flags."""

from datetime import timedelta
from fractions import Fraction
from random import Random

from benchmarks.synthetic.generate import Synthetic
from benchmarks.synthetic.register import AWAITED, TERMINATION_PERIODS, publish_register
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


def _dated(status: str, column: str, days: int) -> Plant:
    """Move one of a unit's dates to some days after the register's, and publish that faithfully."""

    def plant(rng: Random, auction: Synthetic) -> set[str]:
        row = pick(rng, auction.tables["delivery"], with_status(status))
        row[column] = auction.tables["auction"][0]["register_date"] + timedelta(days)
        if status == "substantial_completion":
            row["long_stop_date"] = row[column]
        publish_register(auction.tables)
        return {row["unit"]}

    return plant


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
    *(
        Fault(
            "G.3.1.8/status-date",
            f"{status}, {column} a day {'after' if days > 0 else 'before'} the register",
            _dated(status, column, days),
        )
        for status, column, days in (
            ("substantial_completion", "completion_date", 1),
            ("minimum_completion", "long_stop_date", 1),
            ("not_completed", "long_stop_date", 1),
            ("operating", "long_stop_date", -1),
        )
    ),
    Fault(
        "G.3.1.8/not-yet-complete",
        "operating, but completed on the register's date",
        _dated("operating", "completion_date", 0),
    ),
    Fault(
        "G.3.1.8/new-capacity",
        "existing part 0.002 MW over the award",
        edit(
            "delivery",
            lambda row: {"awarded_existing_mw": row["awarded_mw"] + TWO_KW},
            with_status("existing"),
        ),
    ),
    Fault(
        "G.3.1.8/new-capacity",
        "a status for new capacity, with none awarded",
        edit(
            "delivery",
            lambda row: {"awarded_existing_mw": row["awarded_mw"]},
            with_status(*AWAITED),
            publish_register,
        ),
    ),
    Fault(
        "G.3.1.8/uncommissioned",
        "not commissioned, yet delivered in full",
        edit(
            "delivery",
            lambda row: {"grid_code_commissioned_mw": 20 * row["awarded_mw"]},
            with_status("not_commissioned"),
            publish_register,
        ),
    ),
    Fault(
        "G.3.1.8/proportion",
        "a proportion for existing capacity",
        edit("delivery", lambda row: {"proportion_delivered": "100%"}, with_status("existing")),
    ),
    Fault(
        "G.3.1.8/termination-period",
        "a period, with nothing terminated",
        edit(
            "delivery",
            lambda row: {"termination_period": "all_years"},
            with_status("existing", "operating", "substantial_completion"),
        ),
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
