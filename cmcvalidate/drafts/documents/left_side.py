"""Checks the symbol that a draft's formula defines."""

import re
from collections.abc import Iterator, Sequence

from cmcvalidate.drafts.documents.attach import Subject
from cmcvalidate.drafts.documents.extract import Written
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.translate import NOT_UNDERSTOOD
from cmcvalidate.drafts.documents.uncompared import Others, expectation
from cmcvalidate.drafts.documents.vocabulary import Vocabulary
from cmcvalidate.errors import near_misses
from cmcvalidate.language.faults import FormulaError


def misspelt(
    written: Written, subject: Subject, found: Sequence[Written], vocabulary: Vocabulary
) -> Iterator[FormulaError]:
    """A symbol that is nearly the paragraph's own, where no formula defines that one."""
    if not written.target or subject.symbol:
        return
    name = vocabulary.split(written.target)[0]
    defined = {vocabulary.split(each.target)[0] for each in found if each.target}
    used = {vocabulary.split(token)[0] for each in found for token in each.tokens}
    if name not in used and (close := near_misses(name, set(subject.expected) - defined)):
        message = f"'{written.target.text}' is not the symbol that {subject.paragraph} defines."
        remedy = f"Did you mean {close[0]}?"
        yield FormulaError("unknown_symbol", message, written.target.span, remedy)


def circular(written: Written, subject: Subject, vocabulary: Vocabulary) -> Iterator[FormulaError]:
    """A name on both sides. Where a rule defines it, trying the formula finds that."""
    if not written.target or written.obstacle or subject.provision:
        return

    def meaning(token: Token) -> tuple[str, str]:
        spelling, index = vocabulary.split(token)
        return vocabulary.symbol(spelling, subject.table) or spelling, index

    defined = meaning(written.target)
    if again := [each for each in written.tokens if meaning(each) == defined]:
        remedy = "Check the symbol on each side"
        remedy += f": {expectation(subject)}." if subject.expected else "."
        message = f"{written.target.text} is worked out from itself."
        yield FormulaError("cycle", message, again[0].span, remedy)


def doubts(
    written: Written, subject: Subject, index: str | None, others: Others, vocabulary: Vocabulary
) -> Iterator[FormulaError]:
    """Reasons not to call a formula equivalent. `index` is the subscript on its right side."""
    if not (target := written.target):
        return
    own = vocabulary.split(target)[1]
    if target.kind == "word" and (re.search(r"[-+−–]", own) or index not in (None, own)):
        message = f"{subject.symbol} and the symbols on the right differ in their subscripts."
        remedy = "Give every symbol the same subscript, or none."
        yield FormulaError(NOT_UNDERSTOOD, message, target.span, remedy)
    ruled = (subject.provision, *(each.provision for _, each in others))
    if subject.expected and not any(each in subject.nearby for each in ruled):
        message = f"This formula is for {subject.symbol}, but {expectation(subject)}."
        remedy = "Check the symbol on the left, and the paragraph's number."
        yield FormulaError("formula_needs_review", message, target.span, remedy)
