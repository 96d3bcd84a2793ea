"""Checks each formula in a draft: lints it, tests its rule's properties and compares it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cmcvalidate.drafts.budget import Budget
from cmcvalidate.drafts.candidate import try_formula
from cmcvalidate.drafts.documents import comparison, limits
from cmcvalidate.drafts.documents.attach import Subject, attach
from cmcvalidate.drafts.documents.document import Document
from cmcvalidate.drafts.documents.extract import Written, written_formulas
from cmcvalidate.drafts.documents.formula_lint import Linted, lint_formula
from cmcvalidate.drafts.documents.latex import plain_notation
from cmcvalidate.drafts.documents.model import Line
from cmcvalidate.drafts.documents.repairs import Repair, sole_repair
from cmcvalidate.drafts.documents.tokens import Token, tokens_of
from cmcvalidate.drafts.documents.translate import NOT_UNDERSTOOD, not_understood
from cmcvalidate.drafts.documents.vocabulary import Vocabulary, defined_names
from cmcvalidate.errors import Diagnostic, Severity, near_misses
from cmcvalidate.language.faults import FormulaError
from cmcvalidate.language.nodes import Name, Node

_HELPER_DEPTH = 3


class FormulaChecks:
    def __init__(self, document: Document, budget: Budget) -> None:
        self.document, self.code, self.budget = document, document.code, budget
        self.vocabulary = Vocabulary(self.code.glossary)
        plain = plain_notation(document.text, document.maths)
        tokens = tokens_of(plain, self.vocabulary.terms)
        self.found = written_formulas(tokens, self.vocabulary)
        if len(self.found) > limits.MAX_FORMULAS:
            raise limits.too_large(f"{limits.MAX_FORMULAS} formulas", document.draft.file)
        self.own = frozenset(defined_names("".join(plain.characters)))
        self.helpers = self._helpers()
        self.attached: dict[str, Line] = {}
        """The paragraphs for which the draft gives a formula, and where."""
        self.compared = 0
        self.undecided = False

    def findings(self) -> Iterator[Diagnostic]:
        passages = [self.document.position_at(each.span[0]).passage for each in self.found]
        counts = Counter(passages)
        for written, passage in zip(self.found, passages, strict=True):
            subject = attach(written, self.document, self.vocabulary, counts[passage] == 1)
            if subject.provision:
                self.attached.setdefault(subject.provision.paragraph, self._lines(written)[0])
            yield from self._check(written, subject)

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
        if obstacle := self._obstacle(written):
            yield self._fault(obstacle, written, subject)
            return
        linted = self._lint(written.tokens, subject)
        faults = [*self._misspelt_target(written, subject), *linted.faults]
        yield from (self._fault(fault, written, subject) for fault in faults)
        if faults or linted.node is None:
            return
        symbolic = any(isinstance(part, Name) for part in linted.node.walk())
        if subject.provision and symbolic and not linted.foreign:
            yield from self._tried(written, subject, linted.node)
        else:
            yield self._for_a_person(written, subject, linted.foreign)

    def _lines(self, written: Written) -> Sequence[Line]:
        first, last = (self.document.index_at(at) for at in (written.span[0], written.span[1] - 1))
        return self.document.lines[first : last + 1]

    def _in_pdf_table(self, written: Written) -> bool:
        """A PDF is read straight across, so cells that wrap come out mixed together."""
        gaps = 2 if written.target else 1
        return any(line.page and line.text.count("\t") >= gaps for line in self._lines(written))

    def _obstacle(self, written: Written) -> FormulaError | None:
        if len(written.tokens) > limits.MAX_FORMULA_TOKENS:
            reason = f"It has more than {limits.MAX_FORMULA_TOKENS:,} symbols and signs."
            return not_understood(reason, written.tokens[0])
        if any(line.stacked for line in self._lines(written)):
            reason = "It is typeset on several levels, which a PDF does not put in order."
            error = not_understood(reason, written.tokens[0])
            return FormulaError(error.code, reason, error.span, "Check the .docx instead.")
        if token := written.obstacle:
            return not_understood(f"It cannot be read from '{token.written.strip()}' on.", token)
        return None

    def _misspelt_target(self, written: Written, subject: Subject) -> Iterator[FormulaError]:
        """A symbol that is nearly the paragraph's own, where no formula defines that one."""
        if not written.target or subject.symbol:
            return
        name = self.vocabulary.split(written.target)[0]
        defined = {self.vocabulary.split(each.target)[0] for each in self.found if each.target}
        used = {self.vocabulary.split(token)[0] for each in self.found for token in each.tokens}
        usual = {each.formula.symbol or "" for each in subject.nearby if each.formula}
        if name not in used and (close := near_misses(name, usual - defined)):
            message = f"'{name}' is not the symbol that {subject.paragraph} defines."
            yield FormulaError(
                "unknown_symbol", message, written.target.span, f"Did you mean {close[0]}?"
            )

    def _fault(self, fault: FormulaError, written: Written, subject: Subject) -> Diagnostic:
        code, message, remedy, span = fault.code, fault.message, fault.remedy, fault.span
        severity: Severity = "error"
        # A sentence may quote part of a formula, which need not be whole.
        quoted = not written.target and not written.alone
        if code in (NOT_UNDERSTOOD, "too_large") or quoted or self._in_pdf_table(written):
            code, severity = NOT_UNDERSTOOD, "warning"
            message = f"This formula was not checked. {message}"
            self.undecided |= bool(subject.symbol or subject.nearby)
        elif code == "unbalanced_bracket" and (repair := self._repair(written, subject)):
            message, span = repair.tally, repair.span
            remedy = f"{repair.action} makes it equivalent to the rulebook's formula."
        return self.document.finding(severity, code, message, span, remedy, subject.paragraph)

    def _repair(self, written: Written, subject: Subject) -> Repair | None:
        provision, symbol = subject.provision, subject.symbol
        if not provision or not symbol:
            return None

        def understand(tokens: Sequence[Token]) -> Node | None:
            if not self.budget.remaining:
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
        severity: Severity = "warning" if subject.provision or subject.rivals else "note"
        remedy = "A person must check it."
        if subject.rivals:
            self.undecided = True
            options = ", ".join(each.paragraph for each in subject.rivals)
            reason = f"the draft does not say which of {options} it belongs to"
            remedy = "Put the paragraph's number before it."
        elif subject.provision and not foreign:
            reason, severity = "it holds only numbers, as a worked example does", "note"
        elif subject.provision:
            reason = "it uses names that are new"
            remedy = "A person must check it. A YAML overlay that declares them can be proved."
        elif written.target:
            reason = f"no rule in force defines {written.target.text} here"
        else:
            reason = "it does not say what it defines"
        unknown = f" The rulebook does not know {', '.join(foreign)}." if foreign else ""
        message = f"This formula was linted but not proved or compared: {reason}.{unknown}"
        return self.document.finding(
            severity, "formula_needs_review", message, written.span, remedy, subject.paragraph
        )
