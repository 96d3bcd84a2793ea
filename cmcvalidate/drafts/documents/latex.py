"""LaTeX to the plain notation that it shows, remembering where each character came from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from cmcvalidate.drafts.documents.model import Span

_SIGNS = {
    **dict.fromkeys(("times", "cdot", "ast"), "×"),
    **dict.fromkeys(("sum", "Sigma"), "Σ"),
    **dict.fromkeys(("neq", "ne"), "≠"),
    **dict.fromkeys(("leq", "le", "leqslant"), "≤"),
    **dict.fromkeys(("geq", "ge", "geqslant"), "≥"),
    **dict.fromkeys(("quad", "qquad", "space", ",", ";", ":", " ", "\\", "\n"), " "),
    "div": "÷",
    "forall": "∀",
    "in": "∈",
    "notin": "∉",
    "lt": "<",
    "gt": ">",
    "max": " max",
    "min": " min",
    "lbrack": "[",
    "rbrack": "]",
    "lbrace": "{",
    "rbrace": "}",
    "lvert": "|",
    "rvert": "|",
    **{sign: sign for sign in "{}%_&$"},
    **dict.fromkeys(("!", "limits", "nolimits", "displaystyle", "textstyle", "nonumber"), ""),
}
_DRESSING = re.compile(
    r"text(?:rm|it|bf|sf|tt|normal)?|math(?:rm|it|bf|sf|tt|op)|operatorname|mbox|boxed|rm|it|bf"
    r"|boldsymbol|substack|left|right|middle|[bB]igg?[lrm]?"
)
_PIECE = re.compile(
    r"(?P<unseen>\\(?:left|right)\.|\\(?:tag|label|(?:text)?color|hspace)\{[^{}]{0,80}\}"
    r"|\\(?:begin|end)\{(?:equation|align|aligned|split|gather|gathered|multline)\*?\})"
    r"|\\\\\[\d[\w.]{1,8}\]|\\(?P<command>[A-Za-z]+|.)|.",
    re.DOTALL,
)


@dataclass
class Plain:
    """Text in which each character knows its span in the draft, and whether it was maths."""

    characters: list[str] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    maths: list[bool] = field(default_factory=list)

    def add(self, text: str, span: Span) -> None:
        self.characters += text
        self.spans += [span] * len(text)
        self.maths += [True] * len(text)

    def copy(self, text: str, start: int, end: int) -> None:
        self.characters += text[start:end]
        self.spans += ((at, at + 1) for at in range(start, end))
        self.maths += [False] * (end - start)


def plain_notation(text: str, maths: Iterable[Span]) -> Plain:
    plain, at = Plain(), 0
    for start, end in maths:
        plain.copy(text, at, start)
        _convert(text, start, end, plain)
        at = end
    plain.copy(text, at, len(text))
    return plain


def _convert(text: str, start: int, end: int, plain: Plain) -> None:
    closers: list[tuple[str, list[tuple[str, str]]]] = []
    wanted: list[tuple[str, str]] = []
    """What goes before and after each argument that is still to come. Other braces show nothing."""
    for match in _PIECE.finditer(text, start, end):
        piece, command, span = match[0], match["command"], match.span()
        if piece == "{":
            before, after = wanted[0] if wanted else ("", "")
            plain.add(before, span)
            closers.append((after, wanted[1:]))
            wanted = []
        elif piece == "}":
            after, wanted = closers.pop() if closers else ("\\}", [])
            plain.add(after, span)
        elif piece in "_^":
            plain.add(piece, span)
            wanted = [("{", "}")] if text[span[1] : span[1] + 1] in "{\\" else []
        elif command in ("frac", "dfrac", "tfrac", "cfrac"):
            wanted = [("((", ")/"), ("(", "))")]
        elif command and not _DRESSING.fullmatch(command):
            plain.add(_SIGNS.get(command, piece + " "), span)
        elif piece.isspace() or piece in "&~" or (len(piece) > 1 and not command):
            plain.add(" ", span)
        elif not command:
            before, after = wanted.pop(0) if wanted else ("", "")
            plain.add(before + piece + after, span)
    if any(after for after, _ in closers):
        plain.add("\\{", (end - 1, end))
