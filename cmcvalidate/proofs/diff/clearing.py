"""Whether two Codes compile to the same clearing. No proof sees inside it, only what goes in."""

from collections.abc import Iterable
from dataclasses import dataclass

from cmcvalidate.proofs.diff.comparison import Comparison, shape
from cmcvalidate.rulebook.model import Provision

_LIMITS = "it rests on the clearing, and the rules that limit an allocation differ"
_AIMS = "it rests on the clearing, and what that seeks may differ"


@dataclass(frozen=True)
class Steering:
    causes: frozenset[str] = frozenset()
    """The reworded rules and declarations that the clearing is compiled from."""
    doubt: str | None = None
    """Why it may give another allocation. None if they are all proved to mean the same."""


def steers(provision: Provision) -> bool:
    return provision.limits_allocation or bool(provision.aims)


def steering(trials: Iterable[tuple[str, Comparison]]) -> Steering:
    """Each trial is a rule that steers the clearing, under one way of reading what it rests on."""
    causes, doubt = set[str](), None
    for key, comparison in trials:
        old, new = (code.provisions.get(key) for code in comparison.codes)
        both = [each for each in (old, new) if each]
        limits = [x for each in both if each.limits_allocation for x in each.judging]
        sought = [aim.formula for each in both for aim in each.aims]
        if any(each.limits_allocation for each in both):
            own = {key} if shape(old) != shape(new) else set()
            if found := own | comparison.causes(comparison.reached(limits)):
                causes |= found
                doubt = doubt or (_LIMITS if _limit_moves(comparison, old, new) else None)
        if sought:
            causes |= comparison.causes(comparison.reached(sought))
            if not comparison.aims_alike and _aims(old) != _aims(new):
                causes.add(key)
            doubt = doubt or (_AIMS if comparison.aims_move(sought) else None)
    return Steering(frozenset(causes), doubt)


def _aims(provision: Provision | None) -> list[object]:
    return [(x.rank, x.sense, x.formula.node) for x in provision.aims] if provision else []


def _limit_moves(comparison: Comparison, old: Provision | None, new: Provision | None) -> bool:
    if not old or not new or old.unavailable or new.unavailable:
        return True
    if (old.table, old.limits_allocation) != (new.table, new.limits_allocation):
        return True
    if comparison.blind_spot(old, new):
        return True
    return not comparison.prover.is_impossible(comparison.verdict_question(old, new))
