"""The list of the rulebook for a terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from cmcvalidate.report.rules.facts import all_rule_facts
from cmcvalidate.report.terminal import Paragraph, counted, plain
from cmcvalidate.report.wording import ASSUMED
from cmcvalidate.rulebook.in_force import Code


def rules_text(code: Code) -> RenderableType:
    every = all_rule_facts(code)
    width = min(20, max((len(facts["paragraph"]) for facts in every), default=0)) + 2
    parts: list[RenderableType] = [plain(f"{'Paragraph':<{width}}Basis    Rule", "dim")]
    for facts in every:
        notes = [] if facts["in_force"] else ["not in force"]
        if facts["only_warns"]:
            notes.append("only warns")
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
