"""Bytes to text, with a notice of any encoding that was assumed."""

from cmcvalidate import encoding
from cmcvalidate.errors import Place
from cmcvalidate.inputs.log import Log, refusal

_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"\x1f\x8b")
_REMEDY = "Save it as CSV UTF-8, or name its encoding in auction.yaml, as in 'encoding: cp1250'."


def decode(data: bytes, place: Place, log: Log, code_page: str | None = None) -> str:
    if data.startswith(_NOT_TEXT):
        message = "This is a workbook, a PDF or an archive, although its name says that it is text."
        raise refusal("not_text", message, place, "Save it as CSV, or as an .xlsx workbook.")
    decoded = encoding.decode(data, place, _REMEDY, code_page)
    if decoded.doubtful:
        message = "The file was read as Windows-1252, but its encoding seems to be another."
        log.warn("encoding_assumed", message, place, _REMEDY)
    elif decoded.assumed:
        log.note("encoding_assumed", "The file is not UTF-8, and was read as Windows-1252.", place)
    return decoded.text
