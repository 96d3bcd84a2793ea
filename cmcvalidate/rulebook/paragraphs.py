"""Paragraph numbers: their form, order and nesting."""

import re

NUMBER = r"[A-Z](?:\.\d+[A-Z]{0,2})+(?:\([A-Za-z0-9]{1,5}\))*"
"""Such as F.7, F.4.1.8C or F.8.4.4(e)(ii)."""

_NAMED = r"[A-Z][A-Za-z0-9]*(?:-[A-Za-z0-9]+)+"


def valid_paragraph(text: str) -> str:
    if not re.fullmatch(f"{NUMBER}|{_NAMED}", text):
        raise ValueError(
            f"'{text}' is neither a paragraph number, such as F.8.4.4(e)(ii), "
            "nor a hyphenated name for a definition, such as LCC-Information"
        )
    return text


def paragraph_order(paragraph: str) -> tuple[str, ...]:
    """A sort key under which F.8.9 comes before F.8.10."""
    return tuple(
        part.zfill(6) if part.isdigit() else part
        for part in re.findall(r"\d+|[A-Za-z]+", paragraph)
    )


def lies_within(inner: str, outer: str) -> bool:
    """Whether `inner` is `outer`, or one of its sub-paragraphs, limbs or parts."""
    return inner == outer or (inner.startswith(outer) and inner[len(outer)] in ".(/")
