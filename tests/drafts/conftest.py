from datetime import date

import pytest

from cmcvalidate.drafts.baseline import Baseline
from cmcvalidate.drafts.check import check_document
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.rulebook.in_force import code_on


@pytest.fixture(scope="session")
def check(rulebook):
    """Checks a draft, given as text or bytes, against the Code of 2024."""
    baseline = Baseline(code_on(rulebook, date(2024, 1, 1)))

    def run(content, name="draft.md", seconds=60):
        data = content.encode() if isinstance(content, str) else content
        return check_document(data, name, baseline, Budget(seconds)).report

    return run
