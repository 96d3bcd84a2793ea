"""Opens the XML parts of a .docx file, within limits and with no entities."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from cmcvalidate.documents import limits
from cmcvalidate.errors import InputError

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, ParseError),
    *(OSError, EOFError, ValueError, LookupError, RuntimeError, OverflowError),
)
_PARTS = ("styles", "numbering", "footnotes", "endnotes")


class _Builder(TreeBuilder):
    """Drops namespaces, so that both dialects of the format read alike; maths gets `m:`."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file, self.depth, self.count = file, 0, 0

    def doctype(self, *_: object) -> None:
        message = "The document declares XML entities, which Word never writes."
        raise limits.unreadable(message, "Open it in Word and save it again.", self.file)

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self.depth += 1
        self.count += 1
        if self.depth > limits.MAX_NESTING:
            raise limits.too_large(f"{limits.MAX_NESTING} levels of nesting", self.file)
        if self.count > limits.MAX_XML_ELEMENTS:
            raise limits.too_large(f"{limits.MAX_XML_ELEMENTS:,} XML elements", self.file)
        return super().start(_name(tag), {_local(key): text for key, text in attrs.items()})

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(_name(tag))


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _name(tag: str) -> str:
    return f"m:{_local(tag)}" if "/math}" in tag else _local(tag)


def _damaged(file: str) -> InputError:
    message = "This is not a Word document, or it is damaged."
    return limits.unreadable(message, "Open it in Word and save it as .docx.", file)


def word_parts(data: bytes, file: str) -> dict[str, Element]:
    """`document`, and each supporting part; one that is absent is empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNZIPPED_BYTES:
                raise limits.too_large(f"{limits.MAX_UNZIPPED_BYTES:,} bytes when unzipped", file)
            names = archive.namelist()
            main = next((name for name in names if name.startswith("word/document")), "")
            parts = {"document": _parsed(archive, main, file)}
            for part in _PARTS:
                name = f"word/{part}.xml"
                parts[part] = _parsed(archive, name, file) if name in names else Element(part)
            return parts
    except _DAMAGE:
        raise _damaged(file) from None


def _parsed(archive: zipfile.ZipFile, name: str, file: str) -> Element:
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _damaged(file)
    parser = XMLParser(target=_Builder(file))
    with archive.open(name) as stream:
        while chunk := stream.read(1 << 20):
            parser.feed(chunk)
    root: Element = parser.close()
    return root


def child(element: Element | None, *path: str) -> Element | None:
    for tag in path:
        element = next(
            (each for each in (() if element is None else element) if each.tag == tag), None
        )
    return element


def value(element: Element | None, *path: str) -> str | None:
    """The `val` of a descendant: empty if it has none, and None if there is no such element."""
    found = child(element, *path)
    return None if found is None else found.get("val", "")


def is_on(setting: str | None) -> bool:
    return setting not in (None, "0", "false", "off", "none")
