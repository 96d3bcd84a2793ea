"""JSON with one list item a line, so that two reports compare well line by line."""

import json
from collections.abc import Mapping

SCHEMA_VERSION = "1"


def dumped(document: Mapping[str, object]) -> str:
    encode = json.JSONEncoder().encode
    entries = []
    for key, value in document.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            text = "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        else:
            text = json.dumps(value, indent=2).replace("\n", "\n  ")
        entries.append(f"  {encode(key)}: {text}")
    return "{\n" + ",\n".join(entries) + "\n}\n"
