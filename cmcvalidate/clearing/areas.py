"""F.8.4.4(e): how the areas nest, and the totals that satisfy each."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from cmcvalidate.clearing import grid
from cmcvalidate.clearing.model import Area, Pair
from cmcvalidate.errors import Diagnostic, InputError
from cmcvalidate.exact import Exact


class Nesting:
    """The bounded areas as a tree of zones: inner ones first, and the whole market last."""

    def __init__(self, areas: Sequence[Area], pairs: Sequence[Pair]) -> None:
        count = Counter(name for pair in pairs for name in set(pair.areas))
        bounded = (area for area in areas if area.floor is not None or area.ceiling is not None)
        self.areas = sorted(bounded, key=lambda area: (count[area.name], area.name))
        self.market = len(self.areas)
        self.parents = [self.market] * self.market
        zones = {area.name: zone for zone, area in enumerate(self.areas)}
        paths = {
            names: [*sorted({zones[name] for name in names if name in zones}), self.market]
            for names in {pair.areas for pair in pairs}
        }
        self._link(sorted(paths.values()))
        self.homes = [paths[pair.areas][0] for pair in pairs]
        """Each pair's innermost zone."""
        self._members = self.by_zone(range(len(pairs)))

    def _link(self, paths: list[list[int]]) -> None:
        linked = set()
        for path in paths:
            for inner, outer in pairwise(path):
                if inner in linked and self.parents[inner] != outer:
                    raise InputError(
                        Diagnostic(
                            "areas_overlap",
                            f"The area {self.areas[inner].name} lies only partly inside another.",
                            remedy="Give each Level 2 constraint one Level 1 parent.",
                        )
                    )
                linked.add(inner)
                self.parents[inner] = outer

    def by_zone(self, pairs: Iterable[int]) -> list[list[int]]:
        """Pairs, grouped by their innermost zone."""
        groups: list[list[int]] = [[] for _ in range(self.market + 1)]
        for index in pairs:
            groups[self.homes[index]].append(index)
        return groups

    def own_totals(self, ticks: Sequence[int]) -> list[int]:
        """Each zone's total, leaving out the zones inside it."""
        return [sum(map(ticks.__getitem__, members)) for members in self._members]

    def totals(self, ticks: Sequence[int]) -> list[int]:
        """Each zone's total."""
        totals = self.own_totals(ticks)
        for zone, parent in enumerate(self.parents):
            totals[parent] += totals[zone]
        return totals


def clearable(pairs: Sequence[Pair]) -> list[bool]:
    """Whether (e)(i)(B) asks for each pair: it is neither barred nor behind a barred pair."""
    first_bar: dict[str, Exact] = {}
    for pair in pairs:
        if pair.barred:
            first_bar[pair.unit] = min(pair.rank, first_bar.get(pair.unit, pair.rank))
    return [not pair.barred and pair.rank <= first_bar.get(pair.unit, pair.rank) for pair in pairs]


def lawful_range(area: Area, available: int, offered: int) -> tuple[int, int]:
    """The least and most ticks that satisfy an area, given what is clearable and offered."""
    least = 0 if area.floor is None else min(grid.at_least(area.floor), available)
    most = offered if area.ceiling is None else grid.at_most(area.ceiling)
    return least, most
