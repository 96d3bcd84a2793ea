"""The parts of a zipped workbook, found however their names are spelt."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse

from cmcvalidate.errors import Place
from cmcvalidate.inputs import limits


def local(name: str) -> str:
    """A tag or attribute without its namespace, in which Strict Open XML differs."""
    return name.rpartition("}")[2]


def elements(data: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Each element of one of these names, which is emptied once it has been used."""
    wanted: dict[str, str] = {}
    for _, element in iterparse(io.BytesIO(data)):
        if (name := wanted.get(element.tag)) is None:
            name = wanted[element.tag] = local(element.tag) if local(element.tag) in names else ""
        if name:
            yield name, element
            element.clear()


def is_on(value: str | None) -> bool:
    return value in ("1", "true", "on")


def _normal(name: str) -> str:
    return posixpath.normpath("/" + unquote(name).replace("\\", "/").lstrip("/")).casefold()


class Package:
    """Raises ValueError, or whatever zipfile does, if the archive is no workbook."""

    def __init__(self, data: bytes, place: Place) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self._archive.infolist()
        if sum(part.file_size for part in parts) > limits.MAX_UNZIPPED_BYTES:
            largest = max(parts, key=lambda part: part.file_size).filename[-60:]
            what = f"{limits.MAX_UNZIPPED_BYTES:,} bytes when unzipped (most in {largest!r})"
            raise limits.too_large(what, place)
        if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
            raise ValueError("no spreadsheet compresses in this way")
        self._parts = {_normal(part.filename): part for part in parts}

    def __contains__(self, name: str) -> bool:
        return _normal(name) in self._parts

    def read(self, name: str) -> bytes:
        data = self._archive.read(self._parts[_normal(name)])
        if b"<!ENTITY" in data.replace(b"\0", b""):
            raise ValueError("no spreadsheet declares XML entities")
        return data.lstrip()

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part that a part points to, by the link's id."""
        folder, file = posixpath.split(name)
        index = f"{folder}/_rels/{file}.rels"
        found = {}
        for _, link in elements(self.read(index), "Relationship") if index in self else ():
            target = link.get("Target", "").replace("\\", "/")
            beside = posixpath.join(folder, target)
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = (kind, beside if beside in self else target)
        return found

    def linked(self, name: str, kind: str, usual: str) -> str | None:
        """The part of one kind that a part points to, or else the one of the usual name."""
        targets = [target for each, target in self.links(name).values() if each == kind]
        return next((target for target in (*targets, usual) if target in self), None)
