"""Reads the values written in rule files: ranges, defaults and the figures in examples."""

import re
from datetime import date

from cmcvalidate.exact import Exact
from cmcvalidate.language.values import Scalar

_NUMBER = re.compile(r"([-−]?)([0-9]{1,30})(?:\.([0-9]{1,30}))? ?(%?)")
_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


def read_number(text: object) -> Exact:
    match = _NUMBER.fullmatch(text) if isinstance(text, str) else None
    if not match:
        raise ValueError(f"'{text}' is not a number such as 12.5 or 90%")
    sign, whole, part, percent = match.groups("")
    value = Exact(int(whole + part), 10 ** len(part) * (100 if percent else 1))
    return -value if sign else value


def read_date(text: object) -> date:
    try:
        if isinstance(text, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise ValueError(f"'{text}' is not a real date written as YYYY-MM-DD")


def read_literal(text: object, kind: str) -> Scalar:
    """Read `text` as a number, boolean, date or text. Raises ValueError."""
    if kind == "number":
        return read_number(text)
    if kind == "date":
        return read_date(text)
    if not isinstance(text, str):
        raise ValueError("a single value is needed here")
    if kind != "boolean":
        return text
    if text.casefold() not in _TRUTH:
        raise ValueError(f"'{text}' is neither yes nor no")
    return _TRUTH[text.casefold()]
