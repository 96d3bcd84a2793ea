"""A synthetic auction small enough to clear by hand, and overlays on it.

150 MW are wanted at up to €100. Ash clears 100 MW and Birch 50 MW, whose €20 is the price, so
€3,000 is paid and welfare is 15,000 − 1,000 − 1,000. North already holds the 30 MW it needs.
"""

import json

import jsonschema

from tests.conftest import ROOT

FILES = {
    "auction.yaml": "name: Synthetic\ndate: 2025-01-01\noffer_price_clearance_ratio: 0\n"
    "auction_clearing_price: 20\n",
    "demand_curve.csv": "quantity_mw,price\n0,100\n150,100\n150,0\n",
    "constraints.csv": "name,level,parent,minimum_mw,maximum_mw,non_participating_mw,awarded_mw\n"
    "North,1,,30,,0,30\n",
    "units.csv": "unit,area\nAsh,\nBirch,\nCedar,North\n",
    "offers.csv": "unit,pair,price,quantity_mw,flexible,duration_years,exempt\n"
    "Ash,1,10,100,yes,1,no\nBirch,1,20,100,yes,1,no\nCedar,1,50,40,yes,1,no\n",
    "results.csv": "unit,pair,cleared_mw\nAsh,1,100\nBirch,1,50\n",
}


def auction(folder, *edits, **files):
    """Each edit is a pair of old and new text. A file is given by its stem; None leaves it out."""
    folder.mkdir()
    texts = FILES | {
        f"{stem}.{'yaml' if stem == 'auction' else 'csv'}": x for stem, x in files.items()
    }
    texts = {name: text for name, text in texts.items() if text is not None}
    for old, new in edits:
        assert any(old in text for text in texts.values()), old
        texts = {name: text.replace(old, new) for name, text in texts.items()}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def net_required(*versions):
    """An overlay on F.8.2.1(b)(i). Each version is its dates, and what NRQ becomes."""
    bodies = (
        f"  - {{{dates}, basis: assumed, summary: A synthetic draft., formula: 'NRQ = {value}'}}\n"
        for dates, value in versions
    )
    return "paragraph: F.8.2.1(b)(i)\nversions:\n" + "".join(bodies).replace("{, ", "{")


def moved(movements):
    return {
        tuple(each[key] for key in ("kind", "subject", "what", "old", "new")) for each in movements
    }


def fits(schema, document):
    jsonschema.validate(document, json.loads((ROOT / f"docs/schemas/{schema}.json").read_bytes()))
    return document


def words(text):
    return " ".join(text.split())
