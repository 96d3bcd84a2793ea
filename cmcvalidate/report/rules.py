"""The list of the rulebook: for a terminal, as JSON, and as the page in the docs."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from cmcvalidate.report.digest import ASSUMED
from cmcvalidate.report.escape import markdown_text
from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.report.rule_facts import RuleFacts, rule_facts
from cmcvalidate.report.terminal import Paragraph, counted, plain
from cmcvalidate.rulebook.in_force import Code


def _facts(code: Code) -> list[RuleFacts]:
    return [rule_facts(code, rule) for rule in code.rulebook.rules.values()]


def rules_text(code: Code) -> RenderableType:
    every = _facts(code)
    width = min(20, max((len(facts["paragraph"]) for facts in every), default=0)) + 2
    parts: list[RenderableType] = [plain(f"{'Paragraph':<{width}}Basis    Rule", "dim")]
    for facts in every:
        notes = [] if facts["in_force"] else ["not in force"]
        if facts["readings"]:
            notes.append(f"readings: {', '.join(each['name'] for each in facts['readings'])}")
        parts.append(
            Paragraph(
                plain(f"{facts['paragraph']:<{width - 1}} ", "bold"),
                plain(f"{facts['basis']:<9}", "yellow" if facts["basis"] == "assumed" else ""),
                facts["title"],
                plain(f" ({'; '.join(notes)})" if notes else "", "dim"),
                hang=width + 9,
            )
        )
    assumed = sum(facts["basis"] == "assumed" for facts in every)
    total = f"{counted(len(every), 'rule')}, {assumed} assumed; "
    total += f"{len(code.provisions)} in force on {code.day}."
    return Group(
        *parts,
        Text(),
        Paragraph(
            total, f" {ASSUMED}" * bool(assumed), " For one rule: cmcvalidate explain PARAGRAPH"
        ),
    )


def rules_json(code: Code) -> str:
    return dumped(
        {
            "schema_version": SCHEMA_VERSION,
            "as_of": code.day.isoformat(),
            "rulebook_sha256": code.rulebook.sha256,
            "rules": _facts(code),
            "not_encoded": code.rulebook.sources.not_encoded,
        }
    )


def rules_markdown(code: Code) -> str:
    return "\n".join(_page(code)) + "\n"


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _page(code: Code) -> Iterator[str]:
    sources, text = code.rulebook.sources, markdown_text
    yield "# The rulebook\n"
    yield "Generated from the rule files by `cmcvalidate rules --format markdown`.\n"
    yield f"A rule's basis is **text** if its wording was at hand, or else **assumed**. {ASSUMED}\n"
    yield "## Modifications\n"
    yield "Dates are those of the documents; the day on which each took effect is not known."
    yield "Later modifications exist and are not encoded.\n"
    yield from (_row("Modification", "Date", "What it does"), _row("---", "---", "---"))
    for name, entry in sources.modifications.items():
        yield _row(text(name), str(entry.date), text(entry.summary))
    yield "\n## Rules\n"
    yield from (_row("Paragraph", "Basis", "Rule", "Versions", "Inputs"), _row(*["---"] * 5))
    every = _facts(code)
    for facts in every:
        inputs = (
            f"**{text(table)}** {text(', '.join(columns))}".strip()
            for table, columns in facts["inputs"].items()
        )
        yield _row(
            text(facts["paragraph"]),
            facts["basis"],
            f"**{text(facts['title'])}.** {text(facts['summary'])}",
            "; ".join(version["period"] for version in facts["versions"]),
            "; ".join(inputs),
        )
    yield "\n## Readings\n"
    yield "Choose one with `--reading PARAGRAPH=NAME`.\n"
    yield from (_row("Paragraph", "Name", "Meaning"), _row(*["---"] * 3))
    for facts in every:
        for reading in facts["readings"]:
            name = f"`{reading['name']}`" + " (default)" * reading["default"]
            yield _row(text(facts["paragraph"]), name, text(reading["summary"]))
    yield "\n## Not encoded\n"
    yield from (_row("Paragraph", "Why"), _row("---", "---"))
    yield from (_row(text(key), text(why)) for key, why in sources.not_encoded.items())
