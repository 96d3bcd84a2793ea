"""Formula text to SymPy expressions. No text is ever run as code."""

import re
from datetime import date
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from cmcvalidate.errors import did_you_mean
from cmcvalidate.exact import Exact
from cmcvalidate.language import nodes as n
from cmcvalidate.language.brackets import check_brackets
from cmcvalidate.language.faults import FormulaError

MAX_LENGTH = 10_000
MAX_DEPTH = 100
MAX_DIGITS = 30

N = TypeVar("N", bound=n.Node)

_ARITHMETIC = {"PLUS": n.Plus, "MINUS": n.Minus, "TIMES": n.Times, "OVER": n.Over}
_COMPARISONS: dict[str, type[n.Comparison]] = {
    **{kind.sign: kind for kind in n.Comparison.__subclasses__()},
    "<=": n.AtMost,
    ">=": n.AtLeast,
    "!=": n.Unequal,
    "<>": n.Unequal,
}
_ARGUMENTS = {
    "ABS": 1,
    "FLOOR": 2,
    "CEILING": 2,
    "AREA": 2,
    "REACH": 2,
    "EXISTS": 1,
    "GIVEN": 1,
    "DEFAULT": 2,
    "PUBLISHED": 1,
    "DATE": 1,
    "NEEDS": 1,
}
_DEFINED = re.compile(r"\s*([A-Za-z][A-Za-z0-9_]*)\s*=")
_LOOP = "Write it as {}[… FOR i IN rows WHERE …]."


def _span(item: Any) -> n.Span:
    return item.span if isinstance(item, n.Node) else (item.start_pos, item.end_pos)


def _syntax(message: str, span: n.Span, remedy: str) -> FormulaError:
    return FormulaError("syntax_error", message, span, remedy)


def _placed(node: N, first: Any, last: Any) -> N:
    node.at(_span(first)[0], _span(last)[1])
    if node.depth > MAX_DEPTH:
        message = f"The formula is nested more than {MAX_DEPTH} levels deep."
        raise FormulaError("too_large", message, node.span, "Give its parts names of their own.")
    return node


@v_args(inline=True)
class _Build(Transformer[Token, n.Node]):
    def number(self, token: Token) -> n.Node:
        whole, _, part = token.rstrip(" %").partition(".")
        if len(whole + part) > MAX_DIGITS:
            message = f"This number has more than {MAX_DIGITS} digits."
            raise FormulaError("too_large", message, _span(token), "Shorten it.")
        percent = token.endswith("%")
        value = Exact(int(whole + part), 10 ** (len(part) + 2 * percent))
        return _placed(n.Number.of(value, percent=percent), token, token)

    def text(self, token: Token) -> n.Node:
        return _placed(n.Text(n.Str(token[1:-1])), token, token)

    def constant(self, token: Token) -> n.Node:
        node = n.NoValue() if token == "NONE" else n.Truth.of(token == "TRUE")
        return _placed(node, token, token)

    def name(self, token: Token) -> n.Node:
        if not token.isascii():
            raise _syntax("A sum needs its rows.", _span(token), _LOOP.format("SUM"))
        return _placed(n.Name.of(*token.split(".")), token, token)

    def group(self, opener: Token, inner: n.Node, closer: Token) -> n.Node:
        return inner if isinstance(inner, n.Name) else _placed(inner, opener, closer)

    def several(self, opener: Token, *rest: Any) -> n.Node:
        return _placed(n.Several(*rest[:-1]), opener, rest[-1])

    def arithmetic(self, left: n.Node, sign: Token, right: n.Node) -> n.Node:
        return _placed(_ARITHMETIC[sign.type](left, right), left, right)

    def negate(self, sign: Token, value: n.Node) -> n.Node:
        return _placed(n.Negate(value), sign, value)

    def comparison(self, *items: Any) -> n.Node:
        links = [
            _placed(_COMPARISONS[sign](left, right), left, right)
            for sign, (left, right) in zip(items[1::2], pairwise(items[::2]), strict=True)
        ]
        return links[0] if len(links) == 1 else self.conjunction(*links)

    def among(self, value: n.Node, _: Token, *rest: Any) -> n.Node:
        return _placed(n.Among(value, *rest[:-1]), value, rest[-1])

    def not_(self, word: Token, value: n.Node) -> n.Node:
        return _placed(n.Not(value), word, value)

    def conjunction(self, *parts: n.Node) -> n.Node:
        return _placed(n.And(*parts), parts[0], parts[-1])

    def disjunction(self, *parts: n.Node) -> n.Node:
        return _placed(n.Or(*parts), parts[0], parts[-1])

    def if_(self, word: Token, *parts: n.Node) -> n.Node:
        return _placed(n.If(*parts), word, parts[-1])

    def cases(self, *items: Any) -> list[n.Node]:
        for item in items[:-2]:
            if isinstance(item, Token):
                raise _syntax("OTHERWISE is not the last case.", _span(item), "Move it last.")
        return [item for item in items if isinstance(item, n.Node)]

    def cases_(self, word: Token, _: Token, parts: list[n.Node], closer: Token) -> n.Node:
        return _placed(n.Cases(*parts), word, closer)

    def call(self, word: Token, _: Token, *rest: Any) -> n.Node:
        *arguments, closer = rest
        name = _function_name(word)
        span = (_span(word)[0], _span(closer)[1])
        if name not in n.FUNCTIONS and name not in _ARGUMENTS:
            raise _syntax(f"{name} needs rows to run over.", span, _LOOP.format(name))
        wanted = _ARGUMENTS.get(name)
        if len(arguments) != wanted if wanted else len(arguments) < 2:
            message = f"{name} takes {wanted or 'at least 2'}, not {len(arguments)}, values."
            raise _syntax(message, span, "Check the commas and where the brackets close.")
        if name == "PUBLISHED":
            if type(arguments[0]) is not n.Name:
                raise _syntax("PUBLISHED takes a symbol.", span, "Write PUBLISHED[symbol].")
            return n.Published(*arguments[0].args).at(*span)
        if name == "NEEDS":
            if type(arguments[0]) is not n.Text:
                raise _syntax("NEEDS takes text.", span, 'Write NEEDS["what is lacking"].')
            return n.Lacking(*arguments[0].args).at(*span)
        node = _day(arguments[0], span) if name == "DATE" else n.FUNCTIONS[name](*arguments)
        return _placed(node, word, closer)

    def aggregate(self, word: Token, _: Token, body: n.Node, variable: Token, *rest: Any) -> n.Node:
        source, where, closer = rest
        kind = _function_name(word)
        if kind not in n.Aggregate.KINDS:
            remedy = f"Use one of {', '.join(n.Aggregate.KINDS)}."
            raise _syntax(f"{kind} does not run over rows.", _span(word), remedy)
        if not (variable.isascii() and variable.isidentifier()):
            raise _syntax("A plain name is needed after FOR.", _span(variable), "Use i or p.")
        return _placed(n.Aggregate.of(kind, body, str(variable), source, where), word, closer)


def _function_name(word: Token) -> str:
    name = "SUM" if word in ("Σ", "∑") else word.upper()
    known = {*n.FUNCTIONS, *_ARGUMENTS, *n.Aggregate.KINDS}
    if name not in known:
        remedy = did_you_mean(name, known, "To multiply, put × before the bracket.")
        raise FormulaError("unknown_symbol", f"'{word}' is not a function.", _span(word), remedy)
    return name


def _day(argument: n.Node, span: n.Span) -> n.Node:
    try:
        text = argument.value if isinstance(argument, n.Text) else ""
        return n.Day(n.Str(date.fromisoformat(text).isoformat()))
    except ValueError:
        raise _syntax("This is not a real date.", span, 'Write DATE["2024-11-28"].') from None


@cache
def _lark() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_Build())


@lru_cache(maxsize=2048)
def parse(text: str) -> n.Node:
    """Parse a formula. Raises FormulaError, and nothing else, whatever the text."""
    if len(text) > MAX_LENGTH:
        message = f"The formula is longer than {MAX_LENGTH:,} characters."
        raise FormulaError("too_large", message, (0, 1), "Give its parts names of their own.")
    check_brackets(text)
    try:
        node: Any = _lark().parse(text)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        remedy = "Put text in double quotes." if text[at] in "'\"“”" else "Remove it."
        raise _syntax(f"{text[at]!r} has no meaning here.", (at, at + 1), remedy) from None
    except UnexpectedToken as error:
        raise _unexpected(error.token, text) from None
    assert isinstance(node, n.Node)
    return node


def _unexpected(token: Token, text: str) -> FormulaError:
    if token.type == "$END":
        end = len(text.rstrip())
        return _syntax("The formula ends too soon.", (max(0, end - 1), end), "Complete it.")
    remedy = "Look just before it for a missing or surplus operator, comma or value."
    if token.lower() in ("and", "or", "for", "in", "where", "then", "else") and not token.isupper():
        remedy = f"Write it in capitals: {token.upper()}."
    return _syntax(f"'{token}' is not expected here.", _span(token), remedy)


def parse_definition(text: str) -> tuple[n.Name, n.Node]:
    """Parse `SYMBOL = formula`. Spans count from the start of `text`."""
    match = _DEFINED.match(text)
    if not match:
        check_brackets(text)
        message = "A definition starts with the symbol that it defines."
        raise _syntax(message, (0, min(len(text), 12)), "Write SYMBOL = formula.")
    return n.Name.of(match[1]).at(*match.span(1)), parse(" " * match.end() + text[match.end() :])
