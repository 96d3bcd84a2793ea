"""Exact numbers, and the one place where they are rounded for display."""

from typing import TYPE_CHECKING

# GMP's rationals behave as Fractions do and run about ten times faster. Their numerators and
# denominators are GMP integers: pass them through int() before they leave the program.
if TYPE_CHECKING:
    from fractions import Fraction as Exact
else:
    from gmpy2 import mpq as Exact

__all__ = ["ONE", "ZERO", "Exact", "decimal_text", "places_needed", "rounded"]

ZERO = Exact(0)
ONE = Exact(1)


def rounded(value: Exact, places: int) -> Exact:
    """Round to a number of decimal places, half away from zero."""
    scale = 10**places
    whole = (2 * abs(value.numerator) * scale + value.denominator) // (2 * value.denominator)
    return Exact(-whole if value < 0 else whole, scale)


def places_needed(value: Exact, most: int = 12) -> int:
    """The decimal places that show a value exactly, or `most` if it needs more."""
    denominator = value.denominator
    return next((places for places in range(most) if 10**places % denominator == 0), most)


def decimal_text(value: Exact, places: int | None = None, *, grouped: bool = False) -> str:
    """Write a value in decimal; without `places`, with as many as it needs (at most 12)."""
    if places is None:
        places = places_needed(value)
    scale = 10**places
    scaled = int(rounded(value, places) * scale)
    whole, part = divmod(abs(scaled), scale)
    text = f"{whole:,}" if grouped else str(whole)
    if places:
        text += f".{part:0{places}d}"
    return f"-{text}" if scaled < 0 else text
