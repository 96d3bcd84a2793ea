"""The glossary that ships with the package."""

from functools import cache

from cmcvalidate.resources import PACKAGED_RULES
from cmcvalidate.rulebook.glossary import Glossary
from cmcvalidate.rulebook.validation import validated
from cmcvalidate.rulebook.yaml_source import read_documents


@cache
def packaged_glossary() -> Glossary:
    text = (PACKAGED_RULES / "glossary.yaml").read_text(encoding="utf-8")
    return validated(Glossary, read_documents(text, "glossary.yaml")[0])
