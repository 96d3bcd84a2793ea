"""The list of the rulebook as the page in the docs."""

from collections.abc import Iterator

from cmcvalidate.report.escape import markdown_text
from cmcvalidate.report.rules.facts import all_rule_facts
from cmcvalidate.report.wording import ASSUMED
from cmcvalidate.rulebook.in_force import Code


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
    yield "Later modifications exist and are [not encoded](#not-encoded).\n"
    yield from (_row("Modification", "Date", "What it does"), _row("---", "---", "---"))
    for name, entry in sources.modifications.items():
        yield _row(text(name), str(entry.date), text(entry.summary))
    yield "\n## Rules\n"
    yield from (_row("Paragraph", "Basis", "Rule", "Versions", "Inputs"), _row(*["---"] * 5))
    every = all_rule_facts(code)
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
    if sources.unseen:
        yield "\nThe wording of these was not at hand. Findings that they may change are flagged.\n"
        yield from (_row("Name", "What is known", "May change"), _row(*["---"] * 3))
        for name, each in sources.unseen.items():
            yield _row(text(name), text(each.summary), text(", ".join(each.may_change)))
