"""The delivery register: drawn at random, and worked out under G.3.1."""

from datetime import date, timedelta
from fractions import Fraction
from itertools import count, cycle, pairwise
from random import Random

from benchmarks.synthetic.fleet import KINDS, STORAGE
from benchmarks.synthetic.tables import ZERO, Rounding, Row, Tables, mw, rounded

DELIVERED = {
    "existing": (100, 100),
    "not_commissioned": (0, 0),
    "operating": (5, 90),
    "not_expected": (0, 0),
    "substantial_completion": (90, 100),
    "minimum_completion": (50, 90),
    "not_completed": (5, 49),
}
"""For each status, the range in per cent from which its delivered proportion is drawn."""
AWAITED = ("not_commissioned", "operating", "not_expected")
COMPLETED = ("substantial_completion", "minimum_completion")
FIXED_AT_ZERO = ("not_commissioned", "not_expected", "not_completed")
TERMINATION_PERIODS = {"not_expected": "first_year", "not_completed": "all_years"}
_ON_TIMES = (2, 4)


def derating_table() -> list[Row]:
    """Synthetic factors that fall with size."""
    classes = [
        (technology, hours)
        for technology in dict.fromkeys(kind.technology for kind in KINDS)
        for hours in (_ON_TIMES if technology == STORAGE else (None,))
    ]
    return [
        {
            "technology": technology,
            "max_on_time_hours": hours,
            "over_mw": over,
            "up_to_mw": up_to,
            "factor": Fraction(
                (130 if technology == "Wind" else 140 * hours if hours else 884) - 13 * band, 1000
            ),
        }
        for technology, hours in classes
        for band, (over, up_to) in enumerate(pairwise((0, 10, 50, 100, 200, None)))
    ]


def table_factor(bands: list[Row], row: Row, capacity: Fraction) -> Fraction:
    (factor,) = (
        band["factor"]
        for band in bands
        if band["technology"] == row["technology"]
        and band["max_on_time_hours"] in (None, row["max_on_time_hours"])
        and band["over_mw"] < capacity <= (band["up_to_mw"] or capacity)
    )
    return Fraction(factor)


def derated_mw(bands: list[Row], row: Row) -> Fraction:
    capacity = row["grid_code_commissioned_mw"]
    factor = table_factor(bands, row, capacity) if row["rerated"] else row["gross_derating_factor"]
    return Fraction(capacity * factor)


def proportion(bands: list[Row], row: Row) -> Fraction | None:
    awarded, existing = row["awarded_mw"], row["awarded_existing_mw"]
    if awarded == existing:
        return None
    return Fraction(max(0, min(derated_mw(bands, row), awarded) - existing) / (awarded - existing))


def publish_register(tables: Tables, to: Rounding = rounded) -> None:
    for row in tables["delivery"]:
        row.update(_figures(tables["derating"], row, to))


def _figures(bands: list[Row], row: Row, to: Rounding) -> Row:
    status, share, awarded = row["status"], proportion(bands, row), row["awarded_mw"]
    new = (share or 0) * (awarded - row["awarded_existing_mw"]) if status in COMPLETED else ZERO
    terminated = awarded if status in TERMINATION_PERIODS else ZERO
    if status == "minimum_completion":
        terminated = awarded * (1 - (share or 0))
    dated_by = {
        "existing": "commissioning_date",
        "substantial_completion": "completion_date",
        "minimum_completion": "long_stop_date",
    }.get(status, "planned_completion_date")
    lapsed = status == "not_completed"
    shown = ZERO if status in FIXED_AT_ZERO else share
    return {
        "commissioning_date": None if lapsed else row[dated_by],
        "commissioning_flag": None if lapsed else "forecast" if status in AWAITED else "actual",
        "derated_commissioned_mw": to(derated_mw(bands, row), 3),
        "proportion_delivered": None if shown is None else rounded(shown, 4),
        "commissioned_capacity_mw": to(row["initial_existing_mw"] + new, 3),
        "terminated_mw": to(terminated, 3),
        "termination_period": TERMINATION_PERIODS.get(status),
    }


def draw_register(rng: Random, units: list[Row], day: date, *, one_factor: bool) -> Tables:
    """A row for each unit that holds an earlier award, through the statuses in turn.

    With `one_factor`, a unit's gross factor is the table's, so the readings of G.3.1.4A agree.
    """
    bands, rows = derating_table(), []
    holders = (unit for unit in units if unit["previously_awarded_mw"])
    for unit, status in zip(holders, cycle(DELIVERED)):
        low, high = (Fraction(bound, 100) for bound in DELIVERED[status])
        for tries in count():
            # A larger band has a lower factor, so some units must aim well past their range.
            row = _draw_entry(rng, bands, unit, status, 1.05 + tries // 20, one_factor=one_factor)
            share = proportion(bands, row)
            if low == high or share is None or low <= share <= high:
                break
        rows.append(row | _draw_dates(rng, status, day))
    return {"delivery": rows, "derating": bands}


def _draw_entry(
    rng: Random, bands: list[Row], unit: Row, status: str, stretch: float, *, one_factor: bool
) -> Row:
    awarded, (low, high) = unit["previously_awarded_mw"], DELIVERED[status]
    existing = awarded if status == "existing" else mw(awarded * rng.choice((0, 0, 0.25)))
    if one_factor and not high:
        existing = mw(awarded / 4)
    row = {
        "unit": unit["unit"],
        "technology": unit["technology"],
        "max_on_time_hours": rng.choice(_ON_TIMES) if unit["technology"] == STORAGE else None,
    }
    share = rng.uniform(low, high * stretch) / 100
    gross = table_factor(bands, row, awarded)
    capacity = mw((existing + share * (awarded - existing)) / gross)
    rerated = capacity > 0 and rng.random() < 0.4
    if one_factor and not rerated:
        gross = table_factor(bands, row, capacity)
    elif low < high and not rerated and not existing and rng.random() < 0.3:
        # Exactly on an edge of the status's range.
        capacity, gross = awarded, Fraction(rng.choice((low, high)), 100)
    return row | {
        "status": status,
        "grid_code_commissioned_mw": capacity,
        "gross_derating_factor": gross,
        "rerated": rerated,
        "awarded_mw": awarded,
        "awarded_existing_mw": existing,
        "initial_existing_mw": mw(existing / gross),
    }


def _draw_dates(rng: Random, status: str, day: date) -> Row:
    def after(start: date, least: int, most: int) -> date:
        return start + timedelta(rng.randint(least, most))

    planned = after(day, 100, 700) if status in AWAITED else after(day, -900, -600)
    new = status != "existing"
    return {
        "planned_completion_date": planned if new else None,
        "completion_date": after(planned, -30, 548) if status == COMPLETED[0] else None,
        "long_stop_date": planned + timedelta(548) if new else None,
        "commissioning_date": None if new else after(day, -9000, 0),
    }
