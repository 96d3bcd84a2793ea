"""Splits a draft's text into the tokens from which formulas are picked out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, cast

from cmcvalidate.drafts.documents.labels import LABEL
from cmcvalidate.drafts.documents.latex import Plain
from cmcvalidate.drafts.documents.model import Span
from cmcvalidate.drafts.documents.outline import REFERENCE

Kind = Literal[
    "word", "term", "number", "sign", "relation", "open", "close", "comma", "sum", "stop", "odd"
]

_SIGNS = {
    **dict.fromkeys(("×", "*", "·", "⋅", "∗", "✕", "∙", "times", "multiplied by"), "×"),
    **dict.fromkeys(("-", "--", "−", "–", "—", "‒", "―", "minus", "less"), "−"),
    **dict.fromkeys(("/", "÷", "∕", "⁄", "divided by"), "/"),
    "+": "+",
    "plus": "+",
    "<=": "≤",
    ">=": "≥",
    "!=": "≠",
    "<>": "≠",
    ":=": "=",
}
_CONDITION = r"[a-z] ?(?:!=|<>|[=≠∈∉]) ?\w{1,20}?(?=\W|$|(?i:MIN|MAX))"
_INDEX = r"\{[^{}\n]{0,60}\}"
_SUM = (
    rf"(?:[Σ∑]|(?i:sum)(?= ?_|[ ]?[(\[]{_CONDITION}[)\]]))(?: ?\^(?:{_INDEX}|\w))?"
    rf"(?: ?_? ?(?P<over>(?<=_){_INDEX}|[(\[{{] ?(?:{_CONDITION}|[a-z]) ?[)\]}}]"
    rf"|{_CONDITION}|[a-z]\b|(?<=_)[a-z]))?"
    rf"(?: ?\^(?:{_INDEX}|\w))?"
)
_CAPITALISED = r"[A-Z][a-z]++(?:-[A-Za-z][a-z]++)*+"
_PATTERNS = (
    ("stop", rf"{REFERENCE.pattern}|^[ \t-]*+{LABEL}|https?://\S+|\.\.+|-{{3,}}|={{3,}}"),
    ("sum", _SUM),
    ("term", rf"(?:{{terms}}|(?!The ){_CAPITALISED}(?:(?: (?:of|and))? {_CAPITALISED}){{1,9}}+"
     rf"(?: \({_CAPITALISED}\))?)(?!\w|-[a-z])"),
    ("sign", r"--|[-+−–—‒―×*·⋅∗✕∙/÷∕⁄]"
     r"|(?:times|plus|minus|less(?! than)|(?:multiplied|divided) by)\b"),
    ("word", rf"[A-Za-z][A-Za-z0-9]*+(?:_[A-Za-z0-9]++)*+(?: ?_(?P<index>{_INDEX}))?"),
    ("number", r"[€£]?(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d++)(?:\.\d++)?(?: ?%)?(?: ?MWh?\b)?"
     r"|(?<![\w)\]])\.\d++"),
    ("relation", r"<=|>=|!=|<>|:=|[=<>≤≥≠]"),
    ("open", r"[(\[{]"),
    ("close", r"[)\]}]"),
    ("comma", ","),
    ("end", r"∀ *\w+(?: *∈ *\w+)?|[.;:?“”\"‘’'…•➤]"),
    ("odd", r"\\[A-Za-z]+|\S"),
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    text: str
    """Signs are in the rule language's spelling."""
    span: Span
    """In the draft's own text."""
    index: str = ""
    """A word's subscript, or what a sum runs over."""
    maths: bool = False
    breaks: bool = False
    """It is the first on its line, or in its cell."""
    written: str = ""


def tokens_of(plain: Plain, terms: Iterable[str]) -> list[Token]:
    """`terms` are the names of several words that may stand for a symbol."""
    text = "".join(plain.characters)
    spelt = (re.escape(term).replace(r"\ ", r"\s") for term in sorted(terms, key=len, reverse=True))
    # A known term gives way to a longer run of capitalised words, which is another term.
    known = rf"(?=[A-Z])(?i:{'|'.join(spelt) or '(?!)'})(?! \(?{_CAPITALISED})"
    pattern = "|".join(f"(?P<{kind}>{body.replace('{terms}', known)})" for kind, body in _PATTERNS)
    tokens: list[Token] = []
    end = 0
    for match in re.finditer(pattern, text, re.MULTILINE):
        kind = "stop" if match.lastgroup == "end" else cast(Kind, match.lastgroup)
        written, start = match[0], match.start()
        index = match["over"] or match["index"] or ""
        name = text[start : match.start("index")].rstrip(" _") if match["index"] else written
        between, end = text[end:start], match.end()
        tokens.append(
            Token(
                kind,
                _SIGNS.get(name, " ".join(name.split())),
                (plain.spans[start][0], plain.spans[end - 1][1]),
                "".join(index.strip("{}()[]").split()),
                plain.maths[start],
                not tokens or "\n" in between or "\t" in between,
                written,
            )
        )
    return tokens
