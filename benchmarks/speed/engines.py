"""E.8.2.5 in one engine, run as a process of its own. Prints its times and errors as JSON.

python -m benchmarks.speed.engines ENGINE UNITS
"""

import json
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from benchmarks.synthetic.tables import mw

SYMBOLS = ("DRFT", "ICT", "INCTOL", "NDRVE", "NDRVN", "GDRCE")
Texts = list[dict[str, str]]


@dataclass(frozen=True)
class Engine:
    """An engine with the formula already compiled."""

    convert: Callable[[Texts], Any]
    """From decimal text to the engine's own input."""
    evaluate: Callable[[Any], Iterable[Any]]


def draw_units(count: int) -> Texts:
    rng, units = Random(0), []
    for _ in range(count):
        factor, capacity = rng.uniform(0.05, 0.95), rng.uniform(1, 400)
        shares = (factor * capacity * rng.uniform(0, most) for most in (0.7, 0.7, 0.5))
        numbers = (factor, capacity, rng.choice((0, 0.05, 0.1)), *shares)
        units.append({name: f"{each:.3f}" for name, each in zip(SYMBOLS, numbers, strict=True)})
    return units


def in_fractions(unit: Mapping[str, Fraction]) -> Fraction:
    cap = unit["DRFT"] * unit["ICT"] * (1 + unit["INCTOL"])
    return max(Fraction(0), min(cap, unit["NDRVE"] + unit["NDRVN"]) - unit["GDRCE"])


def _row_by_row(number: Callable[[str], Any], formula: Callable[[Any], Any]) -> Engine:
    return Engine(
        lambda units: [{name: number(text) for name, text in unit.items()} for unit in units],
        lambda rows: [formula(row) for row in rows],
    )


def _cmcvalidate() -> Engine:
    from cmcvalidate.exact import Exact
    from cmcvalidate.rulebook.loader import load_rulebook

    formula = load_rulebook().rules["E.8.2.5"].latest.formula
    assert formula is not None
    run = formula.run
    return _row_by_row(Exact, lambda row: run(row, ()))


def _zen() -> Engine:
    import zen

    text = "max([0, min([DRFT * ICT * (1 + INCTOL), NDRVE + NDRVN]) - GDRCE])"
    return _row_by_row(float, zen.compile_expression(text).evaluate)


def _openfisca() -> Engine:
    import numpy
    from openfisca_core import entities, periods, simulations, taxbenefitsystems, variables

    def formula(unit: Any, period: Any) -> Any:
        cap = unit("DRFT", period) * unit("ICT", period) * (1 + unit("INCTOL", period))
        nominated = unit("NDRVE", period) + unit("NDRVN", period)
        return numpy.maximum(0, numpy.minimum(cap, nominated) - unit("GDRCE", period))

    entity = entities.build_entity("unit", "units", "Generator Unit", is_person=True)
    system = taxbenefitsystems.TaxBenefitSystem([entity])
    yearly = {"value_type": float, "entity": entity, "definition_period": periods.DateUnit.YEAR}
    for name in (*SYMBOLS, "GDRCN"):
        body = yearly | ({} if name in SYMBOLS else {"formula": formula})
        system.add_variable(type(name, (variables.Variable,), body))

    def convert(units: Texts) -> Any:
        simulation = simulations.SimulationBuilder().build_default_simulation(system, len(units))
        for name in SYMBOLS:
            simulation.set_input(name, "2024", numpy.array([float(unit[name]) for unit in units]))
        return simulation

    return Engine(convert, lambda simulation: simulation.calculate("GDRCN", "2024"))


ENGINES: dict[str, tuple[str, Callable[[], Engine]]] = {
    "cmcvalidate": ("cmcvalidate", _cmcvalidate),
    "zen-engine": ("zen", _zen),
    "openfisca-core": ("openfisca_core", _openfisca),
    "fractions": ("fractions", lambda: _row_by_row(Fraction, in_fractions)),
}
"""By the name of its package: the module that each engine needs, and its set-up."""


def count_wrong(units: Texts, results: Iterable[Any]) -> int:
    """Results that round to the wrong 0.001 MW. A float is taken as the decimal that it prints."""
    exact = (in_fractions({name: Fraction(text) for name, text in u.items()}) for u in units)
    return sum(mw(Fraction(str(got))) != mw(due) for got, due in zip(results, exact, strict=True))


def measure(engine: Engine, units: Texts) -> dict[str, float]:
    started = time.process_time()
    inputs = engine.convert(units)
    converted = time.process_time()
    results = engine.evaluate(inputs)
    evaluated = time.process_time()
    return {
        "converting": converted - started,
        "evaluating": evaluated - converted,
        "wrong": count_wrong(units, results),
    }


if __name__ == "__main__":
    print(json.dumps(measure(ENGINES[sys.argv[1]][1](), draw_units(int(sys.argv[2])))))
