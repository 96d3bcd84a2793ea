"""Finds and decodes rule files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from cmcvalidate.encoding import decode
from cmcvalidate.errors import Diagnostic, InputError, Place, RuleError, Severity
from cmcvalidate.resources import PACKAGED_RULES
from cmcvalidate.rulebook.yaml_source import MAX_CHARACTERS

GLOSSARY = "glossary.yaml"
SOURCES = "sources.yaml"
MAX_FILES = 5_000

_AS_UTF_8 = "Save it as UTF-8."
_ASSUMED = (
    "The file is not UTF-8, and was read as Windows-1252. That encoding has no ≤, ≥ or ≠, and an "
    "editor may have saved = or ? in their place."
)


@dataclass(frozen=True, slots=True)
class RuleFile:
    name: str
    """Its path inside the rule folder."""
    shown: str
    """Its path as messages give it."""
    text: str
    notice: Diagnostic | None = None
    """Says so if its encoding had to be assumed."""

    def fault(self, code: str, message: str, remedy: str) -> Diagnostic:
        return Diagnostic(code, message, Place(self.shown), remedy)


def _refusal(shown: str, code: str, message: str, remedy: str) -> RuleError:
    return RuleError(Diagnostic(code, message, Place(shown), remedy))


def is_rule_file(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith(".") for part in path.parts)
    return path.suffix.lower() in (".yaml", ".yml") and not hidden


def decoded(name: str, shown: str, data: bytes) -> RuleFile:
    try:
        found = decode(data, Place(shown), _AS_UTF_8)
    except InputError as error:
        raise RuleError(*error.diagnostics) from None
    notice = None
    if found.assumed:
        severity: Severity = "warning" if found.doubtful else "note"
        notice = Diagnostic("encoding_assumed", _ASSUMED, Place(shown), _AS_UTF_8, severity)
    return RuleFile(name, shown, found.text.replace("\r\n", "\n"), notice)


def encoding_notices(files: Iterable[RuleFile]) -> list[Diagnostic]:
    return [file.notice for file in files if file.notice]


def _read(path: Path, shown: str) -> bytes:
    try:
        if not path.is_file():
            raise _refusal(shown, "not_found", "There is no such file.", "Check the path.")
        if path.stat().st_size > MAX_CHARACTERS:
            message = f"The file is larger than {MAX_CHARACTERS:,} bytes."
            raise _refusal(shown, "too_large", message, "Split it.")
        return path.read_bytes()
    except OSError as error:
        message = f"The file cannot be read: {error.strerror}."
        raise _refusal(shown, "unreadable", message, "Check its permissions.") from None


def read_rule_file(path: Path) -> RuleFile:
    return decoded(path.name, path.as_posix(), _read(path, path.as_posix()))


def folder_files(folder: Path | None) -> list[RuleFile]:
    """The files of a rule folder, or of the packaged rulebook. Raises RuleError."""
    root, shown = (PACKAGED_RULES, "rules") if folder is None else (folder, folder.as_posix())
    if not root.is_dir():
        message = (
            "This is a file, not a rule folder." if root.exists() else "There is no such folder."
        )
        raise _refusal(shown, "not_found", message, "Name the folder that holds the rule files.")
    found = (path.relative_to(root).as_posix() for path in root.rglob("*") if not path.is_dir())
    names = [name for name in found if is_rule_file(name)]
    if len(names) > MAX_FILES:
        message = f"The folder holds more than {MAX_FILES:,} YAML files."
        raise _refusal(shown, "too_large", message, "Name the rule folder itself.")
    return named_files({name: _read(root / name, f"{shown}/{name}") for name in names}, shown)


def named_files(contents: Mapping[str, bytes], shown: str) -> list[RuleFile]:
    """A folder's files from their bytes. Without a glossary, it borrows the packaged one."""
    if not contents.keys() - {GLOSSARY, SOURCES}:
        remedy = "Name the folder that holds the rule files."
        raise _refusal(shown, "no_rules", "The folder holds no rule files (*.yaml).", remedy)
    files = [decoded(name, f"{shown}/{name}", data) for name, data in contents.items()]
    if GLOSSARY not in contents:
        for name in {GLOSSARY, SOURCES} - contents.keys():
            files.append(decoded(name, f"rules/{name}", (PACKAGED_RULES / name).read_bytes()))
    return sorted(files, key=lambda file: (file.name != GLOSSARY, file.name))
