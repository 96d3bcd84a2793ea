"""Prints the lowest version of each dependency that pyproject.toml allows, as pip requirements."""

import re
import sys
import tomllib
from pathlib import Path

project = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "pyproject.toml"
for dependency in tomllib.loads(project.read_text("utf-8"))["project"]["dependencies"]:
    requirement, semicolon, marker = dependency.partition(";")
    bound = re.fullmatch(r"([\w.\[\]-]+).*>=\s*([\w.]+).*", requirement)
    if not bound:
        sys.exit(f"{dependency} has no lower bound (>=), so its lowest version cannot be tried.")
    print(f"{bound[1]}=={bound[2]}{semicolon}{marker}")
