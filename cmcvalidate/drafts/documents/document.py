"""A draft with its outline: what every check on a document starts from."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from cmcvalidate.drafts.documents.bearing import encoding
from cmcvalidate.drafts.documents.model import Draft, Line, Span
from cmcvalidate.drafts.documents.outline import Position, outline_of
from cmcvalidate.errors import Diagnostic, Excerpt, Place, Severity
from cmcvalidate.rulebook.in_force import Code


class Document:
    def __init__(self, draft: Draft, code: Code) -> None:
        self.draft, self.code, self.lines = draft, code, draft.lines
        terms = code.rulebook.sources.terms
        self.amended = outline_of(self.lines, [line.text for line in self.lines], terms)
        self.original = outline_of(self.lines, [line.before for line in self.lines], terms)
        self.text = "\n".join(line.text for line in self.lines)
        """The whole draft as amended. Spans and offsets count in this."""
        self.starts = [0, *accumulate(len(line.text) + 1 for line in self.lines)]

    def index_at(self, offset: int) -> int:
        return min(bisect_right(self.starts, offset), len(self.lines)) - 1

    def position_at(self, offset: int) -> Position:
        return self.amended.positions[self.index_at(offset)]

    def rule_for_term(self, term: str) -> str:
        """The paragraph under which the rulebook holds a definition, or else the term itself."""
        return next((each.paragraph for each in encoding(self.code, term)), term)

    def paragraph_at(self, offset: int) -> str | None:
        position = self.position_at(offset)
        if position.passage and not position.passage.numbered:
            return self.rule_for_term(position.passage.paragraph)
        return position.name

    def placed(self) -> Iterator[tuple[Line, Position]]:
        """Each line that has or had words. One that is all deleted lies where it used to."""
        outlines = zip(self.amended.positions, self.original.positions, strict=True)
        for line, (now, before) in zip(self.lines, outlines, strict=True):
            if line.text.strip(" \t-*•") or line.before.strip(" \t-*•"):
                yield line, now if line.text.strip(" \t-*•") else before

    @cached_property
    def maths(self) -> list[Span]:
        """The spans marked as mathematics. One that runs over several lines is one span."""
        spans: list[Span] = []
        for line, offset in zip(self.lines, self.starts, strict=False):
            for start, end in line.maths:
                joined = spans and start == 0 and spans[-1][1] == offset - 1
                spans.append((spans.pop()[0] if joined else offset + start, offset + end))
        return spans

    def finding(
        self,
        severity: Severity,
        code: str,
        message: str,
        at: Span | Line,
        remedy: str | None = None,
        paragraph: str | None = None,
    ) -> Diagnostic:
        """A finding at a line, or one that underlines a span in the drafter's own text."""
        line, excerpt = at, None
        if not isinstance(line, Line):
            (start, end), index = line, self.index_at(line[0])
            line, offset = self.lines[index], self.starts[index]
            excerpt = Excerpt(line.text, start - offset, min(end - offset, len(line.text)))
            paragraph = paragraph or self.paragraph_at(start)
        if line.page:
            message = f"{message} (Page {line.page}.)"
        place = Place(self.draft.file, line=line.number)
        return Diagnostic(code, message, place, remedy, severity, paragraph, excerpt)
