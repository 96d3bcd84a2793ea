"""What a check says about part of a formula."""

from typing import NamedTuple

from cmcvalidate.documents.model import Span
from cmcvalidate.errors import Severity
from cmcvalidate.language.faults import FormulaError


class Remark(NamedTuple):
    severity: Severity
    code: str
    message: str
    span: Span
    remedy: str | None = None
    undecided: bool = False
    """It keeps the draft from passing."""


def error_of(fault: FormulaError) -> Remark:
    return Remark("error", fault.code, fault.message, fault.span, fault.remedy)
