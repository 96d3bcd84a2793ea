"""Parts "A if B; C otherwise", in any of its arrangements, into conditions and values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cmcvalidate.documents.characters import COLUMN, ROW
from cmcvalidate.documents.labels import LABEL
from cmcvalidate.documents.notation.tokens import Token, outermost

IF = ("if", "when", "where", "for")
ELSE = ("otherwise", "else", "elsewhere")
_OTHER_CASES = re.compile(r"in (?:any|all|every) other cases?\b", re.IGNORECASE)
_RELATIONS = (
    (r"(?:greater|more|higher) than or equal to|equal to or (?:greater|more) than", "≥"),
    (r"equals or exceeds|at least|not? (?:less|lower) than", "≥"),
    (r"(?:less|lower) than or equal to|equal to or less than|does not exceed|at most", "≤"),
    (r"not? (?:greater|more|higher) than", "≤"),
    (r"(?:greater|more|higher) than|exceeds|above", ">"),
    (r"(?:less|lower) than|below", "<"),
    (r"not equal to|does not equal|not(?= zero|\s\d)", "≠"),
    (r"equal to|equals|is(?= zero|\s\d)", "="),
)
_LONGEST = 7


class Clause(NamedTuple):
    condition: Sequence[Token] | None
    """None for "otherwise"."""
    value: Sequence[Token]


@dataclass
class _Piece:
    lead: str
    """`if`, `else`, or nothing."""
    tokens: list[Token]


def keyword(tokens: Sequence[Token], at: int) -> tuple[str, int]:
    """Whether a condition or its alternative begins here, and with how many words."""
    word = tokens[at].text.lower() if tokens[at].kind == "word" and not tokens[at].symbolic else ""
    if word == "in" and _OTHER_CASES.match(" ".join(each.text for each in tokens[at : at + 4])):
        return "else", 4
    return ("if", 1) if word in IF else ("else", 1) if word in ELSE else ("", 0)


def compares(tokens: Sequence[Token]) -> bool:
    return any(token.kind == "relation" for token in in_signs(tokens))


def in_signs(tokens: Sequence[Token]) -> list[Token]:
    """With a sign for words such as "is less than"."""
    result, at = [], 0
    while at < len(tokens):
        token, length = tokens[at], 1
        words = " ".join(each.text for each in tokens[at : at + _LONGEST])
        for phrase, sign in _RELATIONS if token.kind == "word" else ():
            if match := re.match(rf"(?:is )?(?:{phrase})\b", words):
                token, length = replace(token, kind="relation", text=sign), len(match[0].split())
                break
        result.append(token)
        at += length
    return result


def _pieces(tokens: Sequence[Token]) -> Iterator[_Piece]:
    piece, skip = _Piece("", []), 0
    outer = dict(outermost(tokens))
    for at, token in enumerate(tokens):
        lead, length = keyword(tokens, at) if at in outer else ("", 0)
        # In "if it is new for the year", the second word of the kind is only prose.
        inner = piece.lead == "if" and piece.tokens and token.text in IF[1:] and not token.breaks
        unfinished = piece.tokens and piece.tokens[-1].kind in ("sign", "relation")
        parts = token.kind == "comma" or token.text in (";", ":", ".", "•", "then", "THEN")
        parts |= bool(re.fullmatch(rf"[- ]*{LABEL}", token.text))
        if at < skip:
            continue
        if lead and not inner:
            yield piece
            piece, skip = _Piece(lead, []), at + length
        elif at in outer and parts:
            if piece.tokens or piece.lead != "if":
                yield piece
                piece = _Piece("", [])
        elif at in outer and token.breaks and not unfinished and token.kind != "sign":
            if piece.tokens:
                yield piece
                piece = _Piece("", [])
            piece.tokens.append(token)
        else:
            piece.tokens.append(token)
    yield piece


def _trimmed(piece: _Piece) -> _Piece:
    tokens = piece.tokens
    while tokens and tokens[0].text in ("and", "or", "="):
        tokens = tokens[1:]
    while tokens and tokens[-1].text in ("and", "or"):
        tokens = tokens[:-1]
    return _Piece(piece.lead, tokens)


def clauses(tokens: Sequence[Token]) -> tuple[list[Clause], bool] | None:
    """The cases, and whether their order settles which applies. None if they cannot be parted."""
    pieces = [each for each in map(_trimmed, _pieces(tokens)) if each.lead or each.tokens]
    gridded = any(token.text in (ROW, COLUMN) for token in tokens)
    found: list[Clause] = []
    value = condition = None
    otherwise = ordered = False
    for piece in pieces:
        if value and piece.tokens and (piece.lead == "if" or not piece.lead):
            if not (piece.lead or gridded or compares(piece.tokens)):
                return None
            found.append(Clause(piece.tokens, value))
            ordered, otherwise, value = ordered or otherwise, False, None
        elif piece.lead == "if":
            if condition or not piece.tokens:
                return None
            ordered, otherwise, condition = ordered or otherwise, False, piece.tokens
        elif piece.lead == "else" and not piece.tokens and value:
            found.append(Clause(None, value))
            value = None
        elif piece.lead == "else":
            if value or condition:
                return None
            otherwise, value = True, piece.tokens or None
        elif condition:
            found.append(Clause(condition, piece.tokens))
            condition = None
        else:
            value = piece.tokens
    if otherwise and value:
        found.append(Clause(None, value))
    elif otherwise and found and (last := found[-1].condition):
        # "A if B and C otherwise"
        cut = max((at for at, token in outermost(last) if token.text in ("and", "or")), default=0)
        if not cut:
            return None
        found[-1:] = [Clause(last[:cut], found[-1].value), Clause(None, last[cut + 1 :])]
    elif value or condition or otherwise:
        return None
    once = sum(each.condition is None for each in found) < 2
    return (found, ordered) if found and once else None
