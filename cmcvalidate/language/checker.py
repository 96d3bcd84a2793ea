"""Checks a formula's names, types and units before it is ever evaluated."""

from dataclasses import dataclass, field, replace

from cmcvalidate.errors import did_you_mean
from cmcvalidate.language import nodes as n
from cmcvalidate.language.faults import FormulaError
from cmcvalidate.language.printer import show
from cmcvalidate.language.types import ANY, BOOLEAN, NUMBER, PURE, Scope, Type, product
from cmcvalidate.language.values import published_key

MAX_LOOP_DEPTH = 3


@dataclass(slots=True)
class Checked:
    type: Type = ANY
    faults: list[FormulaError] = field(default_factory=list)
    reads: set[tuple[str, str]] = field(default_factory=set)
    """The table and row key of every symbol, link and published figure that it reads."""


def check(node: n.Node, scope: Scope, table: str, wanted: Type = ANY) -> Checked:
    """Check a formula over the rows of `table` whose result must be of the `wanted` type."""
    checker = _Checker(scope, table)
    checker.result.type = checker.expect(node, wanted)
    return checker.result


def _quote(node: n.Node) -> str:
    text = show(node)
    return text if len(text) <= 60 else f"{text[:57]}…"


class _Checker:
    def __init__(self, scope: Scope, table: str) -> None:
        self.scope = scope
        self.table = table
        self.variables: dict[str, str | None] = {}
        self.result = Checked()

    def fault(self, code: str, message: str, span: n.Span, remedy: str) -> Type:
        self.result.faults.append(FormulaError(code, message, span, remedy))
        return ANY

    def expect(self, node: n.Node, wanted: Type, beside: n.Node | None = None) -> Type:
        """The more definite of the node's type and `wanted`, which must agree."""
        found = self.type(node, wanted.choices)
        if "any" in (found.kind, wanted.kind):
            return wanted if found.kind == "any" else found
        if found.kind == wanted.kind:
            if None in (found.dimension, wanted.dimension) or found.dimension == wanted.dimension:
                return found if wanted.dimension is None and not wanted.choices else wanted
            code, remedy = "unit_mismatch", "Check that each symbol is the one that you meant."
        else:
            code, remedy = "type_mismatch", "Check the symbols and where the brackets close."
        other = f"{wanted} is needed here" if beside is None else f"{_quote(beside)} is {wanted}"
        self.fault(code, f"{_quote(node)} is {found}, but {other}.", node.span, remedy)
        return wanted

    def alike(self, nodes: tuple[n.Node, ...], wanted: Type = ANY) -> Type:
        """The one type that several values share."""
        beside = None
        # Text goes last, so that it is checked against the choices of the symbol beside it.
        for node in sorted(nodes, key=lambda node: isinstance(node, n.Text)):
            shared = self.expect(node, wanted, beside)
            wanted, beside = shared, beside if shared == wanted else node
        return wanted

    def plain(self, node: n.Node, found: Type, kinds: tuple[str, ...]) -> Type:
        if found.kind in (*kinds, "any"):
            return found
        message = f"{_quote(node)} cannot be worked out on {found}."
        return self.fault("type_mismatch", message, node.span, "Check the symbols.")

    def type(self, node: n.Node, choices: tuple[str, ...] = ()) -> Type:
        parts = node.parts
        if isinstance(node, n.Name):
            return self.name(node)
        if isinstance(node, n.Aggregate):
            return self.aggregate(node)
        if not parts:
            return self.literal(node, choices)
        if isinstance(node, n.Plus | n.Minus | n.Negate | n.Absolute | n.Floor | n.Ceiling):
            return self.alike(parts, NUMBER)
        if isinstance(node, n.Times | n.Over):
            faults = len(self.result.faults)
            left, right = (self.expect(part, NUMBER).dimension for part in parts)
            if left is right is None or len(self.result.faults) > faults:
                return NUMBER
            sign = 1 if isinstance(node, n.Times) else -1
            return Type("number", product(left or (), right or (), sign))
        if isinstance(node, n.Area | n.Reach):
            return self.on_curve(node)
        if isinstance(node, n.Several):
            message = "These brackets hold several values, where one is needed."
            remedy = "Put MAX or MIN before them, or check the commas."
            return self.fault("syntax_error", message, node.span, remedy)
        if isinstance(node, n.Greatest | n.Least):
            return self.plain(node, self.alike(parts), ("number", "date"))
        if isinstance(node, n.If | n.Cases | n.Default):
            return self.choice(node, Type("text", choices=choices) if choices else ANY)
        if isinstance(node, n.And | n.Or | n.Not):
            self.alike(parts, BOOLEAN)
        elif isinstance(node, n.Equal | n.Unequal | n.Among):
            self.plain(node, self.alike(parts), ("number", "date", "text", "boolean"))
        elif isinstance(node, n.Comparison):
            self.ordered(node)
        else:
            self.type(parts[0])
        return BOOLEAN

    def ordered(self, node: n.Comparison) -> None:
        left, right = node.parts
        if not (type(left) is type(right) is n.Several and len(left.parts) == len(right.parts)):
            self.plain(node, self.alike(node.parts), ("number", "date"))
            return
        for pair in zip(left.parts, right.parts, strict=True):
            found = self.alike(pair)
            # Only free text, such as a name, has an order: proofs know none for written text.
            free = not found.choices and all(isinstance(each, n.Name) for each in pair)
            self.plain(node, found, ("number", "date", "text") if free else ("number", "date"))

    def on_curve(self, node: n.Node) -> Type:
        curve = self.expect(node.parts[0], Type("curve"))
        if isinstance(node, n.Reach):
            self.expect(node.parts[1], Type("number", curve.height))
            return Type("number", curve.dimension)
        self.expect(node.parts[1], Type("number", curve.dimension))
        if curve.dimension is None or curve.height is None:
            return NUMBER
        return Type("number", product(curve.dimension, curve.height))

    def curve(self, point: n.Node) -> Type:
        if not (isinstance(point, n.Several) and len(point.parts) == 2):
            remedy = "Write CURVE[(i.x, i.y) FOR i IN rows]."
            return self.fault("syntax_error", "A curve needs points.", point.span, remedy)
        width, height = (self.expect(part, NUMBER).dimension for part in point.parts)
        return Type("curve", width, height=height)

    def literal(self, node: n.Node, choices: tuple[str, ...]) -> Type:
        if isinstance(node, n.Number):
            return PURE if node.percent else NUMBER
        if isinstance(node, n.Text):
            if choices and node.value not in choices:
                remedy = did_you_mean(node.value, choices, f"Use one of {', '.join(choices)}.")
                message = f"{_quote(node)} is not a value that can occur here."
                self.fault("unknown_symbol", message, node.span, remedy)
            return Type("text")
        if isinstance(node, n.Day):
            return Type("date")
        return BOOLEAN if isinstance(node, n.Truth) else ANY

    def choice(self, node: n.Node, wanted: Type) -> Type:
        parts = node.parts
        tests: tuple[n.Node, ...] = ()
        if isinstance(node, n.If):
            tests, parts = parts[:1], parts[1:]
        elif isinstance(node, n.Cases):
            tests = tuple(test for test, _ in node.cases)
            parts = parts[1::2] + parts[2 * len(tests) :]
        self.alike(tests, BOOLEAN)
        return self.plain(node, self.alike(parts, wanted), ("number", "date", "text", "boolean"))

    def aggregate(self, node: n.Aggregate) -> Type:
        variable = node.variable
        rows = self.expect(node.source, Type("rows"))
        if variable in self.variables or self.scope.lookup(self.table, variable):
            message = f"The name '{variable}' after FOR is already in use."
            return self.fault("syntax_error", message, node.span, "Choose another, such as i.")
        if len(self.variables) == MAX_LOOP_DEPTH:
            message = f"More than {MAX_LOOP_DEPTH} loops lie inside one another."
            return self.fault("too_large", message, node.span, "Give the inner one a name.")
        self.variables[variable] = rows.table or None
        if node.where is not None:
            self.expect(node.where, BOOLEAN)
        wanted = {"SUM": NUMBER, "COUNT": BOOLEAN, "ALL": BOOLEAN, "ANY": BOOLEAN}
        is_curve = node.kind == "CURVE"
        body = node.body
        found = self.curve(body) if is_curve else self.expect(body, wanted.get(node.kind, ANY))
        del self.variables[variable]
        if is_curve:
            return found
        unordered = ("text", "boolean") if node.kind not in ("MAX", "MIN") else ()
        found = self.plain(node, found, ("number", "date", *unordered))
        return PURE if node.kind == "COUNT" else found

    def name(self, node: n.Name) -> Type:
        path = node.path
        at = node.span[0] + len("PUBLISHED[") * isinstance(node, n.Published)
        found = Type("row", table=self.table)
        for index, part in enumerate(path):
            span = (at, at + len(part))
            at += len(part) + 1
            if index == 0 and part in self.variables:
                if (table := self.variables[part]) is None:
                    return ANY
                found = Type("row", table=table)
                continue
            if found.kind != "row":
                message = f"{'.'.join(path[:index])} is {found}, so it has no '{part}'."
                return self.fault("type_mismatch", message, span, "Use a link to one row.")
            table, symbol = found.table, self.scope.lookup(found.table, part)
            if symbol is None:
                return self.unknown(table, part, span, first=index == 0)
            wants_published = isinstance(node, n.Published) and index == len(path) - 1
            self.result.reads.add((table, published_key(part) if wants_published else part))
            found = symbol
        if isinstance(node, n.Published) and not found.has_published:
            message = f"No column holds a published figure for {path[-1]}."
            remedy = "Give the symbol a 'published' column in the glossary."
            return self.fault("unknown_symbol", message, node.span, remedy)
        return replace(found, has_published=False)

    def unknown(self, table: str, name: str, span: n.Span, *, first: bool) -> Type:
        known = set(self.scope.names(table))
        for variable, rows in self.variables.items() if first else ():
            known |= {variable, *(f"{variable}.{each}" for each in self.scope.names(rows or table))}
        remedy = did_you_mean(name, known, "Correct it, or declare it under 'symbols'.")
        return self.fault("unknown_symbol", f"'{name}' is not a symbol of {table}.", span, remedy)
