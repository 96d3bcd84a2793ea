"""Arithmetic on figures that may not be known. None stands for those, and is never zero."""

from collections.abc import Iterable
from typing import Any

from cmcvalidate.exact import ZERO, Exact

NEGLIGIBLE_MW = Exact(1, 2000)
"""Half of the last place to which quantities are stated."""
PRICE_ROUNDING = Exact(1)
"""Releases give prices to a whole euro or pound, so two that are closer may be the same."""


def number(value: Any) -> Exact | None:
    """A row's value, if it is a number. A symbol that the rulebook lacks is not."""
    return value if type(value) is Exact else None


def total(values: Iterable[Exact | None]) -> Exact | None:
    found = ZERO
    for value in values:
        if value is None:
            return None
        found += value
    return found


def times(left: Exact | None, right: Exact | None) -> Exact | None:
    return None if left is None or right is None else left * right


def less(left: Exact | None, right: Exact | None) -> Exact | None:
    return None if left is None or right is None else left - right
