"""A PDF's text layer to lines. Rules drawn through or under the text mark its changes."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import pdfplumber
from pdfplumber.page import Page

from cmcvalidate.drafts.documents import limits
from cmcvalidate.drafts.documents.model import Draft, Gap, Line, Mark, line_of
from cmcvalidate.drafts.documents.pdf_layout import Glyph, rows_of
from cmcvalidate.errors import InputError

_THIN = 2.5
"""The thickest rule, in points, that counts as a stroke through or under text."""
_UNMARKED = (
    "No strike-through was found in this PDF. If it shows deletions in some other way, or is a "
    "scan, they cannot be seen, and the deleted words were read as standing."
)
_MARKED = (
    "Deletions in a PDF are inferred from lines drawn through the text. Any that are shown in "
    "another way cannot be seen."
)


class _Rule(NamedTuple):
    height: float
    left: float
    right: float


def pdf_draft(data: bytes, file: str) -> Draft:
    lines: list[Line] = []
    gaps: list[Gap] = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > limits.MAX_PAGES:
                raise limits.too_large(f"{limits.MAX_PAGES} pages", file)
            for page in pdf.pages:
                found = list(_page_lines(page, len(lines)))
                gaps += _gaps(page, found)
                lines += found
                page.close()
    except InputError:
        raise
    except Exception:  # The PDF library raises all kinds of error on a damaged file.
        message = "This is not a PDF that can be read: it is damaged, or needs a password."
        raise limits.unreadable(message, "Export it again, or check the .docx.", file) from None
    blind = _MARKED if any(line.deleted for line in lines) else _UNMARKED
    return Draft(file, tuple(lines), blind if lines else None, tuple(gaps))


def _gaps(page: Page, lines: list[Line]) -> Iterator[Gap]:
    number, first = page.page_number, lines[0].number if lines else None
    covered = sum(image["width"] * image["height"] for image in page.images)
    scanned = covered > page.width * page.height / 2
    if (page.images or page.curves) and not lines:
        yield Gap(None, f"Page {number} has no text layer, so it was not read.", serious=True)
    elif scanned:
        message = f"Page {number} is a picture. Only its text layer was read, without deletions."
        yield Gap(first, message, serious=sum(len(line.text) for line in lines) < 200)
    elif page.images:
        yield Gap(first, "A picture was not read; it may show a formula.", serious=False)
    if sum(line.text.count("\ufffd") for line in lines) > 20:
        yield Gap(first, f"Much of page {number} is in a font that cannot be read.", serious=True)
    if any(_subtype(note) in ("Caret", "FreeText") for note in page.annots):
        yield Gap(first, f"Text added to page {number} as a comment was not read.", serious=True)


def _subtype(annotation: dict[str, Any]) -> str:
    return str(getattr(annotation["data"].get("Subtype"), "name", ""))


def _rules(page: Page) -> list[_Rule]:
    shapes = (*page.lines, *page.rects, *page.curves)
    return sorted(
        _Rule((shape["y0"] + shape["y1"]) / 2, shape["x0"], shape["x1"])
        for shape in shapes
        if shape["height"] <= _THIN and shape["width"] > shape["height"]
    )


def _annotated(page: Page) -> list[tuple[Mark, float, float, float, float]]:
    """The boxes that a reader's own strike-out and underline tools have marked."""
    marks: dict[str, Mark] = {"StrikeOut": "deleted", "Underline": "inserted"}
    boxes = []
    for note in page.annots:
        if mark := marks.get(_subtype(note)):
            points = note["data"].get("QuadPoints") or note["data"]["Rect"]
            for at in range(0, len(points), 8):
                xs, ys = points[at : at + 8 : 2], points[at + 1 : at + 8 : 2]
                boxes.append((mark, min(xs), max(xs), min(ys), max(ys)))
    return sorted(boxes)


def _page_lines(page: Page, before: int) -> Iterator[Line]:
    rules, boxes = _rules(page), _annotated(page)
    heights = [rule.height for rule in rules]

    def mark_of(middle: float, base: float, size: float) -> Mark:
        for mark, left, right, bottom, top in boxes:
            if left <= middle <= right and bottom <= base + size / 3 <= top:
                return mark
        near = rules[bisect_left(heights, base - size / 4) : bisect_right(heights, base + size / 2)]
        crossing = [rule.height - base for rule in near if rule.left <= middle <= rule.right]
        if any(height > size / 8 for height in crossing):
            return "deleted"
        return "inserted" if crossing else "kept"

    glyphs = []
    for char in page.chars:
        across, skew, *_, base = char["matrix"]
        if abs(skew) > abs(across) / 10 and not page.rotation:
            continue  # A watermark.
        text = "\ufffd" if char["text"].startswith("(cid:") else char["text"]
        mark = mark_of((char["x0"] + char["x1"]) / 2, base, char["size"])
        glyphs.append(Glyph(text, char["x0"], char["x1"], base, char["size"], mark))
    for number, row in enumerate(rows_of(glyphs), before + 1):
        line = line_of(number, row.runs())
        yield replace(line, wraps=row.wraps, stacked=row.stacked, page=page.page_number)
