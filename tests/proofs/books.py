"""Small synthetic rulebooks, and edits of rule files."""

from datetime import date
from textwrap import indent

from cmcvalidate.rulebook.files import named_files
from cmcvalidate.rulebook.in_force import code_on
from cmcvalidate.rulebook.loader import read_rulebook

GLOSSARY = """
units: {n: {tolerance: TOL}}
tables:
  auction: {row: auction}
  things:
    row: thing
    links:
      parts: {to: pieces, many: true, match: {tag: tag}}
      twins: {to: things, many: true, match: {serial: serial}}
      boss: {to: pieces, match: {tag: label}}
  pieces: {row: piece}
symbols:
  TOL: {term: tolerance, unit: n, value: 0.005}
  LIMIT: {term: limit, unit: n, value: 7}
  rate: {term: rate, unit: n, column: rate}
  x: {term: x, in: [things, pieces], unit: n, column: x}
  y: {term: y, in: [things, pieces], unit: n, column: y, empty: none}
  z: {term: z, in: [things, pieces], unit: n, column: z, optional: true, default: 2}
  share: {term: share, in: [things, pieces], unit: n, column: share, min: 0, max: 1}
  size: {term: size, in: things, unit: n, column: size, above: 0}
  whole: {term: whole, in: things, unit: n, column: whole, step: 1}
  flag: {term: flag, in: [things, pieces], type: boolean, column: flag, empty: none}
  kind: {term: kind, in: [things, pieces], type: text, column: kind, choices: [a, b, c]}
  tag: {term: tag, in: [things, pieces], type: text, column: tag}
  serial: {term: serial, in: things, type: text, column: serial}
  label: {term: label, in: things, type: text, column: label, empty: none}
  day: {term: day, in: [things, pieces], type: date, column: day, empty: none}
  out: {term: result, in: things, unit: n, published: out, min: 0}
  mid: {term: middle, in: things, unit: n, published: mid, else_published: true}
"""


def rule(paragraph="A.1", where=None, **version):
    """One rule's YAML, with `version` as the keys of its only version."""
    body = "".join(f"{key}: {text}\n" for key, text in version.items())
    heading = f"paragraph: {paragraph}\ntitle: A rule\nfor_each: things\n"
    heading += f"where: {where}\n" if where else ""
    return f"{heading}versions:\n  - basis: assumed\n    summary: A rule.\n{indent(body, '    ')}"


def _texts(rules):
    return {"glossary.yaml": GLOSSARY, "rules.yaml": "---\n".join(rules)}


def code_of(*rules):
    contents = {name: text.encode() for name, text in _texts(rules).items()}
    rulebook, faults = read_rulebook(named_files(contents, "rules"))
    assert faults == []
    return code_on(rulebook, date(2025, 1, 1))


def folder_of(path, *rules):
    path.mkdir()
    for name, text in _texts(rules).items():
        (path / name).write_text(text, encoding="utf-8")
    return path


def edit(path, old, new, count=-1):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, count), encoding="utf-8")


def line_of(path, text):
    lines = path.read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if text in line)


def found(run, code):
    return [each for each in run.json["findings"] if each["code"] == code]
