"""The words that reports on several subjects share."""

from cmcvalidate.rulebook.schema import Status

STATUS_WORDS: dict[Status, str] = {
    "pass": "passed",
    "fail": "failed",
    "excused": "excused",
    "not_checked": "not checked",
    "not_applicable": "not applicable",
}
STATUS_STYLES: dict[Status, str] = {
    "pass": "green",
    "fail": "bold red",
    "excused": "bold yellow",
    "not_checked": "yellow",
    "not_applicable": "dim",
}
ASSUMED = (
    "An assumed rule rests on general knowledge of the market: its wording was not at hand. "
    "Confirm it against the Code before relying on a finding."
)
NOT_KNOWN = "n/a"
WITHHELD = "withheld"
REDACTED = (
    "This report is redacted: offer prices, unsuccessful offers and whatever would reveal them "
    "are withheld."
)
