"""Plain auction facts as the clearing's Problem, and the fixtures' clean CSV files as facts."""

import csv
from fractions import Fraction
from pathlib import Path

import yaml

from cmcvalidate.clearing.model import MARKET, Area, Pair, Problem, Step
from cmcvalidate.exact import Exact
from tests.clearing.brute_force import Auction, Constraint, Offer

CASES = Path(__file__).parents[2] / "fixtures" / "cases"


def steps(points):
    return tuple(Step(Exact(mw), Exact(price)) for mw, price in points)


def as_problem(auction):
    def pair(offer):
        waits = offer.exempt and auction.dear_multi_year(offer)
        return Pair(
            offer.unit,
            offer.pair,
            price=Exact(offer.price),
            quantity=Exact(offer.quantity),
            rank=Exact(offer.price),
            areas=auction.areas_of(offer),
            all_or_nothing=not offer.flexible,
            forced=Exact(auction.forced(offer)),
            barred=auction.barred(offer),
            goes_first=auction.goes_first(offer),
            waits_on=(offer.area or MARKET) if waits else None,
        )

    def area(each):
        ceiling = None if each.maximum is None else Exact(each.maximum)
        prices = steps(each.shortfall_prices), steps(each.excess_prices)
        return Area(each.name, Exact(each.minimum), ceiling, *prices)

    pairs, areas = map(pair, auction.offers), map(area, auction.constraints)
    return Problem(steps(auction.curve), tuple(pairs), tuple(areas))


def load_case(name):
    def rows(table):
        path = CASES / name / f"{table}.csv"
        return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []

    def point(row):
        return Fraction(row["quantity_mw"]), Fraction(row["price"])

    def constraint(row):
        def net(column):
            taken = Fraction(row["non_participating_mw"]) + Fraction(row["awarded_mw"])
            return max(Fraction(0), Fraction(row[column]) - taken) if row[column] else None

        def prices(bound):
            found = rows("violation_prices")
            return tuple(
                point(r) for r in found if (r["constraint"], r["bound"]) == (row["name"], bound)
            )

        bounds = net("minimum_mw"), net("maximum_mw"), prices("required"), prices("maximum")
        return Constraint(row["name"], row["parent"] or None, *bounds)

    areas = {row["unit"]: row["area"] or None for row in rows("units")}
    offers = [
        Offer(
            row["unit"],
            int(row["pair"]),
            Fraction(row["price"]),
            Fraction(row["quantity_mw"]),
            row["flexible"] == "yes",
            int(row["duration_years"]),
            row["exempt"] == "yes",
            areas[row["unit"]],
        )
        for row in rows("offers")
    ]
    settings = yaml.safe_load((CASES / name / "auction.yaml").read_text("utf-8"))
    return Auction(
        tuple(map(point, rows("demand_curve"))),
        tuple(offers),
        tuple(map(constraint, rows("constraints"))),
        Fraction(str(settings["offer_price_clearance_ratio"])),
    )


def as_fractions(numbers):
    return [Fraction(int(number.numerator), int(number.denominator)) for number in numbers]
