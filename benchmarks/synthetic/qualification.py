"""Qualified capacity: drawn at random, and worked out under E.8.2."""

from fractions import Fraction
from random import Random

from benchmarks.synthetic.tables import ZERO, Rounding, Row, Tables, grouped, mw, rounded, total

_RATING = ("DRFT", "ICT", "DRFE", "ICE", "INCTOL", "DECTOL", "NDRVE", "NDRVN")


def accepted_mw(generator: Row) -> Fraction:
    """The nomination, capped; and held up as well unless the generator is variable."""
    derated = generator["DRFT"] * generator["ICT"]
    nominated = generator["NDRVE"] + generator["NDRVN"]
    if not generator["variable"]:
        nominated = max(nominated, derated * (1 - generator["DECTOL"]))
    return Fraction(min(nominated, derated * (1 + generator["INCTOL"])))


def publish_qualification(tables: Tables, to: Rounding = rounded) -> None:
    members = grouped(tables["generators"], "unit")
    for row in tables["qualification"]:
        accepted = total(map(accepted_mw, members[row["unit"]] if row["aggregated"] else [row]))
        row["GDRCN"] = to(max(ZERO, accepted - row["GDRCE"]), 3)


def draw_generator_unit(
    rng: Random, name: str, cmu: str, size: float, existing: Fraction, kind: str
) -> tuple[Row, list[Row]]:
    """A row of about `size` de-rated MW, of which the share `existing` exists, and its members.

    `kind` is variable, firm or aggregated.
    """
    members: list[Row] = []
    if kind == "aggregated":
        count = rng.randint(2, 4)
        for number in range(1, count + 1):
            rating = _rating(rng, size / count, existing, variable=rng.random() < 0.4)
            members.append({"unit": name, "generator": f"G{number}", **rating})
        rating = {"variable": False, **dict.fromkeys(_RATING)}
    else:
        rating = _rating(rng, size, existing, variable=kind == "variable")
    accepted = total(map(accepted_mw, members or [rating]))
    row = {"unit": name, "cmu": cmu, "aggregated": bool(members), **rating}
    return row | {"GDRCE": mw(accepted * existing)}, members


def _rating(rng: Random, size: float, existing: Fraction, *, variable: bool) -> Row:
    factor = rounded(rng.uniform(0.06, 0.2) if variable else rng.uniform(0.6, 0.92), 3)
    capacity = mw(size / factor)
    nominated = mw(size * rng.uniform(0.85, 1.15))
    return {
        "variable": variable,
        "DRFT": factor,
        "ICT": capacity,
        "DRFE": factor,
        "ICE": mw(capacity * existing),
        "INCTOL": Fraction(rng.choice((0, 5, 10)), 100),
        "DECTOL": Fraction(rng.choice((0, 10, 100)), 100),
        "NDRVE": mw(nominated * existing),
        "NDRVN": nominated - mw(nominated * existing),
    }
