"""The list of the rulebook as JSON."""

from cmcvalidate.report.json_lines import SCHEMA_VERSION, dumped
from cmcvalidate.report.rules.facts import all_rule_facts
from cmcvalidate.rulebook.in_force import Code


def rules_json(code: Code) -> str:
    return dumped(
        {
            "schema_version": SCHEMA_VERSION,
            "as_of": code.day.isoformat(),
            "rulebook_sha256": code.rulebook.sha256,
            "rules": all_rule_facts(code),
            "not_encoded": code.rulebook.sources.not_encoded,
        }
    )
