"""Compares two Codes, each with one version and one reading of every rule."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from cmcvalidate.language.nodes import Name
from cmcvalidate.language.values import published_key
from cmcvalidate.proofs.diff.declarations import Redeclaration
from cmcvalidate.proofs.diff.verdicts import verdict_probe
from cmcvalidate.proofs.prover.question import Probe, Question
from cmcvalidate.proofs.prover.search import Prover, wording_of
from cmcvalidate.rulebook.glossary import AUCTION
from cmcvalidate.rulebook.in_force import Code
from cmcvalidate.rulebook.model import Formula, Provision

VERDICT = "the verdict"


def judging(provision: Provision) -> list[Formula]:
    return [each for each in provision.deciding if each not in provision.defines]


def shape(provision: Provision | None) -> Hashable:
    """Everything of a provision's own that its verdict rests on."""
    if provision is None:
        return None
    p = provision
    formulas = (p.where, p.compare_where, p.formula, p.check, p.excused)
    wording = tuple(each and (each.symbol, each.node) for each in formulas)
    return wording, p.table, p.tolerance, p.limits_allocation


class Comparison:
    def __init__(
        self, old: Code, new: Code, prover: Prover, redeclared: Sequence[Redeclaration] = ()
    ) -> None:
        self.old, self.new, self.prover = old, new, prover
        self.codes = (old, new)
        self.symbols = old.glossary.symbols | new.glossary.symbols
        self.redeclared = {each.name: each for each in redeclared if each.section != "units"}
        self._moves: dict[str, bool] = {}

    @cached_property
    def edited(self) -> set[str]:
        """The symbols that are defined or declared in other words."""
        defined = self.old.definitions.keys() | self.new.definitions.keys()
        edited = {x for x in defined if wording_of(self.old, x) != wording_of(self.new, x)}
        declared = self.redeclared.keys() & self.symbols.keys()
        return edited | declared | set(map(published_key, declared))

    def reached(self, formulas: Iterable[Formula | None], names: Iterable[str] = ()) -> set[str]:
        """Everything that these rest on, under either Code."""
        known, names = list(filter(None, formulas)), list(names)
        found = set[str]()
        for graph in (code.dependencies for code in self.codes):
            own = [each for each in known if _belongs(each, graph.glossary.tables)]
            found |= graph.reached([*names, *graph.direct(own)])
        return found

    def moves(self, name: str) -> bool:
        """Whether a symbol's value may differ, given the same inputs and the same clearing."""
        if name not in self._moves:
            self._moves[name] = True  # Stands if the two Codes order their symbols differently.
            self._moves[name] = self._may_move(name)
        return self._moves[name]

    def _may_move(self, name: str) -> bool:
        if name in self.redeclared or not (name in self.symbols and self.symbols[name].computed):
            return name in self.edited
        if any(name not in code.glossary.symbols for code in self.codes):
            return True
        reads = (read for code in self.codes for read in code.dependencies.edges.get(name, ()))
        if name not in self.edited and not any(map(self.moves, sorted(reads))):
            return False
        return not self.prover.is_impossible(self._symbol_question(name))

    def _changed(self, names: set[str]) -> frozenset[str]:
        return frozenset(name for name in sorted(names) if self.moves(name))

    def _symbol_question(self, name: str) -> Question:
        probes = (Probe(self.old, Name.of(name)), Probe(self.new, Name.of(name)))
        changed = self._changed(self.reached((), [name])) | {name}
        return Question(self.symbols[name].tables[0], probes, changed)

    def questions(self, old: Provision, new: Provision) -> Iterator[tuple[str, Question]]:
        """What must be the same for two wordings of a rule to mean the same, by name."""
        changed = self._changed(self.reached([*judging(old), *judging(new)]))
        if changed or shape(old) != shape(new):
            if old.formula and new.formula and old.formula.symbol:
                probes = (
                    Probe(self.old, old.formula.node, old.where.node if old.where else None),
                    Probe(self.new, new.formula.node, new.where.node if new.where else None),
                )
                yield old.formula.symbol, Question(old.table, probes, changed)
            yield VERDICT, self.verdict_question(old, new)
        for name in dict.fromkeys(each.symbol for each in (*old.defines, *new.defines)):
            if name and self._is_comparable(name) and self.moves(name):
                yield name, self._symbol_question(name)

    def verdict_question(self, old: Provision, new: Provision) -> Question:
        changed = self._changed(self.reached([*judging(old), *judging(new)]))
        probes = (verdict_probe(self.old, old), verdict_probe(self.new, new))
        return Question(old.table, probes, changed)

    def _is_comparable(self, name: str) -> bool:
        """A value that only one side defines matters only to what reads it."""
        declared = [code.glossary.symbols.get(name) for code in self.codes]
        if len({each and each.tables for each in declared}) > 1:
            return False
        on_both = all(name in code.definitions for code in self.codes)
        return on_both or any(name in symbol.reads for symbol in self.symbols.values())

    @cached_property
    def edited_limits(self) -> list[str]:
        """The rules that limit an allocation and that are, or rest on something, reworded."""
        found = []
        for key in self.old.provisions | self.new.provisions:
            both = [code.provisions.get(key) for code in self.codes]
            if any(each and each.limits_allocation for each in both):
                formulas = [formula for each in both if each for formula in judging(each)]
                if shape(both[0]) != shape(both[1]) or self.reached(formulas) & self.edited:
                    found.append(key)
        return found

    @cached_property
    def _limits_move(self) -> bool:
        for key in self.edited_limits:
            old, new = (code.provisions.get(key) for code in self.codes)
            if not old or not new or old.unavailable or new.unavailable:
                return True
            if (old.table, old.limits_allocation) != (new.table, new.limits_allocation):
                return True
            if not self.prover.is_impossible(self.verdict_question(old, new)):
                return True
        return False

    def judges_allocation(self, name: str) -> bool:
        """Whether the clearing supplies it only once the limiting rules have had their say."""
        symbol = self.symbols.get(name)
        return symbol is not None and symbol.supplied and AUCTION in symbol.tables

    def behind(self, *provisions: Provision) -> set[str]:
        """Everything that these provisions' verdicts and values rest on."""
        compared = (each.formula.symbol for each in provisions if each.formula)
        formulas = (formula for each in provisions for formula in each.deciding)
        return self.reached(formulas, map(published_key, filter(None, compared)))

    def blind_spot(self, old: Provision, new: Provision) -> str | None:
        """Why no proof about these provisions can be complete, if none can."""
        names, formulas = sorted(self.behind(old, new)), (*old.deciding, *new.deciding)
        for name in names:
            symbol = self.symbols.get(name)
            entry = self.redeclared.get(name.removeprefix("PUBLISHED[").removesuffix("]"))
            if entry and entry.section == "symbols" and set(entry.fields) != {"value"}:
                return f"it rests on {entry.name}, which is declared differently"
            if symbol and (moved := [read for read in symbol.reads if self.moves(read)]):
                return f"it rests on the clearing, which reads {moved[0]}, and that may differ"
            if self.judges_allocation(name) and self._limits_move:
                return "it rests on the clearing, and the rules that limit an allocation differ"
        defining = (code.dependencies.defining.get(x, ()) for x in names for code in self.codes)
        guards = (
            each.where for x in names for c in self.codes for each in c.definitions.get(x, ())
        )
        every = (*formulas, *(each for group in defining for each in group), *filter(None, guards))
        for table, key in sorted({read for formula in every for read in formula.reads}):
            if self._link_moves(table, key):
                return f"it follows the link {key}, which may lead to other rows"
        return None

    def _link_moves(self, table: str, key: str) -> bool:
        glossaries = [code.glossary for code in self.codes if table in code.glossary.tables]
        links = list(filter(None, (glossary.link(table, key) for glossary in glossaries)))
        matched = (x for link in links for match in link.match for x in (*match, *match.values()))
        return any(link != links[0] for link in links) or any(map(self.moves, matched))


def _belongs(formula: Formula, tables: Iterable[str]) -> bool:
    return {table for table, _ in formula.reads} <= set(tables)
