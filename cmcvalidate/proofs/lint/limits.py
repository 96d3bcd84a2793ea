"""Checks on cleared MW that the clearing has not been told to keep."""

from collections.abc import Iterator

from cmcvalidate.errors import Diagnostic
from cmcvalidate.rulebook.in_force import code_on
from cmcvalidate.rulebook.model import Rulebook


def unmarked_limits(rulebook: Rulebook) -> Iterator[Diagnostic]:
    codes = {
        day: code_on(rulebook, day) for day in {x.sample_day for x, _ in rulebook.provisions()}
    }
    for version, provision in rulebook.provisions():
        graph = codes[version.sample_day].dependencies
        if not provision.says_whether_it_limits and graph.tests_allocation(provision):
            yield (provision.origin / "check").fault(
                "unmarked_limit",
                "This check is on cleared MW, but the rule does not limit the allocation, so the "
                "reference clearing may break it.",
                "Add 'limits_allocation: true' to the rule, or 'false' if that is meant.",
                severity="warning",
            )
