"""The peer of the reference clearing: the whole auction as one plain SCIP model at zero gap.

    python benchmarks/plain_scip.py FOLDER [SECONDS]

Reads clean CSV files in euro with incremental quantities. Prints the welfare and the seconds that
SCIP itself took, as JSON; `unearned` is the worth, at the curve's top price, of the MW by which its
answer breaks the constraints. Areas are never relaxed: an auction that needs it is `infeasible`.
"""

import csv
import json
import sys
import time
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml
from pyscipopt import Model, quicksum

Row = dict[str, str]
Point = tuple[Fraction, Fraction]


@dataclass(eq=False)
class Offer:
    """A row of offers.csv, and later its variable for the MW cleared."""

    unit: str
    price: Fraction
    quantity: Fraction
    flexible: bool
    multi_year: bool
    exempt: bool
    areas: list[str]
    scheduled: Fraction = Fraction(0)
    mw: Any = None


def read(folder: Path, table: str) -> list[Row]:
    with (folder / f"{table}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_offers(folder: Path) -> list[Offer]:
    parents = {row["name"]: row["parent"] for row in read(folder, "constraints")}
    homes = {row["unit"]: row["area"] for row in read(folder, "units")}
    return [
        Offer(
            row["unit"],
            Fraction(row["price"]),
            Fraction(row["quantity_mw"]),
            flexible=row["flexible"] == "yes",
            multi_year=int(row["duration_years"]) > 1,
            exempt=row["exempt"] == "yes",
            areas=[name for name in (homes[row["unit"]], parents.get(homes[row["unit"]])) if name],
        )
        for row in read(folder, "offers")
        if Fraction(row["quantity_mw"])  # A pair of 0 MW holds nothing back.
    ]


def clearing_price(curve: list[Point], offers: list[Offer]) -> Fraction:
    """Schedule the offers in price order, and give the price of the dearest one scheduled."""
    price = total = Fraction(0)
    for offer in sorted(offers, key=lambda offer: offer.price):
        demand = Fraction(0)
        for (x0, y0), (x1, y1) in pairwise(curve):
            if y0 >= offer.price:
                demand = (
                    x1 if y1 >= offer.price else x0 + (x1 - x0) * (y0 - offer.price) / (y0 - y1)
                )
        offer.scheduled = max(Fraction(0), min(offer.quantity, demand - total))
        if offer.scheduled:
            price, total = offer.price, total + offer.scheduled
    return price


def add_offers(model: Any, offers: list[Offer], price: Fraction, ratio: Fraction) -> None:
    """F.8.4.3 and F.8.4.4 (a) to (d), with a binary for each pair that needs one."""
    earlier: defaultdict[str, list[Offer]] = defaultdict(list)
    for offer in sorted(offers, key=lambda offer: offer.price):
        least = offer.scheduled if offer.price < ratio * price else 0
        most = 0 if is_barred(offer, price) else offer.quantity
        offer.mw = model.addVar(lb=float(least), ub=float(most))
        cheaper = [other for other in earlier[offer.unit] if other.price < offer.price]
        if cheaper or not offer.flexible:
            on = model.addVar(vtype="B")
            full = float(offer.quantity) * on
            model.addCons(offer.mw <= full if offer.flexible else offer.mw == full)
            for other in cheaper:
                model.addCons(other.mw >= float(other.quantity) * on)
        earlier[offer.unit].append(offer)


def is_barred(offer: Offer, price: Fraction) -> bool:
    return offer.multi_year and offer.price > price and not offer.exempt


def not_behind(offers: list[Offer], blockers: list[Offer]) -> list[Offer]:
    """The offers that are neither blockers nor dearer than a blocker of their own unit."""
    first = {each.unit: each.price for each in sorted(blockers, key=lambda each: -each.price)}
    blocked = set(blockers)
    return [o for o in offers if o not in blocked and o.price <= first.get(o.unit, o.price)]


def add_areas(model: Any, rows: list[Row], offers: list[Offer], price: Fraction) -> None:
    """F.8.4.4(e)."""
    clearable = not_behind(offers, [offer for offer in offers if is_barred(offer, price)])
    for row in rows:
        taken = Fraction(row["non_participating_mw"]) + Fraction(row["awarded_mw"])
        total = quicksum(offer.mw for offer in offers if row["name"] in offer.areas)
        available = sum((o.quantity for o in clearable if row["name"] in o.areas), Fraction(0))
        required: Fraction = min(Fraction(row["minimum_mw"]) - taken, available)
        model.addCons(total >= float(required))
        if row["maximum_mw"]:
            model.addCons(total <= max(0.0, float(Fraction(row["maximum_mw"]) - taken)))


def add_exempt(model: Any, offers: list[Offer], price: Fraction) -> None:
    """F.8.4.4(f), with a binary for each area that has an exempt pair."""
    dear = [offer for offer in offers if offer.multi_year and offer.price > price]
    first = [offer for offer in not_behind(offers, dear) if not offer.multi_year]
    waiting: defaultdict[str, list[Offer]] = defaultdict(list)
    for offer in dear:
        if offer.exempt:
            waiting[offer.areas[0] if offer.areas else ""].append(offer)
    for area, exempt in waiting.items():
        released = model.addVar(vtype="B")
        for offer in exempt:
            model.addCons(offer.mw <= float(offer.quantity) * released)
        for offer in first:
            if not area or area in offer.areas:
                model.addCons(offer.mw >= float(offer.quantity) * released)


def add_welfare(model: Any, curve: list[Point], offers: list[Offer]) -> None:
    """F.8.4.2, quadratic on each sloping stretch of the curve."""
    stretches, worth = [], []
    for (x0, y0), (x1, y1) in pairwise(curve):
        if x1 > x0:
            mw = model.addVar(ub=float(x1 - x0))
            stretches.append(mw)
            worth.append(float(y0) * mw)
            if y1 < y0:
                triangle = model.addVar()
                model.addCons(triangle >= float((y0 - y1) / (x1 - x0) / 2) * mw * mw)
                worth.append(-triangle)
    model.addCons(quicksum(stretches) <= quicksum(offer.mw for offer in offers))
    costs = quicksum(float(offer.price) * offer.mw for offer in offers)
    model.setObjective(quicksum(worth) - costs, "maximize")


def stray_mw(model: Any) -> float:
    """By how much the answer breaks its linear constraints, as SCIP's tolerance lets it."""
    best = model.getBestSol()
    linear = (each for each in model.getConss(transformed=False) if each.isLinear())
    return sum(max(0.0, -float(model.getSlack(each, best))) for each in linear)


def clear(folder: Path, seconds: float) -> dict[str, object]:
    settings = yaml.safe_load((folder / "auction.yaml").read_text(encoding="utf-8"))
    ratio = Fraction(str(settings.get("offer_price_clearance_ratio", 0)))
    rows = read(folder, "demand_curve")
    points = [(Fraction(row["quantity_mw"]), Fraction(row["price"])) for row in rows]
    curve = [(Fraction(0), points[0][1]), *points]
    offers = read_offers(folder)
    price = clearing_price(curve, offers)

    model = Model()
    model.hideOutput()
    model.setParam("limits/gap", 0.0)
    model.setParam("limits/time", seconds)
    add_offers(model, offers, price, ratio)
    add_areas(model, read(folder, "constraints"), offers, price)
    add_exempt(model, offers, price)
    add_welfare(model, curve, offers)
    started = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - started
    welfare = model.getObjVal() if model.getNSols() else None
    unearned = 0.0 if welfare is None else stray_mw(model) * float(curve[0][1])
    return {
        "status": model.getStatus(),
        "welfare": welfare,
        "unearned": unearned,
        "seconds": seconds,
    }


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit("Usage: python benchmarks/plain_scip.py FOLDER [SECONDS]")
    print(json.dumps(clear(Path(sys.argv[1]), float((*sys.argv, "1e9")[2]))))
