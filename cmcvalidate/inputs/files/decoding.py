"""Bytes to text."""

import codecs
import re

from cmcvalidate.errors import InputError, Place
from cmcvalidate.inputs.log import Log, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"\x1f\x8b")
_CODE_PAGES = re.compile(r"cp\d|iso8859|mac-|utf-(8|16|32)|gb|big5|euc|shift_jis|koi8|ascii")
_OTHER_SCRIPT = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}")
_REMEDY = "Save it as CSV UTF-8, or name its encoding in auction.yaml, as in 'encoding: cp1250'."


def is_encoding(name: str) -> bool:
    try:
        return bool(_CODE_PAGES.match(codecs.lookup(name).name))
    except (LookupError, ValueError):
        return False


def decode(data: bytes, place: Place, log: Log, code_page: str | None = None) -> str:
    """Read Unicode where the bytes are Unicode, and otherwise `code_page` or Windows-1252."""
    if data.startswith(_NOT_TEXT):
        message = "This is a workbook, a PDF or an archive, although its name says that it is text."
        raise refusal("not_text", message, place, "Save it as CSV, or as an .xlsx workbook.")
    if marked := _marked_encoding(data):
        return _decode_as(data, marked, place)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        if code_page:
            return _decode_as(data, code_page, place)
        if not data.decode("utf-8", "ignore").isascii():
            raise _undecodable(error, "UTF-8 like the rest of the file", place) from None
    text = _decode_as(data, "cp1252", place)
    if _OTHER_SCRIPT.search(data):
        message = "The file was read as Windows-1252, but its encoding seems to be another."
        log.warn("encoding_assumed", message, place, _REMEDY)
    else:
        log.note("encoding_assumed", "The file is not UTF-8, and was read as Windows-1252.", place)
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str, place: Place) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(error, encoding.removesuffix("-sig"), place) from None


def _undecodable(error: UnicodeDecodeError, encoding: str, place: Place) -> InputError:
    line = len((error.object[: error.start] + b".").splitlines())
    message = f"The byte 0x{error.object[error.start]:02X} is not in the encoding {encoding}."
    return refusal("bad_encoding", message, Place(place.file, line=line), _REMEDY)
