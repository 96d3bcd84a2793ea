"""Looks for the one bracket whose removal or addition gives a formula the rulebook's meaning."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cmcvalidate.documents.model import Span
from cmcvalidate.documents.notation.tokens import Token, shown
from cmcvalidate.language.nodes import Node

MAX_TOKENS = 200
MAX_TRIALS = 25


class Repair(NamedTuple):
    tally: str
    action: str
    span: Span
    """The bracket to remove, or the neighbour of the one to add."""


Edit = tuple[str, Span, list[Token]]


def sole_repair(
    tokens: Sequence[Token],
    understand: Callable[[Sequence[Token]], Node | None],
    equivalent: Callable[[Node], bool],
) -> Repair | None:
    """The repair, if there is just one. Edits that give the same formula count as one."""
    for pair in ("[]", "()", "{}") if len(tokens) <= MAX_TOKENS else ():
        opens, closes = (sum(token.text == sign for token in tokens) for sign in pair)
        if abs(opens - closes) != 1:
            continue
        tally = f"The formula has {opens} '{pair[0]}' and {closes} '{pair[1]}'."
        surplus, missing = (pair[0], pair[1]) if opens > closes else (pair[1], pair[0])
        # Wherever removing a bracket works, so does adding an idle partner for it.
        for edits in (_removals(tokens, surplus), _additions(tokens, missing)):
            repairs = {
                node: Repair(tally, action, span)
                for action, span, edited in edits
                if (node := understand(edited)) is not None
            }
            if len(repairs) > MAX_TRIALS:
                return None
            if working := [repair for node, repair in repairs.items() if equivalent(node)]:
                return working[0] if len(working) == 1 else None
    return None


def _after(tokens: Sequence[Token], at: int) -> str:
    before = shown(tokens[max(0, at - 5) : at])
    return f"after '…{before}'" if at else "at the start"


def _removals(tokens: Sequence[Token], bracket: str) -> Iterator[Edit]:
    for at, token in enumerate(tokens):
        if token.text == bracket:
            action = f"Removing the '{bracket}' {_after(tokens, at)}"
            yield action, token.span, [*tokens[:at], *tokens[at + 1 :]]


def _additions(tokens: Sequence[Token], bracket: str) -> Iterator[Edit]:
    added = Token("open" if bracket in "([{" else "close", bracket, tokens[0].span)
    for at in range(len(tokens) + 1):
        action = f"Adding a '{bracket}' {_after(tokens, at)}"
        yield action, tokens[max(0, at - 1)].span, [*tokens[:at], added, *tokens[at:]]
