"""Puts a rule's outcomes into words, figures and places."""

from collections.abc import Iterator, Mapping
from typing import Any

from cmcvalidate.audit.figures import Figure, figure, telling_places
from cmcvalidate.audit.finding import Finding, RuleUsed
from cmcvalidate.audit.provenance import assumed_rules, unseen_provisions
from cmcvalidate.audit.study import Study
from cmcvalidate.errors import Place
from cmcvalidate.exact import Exact
from cmcvalidate.language.nodes import Name, Published
from cmcvalidate.language.printer import show
from cmcvalidate.language.values import NONE, Need, Unknown, needs_text, published_key
from cmcvalidate.rulebook.glossary import Unit
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.judge import Outcome
from cmcvalidate.rulebook.model import Formula, Provision
from cmcvalidate.rulebook.paragraphs import lies_within
from cmcvalidate.rulebook.rows import LazyRow
from cmcvalidate.rulebook.schema import Unseen


def rule_used(code: Code, provision: Provision, unseen: Mapping[str, Unseen]) -> RuleUsed:
    version, glossary, graph = code.version(provision.id), code.glossary, code.dependencies
    names = graph.reached(
        graph.direct(each for each in provision.formulas if each not in provision.defines)
    )
    tables = {provision.table, *names}
    tables.update(
        t for name in names if name in glossary.symbols for t in glossary.symbols[name].tables[:1]
    )
    return RuleUsed(
        provision.id,
        provision.paragraph,
        provision.title,
        provision.table,
        provision.basis,
        provision.summary,
        version.period,
        version.modification,
        provision.reading,
        provision.relation,
        any(table.confidential for name, table in glossary.tables.items() if name in tables),
        assumed_rules(code, provision),
        tuple(
            name
            for name, entry in unseen.items()
            if any(lies_within(provision.id, paragraph) for paragraph in entry.may_change)
        ),
    )


def not_checked_message(needs: tuple[Need, ...]) -> str:
    return f"Not checked: it needs {needs_text(needs)}."


def _with_absent_tables(
    study: Study, provision: Provision, needs: frozenset[Need]
) -> tuple[Need, ...]:
    """Evaluation stops at an absent table, so add the other absent tables that lie beyond it."""
    world, tables = study.world, study.world.glossary.tables
    held = {name for name, table in world.data.tables.items() if not table.implied}
    absent = {name: Need(world.file_of(name)) for name in tables.keys() - held}
    if not needs.isdisjoint(absent.values()):
        read = study.code.dependencies.inputs(provision)
        needs |= {
            need for name, need in absent.items() if read.get(name) and not tables[name].occasional
        }
    return tuple(sorted(needs))


class Describer:
    def __init__(self, study: Study) -> None:
        self.study, self.world = study, study.world
        self.unseen = unseen_provisions(study.world.data, study.code)
        self._subjects: dict[str, list[str]] = {}

    def subjects(self, table: str) -> list[str]:
        if table not in self._subjects:
            self._subjects[table] = [self.world.subject(row) for row in self.world.rows[table]]
        return self._subjects[table]

    def findings(self, provision: Provision) -> Iterator[Finding]:
        rule, table = rule_used(self.study.code, provision, self.unseen), provision.table
        outcomes = self.study.outcomes(provision)
        everything = f"every {self.world.glossary.tables[table].row}"
        if isinstance(outcomes, Unknown):
            needs = _with_absent_tables(self.study, provision, outcomes.needs)
            yield Finding(rule, everything, "not_checked", not_checked_message(needs), needs=needs)
        elif not outcomes:
            yield Finding(
                rule, everything, "not_applicable", f"{self.world.file_of(table)} has no rows."
            )
        else:
            wording = _Wording(self.study, provision, rule)
            rows = zip(self.subjects(table), self.world.rows[table], outcomes, strict=True)
            yield from (wording.finding(index, *each) for index, each in enumerate(rows))


class _Wording:
    def __init__(self, study: Study, provision: Provision, rule: RuleUsed) -> None:
        self.study, self.world, self.provision, self.rule = study, study.world, provision, rule
        glossary = self.world.glossary
        self.unit = glossary.units[provision.unit] if provision.unit else None
        symbol = provision.formula.symbol if provision.formula else None
        self.term = glossary.symbols[symbol].term if symbol else ""
        self.actual_key = published_key(symbol) if symbol else _own_key(provision.actual)
        conditions = filter(None, (provision.where, provision.compare_where))
        self.unmet = {each: f"Applies only where {self.reason(each)}." for each in conditions}
        # A figure that is worked out from the results has no one cell, so name their file.
        graph, results = study.code.dependencies, self.world.data.tables.get("results")
        read = graph.reached(graph.direct(filter(None, [provision.actual])))
        self.results = (results.place,) if results and read & {"results", "cleared"} else ()
        self.lacking: dict[frozenset[Need], tuple[tuple[Need, ...], str]] = {}

    def finding(self, index: int, subject: str, row: LazyRow, outcome: Outcome) -> Finding:
        status, own = outcome.status, (row.source.place,)
        if outcome.unmet is not None:
            return Finding(
                self.rule, subject, status, self.unmet[outcome.unmet], places=own, index=index
            )
        cell: Place | None = self.world.place_of(row, self.actual_key) if self.actual_key else None
        expected, actual = self.figures(outcome, row, typed=cell is not None)
        if cell and (cell.file, cell.sheet) == (own[0].file, own[0].sheet):
            places: tuple[Place, ...] = (cell,)
        else:
            places = (cell, *own) if cell else (*self.results, *own)
        needs: tuple[Need, ...] = ()
        if status == "not_checked":
            if outcome.needs not in self.lacking:
                needs = _with_absent_tables(self.study, self.provision, outcome.needs)
                self.lacking[outcome.needs] = needs, not_checked_message(needs)
            needs, message = self.lacking[outcome.needs]
            if outcome.suspect:
                breach = self.breach(subject, row, expected, actual)
                message = f"{breach} That is a breach unless it is excused. {message}"
        elif status == "pass":
            message = (
                f"The published {self.term} agrees with the Code."
                if self.term
                else "The rule is met."
            )
        elif status == "not_applicable":
            message = f"There is no {self.term} to compare."
        else:
            message = self.breach(subject, row, expected, actual)
            if status == "excused" and self.provision.excused:
                message += f" This is excused because {self.reason(self.provision.excused)}."
        return Finding(
            self.rule,
            subject,
            status,
            message,
            expected,
            actual,
            places,
            needs,
            index,
            outcome.suspect,
        )

    def figures(
        self, outcome: Outcome, row: LazyRow, *, typed: bool
    ) -> tuple[Figure | None, Figure | None]:
        expected, actual, places = outcome.expected, outcome.actual, None
        if outcome.status == "fail" and isinstance(expected, Exact) and isinstance(actual, Exact):
            places = telling_places(actual, expected, self.unit, typed=typed)
        return figure(expected, self.unit, row, places), figure(actual, self.unit, row, places)

    def breach(
        self, subject: str, row: LazyRow, expected: Figure | None, actual: Figure | None
    ) -> str:
        fields = {"{subject}": subject, "{actual}": _text(actual), "{expected}": _text(expected)}
        if self.provision.message:
            parts = self.provision.message
            return "".join(
                fields.get(p, p) if isinstance(p, str) else self.value(p, row) for p in parts
            ).strip()
        if not self.term:
            return f"{subject} does not meet this rule: {self.provision.title}."
        whose = "" if row is self.world.auction else f" for {subject}"
        published = f"The published {self.term}{whose} is {_text(actual)}"
        return f"{published}, but the Code gives {_text(expected)}."

    def value(self, formula: Formula, row: LazyRow) -> str:
        value: Any = formula.run(row, ())
        unit: Unit | None = None
        if isinstance(formula.node, Name) and isinstance(value, Exact):
            unit = self.world.glossary.unit_of(formula.node.path[-1])
        shown = figure(value, unit, row)
        return shown.text if shown else "none" if value is NONE else "an unknown value"

    def reason(self, formula: Formula) -> str:
        key = _own_key(formula)
        symbol = self.world.glossary.symbols.get(key or "")
        return symbol.term if symbol and symbol.computed else show(formula.node)


def _own_key(formula: Formula | None) -> str | None:
    """The row key, if the formula is just one of the row's own symbols."""
    node = formula.node if formula else None
    if not isinstance(node, Name) or len(node.path) > 1:
        return None
    return published_key(node.path[0]) if isinstance(node, Published) else node.path[0]


def _text(shown: Figure | None) -> str:
    return shown.text if shown else "none"
