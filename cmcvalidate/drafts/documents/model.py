"""A draft in any format: its lines as amended, with the deleted text kept beside them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

Mark = Literal["kept", "inserted", "deleted"]
Span = tuple[int, int]

_STYLED = re.compile("[\U0001d400-\U0001d7ff\ufb00-\ufb06\uff01-\uff5e\u210e]")
_LOWERED = re.compile("[\u1d62-\u1d65\u2080-\u209c\u2c7c]+")
# The private-use characters are those of the Symbol font.
_PLAIN = str.maketrans(
    "\u00a0\u2002\u2003\u2009\u202f\u2010\u2011\uf0b4\uf0e5\uf0b9\uf02d\uf0a3\uf0b3\uf0b7",
    "     --×Σ≠−≤≥•",
    "\u00ad\u200b\u200c\u200d\u2060\u2061\u2062\ufeff",
)


class Run(NamedTuple):
    text: str
    mark: Mark = "kept"
    maths: bool = False


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    """As amended. A tab separates table cells, and `_{i}` is a subscript."""
    before: str = ""
    """With the deleted text, and without the text marked as inserted."""
    deleted: tuple[str, ...] = ()
    changed: bool = False
    maths: tuple[Span, ...] = ()
    """The parts of `text` that are marked as mathematics, written as LaTeX."""
    wraps: bool = False
    """The layout allows that it carries on the sentence of the line above."""
    title: bool = False
    """A heading or a footnote, which is no part of the paragraph above it."""
    stacked: bool = False
    """Its text is set on several levels, so the order of reading is not certain."""
    page: int | None = None


@dataclass(frozen=True)
class Gap:
    """Something in the file that could not be read."""

    line: int | None
    message: str
    serious: bool
    """It is likely to hold drafting, so the draft cannot pass."""


@dataclass(frozen=True)
class Draft:
    file: str
    lines: tuple[Line, ...]
    blind: str | None = None
    """Why deletions may be missed, if they may."""
    gaps: tuple[Gap, ...] = ()


def _plain(text: str) -> str:
    text = _STYLED.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = _LOWERED.sub(lambda match: f"_{{{unicodedata.normalize('NFKC', match[0])}}}", text)
    return text.translate(_PLAIN)


def line_of(number: int, runs: Iterable[Run]) -> Line:
    amended, before, deleted = "", "", []
    maths: list[Span] = []
    changed = False
    for (mark, is_maths), group in groupby(runs, key=lambda run: run[1:]):
        text = _plain("".join(run.text for run in group))
        changed |= mark != "kept" and bool(text.strip())
        if mark != "inserted":
            before += text
        if mark == "deleted":
            deleted.append(text)
            continue
        if is_maths:
            joined = maths and maths[-1][1] == len(amended)
            start = maths.pop()[0] if joined else len(amended)
            maths.append((start, len(amended) + len(text)))
        amended += text
    return Line(number, amended, before, tuple(deleted), changed, tuple(maths))


def split_lines(runs: Iterable[Run]) -> Iterator[list[Run]]:
    """The runs of each line."""
    line: list[Run] = []
    for run in runs:
        first, *others = run.text.split("\n")
        line.append(run._replace(text=first))
        for text in others:
            yield line
            line = [run._replace(text=text)]
    yield line
