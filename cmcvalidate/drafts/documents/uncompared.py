"""Why a sound formula was not compared, and whether the draft can pass all the same."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cmcvalidate.drafts.documents.attach import Subject
from cmcvalidate.drafts.documents.extract import Written
from cmcvalidate.drafts.documents.vocabulary import Vocabulary

Others = Sequence[tuple[Written, Subject]]
"""The other formulas in the same paragraph."""

_EXAMPLE = re.compile(r"\bexample|\be\.g\.|\billustrat", re.IGNORECASE)


class Review(NamedTuple):
    reason: str
    undecided: bool
    remedy: str = "A person must check it."


def is_incidental(
    written: Written, subject: Subject, line: str, others: Others, vocabulary: Vocabulary
) -> bool:
    """Whether a formula illustrates another, is one cell of a table, or is a part of another."""
    if subject.provision:
        return bool(_EXAMPLE.search(line)) or any(
            each.provision is subject.provision and any(map(vocabulary.is_known, other.tokens))
            for other, each in others
        )
    if not written.target:
        return written.alone and "\t" in line.lstrip() and len(subject.expected) > 1
    used = {vocabulary.split(token)[0] for other, _ in others for token in other.tokens}
    return any(each.provision for _, each in others) and vocabulary.split(written.target)[0] in used


def review(written: Written, subject: Subject, foreign: Sequence[str], incidental: bool) -> Review:
    if subject.rivals:
        options = ", ".join(each.paragraph for each in subject.rivals)
        reason = f"the draft does not say which of {options} it belongs to"
        return Review(reason, True, "Put the paragraph's number before it.")
    if subject.elsewhere:
        options = ", ".join(each.paragraph for each in subject.elsewhere)
        reason = f"{subject.paragraph} has no rule, and {options} define {subject.symbol}"
        remedy = "Check the paragraph's number. A YAML overlay can prove a new paragraph."
        return Review(reason, True, remedy)
    if subject.provision and foreign:
        remedy = "A person must check it. A YAML overlay that declares them can be proved."
        return Review("it uses names that are new", True, remedy)
    if subject.provision:
        return Review("it holds only numbers, as a worked example does", not incidental)
    undecided = bool(subject.nearby) and not incidental
    if written.target:
        reason = f"no rule in force defines {written.target.text} here"
    elif any(token.kind == "relation" for token in written.tokens):
        reason = "it does not have the form 'SYMBOL = …'"
    else:
        reason = "it does not say what it defines"
    if undecided and subject.expected:
        remedy = "Check the symbol on the left, or have a person check the formula."
        return Review(f"{reason}, and {expectation(subject)}", True, remedy)
    return Review(reason, undecided)


def expectation(subject: Subject) -> str:
    paragraphs = dict.fromkeys(each.paragraph for each in subject.nearby if each.formula)
    verb = "define" if len(paragraphs) > 1 else "defines"
    return f"{', '.join(paragraphs)} {verb} {', '.join(subject.expected)}"
