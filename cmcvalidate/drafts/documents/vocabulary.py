"""What the names in a draft's formulas stand for."""

import re
from collections import defaultdict
from string import ascii_lowercase

from cmcvalidate.drafts.documents.labels import LABEL
from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.errors import near_misses
from cmcvalidate.rulebook.glossary import Glossary
from cmcvalidate.rulebook.scope import GlossaryScope

FUNCTIONS = {"max": "MAX", "maximum": "MAX", "min": "MIN", "minimum": "MIN", "abs": "ABS"}

_NAME = r"[A-Za-zα-ωΑ-Ω][A-Za-z0-9]{0,30}(?:_[A-Za-z0-9]{2,20}){0,4}"
_SUBSCRIPT = r"(?: ?_(?:\{[^{}\n]{0,30}\}|\w))?"
_DEFINED = re.compile(
    rf"(?:^|\b[Ww]here\b|\band\b|[,;:.\t]|{LABEL})[ \-–•*“\"]{{0,12}}"
    r"(?:the (?:term|value|factor) )?"
    rf"({_NAME}){_SUBSCRIPT}[”\"]? *(?:\t|[:=]|[-–—] (?=the |an? |[A-Z][a-z])"
    r"|\s(?:is|are|means|denotes|represents|refers to|shall be|equals|has the meaning)\b)"
    rf"|[a-z] \([“\"]?([A-Z]{_NAME}){_SUBSCRIPT}[”\"]?\)",
    re.MULTILINE,
)


def defined_names(text: str) -> set[str]:
    """The names that a draft explains, as in "where X is …" or "the Some Factor (SF)"."""
    return {match[1] or match[2] for match in _DEFINED.finditer(text)}


def _one_slip(name: str, known: str) -> bool:
    """One letter is wrong, or two are swapped."""
    if len(name) != len(known) or len(name) < 3:
        return False
    wrong = sum(one != other for one, other in zip(name, known, strict=True))
    return wrong == 1 or (wrong == 2 and sorted(name) == sorted(known))


class Vocabulary:
    def __init__(self, glossary: Glossary) -> None:
        self.glossary, self.scope = glossary, GlossaryScope(glossary)
        self.terms: set[str] = set()
        self._spelt: dict[str, list[str]] = defaultdict(list)
        for name, symbol in glossary.symbols.items():
            terms = [
                each for each in (symbol.term, *symbol.aliases) if " " in each and each[0].isupper()
            ]
            self.terms.update(terms)
            for spelling in (name, *symbol.notation, *(term.casefold() for term in terms)):
                self._spelt[spelling].append(name)

    def symbols(self, spelling: str) -> list[str]:
        """The symbols, of any table, that a name, a notation or a defined term may mean."""
        return self._spelt.get(spelling.casefold() if " " in spelling else spelling, [])

    def symbol(self, spelling: str, table: str) -> str | None:
        return next(
            (name for name in self.symbols(spelling) if self.scope.lookup(table, name)), None
        )

    def split(self, token: Token, own: frozenset[str] = frozenset()) -> tuple[str, str]:
        """A word's name and subscript. `DRFT_i` and `DRFTi` have one; `awarded_mw` has not."""
        text = token.text
        if token.index or token.kind == "term" or self.symbols(text) or text in own:
            return text, token.index
        name, _, index = text.rpartition("_")
        if name and (len(index) == 1 or self.symbols(name) or name in own):
            return name, index
        name = text.rstrip(ascii_lowercase)
        index = text[len(name) :]
        if len(index) <= 2 and (self.symbols(name) or name in own or name[1:].isupper()):
            return name, index
        return text, ""

    def is_symbol(self, token: Token) -> bool:
        """Whether a word looks like a symbol rather than prose."""
        text = token.text
        if token.kind != "word":
            return False
        capitals = sum(letter.isupper() for letter in text)
        return bool(
            token.index or "_" in text or capitals > 1 or (text.isupper() and text not in "AI")
        )

    def meant(self, token: Token, table: str) -> list[str]:
        """The symbols that an unknown name may be a slip for, the likeliest first."""
        name, known = self.split(token)[0], sorted(self.scope.names(table))
        recased = [each for each in known if each.casefold() == token.text.casefold()]
        short = [each for each in known if _one_slip(name, each)]
        return recased or list(dict.fromkeys((*short, *near_misses(name, known))))[:3]

    def is_known(self, token: Token) -> bool:
        named = token.kind == "term" or self.is_symbol(token)
        return named and bool(self.symbols(self.split(token)[0]))
