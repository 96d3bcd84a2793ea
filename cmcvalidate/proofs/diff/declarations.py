"""What changed in the glossary, wording aside."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from cmcvalidate.proofs.prover.wording import value_text
from cmcvalidate.rulebook.glossary import Glossary

_WORDING = {"term", "notation", "row", "subject", "places", "show", "reads", "counts"}
_UNORDERED = {"aliases", "choices", "tables"}


@dataclass(frozen=True)
class Redeclaration:
    section: str
    name: str
    fields: dict[str, tuple[str, str]]
    """The old and new text of each field that changed."""

    @property
    def text(self) -> str:
        changes = (f"{key} goes from {old} to {new}" for key, (old, new) in self.fields.items())
        return f"For {self.name}, {'; '.join(changes)}."


def redeclarations(old: Glossary, new: Glossary) -> list[Redeclaration]:
    """An entry that only one side has matters through the rules that use it, unless required."""
    found = []
    for section in ("units", "tables", "symbols"):
        before, after = getattr(old, section), getattr(new, section)
        for name in before | after:
            if name in before and name in after:
                fields = dict(_changed_fields(before[name], after[name]))
            else:
                required = getattr(before.get(name) or after[name], "required", False)
                sides = ("yes", "no") if name in before else ("no", "yes")
                fields = {"required": sides} if required else {}
            if fields:
                found.append(Redeclaration(section, name, fields))
    return found


def _changed_fields(old: BaseModel, new: BaseModel) -> Iterator[tuple[str, tuple[str, str]]]:
    for key, info in type(old).model_fields.items():
        before, after = getattr(old, key), getattr(new, key)
        if key == "links":
            for name in (name for name in before if name in after):
                changed = _changed_fields(before[name], after[name])
                yield from ((f"{name}.{field}", texts) for field, texts in changed)
        elif key not in _WORDING and (
            set(before) != set(after) if key in _UNORDERED else before != after
        ):
            yield info.alias or key, (_shown(before), _shown(after))


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {each}" for key, each in value.items()) + "}"
    return "none" if value is None else value_text(value)
