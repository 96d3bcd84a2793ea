"""Names the rules and subjects that cannot hold together."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from cmcvalidate.audit.model.reference import Reference
from cmcvalidate.clearing.conflict import conflict
from cmcvalidate.clearing.model import Block, Constraint, Model
from cmcvalidate.rulebook.glossary import AUCTION

MOST_TRIALS = 60
"""Of the subjects behind an excused violation. Past this, their rules are named without them."""


class _TooManyError(Exception):
    pass


class Conflicts:
    """For an auction in which no allocation meets every constraint."""

    def __init__(self, reference: Reference) -> None:
        self.reference, self.solver = reference, reference.solver
        strict, relaxed = reference.model(True), reference.model(False)
        assert isinstance(strict, Model) and isinstance(relaxed, Model)
        self.strict, self.relaxed = strict, relaxed
        kept = {each[:2] for each in relaxed.constraints}
        self.excusable = [each for each in strict.constraints if each[:2] not in kept]

    def _is_impossible(self, blocks: Sequence[Block], *more: Constraint) -> bool:
        model = replace(self.strict, blocks=tuple(blocks), aims=()).adding(*more)
        return self.solver.once(model).status == "infeasible"

    def label(self, constraint: Constraint) -> str:
        provision, world = self.reference.code.provisions[constraint.rule], self.reference.blank
        if provision.table == AUCTION:
            return provision.id
        return (
            f"{provision.id} for {world.subject(world.rows[provision.table][constraint.subject])}"
        )

    def of_all(self) -> list[str]:
        """Where even the excusable constraints make no difference."""
        return self._among(self.relaxed.blocks, [], None)

    def of_excusable(self) -> list[str]:
        firm = self._firm()
        found = conflict(self.excusable, lambda some: self._is_impossible(firm, *some))
        return [*map(self.label, found), *self._among(firm, found, MOST_TRIALS)]

    def _firm(self) -> list[Block]:
        """The strict model's constraints that nothing excuses."""
        excusable = {each[:2] for each in self.excusable}
        return [
            block
            if block in self.relaxed.blocks
            else Block(tuple(each for each in block.constraints if each[:2] not in excusable))
            for block in self.strict.blocks
        ]

    def _among(
        self, blocks: Sequence[Block], given: list[Constraint], most: int | None
    ) -> list[str]:
        if given and self._is_impossible((), *given):
            return []
        rules = conflict(blocks, lambda some: self._is_impossible(some, *given))
        trials = count()

        def is_impossible(some: list[Constraint]) -> bool:
            if next(trials) == most:
                raise _TooManyError
            return self._is_impossible((), *given, *some)

        try:
            found = conflict([each for rule in rules for each in rule.constraints], is_impossible)
        except _TooManyError:
            return [rule.constraints[0].rule for rule in rules if rule.constraints]
        return list(map(self.label, found))

    def of_violation(self, rule: str, subject: int, submitted: Sequence[int]) -> str | None:
        """Whether a violation was avoidable without causing another, and if not, why not."""
        own = [each for each in self.excusable if each[:2] == (rule, subject)]
        if not own:
            return None
        broken = {each[:2] for each in self.strict.broken_by(submitted)}
        met = [each for each in self.excusable if each[:2] not in broken and each not in own]
        firm = self._firm()
        status = self.solver.once(
            replace(self.strict, blocks=tuple(firm), aims=()).adding(*own, *met)
        )
        if status.ticks is not None:
            return (
                "This violation could have been avoided: some allocation meets this constraint, "
                "and every other that the results meet."
            )
        if status.status != "infeasible":
            return None
        others: list[Constraint] = []
        if not self._is_impossible(firm, *own):
            others = conflict(met, lambda some: self._is_impossible(firm, *own, *some))
        names = list(map(self.label, others))
        if not self._is_impossible((), *own, *others):
            rules = conflict(firm, lambda some: self._is_impossible(some, *own, *others))
            names += (each.constraints[0].rule for each in rules if each.constraints)
        if not names:
            return "The offers cannot meet it."
        return f"Given the offers, it conflicts with {' and '.join(names)}."
