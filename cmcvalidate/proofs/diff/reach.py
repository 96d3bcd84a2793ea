"""Which rules a difference between two Codes can reach at all, so that the rest cost nothing."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from cmcvalidate.proofs.diff.clearing import steers
from cmcvalidate.proofs.diff.comparison import shape
from cmcvalidate.proofs.diff.facts import prose
from cmcvalidate.proofs.variants import version_of
from cmcvalidate.rulebook.dependencies import Dependencies
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.model import Provision


def wording(readings: Iterable[Provision]) -> Hashable:
    """Everything in a version that its values and verdicts rest on."""
    return tuple(
        (each.reading, shape(each), tuple((x.symbol, x.node) for x in each.defines))
        for each in readings
    )


def reached_rules(old: Code, new: Code) -> set[str]:
    """Those that are written differently, or rest on one that is, under any reading."""
    before, after = (
        {key: version_of(code, each).readings for key, each in code.provisions.items()}
        for code in (old, new)
    )
    readers: dict[str, set[str]] = defaultdict(set)
    rules: dict[str, set[str]] = defaultdict(set)
    for code, side in ((old, before), (new, after)):
        provisions = [each for readings in side.values() for each in readings]
        for graph in (code.dependencies, Dependencies(code.glossary, provisions)):
            for name, reads in graph.edges.items():
                for read in reads:
                    readers[read].add(name)
        for each in provisions:
            for read in code.dependencies.direct(each.formulas):
                rules[read].add(each.id)
    supplied = [x for code in (old, new) for x, y in code.glossary.symbols.items() if y.supplied]

    def text(readings: Iterable[Provision]) -> Hashable:
        return wording(readings), *map(prose, readings)

    edited = {
        key for key in before | after if text(before.get(key, ())) != text(after.get(key, ()))
    }
    found, names = set[str](), set[str]()
    fresh_rules, fresh_names = edited, set[str]()
    while fresh_rules or fresh_names:
        found |= fresh_rules
        for key in fresh_rules:
            for each in (*before.get(key, ()), *after.get(key, ())):
                fresh_names.update(supplied if steers(each) else ())
                fresh_names.update(x.symbol or "" for x in each.definitions if key in edited)
        names |= fresh_names
        fresh_rules = {key for name in fresh_names for key in rules[name]} - found
        fresh_names = {reader for name in fresh_names for reader in readers[name]} - names
    return found
