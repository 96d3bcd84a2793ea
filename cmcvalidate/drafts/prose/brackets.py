"""Brackets in prose that have no partner."""

from collections.abc import Iterator, Sequence

from cmcvalidate.documents.document import Document
from cmcvalidate.documents.notation.tokens import Token
from cmcvalidate.errors import Diagnostic


def bracket_findings(document: Document, unpaired: Sequence[Token]) -> Iterator[Diagnostic]:
    for token in () if document.amended.scrambled else unpaired:
        if document.position_at(token.span[0]).passage:
            trouble = "is never closed" if token.kind == "open" else "closes nothing"
            message = f"This '{token.text}' {trouble} in its paragraph."
            remedy = "Add its partner, or remove it."
            yield document.finding("warning", "unbalanced_bracket", message, token.span, remedy)
