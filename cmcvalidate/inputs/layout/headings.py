"""Matches the headings that people write to the glossary's columns."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from cmcvalidate.errors import Place
from cmcvalidate.inputs.log import Log, quoted
from cmcvalidate.inputs.words import (
    CURRENCIES,
    MEASURES,
    OTHER_SCALES,
    key,
    resembles,
    stems,
    words,
)
from cmcvalidate.rulebook.glossary import AUCTION, Glossary, Symbol

_MAPPED, _OWN_NAME, _OTHER_NAME = range(3)


@dataclass(frozen=True, slots=True)
class Match:
    column: str
    units: tuple[str, ...]
    rank: tuple[int, ...]
    """Lower is surer."""


def must_be_filled(glossary: Glossary, table: str) -> set[str]:
    """The columns that say what a row is about."""
    keys = glossary.key_columns(table)
    return {
        name
        for name, symbol in glossary.columns(table).items()
        if (name in keys and symbol.when_empty is None)
        or (symbol.required and (symbol.type == "text" or name in keys))
    }


def wrong_unit(units: tuple[str, ...], symbol: Symbol) -> str | None:
    """The first of some unit words that contradicts the symbol's own unit."""
    own = set(words(symbol.unit or ""))
    if "money" in own:
        own |= CURRENCIES
    if own & CURRENCIES:
        own.add("years")
    if "fraction" in own:
        own.add("%")
    if symbol.unit == "rate":
        own |= CURRENCIES
    return next((word for word in units if word in (MEASURES | OTHER_SCALES) - own), None)


class Headings:
    """The names by which one table's columns are known."""

    def __init__(self, glossary: Glossary, table: str, column_map: Mapping[str, str]) -> None:
        self.table = table
        self.symbols = glossary.columns(table)
        self.column_map = column_map
        self.required = must_be_filled(glossary, table)
        self.required |= {name for name, symbol in self.symbols.items() if symbol.required}
        self._spellings: dict[str, str] = {}
        self._known: dict[str, dict[str, tuple[int, int]]] = defaultdict(dict)
        for name, symbol in self.symbols.items():
            unit = [part for part in words(name)[-1:] if part in MEASURES and symbol.unit]
            bare = " ".join(words(name)[:-1]) if unit and symbol.unit != "rate" else name
            others = [symbol.term, *symbol.aliases, *symbol.notation]
            for order, spelling in enumerate([name, bare or name, *others]):
                rank = (_OWN_NAME, 0) if order < 2 else (_OTHER_NAME, order)
                self._known[key(spelling)].setdefault(name, rank)
                self._spellings.setdefault(spelling, name)

    def candidates(self, heading: str) -> list[Match]:
        """The columns that a heading may name."""
        readings = stems(heading)
        for name, mapped in self.column_map.items():
            if readings and key(mapped) == readings[0][0]:
                return [Match(name, readings[-1][1], (_MAPPED,))]
        for stem, units in readings:
            if matches := self._matches(self._known.get(stem, {}), units):
                return matches
        return []

    def _matches(self, found: dict[str, tuple[int, int]], units: tuple[str, ...]) -> list[Match]:
        """Of the columns that share a name, those that go with the heading's units."""
        measured = (MEASURES | OTHER_SCALES | {"capacity"}).intersection(units)
        names = [name for name in found if self.symbols[name].unit or not measured]
        fitting = [name for name in names if not wrong_unit(units, self.symbols[name])]
        names = fitting or names
        if not CURRENCIES.intersection(units):
            names = [n for n in names if self.symbols[n].unit == self.symbols[names[0]].unit]
        return [Match(n, units, (found[n][0], not fitting, len(names), found[n][1])) for n in names]

    def score(self, cells: list[str]) -> int:
        """How many of the table's columns a row names."""
        return len({found[0].column for cell in cells if (found := self.candidates(cell))})

    def assign(self, headings: list[str], places: list[Place], log: Log) -> dict[int, Match]:
        """Give each column its surest heading, and report on the headings that are left."""
        candidates = [self.candidates(heading) for heading in headings]
        claims: dict[str, list[tuple[int, Match]]] = defaultdict(list)
        for at, matches in enumerate(candidates):
            for match in matches:
                claims[match.column].append((at, match))
        for offered in claims.values():
            offered.sort(key=lambda claim: claim[1].rank)
        chosen: dict[int, Match] = {}
        for name in sorted(claims, key=lambda n: (n not in self.required, claims[n][0][1].rank)):
            free = [claim for claim in claims[name] if claim[0] not in chosen]
            if not free:
                continue
            (at, match), *rivals = free
            chosen[at] = match
            if rivals and rivals[0][1].rank == match.rank:
                other = rivals[0][0]
                log.error(
                    "repeated_column",
                    f"Both {quoted(headings[at])} and {quoted(headings[other])} give {name}.",
                    places[other],
                    "Remove or rename one of them.",
                )
            elif match.rank[0] == _OTHER_NAME:
                log.note("other_name", f"{quoted(headings[at])} was read as {name}.", places[at])
        # A figure found under another name may be the wrong one, so its look-alikes still warn.
        taken = {
            match.column
            for match in chosen.values()
            if match.rank[0] != _OTHER_NAME or not self.symbols[match.column].unit
        }
        for at, heading in enumerate(headings):
            if heading and at not in chosen:
                self._report_ignored(heading, candidates[at], taken, places[at], log)
        return chosen

    def resembles(self, heading: str, taken: set[str]) -> str | None:
        return resembles(heading, {s: n for s, n in self._spellings.items() if n not in taken})

    def how_to_map(self, name: str, heading: str) -> str:
        if self.table == AUCTION:
            return f"If it is {name}, rename it."
        setting = f"columns.{self.table}.{name}: {quoted(heading)}"
        return f"If it is {name}, rename it or add to auction.yaml: {setting}"

    def _report_ignored(
        self, heading: str, matches: list[Match], taken: set[str], place: Place, log: Log
    ) -> None:
        kind = "key" if self.table == AUCTION else "column"
        message = f"The {kind} {quoted(heading)} was ignored"
        if matches:
            name = matches[0].column
            message += f", since another gives {name}."
            log.warn(f"rival_{kind}", message, place, self.how_to_map(name, heading))
        elif not log.flooded and (close := self.resembles(heading, taken)):
            message += f", but its name is close to {close}."
            log.warn(f"near_miss_{kind}", message, place, self.how_to_map(close, heading))
        else:
            log.note(f"ignored_{kind}", f"{message}.", place)
