"""What `diff` found."""

from dataclasses import dataclass
from typing import Literal

from cmcvalidate.errors import Place

Verdict = Literal["differs", "added", "removed", "undecided", "equivalent"]
GLOSSARY = "glossary"
"""Stands for the paragraph of a change to a declaration."""


@dataclass(frozen=True)
class Counterexample:
    of: str
    """The symbol whose value differs, or `the verdict`."""
    inputs: dict[str, str]
    missing: tuple[str, ...]
    old: str
    new: str
    text: str
    """All of the above as a sentence."""


@dataclass(frozen=True)
class Change:
    paragraph: str
    rule: str
    """The rule's id, or the name of the glossary's entry."""
    title: str
    verdict: Verdict
    details: tuple[str, ...]
    """Whole sentences."""
    place: Place | None
    counterexample: Counterexample | None = None
    through: tuple[str, ...] = ()
    """The changed rules and declarations that it depends on."""
    edited: bool = True
    """False for a rule that is listed only because it depends on another."""
    rows: int | None = None
    """For `equivalent`: the most rows of each loop that the proof covers; None for any number."""
    formulas: tuple[tuple[str, str], ...] = ()
    """The old and new text of each formula that was reworded."""
    beyond_proof: bool = False
    """For `undecided`: the change reaches it by a way that no proof can follow, given any time."""

    @property
    def sentences(self) -> tuple[str, ...]:
        through = [f"It depends on {', '.join(self.through)}."] if self.through else []
        example = [self.counterexample.text] if self.counterexample else []
        return (*through, *example, *self.details)


@dataclass(frozen=True)
class Movement:
    """One thing that comes out differently when an auction is replayed."""

    kind: Literal["verdict", "value", "clearing", "winner", "payment"]
    subject: str
    what: str
    """The rule's id, or the name of the figure."""
    old: str | None
    new: str | None
    """Decimal strings or statuses; None where a side has no such thing."""
    unit: str | None = None


@dataclass(frozen=True)
class Replay:
    auction: str
    as_of: str
    movements: tuple[Movement, ...]
    undecided: str | None = None
    cleared: bool = True
    """Whether both sides could be cleared, so that winners and payments were compared."""


@dataclass(frozen=True)
class Side:
    name: str
    sha256: str


@dataclass(frozen=True)
class DiffReport:
    old: Side
    new: Side
    changes: tuple[Change, ...]
    scope: tuple[str, ...]
    """Sentences on what was compared."""
    row_bound: int
    replays: tuple[Replay, ...] = ()

    @property
    def verdict(self) -> Literal["differs", "undecided", "equivalent"]:
        verdicts = {change.verdict for change in self.changes}
        if verdicts - {"undecided", "equivalent"} or any(x.movements for x in self.replays):
            return "differs"
        undecided = "undecided" in verdicts or any(x.undecided for x in self.replays)
        return "undecided" if undecided else "equivalent"
