"""The one thing taken from the product: the allocation that its clearing library finds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from benchmarks.synthetic.market import Allocation, Market, Steps
from cmcvalidate.clearing.algebra import numbers
from cmcvalidate.clearing.algebra.conditions import at_most, every, some
from cmcvalidate.clearing.algebra.terms import Condition, Linear, Number
from cmcvalidate.clearing.model import GRID, Block, Constraint, Model, Solution
from cmcvalidate.clearing.solve import solve
from cmcvalidate.exact import ZERO, Exact
from cmcvalidate.language.curve import Curve

TIME_LIMIT = 300


def allocate(market: Market) -> Allocation | None:
    """The best allocation, which `Market` must find lawful.

    None if the auction cannot be shown to be lawful: its areas conflict for a reason that `Market`
    cannot confirm, or its violation prices are low enough to breach F.8.2.3(ii).
    """
    models = _Models(market)
    solution = solve(models.lawful(), TIME_LIMIT)
    if solution.status == "infeasible":
        solution = solve(models.relaxed(), TIME_LIMIT)
        return _allocation(market, solution) if market.plainly_unsatisfiable else None
    allocation = _allocation(market, solution)
    if breaches := list(market.area_breaches(allocation)):
        raise RuntimeError(f"The clearing's allocation is unlawful: {breaches}")
    if any(area.shortfall_steps for area in market.areas.values()):
        # A sliver of violation can spare a large inflexible pair, even at a high price.
        relaxed = _allocation(market, solve(models.relaxed(), TIME_LIMIT))
        if market.worth(relaxed) > market.worth(allocation):
            return None
    return allocation


def _allocation(market: Market, solution: Solution) -> Allocation:
    if solution.status != "optimal" or solution.ticks is None:
        raise RuntimeError(f"The clearing ended as {solution.status}.")
    allocation = [Fraction(each, 1000) for each in solution.ticks]
    if breaches := list(market.pair_breaches(allocation)):
        raise RuntimeError(f"The clearing's allocation is unlawful: {breaches}")
    return allocation


class _Models:
    """The generator's own statement of the clearing, which owes nothing to the rulebook."""

    def __init__(self, market: Market) -> None:
        self.market, self.offers = market, market.offers
        self.mw = [Linear({at: GRID}, ZERO) for at in range(len(self.offers))]
        self.sizes = [Exact(each.quantity) for each in self.offers]
        self.totals = {
            name: numbers.total(
                x for x, o in zip(self.mw, self.offers, strict=True) if name in o.areas
            )
            for name in market.areas
        }
        curve = Curve([(Exact(mw), Exact(price)) for mw, price in market.curve])
        costs = (
            numbers.scaled(x, Exact(o.price)) for x, o in zip(self.mw, self.offers, strict=True)
        )
        self.welfare = numbers.minus(
            numbers.area(curve, numbers.total(self.mw)), numbers.total(costs)
        )
        self.pairs = _block(self._on_pairs())

    def _full(self, places: Iterable[int]) -> Condition:
        return every(at_most(self.sizes[at], self.mw[at]) for at in places)

    def _on_pairs(self) -> Iterator[Condition]:
        offers, units = self.offers, defaultdict(list)
        for at, offer in enumerate(offers):
            units[offer.unit].append(at)
        first = {
            name: self._full(
                at for at, o in enumerate(offers) if o.goes_first and name in (None, *o.areas)
            )
            for name in (None, *self.market.areas)
        }
        for at, offer in enumerate(offers):
            empty = at_most(self.mw[at], ZERO)
            cheaper = (x for x in units[offer.unit] if offers[x].price < offer.price)
            yield at_most(Exact(offer.forced) - GRID / 2, self.mw[at])
            yield some((empty, not offer.barred and self._full(cheaper)))
            yield offer.flexible or some((empty, self._full([at])))
            yield not offer.exempt or some((empty, first[(*offer.areas, None)[0]]))

    def _model(self, blocks: tuple[Block, ...], *aims: Number) -> Model:
        high = tuple(int(each / GRID) for each in self.sizes)
        return Model((0,) * len(high), high, blocks, aims)

    def lawful(self) -> Model:
        bounds = []
        for name, area in self.market.areas.items():
            bounds.append(at_most(Exact(area.attainable), self.totals[name]))
            bounds.append(area.ceiling is None or at_most(self.totals[name], Exact(area.ceiling)))
        return self._model((self.pairs, _block(bounds)), self.welfare)

    def relaxed(self) -> Model:
        unpriced: list[Number] = []
        costs: list[Number] = []
        for name, area in self.market.areas.items():
            sides = [(numbers.minus(Exact(area.floor), self.totals[name]), area.shortfall_steps)]
            if area.ceiling is not None:
                sides.append(
                    (numbers.minus(self.totals[name], Exact(area.ceiling)), area.excess_steps)
                )
            for mw, steps in sides:
                costs += _surcharges(mw, steps)
                unpriced += [] if steps else [numbers.greatest(ZERO, mw)]
        net = numbers.minus(self.welfare, numbers.total(costs))
        return self._model((self.pairs,), numbers.negative(numbers.total(unpriced)), net)


def _surcharges(mw: Number, steps: Steps) -> Iterator[Number]:
    """Each step charges the rise in price on all the MW that lie beyond the cheaper steps."""
    before = ZERO
    for width, price in sorted(steps, key=lambda step: step[1]):
        yield numbers.scaled(numbers.greatest(ZERO, mw), Exact(price) - before)
        mw, before = numbers.minus(mw, Exact(width)), Exact(price)


def _block(conditions: Iterable[Condition]) -> Block:
    return Block(tuple(Constraint("", at, each) for at, each in enumerate(conditions)))
