"""The keys of the auction file that say how to read the other files."""

import re
from dataclasses import dataclass, field

from cmcvalidate.errors import Place, did_you_mean
from cmcvalidate.inputs.files.decoding import is_encoding
from cmcvalidate.inputs.log import Log, quoted
from cmcvalidate.inputs.values.numbers import COMMA, POINT
from cmcvalidate.inputs.words import key
from cmcvalidate.rulebook.glossary import Glossary

SETTINGS = ("format", "encoding", "date_order", "decimal_separator", "columns", "published_places")
MAX_PLACES = 12

_BY_KEY = {key(name): name for name in SETTINGS}
_SEPARATORS = {".": POINT, "point": POINT, "dot": POINT, ",": COMMA, "comma": COMMA}
_PLACES_OF = re.compile(r"published[ _]places[ _:,(]+(\w+)\)?", re.IGNORECASE)
_DAY_FIRST = {"dayfirst": True, "dmy": True, "monthfirst": False, "mdy": False}


@dataclass(frozen=True, slots=True)
class Entry:
    """A key and its value. A nested key is written with dots."""

    key: str
    value: str
    place: Place


def setting_name(text: str) -> str | None:
    return _BY_KEY.get(key(_dotted(text).split(".")[0]))


def _dotted(text: str) -> str:
    """A sheet may say `Published places (MW)` for `published_places.mw`."""
    spelt = _PLACES_OF.fullmatch(text)
    return f"published_places.{spelt[1]}" if spelt else text


@dataclass(slots=True)
class Settings:
    encoding: str | None = None
    day_first: bool | None = None
    separators: dict[str | None, str] = field(default_factory=dict)
    """By table; None stands for every table."""
    columns: dict[str, dict[str, str]] = field(default_factory=dict)
    """By table, the user's heading for each of our columns."""
    published_places: dict[str, int] = field(default_factory=dict)

    def separator(self, table: str) -> str | None:
        return self.separators.get(table) or self.separators.get(None)


def read_settings(entries: list[Entry], glossary: Glossary, log: Log) -> Settings:
    settings = Settings()
    seen = set()
    for entry in entries:
        if not entry.value:
            continue
        try:
            if key(entry.key) in seen:
                raise ValueError("It is given twice; keep one.")
            seen.add(key(entry.key))
            _apply(settings, entry, glossary)
        except ValueError as remedy:
            message = f"The setting {quoted(f'{entry.key}: {entry.value}')} cannot be used."
            log.error("bad_setting", message, entry.place, str(remedy))
    return settings


def _apply(settings: Settings, entry: Entry, glossary: Glossary) -> None:
    """Raises ValueError with the remedy."""
    name, value = setting_name(entry.key), entry.value
    path = _dotted(entry.key).split(".")[1:]
    if name == "columns":
        if len(path) < 2:
            raise ValueError("Name the table and our column, as in 'columns.offers.price: Bid'.")
        table = _one_of(path[0], list(glossary.tables))
        column = _one_of(".".join(path[1:]), list(glossary.columns(table)))
        settings.columns.setdefault(table, {})[column] = value
    elif name == "decimal_separator":
        if value.casefold() not in _SEPARATORS:
            raise ValueError("Write point or comma.")
        scope = _one_of(".".join(path), list(glossary.tables)) if path else None
        settings.separators[scope] = _SEPARATORS[value.casefold()]
    elif name == "published_places":
        if not path:
            raise ValueError("Write 'published_places.mw: 2' or 'published_places.price: 0'.")
        kind = _one_of(".".join(path), ["mw", "price"])
        if value not in map(str, range(MAX_PLACES + 1)):
            raise ValueError(f"Write a number of decimal places, from 0 to {MAX_PLACES}.")
        settings.published_places[kind] = int(value)
    elif path:
        raise ValueError(f"Give {name} one value for the whole auction.")
    elif name == "date_order":
        if key(value) not in _DAY_FIRST:
            raise ValueError("Write day_first or month_first.")
        settings.day_first = _DAY_FIRST[key(value)]
    elif name == "encoding":
        if not is_encoding(value):
            raise ValueError("Name a code page, such as cp1252, cp1250 or mac-roman.")
        settings.encoding = value
    elif value != "1":
        raise ValueError("This version reads format 1. Upgrade cmcvalidate, or write 'format: 1'.")


def _one_of(text: str, names: list[str]) -> str:
    for name in names:
        if key(name) == key(text):
            return name
    otherwise = f"The key must name one of {', '.join(names)}."
    raise ValueError(did_you_mean(text[:200], names, otherwise))
