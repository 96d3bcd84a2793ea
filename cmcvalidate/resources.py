"""Where the data that ships with the package lives."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds the data under _data; a checkout holds it beside the package.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

PACKAGED_RULES = _ROOT / "rules"
EXAMPLE_AUCTION = _ROOT / "fixtures" / "example"
