"""MW as whole ticks of the grid, and the rounding of figures that lie between two ticks."""

from typing import Final

from cmcvalidate.clearing.model import GRID
from cmcvalidate.exact import Exact

_HALF_TICK: Final = GRID / 2


def at_least(mw: Exact) -> int:
    """The nearest tick to a lower bound; a tie goes down."""
    return -at_most(-mw)


def at_most(mw: Exact) -> int:
    """The nearest tick to an upper bound; a tie goes up."""
    return int((mw + _HALF_TICK) // GRID)


def nearest(mw: Exact) -> int:
    """The nearest tick to a quantity; a tie goes away from zero."""
    return at_least(mw) if mw < 0 else at_most(mw)


def around(mw: Exact) -> tuple[int, int]:
    """The ticks on either side of a quantity: the same one twice if it is on the grid."""
    return int(mw // GRID), -int(-mw // GRID)
