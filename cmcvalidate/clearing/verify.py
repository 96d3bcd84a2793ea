"""The last check on an answer, made from the problem itself and not from the search's model."""

from collections.abc import Iterator, Sequence

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.areas import clearable, lawful_range
from cmcvalidate.clearing.model import MARKET, Problem
from cmcvalidate.exact import Exact


def pair_breaches(problem: Problem, cleared: Sequence[Exact]) -> Iterator[str]:
    """Each way in which an allocation breaks a pair's own restrictions."""
    rows = list(zip(problem.pairs, cleared, strict=True))
    first_unfilled: dict[str, Exact] = {}
    still_waiting: set[str] = set()
    for pair, mw in rows:
        if mw < pair.quantity:
            first_unfilled[pair.unit] = min(pair.rank, first_unfilled.get(pair.unit, pair.rank))
            if pair.goes_first:
                still_waiting.update((MARKET, *pair.areas))
    for pair, mw in rows:
        faults = {
            "is outside its offer": not 0 <= mw <= pair.quantity,
            "is inflexible": pair.all_or_nothing and 0 < mw < pair.quantity,
            "is forced": pair.forced and grid.nearest(mw) < grid.at_least(pair.forced),
            "is barred": mw and pair.barred,
            "is out of order": mw and pair.rank > first_unfilled.get(pair.unit, pair.rank),
            "must wait": mw and pair.waits_on in still_waiting,
        }
        yield from (f"{pair.unit} pair {pair.number} {text}" for text in faults if faults[text])


def area_breaches(problem: Problem, cleared: Sequence[Exact]) -> Iterator[str]:
    """Each area whose bounds an allocation does not meet."""
    rows = list(zip(problem.pairs, cleared, clearable(problem.pairs), strict=True))
    for area in problem.areas:
        inside = [row for row in rows if area.name in row[0].areas]
        total = grid.nearest(Exact(sum(mw for _, mw, _ in inside)))
        available = grid.nearest(Exact(sum(pair.quantity for pair, _, asked in inside if asked)))
        least, most = lawful_range(area, available, total)
        if not least <= total <= most:
            yield f"{area.name} is outside its bounds"
