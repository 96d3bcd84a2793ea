"""Compares names whatever their case and spacing, and recognises the words that give a unit."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from cmcvalidate.errors import near_misses

_SAME = {
    "eur": "€ euro euros",
    "gbp": "£ sterling stg pounds",
    "usd": "$",
    "%": "percent percentage pct",
    "years": "year yr yrs annum pa",
    "hours": "hour hr hrs h",
    "mw": "megawatts",
}
_STANDARD = {word: standard for standard, words in _SAME.items() for word in words.split()}
_WORD = re.compile(r"[^\W_]+|[€£$%]")

CURRENCIES = frozenset({"eur", "gbp"})
MEASURES = CURRENCIES | {"mw", "%", "years", "hours"}
OTHER_SCALES = frozenset(
    "kw gw w kwh mwh gwh mva usd k m mn bn 000 000s thousand thousands million millions "  # noqa: SIM905
    "c cent cents pence month months day days minutes mins".split()
)
FILLERS = frozenset(
    "per in or a y n yes no true false de rated derated capacity fraction dd mm yyyy".split()  # noqa: SIM905
)
UNIT_WORDS = MEASURES | OTHER_SCALES | FILLERS


def folded(name: str) -> str:
    """What names have in common that differ only by case, or by the form of a letter or quote."""
    if name.isascii():
        return name.lower()
    return unicodedata.normalize("NFKC", name).casefold().replace("’", "'")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Lower-case words and signs, with one spelling for each unit. Footnote marks are dropped."""
    text = re.sub(r"[¹²³⁴-⁹]|\[\d\]|\([Nn]ote \d\)", "", text[:200])
    found = _WORD.findall(unicodedata.normalize("NFKC", text).casefold())
    return tuple(_STANDARD.get(word, word) for word in found)


def key(text: str) -> str:
    """What `Quantity (MW)`, `quantity_mw` and `QuantityMW` have in common."""
    return "".join(words(text))


def stems(text: str) -> list[tuple[str, tuple[str, ...]]]:
    """Each way to read a heading as a name followed by unit words, the longest name first."""
    parts = words(text)
    found = []
    for end in range(len(parts), 0, -1):
        found.append(("".join(parts[:end]), parts[end:]))
        if parts[end - 1] not in UNIT_WORDS:
            break
    return found


def resembles(text: str, names: Mapping[str, str]) -> str | None:
    """What `text` may be a slip for, where `names` maps each spelling to what it names."""
    by_key = {key(spelling): name for spelling, name in names.items()}
    for stem, _ in stems(text):
        if close := near_misses(stem, by_key):
            return by_key[close[0]]
    padded = _spaced(words(text))
    return next((name for s, name in names.items() if _spaced(words(s)) in padded), None)


def _spaced(parts: Iterable[str]) -> str:
    return f" {' '.join(parts)} "
