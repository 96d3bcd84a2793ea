"""A PDF's text layer to lines. Rules drawn through or under the text mark its changes."""

import io
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pdfplumber
from pdfplumber.page import Page

from cmcvalidate.documents import limits
from cmcvalidate.documents.characters import in_symbol_font
from cmcvalidate.documents.model import PICTURE, Draft, Gap, Line, Mark, Run, line_of
from cmcvalidate.documents.readers.pdf_layout import Glyph
from cmcvalidate.documents.readers.pdf_maths import Rule, built_up
from cmcvalidate.documents.readers.pdf_tables import Upright, page_rows
from cmcvalidate.errors import InputError

_THIN = 2.5
"""The thickest rule, in points, that counts as a stroke through or under text."""
_MARGIN = 72
_NUMBERED = re.compile(r"^([A-Z](?:\.\d+[A-Z]?)*\.\d+[A-Z]??)(?=[A-Z][a-z])")
"""A paragraph's number that its tab has left touching its first word."""
_UNMARKED = (
    "No strike-through was found in this PDF. If it shows deletions in some other way, or is a "
    "scan, they cannot be seen, and the deleted words were read as standing."
)
_MARKED = (
    "Deletions in a PDF are inferred from lines drawn through the text. Any that are shown in "
    "another way cannot be seen."
)


def pdf_draft(data: bytes, file: str) -> Draft:
    lines: list[Line] = []
    gaps: list[Gap] = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > limits.MAX_PAGES:
                raise limits.too_large(f"{limits.MAX_PAGES} pages", file)
            for page in pdf.pages:
                found = dict(_page_lines(page, len(lines)))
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


def _gaps(page: Page, heights: dict[Line, float]) -> Iterator[Gap]:
    lines = list(heights)
    number, first = page.page_number, lines[0].number if lines else None
    covered = sum(image["width"] * image["height"] for image in page.images)
    scanned = covered > page.width * page.height / 2
    if (page.images or page.curves) and not lines:
        yield Gap(None, f"Page {number} has no text layer, so it was not read.", serious=True)
    elif scanned:
        message = f"Page {number} is a picture. Only its text layer was read, without deletions."
        yield Gap(first, message, serious=sum(len(line.text) for line in lines) < 200)
    else:
        for image in page.images:
            # One in the margin at the top or the foot of the page is a logo.
            body = _MARGIN < (image["y0"] + image["y1"]) / 2 < page.height - _MARGIN
            above = [line.number for line in lines if heights[line] > image["y0"]]
            at = above[-1] if above else lines[0].number - 1
            yield Gap(at if body and at else None, f"{PICTURE} (Page {number}.)", serious=False)
    for line in lines:
        if (
            "❑" in line.text
            and "∑" not in line.text
            and not re.search(r"[A-Z]|[a-z]{2}", line.text.replace("frac", ""))
        ):
            yield Gap(line.number, "An equation was printed without its symbols.", serious=False)
    if sum(line.text.count("\ufffd") for line in lines) > 20:
        yield Gap(first, f"Much of page {number} is in a font that cannot be read.", serious=True)
    if any(_subtype(note) in ("Caret", "FreeText") for note in page.annots):
        yield Gap(first, f"Text added to page {number} as a comment was not read.", serious=True)


def _subtype(annotation: dict[str, Any]) -> str:
    return str(getattr(annotation["data"].get("Subtype"), "name", ""))


def _rules(page: Page) -> list[Rule]:
    shapes = (*page.lines, *page.rects, *page.curves)
    return sorted(
        Rule((shape["y0"] + shape["y1"]) / 2, shape["x0"], shape["x1"])
        for shape in shapes
        if shape["height"] <= _THIN and shape["width"] > shape["height"]
    )


def _borders(page: Page, rules: list[Rule]) -> tuple[list[Rule], list[Upright]]:
    """The lines that may frame a table's cells, drawn one by one or as boxes."""
    uprights = [
        Upright((shape["x0"] + shape["x1"]) / 2, shape["y0"], shape["y1"])
        for shape in (*page.lines, *page.rects, *page.curves)
        if shape["width"] <= _THIN and shape["height"] > 2 * _THIN
    ]
    boxes = [x for x in page.rects if x["stroke"] and min(x["width"], x["height"]) > _THIN]
    uprights += [Upright(box[side], box["y0"], box["y1"]) for box in boxes for side in ("x0", "x1")]
    edges = (Rule(box[side], box["x0"], box["x1"]) for box in boxes for side in ("y0", "y1"))
    return sorted([*rules, *edges]), uprights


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


def _page_lines(page: Page, before: int) -> Iterator[tuple[Line, float]]:
    """Each line, and its height on the page."""
    rules, boxes = _rules(page), _annotated(page)
    heights = [rule.height for rule in rules]

    def mark_of(glyph: Glyph, bar: Rule | None = None) -> Mark:
        middle, base, size = (glyph.left + glyph.right) / 2, glyph.base, glyph.size
        for mark, left, right, bottom, top in boxes:
            if left <= middle <= right and bottom <= base + size / 3 <= top:
                return mark
        near = rules[bisect_left(heights, base - size / 4) : bisect_right(heights, base + size / 2)]
        crossing = [x.height - base for x in near if x.left <= middle <= x.right and x != bar]
        if any(height > size / 8 for height in crossing):
            return "deleted"
        return "inserted" if crossing else "kept"

    glyphs = []
    for char in page.chars:
        across, skew, *_, base = char["matrix"]
        if abs(skew) > abs(across) / 10 and not page.rotation:
            continue  # A watermark.
        text = "\ufffd" if char["text"].startswith("(cid:") else char["text"]
        if "\uf020" <= text[:1] <= "\uf0ff" and re.search(r"(?<!Open)Symbol", char["fontname"]):
            text = in_symbol_font(text)
        glyph = Glyph(text, char["x0"], char["x1"], base, char["size"], "kept")
        glyphs.append(glyph._replace(mark=mark_of(glyph)))
    rows = page_rows(built_up(glyphs, rules, mark_of), *_borders(page, rules))
    for number, row in enumerate(rows, before + 1):
        first, *others = row.runs()
        line = line_of(number, [Run(_NUMBERED.sub(r"\1 ", first.text), *first[1:]), *others])
        line = replace(line, wraps=row.wraps, stacked=row.stacked, beside=row.beside)
        yield replace(line, page=page.page_number), row.base
