"""The unconstrained schedule of F.8.3, from which the Auction Clearing Price follows."""

from collections.abc import Sequence

from cmcvalidate.clearing.curve import Curve
from cmcvalidate.clearing.model import Step
from cmcvalidate.exact import ZERO, Exact


def schedule(curve: Sequence[Step], offers: Sequence[Step]) -> list[Exact]:
    """The MW scheduled from each offer, cheapest first and equal prices in the given order.

    Every offer counts as flexible and is taken while the curve stands at or above its price.
    The marginal offer's MW are exact, so they need not lie on the grid.
    """
    demand_curve = Curve(curve)
    scheduled = [ZERO] * len(offers)
    total = ZERO
    for index in sorted(range(len(offers)), key=lambda index: offers[index].price):
        offer = offers[index]
        demand = demand_curve.demand(offer.price)
        room = offer.quantity if demand is None else demand - total
        scheduled[index] = max(ZERO, min(offer.quantity, room))
        total += scheduled[index]
    return scheduled
