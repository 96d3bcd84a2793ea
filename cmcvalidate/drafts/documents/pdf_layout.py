"""Puts the characters of a PDF page into lines, with their subscripts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from cmcvalidate.drafts.documents.model import Mark, Run

_SMALL = 0.85
"""Text below this share of its neighbour's size may be a subscript or a limit."""
_SUMS = "Σ∑\uf0e5"
_TALL = frozenset(_SUMS + "()[]{}")


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    base: float
    size: float
    mark: Mark
    script: str = ""
    """`_` for a subscript, `^` for a superscript."""


@dataclass(eq=False)
class Row:
    glyphs: list[Glyph] = field(default_factory=list)
    wraps: bool = False
    stacked: bool = False

    @cached_property
    def base(self) -> float:
        return median(glyph.base for glyph in self.glyphs)

    @cached_property
    def size(self) -> float:
        return median(glyph.size for glyph in self.glyphs)

    def runs(self) -> Iterator[Run]:
        glyphs = sorted(self.glyphs, key=lambda glyph: glyph.left)
        edge = glyphs[0].left
        for (script, mark), group in groupby(glyphs, key=lambda glyph: (glyph.script, glyph.mark)):
            text = ""
            for glyph in group:
                gap = (glyph.left - edge) / self.size
                if gap > 0.15 and not script:
                    space = "\t" if gap > 2 else " "
                    if text:
                        text += space
                    else:
                        yield Run(space)
                text += glyph.text
                edge = max(edge, glyph.right)
            yield Run(f"{script}{{{text}}}" if script else text, mark)

    def absorb(self, other: "Row") -> bool:
        """Take a neighbouring row as subscripts or superscripts, or as the limits of sums."""
        drop = (self.base - other.base) / self.size
        script = "_" if drop > 0 else "^"
        if other.size > _SMALL * self.size or abs(drop) > 2:
            return False
        if abs(drop) < 0.6:
            self.glyphs += [glyph._replace(script=script) for glyph in other.glyphs]
            return True
        signs = [glyph for glyph in self.glyphs if glyph.text in _SUMS]
        limits = []
        for glyph in other.glyphs if signs else ():
            sign = min(signs, key=lambda sign: abs(sign.left - glyph.left))
            if abs(sign.left - glyph.left) > 3 * self.size:
                return False
            # Just after the sign, in the order given, the lower limit first.
            left = sign.left + (0.01 if drop > 0 else 0.02)
            limits.append(glyph._replace(left=left, right=left, script=script))
        self.glyphs += limits
        return bool(limits)


def rows_of(glyphs: list[Glyph]) -> list[Row]:
    """From the top of the page down."""
    inked = [glyph for glyph in glyphs if glyph.text.strip() and glyph.size > 0]
    rows = _by_baseline([glyph for glyph in inked if glyph.text not in _TALL])
    strays = [glyph for glyph in inked if glyph.text in _TALL and not _place(glyph, rows)]
    rows = sorted(rows + _by_baseline(strays), key=lambda row: -row.base)
    for row in sorted(rows, key=lambda row: -row.size):
        row.glyphs.sort(key=lambda glyph: glyph.left)
        at = rows.index(row)
        near = (each for each in rows[max(0, at - 2) : at + 3] if each is not row)
        if any(each.absorb(row) for each in sorted(near, key=lambda r: abs(r.base - row.base))):
            rows.remove(row)
    for above, below in pairwise(rows):
        spacing = 2 * (above.base - below.base) / (above.size + below.size)
        below.wraps = spacing < 1.6
        if spacing < 0.95:
            above.stacked = below.stacked = True
    return rows


def _by_baseline(glyphs: list[Glyph]) -> list[Row]:
    rows: list[Row] = []
    for glyph in sorted(glyphs, key=lambda glyph: -glyph.base):
        if not rows or rows[-1].glyphs[0].base - glyph.base > glyph.size / 10:
            rows.append(Row())
        rows[-1].glyphs.append(glyph)
    return rows


def _place(sign: Glyph, rows: list[Row]) -> bool:
    """Put a sign that may have been stretched into the row that runs through its middle."""

    def offset(row: Row) -> float:
        return abs(row.base - sign.base + 0.35 * (row.size - sign.size)) / row.size

    row = min(rows, key=offset, default=None)
    if row is None or offset(row) > 0.7:
        return False
    row.glyphs.append(sign)
    return True
