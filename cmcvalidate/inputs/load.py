"""Reads an auction's folder."""

import csv
import hashlib
from pathlib import Path

from cmcvalidate.errors import Place
from cmcvalidate.inputs.log import Log
from cmcvalidate.inputs.model import Auction, InputFile, InputTable, Record
from cmcvalidate.inputs.offers import join_results, make_incremental
from cmcvalidate.rulebook.glossary import AUCTION, Glossary
from cmcvalidate.rulebook.literals import read_literal
from cmcvalidate.rulebook.yaml_source import read_documents


def load_auction(path: Path, glossary: Glossary) -> Auction:
    log, tables, files = Log(), {}, []
    for name in glossary.tables:
        file = path / (f"{name}.yaml" if name == AUCTION else f"{name}.csv")
        if not file.exists():
            continue
        files.append(InputFile(file.name, hashlib.sha256(file.read_bytes()).hexdigest()))
        known, text = glossary.columns(name), file.read_text(encoding="utf-8")
        origins = {}
        if name == AUCTION:
            document = read_documents(text, file.name)[0]
            headings, rows = list(document.data), [(Place(file.name), document.data)]
            origins = {k: Place(file.name, line=document.mark((k,)).line) for k in headings}
        else:
            reader = csv.DictReader(text.splitlines())
            headings = list(reader.fieldnames or ())
            rows = [(Place(file.name, row=n), row) for n, row in enumerate(reader, 2)]
        columns = tuple(column for column in known if column in headings)
        records = [
            Record(
                at,
                {c: read_literal(row[c], known[c].type) for c in columns if row[c]},
                dict(origins),
            )
            for at, row in rows
        ]
        tables[name] = InputTable(name, Place(file.name), columns, records)
    settings = tables[AUCTION].records[0]
    offers, results = tables.get("offers"), tables.get("results")
    if "units" not in tables and (source := offers or results):
        first = {row.cells["unit"]: row.place for row in reversed(source.records)}
        units = [Record(place, {"unit": unit}) for unit, place in reversed(first.items())]
        tables["units"] = InputTable("units", source.place, ("unit",), units, implied=True)
    if offers and settings.cells.get("offer_quantities") == "cumulative":
        make_incremental(offers, settings, log)
    if offers and results:
        join_results(offers, results, settings, log)
    log.raise_errors()
    return Auction(tables, tuple(files), log.notices())
