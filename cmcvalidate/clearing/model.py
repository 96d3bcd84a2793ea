"""What the clearing is given and what it answers. All quantities are MW, all prices €/MW."""

from dataclasses import dataclass
from typing import Final, Literal

from cmcvalidate.exact import ZERO, Exact

GRID: Final = Exact(1, 1000)
"""Allocations are multiples of this many MW."""

MARKET: Final = ""
"""The `waits_on` of an exempt pair that waits on the whole market."""


@dataclass(frozen=True, slots=True)
class Step:
    """So many MW at a price: a point of the demand curve, or one step of a violation price."""

    quantity: Exact
    price: Exact


@dataclass(frozen=True, slots=True)
class Pair:
    """A price-quantity pair, with the restrictions that the rulebook puts on it."""

    unit: str
    number: int
    price: Exact
    quantity: Exact
    """On the grid, and not negative."""
    rank: Exact
    """The pair clears nothing until every pair of its unit with a lower rank is full."""
    areas: tuple[str, ...] = ()
    """The areas it counts towards, innermost first: none, one, or one and its parent."""
    all_or_nothing: bool = False
    forced: Exact = ZERO
    """The least that it must clear."""
    barred: bool = False
    goes_first: bool = False
    """Whether it is one of the pairs that exempt pairs wait on."""
    waits_on: str | None = None
    """An area's name or MARKET: nothing clears until every `goes_first` pair there is full."""


@dataclass(frozen=True, slots=True)
class Area:
    """A locational constraint. A bound of None is no bound; no steps means no price."""

    name: str
    floor: Exact | None = None
    ceiling: Exact | None = None
    shortfall_steps: tuple[Step, ...] = ()
    excess_steps: tuple[Step, ...] = ()


@dataclass(frozen=True, slots=True)
class Problem:
    """One auction. The curve's quantities never fall and its prices never rise."""

    curve: tuple[Step, ...]
    pairs: tuple[Pair, ...]
    areas: tuple[Area, ...] = ()


@dataclass(frozen=True, slots=True)
class Score:
    """An allocation's worth. Shortfall is measured from the floor, whatever was offered."""

    welfare: Exact
    unpriced_mw: Exact
    violation_cost: Exact

    @property
    def net(self) -> Exact:
        """Welfare less violation cost."""
        return self.welfare - self.violation_cost


@dataclass(frozen=True, slots=True)
class Solution:
    """The best allocation found, recomputed and verified in exact arithmetic."""

    status: Literal["optimal", "time_limit", "infeasible"]
    """`infeasible`: the pairs' own restrictions conflict, even with every area relaxed."""
    cleared: tuple[Exact, ...] | None
    """MW for each pair of the problem, in its order; None if no allocation was found."""
    score: Score | None
    satisfiable: bool | None
    """Whether some allocation meets every area's bounds; None if time ran out first."""
    gap: Exact | None = None
    """After a time limit, the euro by which a better allocation could exist, if known."""
