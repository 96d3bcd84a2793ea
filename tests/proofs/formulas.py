"""Random well-typed formulas and rows for the synthetic glossary."""

from datetime import date

from cmcvalidate.exact import Exact
from cmcvalidate.language.values import NONE

LEAVES = {
    "number": (["x", "y", "z", "share"], ["0", "1", "2", "0.5", "LIMIT", "rate", "mid", "boss.y"]),
    "boolean": (["flag"], ["TRUE", "FALSE", "boss.flag"]),
    "text": (["kind"], ['"a"', '"b"', "boss.kind"]),
    "date": (["day"], ['DATE["2024-01-02"]']),
}
ANY_KIND = [
    "IF {boolean} THEN {same} ELSE {same}",
    "IF {boolean} THEN {same} ELSE NONE",
    'IF {boolean} THEN {same} ELSE NEEDS["more"]',
    "DEFAULT[{same}, {same}]",
    "CASES[{boolean}: {same}; {boolean}: {same}]",
    "CASES[{boolean}: {same}; {boolean}: {same}; OTHERWISE: {same}]",
]
SHAPES = {
    "number": [
        *(f"{{number}} {sign} {{number}}" for sign in "+-*/"),
        *("-{number}", "ABS[{number}]", "MAX[{number}, {number}]", "MIN[{number}, {number}, 1]"),
    ],
    "boolean": [
        *(f"{{number}} {sign} {{number}}" for sign in ("<", "<=", ">", ">=", "=", "!=")),
        *("{boolean} AND {boolean}", "{boolean} OR {boolean}", "NOT {boolean}"),
        *("{boolean} = {boolean}", "{text} != {text}", "{date} < {date}", "{date} = {date}"),
        *("{number} IN [{number}, {number}]", "EXISTS[{number}]", "GIVEN[{number}]"),
        *('{boolean} OR NEEDS["more"]', '{boolean} AND NEEDS["more"]'),
        *("EXISTS[boss]", "GIVEN[parts]", "GIVEN[{boolean}]", "{number} = NONE"),
    ],
    "text": [],
    "date": ["MAX[{date}, {date}]"],
}
LOOPS = {
    "number": ["SUM", "COUNT", "MAX", "MIN", "LOOKUP"],
    "boolean": ["ALL", "ANY", "LOOKUP"],
    "text": ["LOOKUP"],
    "date": ["MIN"],
}


def formula(rng, kind, depth, variables=()):
    if depth == 0 or rng.random() < 0.1:
        own, others = LEAVES[kind]
        if rng.random() < 0.3:
            return rng.choice(others)
        return rng.choice(["", *(f"{name}." for name in variables * 3)]) + rng.choice(own)
    if len(variables) < 2 and rng.random() < 0.25:
        loop, name = rng.choice(LOOPS[kind]), "ij"[len(variables)]
        inner = (*variables, name)
        body = formula(rng, "boolean" if loop == "COUNT" else kind, depth - 1, inner)
        where = f" WHERE {formula(rng, 'boolean', depth - 1, inner)}" * (rng.random() < 0.6)
        return f"{loop}[{body} FOR {name} IN {rng.choice(['parts', 'pieces'])}{where}]"

    class Holes(dict):
        def __missing__(self, hole):
            return f"({formula(rng, kind if hole == 'same' else hole, depth - 1, variables)})"

    return rng.choice(SHAPES[kind] + ANY_KIND).format_map(Holes())


def _cells(rng, values):
    """Few values, so that ties and zeros are common; some are left out, and so unknown."""
    return {key: rng.choice(each) for key, each in values.items() if rng.random() < 0.93}


def _piece(rng):
    numbers = [Exact(each, 2) for each in (-2, 0, 0, 1, 2, 4)]
    values = {
        "x": numbers,
        "y": [*numbers, NONE],
        "z": numbers,
        "share": numbers[1:5],
        "flag": [True, False, True, False, NONE],
        "kind": ["a", "b", "c"],
        "day": [date(2024, 1, 1), date(2024, 1, 2), date(2024, 1, 3), NONE],
    }
    return _cells(rng, values)


def thing(rng):
    parts, pieces = ([_piece(rng) for _ in range(rng.randrange(4))] for _ in range(2))
    values = {
        "parts": [parts],
        "pieces": [pieces],
        "boss": [_piece(rng), _piece(rng), NONE],
        "rate": [Exact(0), Exact(3)],
        "PUBLISHED[mid]": [Exact(-5)],
    }
    return _piece(rng) | _cells(rng, values)
