"""Checks each formula in a draft: lints it, tests its rule's properties and compares it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cmcvalidate.drafts.documents import comparison, left_side, limits
from cmcvalidate.drafts.documents.attach import Subject, attach
from cmcvalidate.drafts.documents.document import Document
from cmcvalidate.drafts.documents.edges import with_edges
from cmcvalidate.drafts.documents.extract import Written, stream_of, written_formulas
from cmcvalidate.drafts.documents.formula_lint import Linted, evident_faults, lint_formula
from cmcvalidate.drafts.documents.latex import plain_notation
from cmcvalidate.drafts.documents.model import Line
from cmcvalidate.drafts.documents.outline import Passage
from cmcvalidate.drafts.documents.redefinitions import Redefinition, redefinitions
from cmcvalidate.drafts.documents.repairs import Repair, sole_repair
from cmcvalidate.drafts.documents.tokens import Token, tokens_of
from cmcvalidate.drafts.documents.translate import NOT_UNDERSTOOD, not_understood
from cmcvalidate.drafts.documents.uncompared import Others, is_incidental, review
from cmcvalidate.drafts.documents.vocabulary import Vocabulary, defined_names
from cmcvalidate.drafts.documents.wording import in_signs, unreadable_from
from cmcvalidate.errors import Diagnostic, Severity
from cmcvalidate.language.faults import FormulaError
from cmcvalidate.language.nodes import Name, Node
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.proofs.candidate import try_formula

_HELPER_DEPTH = 3


class FormulaChecks:
    def __init__(self, document: Document, budget: Budget) -> None:
        self.document, self.code, self.budget = document, document.code, budget
        self.vocabulary = Vocabulary(self.code.glossary)
        plain = plain_notation(document.text, document.maths)
        stream = stream_of(tokens_of(plain, self.vocabulary.terms), self.vocabulary)
        found = written_formulas(stream)
        if len(found) > limits.MAX_FORMULAS:
            raise limits.too_large(f"{limits.MAX_FORMULAS} formulas", document.draft.file)
        self.found = with_edges(found, stream, document)
        self.passages: dict[Passage | None, list[tuple[Written, Subject]]] = defaultdict(list)
        self.redefined: dict[Passage | None, list[Redefinition]] = defaultdict(list)
        for each in redefinitions(stream, self.found, document.text) if found else ():
            self.redefined[document.position_at(each.span[0]).passage].append(each)
        self.own = frozenset(defined_names("".join(plain.characters)))
        self.helpers = self._helpers()
        self.attached: dict[str, Line] = {}
        """The paragraphs for which the draft gives a formula, and where."""
        self.compared = 0
        self.undecided = False

    def findings(self) -> Iterator[Diagnostic]:
        counts = Counter(map(self._passage, self.found))
        for written in self.found:
            passage = self._passage(written)
            subject = attach(written, self.document, self.vocabulary, counts[passage] == 1)
            self.passages[passage].append((written, subject))
            if subject.provision:
                self.attached.setdefault(subject.provision.paragraph, self._lines(written)[0])
            elif written.target and subject.symbol and not (subject.rivals or subject.elsewhere):
                body = self.document.text[written.tokens[0].span[0] : written.span[1]]
                meaning = Redefinition(subject.symbol, " ".join(body.split()), written.span)
                self.redefined[passage].append(meaning)
        for formulas in self.passages.values():
            for written, subject in formulas:
                yield from self._check(written, subject)

    def _passage(self, written: Written) -> Passage | None:
        return self.document.position_at(written.span[0]).passage

    def _others(self, written: Written) -> Others:
        return [each for each in self.passages[self._passage(written)] if each[0] is not written]

    def _helpers(self) -> dict[tuple[str, str], tuple[Token, ...]]:
        """The new symbols that have one formula of their own, by name and subscript."""
        named = [(self.vocabulary.split(each.target), each) for each in self.found if each.target]
        counts = Counter(name for (name, _), _ in named)
        return {
            key: each.tokens
            for key, each in named
            if counts[key[0]] == 1 and not self.vocabulary.symbols(key[0]) and not each.obstacle
        }

    def _lint(self, tokens: Sequence[Token], subject: Subject) -> Linted:
        """Lint a formula; then, if it is sound, again with the draft's own symbols written out."""
        linted = lint_formula(tokens, subject, self.vocabulary, self.own)
        for _ in range(_HELPER_DEPTH):
            if linted.faults or not linted.foreign or not subject.provision:
                break
            tokens = [piece for token in tokens for piece in self._written_out(token)]
            if len(tokens) > limits.MAX_FORMULA_TOKENS:
                break
            linted = lint_formula(tokens, subject, self.vocabulary, self.own)
        return linted

    def _written_out(self, token: Token) -> Sequence[Token]:
        if body := self.helpers.get(self.vocabulary.split(token, self.own)):
            opener = replace(token, kind="open", text="(", index="")
            return [opener, *body, replace(opener, kind="close", text=")")]
        return [token]

    def _check(self, written: Written, subject: Subject) -> Iterator[Diagnostic]:
        linted = self._read(written, subject)
        faults = [
            *left_side.misspelt(written, subject, self.found, self.vocabulary),
            *linted.faults,
            *left_side.circular(written, subject, self.vocabulary),
        ]
        if written.stray and not any(fault.code == "unbalanced_bracket" for fault in faults):
            yield self._fault(_stray(written.stray), written, subject, repairable=False)
        yield from (self._fault(fault, written, subject) for fault in faults)
        if faults or written.stray or linted.node is None:
            return
        yield from (self._warning(slip, subject) for slip in linted.suspects)
        symbolic = any(isinstance(part, Name) for part in linted.node.walk())
        if not subject.provision or not symbolic or linted.foreign:
            yield self._for_a_person(written, subject, linted.foreign)
        elif changed := list(self._redefinitions(written, subject, linted.node)):
            self.undecided = True
            yield from changed
        else:
            others = self._others(written)
            doubts = list(left_side.doubts(written, subject, linted.index, others, self.vocabulary))
            self.undecided |= bool(doubts)
            yield from (self._warning(doubt, subject) for doubt in doubts)
            tried = self._tried(written, subject, linted.node)
            yield from (each for each in tried if not doubts or each.code != "matches_rulebook")

    def _read(self, written: Written, subject: Subject) -> Linted:
        if illegible := self._illegible(written):
            return Linted(None, (illegible,))
        if not written.obstacle:
            return self._lint(written.tokens, subject)
        obstacle = unreadable_from(written.obstacle)
        if written.worded:
            try:
                linted = self._lint(in_signs(written.tokens, self.vocabulary), subject)
            except FormulaError as error:
                obstacle = error
            else:
                if not linted.faults and not linted.foreign:
                    return linted
        # What is left out, or is set in a structure that was not read, may hold any bracket.
        partial = any(
            token.text.startswith(("…", "..", "\\"))
            for token in (written.obstacle, *written.tokens)
        )
        evident = evident_faults(written.tokens, subject, self.vocabulary, self.own)
        return Linted(None, (() if partial else tuple(evident)) or (obstacle,))

    def _redefinitions(
        self, written: Written, subject: Subject, node: Node
    ) -> Iterator[Diagnostic]:
        used = {subject.symbol, *(each.path[-1] for each in node.walk() if isinstance(each, Name))}
        for symbol, meaning, span in self.redefined[self._passage(written)]:
            if symbol in used:
                message = (
                    f"The draft makes {symbol} '{meaning}', but in the rulebook it is "
                    f"'{self.code.glossary.symbols[symbol].term}'. So the formula for "
                    f"{subject.symbol} was not compared."
                )
                remedy = "Correct this, or write what is meant in the formula itself."
                yield self._warning(
                    FormulaError("redefined_symbol", message, span, remedy), subject
                )

    def _warning(self, fault: FormulaError, subject: Subject) -> Diagnostic:
        return self.document.finding(
            "warning", fault.code, fault.message, fault.span, fault.remedy, subject.paragraph
        )

    def _lines(self, written: Written) -> Sequence[Line]:
        first, last = (self.document.index_at(at) for at in (written.span[0], written.span[1] - 1))
        return self.document.lines[first : last + 1]

    def _in_pdf_table(self, written: Written) -> bool:
        """A PDF is read straight across, so cells that wrap come out mixed together."""
        gaps = 2 if written.target else 1
        return any(line.page and line.text.count("\t") >= gaps for line in self._lines(written))

    def _illegible(self, written: Written) -> FormulaError | None:
        if len(written.tokens) > limits.MAX_FORMULA_TOKENS:
            reason = f"It has more than {limits.MAX_FORMULA_TOKENS:,} symbols and signs."
            return not_understood(reason, written.tokens[0])
        if any(line.stacked for line in self._lines(written)):
            reason = "It is typeset on several levels, which a PDF does not put in order."
            error = not_understood(reason, written.tokens[0])
            return FormulaError(error.code, reason, error.span, "Check the .docx instead.")
        return None

    def _fault(
        self, fault: FormulaError, written: Written, subject: Subject, repairable: bool = True
    ) -> Diagnostic:
        code, message, remedy, span = fault.code, fault.message, fault.remedy, fault.span
        severity: Severity = "error"
        # A sentence may quote part of a formula, which need not be whole.
        quoted = not written.target and not written.alone
        if code in (NOT_UNDERSTOOD, "too_large") or quoted or self._in_pdf_table(written):
            code, severity = NOT_UNDERSTOOD, "warning"
            message = f"This formula was not checked. {message}"
            self.undecided |= bool(subject.symbol or subject.nearby)
        elif (
            code == "unbalanced_bracket"
            and repairable
            and (repair := self._repair(written, subject))
        ):
            message, span = repair.tally, repair.span
            remedy = f"{repair.action} makes it equivalent to the rulebook's formula."
        return self.document.finding(severity, code, message, span, remedy, subject.paragraph)

    def _repair(self, written: Written, subject: Subject) -> Repair | None:
        provision, symbol = subject.provision, subject.symbol
        if not provision or not symbol or written.obstacle:
            return None

        def understand(tokens: Sequence[Token]) -> Node | None:
            if not tokens or not self.budget.remaining:
                return None
            with self.budget:
                linted = self._lint(tokens, subject)
            return None if linted.faults or linted.foreign else linted.node

        def equivalent(node: Node) -> bool:
            return (
                try_formula(self.code, provision, symbol, node, self.budget).verdict == "equivalent"
            )

        return sole_repair(written.tokens, understand, equivalent)

    def _tried(self, written: Written, subject: Subject, node: Node) -> Iterator[Diagnostic]:
        provision, symbol = subject.provision, subject.symbol
        assert provision and symbol
        trial = try_formula(self.code, provision, symbol, node, self.budget)
        self.compared += trial.verdict != "undecided"
        self.undecided |= bool(trial.undecided)

        def finding(
            severity: Severity, code: str, message: str, remedy: str | None = None
        ) -> Diagnostic:
            return self.document.finding(
                severity, code, message, written.span, remedy, subject.paragraph
            )

        for breach in trial.breaches:
            remedy = "Check where the brackets close, and each symbol."
            yield finding("error", breach.code, breach.message, remedy)
        for sentence in trial.undecided:
            yield finding("warning", "undecided", sentence, "Raise --time-limit, or ask a person.")
        if trial.verdict == "equivalent":
            message = f"This formula for {symbol} is equivalent to the rulebook's"
            yield finding("note", "matches_rulebook", f"{message}{comparison.extent(trial)}.")
        elif trial.verdict == "differs":
            alike = comparison.likenesses(self.code, provision, symbol, node, self.budget)
            message = " ".join((comparison.difference(trial, provision, symbol), *alike))
            yield finding(
                "warning", "differs_from_rulebook", message, "Confirm that this is meant."
            )

    def _for_a_person(
        self, written: Written, subject: Subject, foreign: Sequence[str]
    ) -> Diagnostic:
        line, others = self._lines(written)[0].text, self._others(written)
        incidental = is_incidental(written, subject, line, others, self.vocabulary)
        reason, undecided, remedy = review(written, subject, foreign, incidental)
        self.undecided |= undecided
        severity: Severity = "warning" if undecided else "note"
        unknown = f" The rulebook does not know {', '.join(foreign)}." if foreign else ""
        message = f"This formula was linted but not proved or compared: {reason}.{unknown}"
        return self.document.finding(
            severity, "formula_needs_review", message, written.span, remedy, subject.paragraph
        )


def _stray(bracket: Token) -> FormulaError:
    message = f"This '{bracket.text}' has no partner, in the formula or in its paragraph."
    return FormulaError("unbalanced_bracket", message, bracket.span, "Remove it, or add one.")
