import gc
from datetime import date

import pytest

from cmcvalidate.drafts.baseline import Baseline
from cmcvalidate.drafts.check import check_document
from cmcvalidate.proofs.budget import Budget
from cmcvalidate.rulebook import loader
from cmcvalidate.rulebook.in_force import code_on


@pytest.fixture(scope="module", autouse=True)
def rare_collections():
    """Garbage is collected as in the program, which passes over what is already loaded."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, 20, 20)
    gc.freeze()
    yield
    gc.unfreeze()
    gc.set_threshold(*usual)


@pytest.fixture
def cli(cli, rulebook, monkeypatch):
    """The command line, which here loads the packaged rulebook only once."""
    load = loader.load_rulebook
    monkeypatch.setattr(
        loader, "load_rulebook", lambda *given: load(*given) if any(given) else rulebook
    )
    return cli


@pytest.fixture(scope="session")
def check(rulebook):
    """Checks a draft, given as text or bytes, against the Code of 2024."""
    baseline = Baseline(code_on(rulebook, date(2024, 1, 1)))

    def run(content, name="draft.md", seconds=60):
        data = content.encode() if isinstance(content, str) else content
        return check_document(data, name, baseline, Budget(seconds)).report

    return run
