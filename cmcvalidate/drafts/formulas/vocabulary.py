"""The glossary's symbols, by the ways in which drafts spell them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from cmcvalidate.documents.notation.names import Lexicon, spelling
from cmcvalidate.errors import near_misses
from cmcvalidate.rulebook.glossary import Glossary
from cmcvalidate.rulebook.scope import GlossaryScope


@lru_cache(maxsize=1024)
def words_of(text: str) -> tuple[str, ...]:
    """Without case, hyphens or punctuation."""
    return tuple(re.findall(r"\w+", re.sub(r"(?<=\w)-\s?", "", text.casefold())))


def slips_for(name: str, known: Iterable[str]) -> list[str]:
    """The names that another may be a slip for, the likeliest first."""
    known = sorted(known)
    recased = [each for each in known if each.casefold() == name.casefold()]
    short = [each for each in known if _one_slip(name, each)]
    return recased or list(dict.fromkeys((*short, *near_misses(name, known))))[:3]


def _one_slip(name: str, known: str) -> bool:
    """One letter is wrong, or two are swapped."""
    if len(name) != len(known):
        return False
    wrong = sum(one != other for one, other in zip(name, known, strict=True))
    return (wrong == 1 and len(name) > 2) or (wrong == 2 and sorted(name) == sorted(known))


class Vocabulary:
    def __init__(self, glossary: Glossary) -> None:
        self.glossary, self.scope = glossary, GlossaryScope(glossary)
        self._spelt: dict[str, list[str]] = defaultdict(list)
        self.termed: dict[tuple[str, ...], list[str]] = defaultdict(list)
        """The symbols that have each term."""
        terms: set[str] = set()
        for name, symbol in glossary.symbols.items():
            own = [x for x in (symbol.term, *symbol.aliases) if " " in x and x[0].isupper()]
            terms.update(own)
            for each in (name, *symbol.notation, *own):
                self._spelt[spelling(each)].append(name)
            for words in dict.fromkeys(map(words_of, (symbol.term, *own))):
                self.termed[words].append(name)
        computed = {
            each
            for each, names in self._spelt.items()
            if any(glossary.symbols[name].computed for name in names)
        }
        self.lexicon = Lexicon(set(self._spelt), computed, terms)

    def symbols(self, name: str) -> list[str]:
        """The symbols, of any table, that a name, a notation or a defined term may mean."""
        return self._spelt.get(spelling(name), [])

    def within(self, table: str, symbols: Iterable[str]) -> str | None:
        """The first of the symbols that a table's rows have."""
        return next((name for name in symbols if self.scope.lookup(table, name)), None)
