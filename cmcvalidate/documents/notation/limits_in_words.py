"""Conditions such as "the notice is at least 6 but less than 12 months"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cmcvalidate.documents.notation import tree as t
from cmcvalidate.documents.notation.clauses import in_signs
from cmcvalidate.documents.notation.cursor import number_of
from cmcvalidate.documents.notation.names import Names
from cmcvalidate.documents.notation.tokens import Token, shown

_SIGNS = {
    r"(?:between|from) # (?:and|to) #(?: inclusive)?": "≥≤",
    r"(?:= )?# or (?:more|greater|above|over|higher|longer|later)": "≥",
    r"(?:= )?# or (?:less|fewer|below|under|lower|shorter|earlier)": "≤",
    r"up to(?: and including)? #": "≤",
    r"(?:over|longer than) #": ">",
    r"(?:under|fewer than|shorter than) #": "<",
    r"exactly #": "=",
    **{f"{sign} #": sign for sign in "<≤>≥=≠"},
}
"""`#` is a figure. An "is" before one has been read as `=`."""
_LIMIT = "|".join(_SIGNS)
_LIMITS = re.compile(
    rf"(?:(?:is|are|lies|was) )?(?:{_LIMIT})(?: (?:but|and)(?: is)? (?:{_LIMIT}))?"
)
_NOT_A_QUANTITY = frozenset(("not", "no", "never", "and", "or", "unless", "any", "each", "every"))
_LONGEST = 40


def in_words(written: Sequence[Token], names: Names) -> t.Tree:
    """A comparison, if it sets limits to one symbol. Otherwise its words, with any limits."""
    words = t.Words((written[0].span[0], written[-1].span[1]), (), shown(written))
    tokens = in_signs(written) if len(written) <= _LONGEST else []
    figures = [each for each in tokens if each.kind == "number" or each.text == "zero"]
    shape = ["#" if each in figures else each.text for each in tokens]
    starts = (at for at in range(1, len(shape)) if _LIMITS.fullmatch(" ".join(shape[at:])))
    start = next(starts, 0)
    if not start or _NOT_A_QUANTITY.intersection(shape[:start]):
        return words
    signs = "".join(
        next(signs for phrase, signs in _SIGNS.items() if re.fullmatch(phrase, found))
        for found in re.findall(_LIMIT, " ".join(shape[start:]))
    )
    figures = [each for each in tokens[start:] if each in figures]
    limits = tuple(zip(signs, map(number_of, figures), strict=True))
    if start == 1 and names.is_symbol(tokens[0]):
        symbol = names.symbol(tokens[0])
        tests = tuple(t.Comparison(words.span, (symbol, x), (sign,)) for sign, x in limits)
        return t.Logic(words.span, tests, "and") if len(tests) > 1 else tests[0]
    units = {re.sub(r"[\d.,\s]|s$|^zero", "", each.text) for each in figures} - {""}
    quantity = re.sub(r"^(?:the|its|that) ", "", shown(tokens[:start]))
    if len(units) > 1 or len({x.percent for _, x in limits if x.value}) > 1:
        return words
    return replace(words, quantity=quantity, limits=limits, unit="".join(units))


def are_comparable(conditions: Sequence[t.Tree]) -> bool:
    """Whether those in words all set limits to one quantity, in one unit."""
    worded = [x for each in conditions for x in each.walk() if isinstance(x, t.Words)]
    tested = [each for each in conditions if not isinstance(each, t.Otherwise)]
    return not worded or (
        worded == tested
        and all(each.limits for each in worded)
        and len({each.quantity for each in worded} - {"it"}) == 1
        and len({each.unit for each in worded} - {""}) < 2
    )
