"""Provenance in JSON. The published schemas come from these shapes."""

from typing_extensions import TypedDict

from cmcvalidate.audit import result
from cmcvalidate.errors import Place, Severity


class Source(TypedDict):
    file: str
    sheet: str | None
    row: int | None
    line: int | None
    column: str | None


class Notice(TypedDict):
    code: str
    severity: Severity
    message: str
    source: Source | None


class InputFile(TypedDict):
    file: str
    sha256: str


class Table(TypedDict):
    table: str
    file: str
    sheet: str | None
    rows: int | None


class Provenance(TypedDict):
    auction: str
    date: str | None
    redacted: bool
    as_of: str
    tool_version: str
    rulebook_sha256: str
    modifications: list[str]
    newest_modification: str | None
    readings: dict[str, str]
    inputs: list[InputFile]
    tables: list[Table]
    notices: list[Notice]


def source_fields(place: Place) -> Source:
    return {
        "file": place.file,
        "sheet": place.sheet,
        "row": place.row,
        "line": place.line,
        "column": place.column,
    }


def provenance_fields(source: result.Provenance) -> Provenance:
    return {
        "auction": source.auction_name,
        "date": source.auction_date.isoformat() if source.auction_date else None,
        "redacted": source.redacted,
        "as_of": source.as_of.isoformat(),
        "tool_version": source.tool_version,
        "rulebook_sha256": source.rulebook_sha256,
        "modifications": list(source.modifications),
        "newest_modification": source.newest_modification[0]
        if source.newest_modification
        else None,
        "readings": dict(source.readings),
        "inputs": [{"file": file.name, "sha256": file.sha256} for file in source.files],
        "tables": [
            {
                "table": each.name,
                "file": each.place.file,
                "sheet": each.place.sheet,
                "rows": each.rows,
            }
            for each in source.tables
        ],
        "notices": [
            {
                "code": notice.code,
                "severity": notice.severity,
                "message": " ".join(filter(None, (notice.message, notice.remedy))),
                "source": source_fields(notice.place) if notice.place else None,
            }
            for notice in source.notices
        ],
    }
