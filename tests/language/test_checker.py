import pytest

from cmcvalidate.language.checker import check
from cmcvalidate.language.parser import parse
from cmcvalidate.language.types import ANY, BOOLEAN
from cmcvalidate.rulebook.scope import GlossaryScope


def faults(rulebook, table, text, wanted=ANY):
    found = check(parse(text), GlossaryScope(rulebook.glossary), table, wanted).faults
    return [(each.code, text[slice(*each.span)], each.remedy) for each in found]


@pytest.mark.parametrize(
    ("table", "text", "code", "underlined"),
    [
        ("offers", "quantity + price", "unit_mismatch", "price"),
        ("offers", "MAX[0, quantity, price]", "unit_mismatch", "price"),
        ("offers", "quantity < 90%", "unit_mismatch", "90%"),
        ("offers", "quantity × quantity < cleared", "unit_mismatch", "cleared"),
        ("offers", "IF flexible THEN quantity ELSE price", "unit_mismatch", "price"),
        ("qualification", "ICT + INCTOL", "unit_mismatch", "INCTOL"),
        ("qualification", "DRFT × ICTT", "unknown_symbol", "ICTT"),
        ("qualification", "quantity", "unknown_symbol", "quantity"),
        ("offers", "owner.areaa", "unknown_symbol", "areaa"),
        ("offers", "PUBLISHED[quantity]", "unknown_symbol", "PUBLISHED[quantity]"),
        ("delivery", '"operatin" = status', "unknown_symbol", '"operatin"'),
        ("offers", "flexible + 1", "type_mismatch", "flexible"),
        ("offers", "flexible AND quantity", "type_mismatch", "quantity"),
        ("offers", 'unit < "a"', "type_mismatch", 'unit < "a"'),
        ("offers", "siblings.price", "type_mismatch", "price"),
        ("offers", "SUM[1 FOR q IN owner]", "type_mismatch", "owner"),
        ("offers", "SUM[1 FOR price IN siblings]", "syntax_error", "SUM[1 FOR price IN siblings]"),
    ],
)
def test_a_fault_is_underlined_once(rulebook, table, text, code, underlined):
    assert [found[:2] for found in faults(rulebook, table, text)] == [(code, underlined)]


@pytest.mark.parametrize(
    "text",
    [
        "price × quantity ≤ welfare + 1",
        "cleared / quantity ≥ 90%",
        "2 × cleared < MAX[0, quantity − 5]",
        "SUM[q.quantity × q.price FOR q IN siblings] / quantity > ACP",
    ],
)
def test_sound_formulas(rulebook, text):
    assert faults(rulebook, "offers", text, BOOLEAN) == []


def test_near_miss_names_are_offered(rulebook):
    assert "INCTOL" in faults(rulebook, "qualification", "INCTOLL")[0][2]
    assert "q.duration" in faults(rulebook, "units", "SUM[duration FOR q IN pairs]")[0][2]
