"""The Code that drafts are checked against, with what need be worked out only once for them all."""

from collections.abc import Hashable

from cmcvalidate.drafts.formulas.vocabulary import Vocabulary
from cmcvalidate.proofs.candidate import Trial
from cmcvalidate.rulebook.in_force import Code


class Baseline:
    def __init__(self, code: Code) -> None:
        self.code, self.vocabulary = code, Vocabulary(code.glossary)
        self.trials: dict[Hashable, Trial] = {}
        """Those that were settled. Drafts, and versions of one, repeat their formulas."""
