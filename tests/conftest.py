import gc
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="module", autouse=True)
def rare_collections():
    """Garbage is collected seldom, as in the program, and what is already loaded is passed over."""
    gc.set_threshold(500_000, 20, 20)
    gc.collect()
    gc.freeze()


@pytest.fixture
def cli(capfd, monkeypatch):
    """Runs the command line in this process, 80 columns wide."""
    from cmcvalidate.cli.main import run

    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("CMCVALIDATE_DEBUG", "1")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Run(int(code), *capfd.readouterr())

    return call


@pytest.fixture(scope="session")
def rulebook():
    from cmcvalidate.rulebook.loader import load_rulebook

    return load_rulebook()


@pytest.fixture
def rules_copy(tmp_path):
    """A copy of the shipped rule folder that a test may edit."""
    return Path(shutil.copytree(ROOT / "rules", tmp_path / "rules"))


@pytest.fixture
def case_copy(tmp_path):
    """Copies a folder of fixtures/cases so that a test may edit it."""

    def copy(name):
        ignore = shutil.ignore_patterns("expected.json")
        return Path(shutil.copytree(ROOT / "fixtures/cases" / name, tmp_path / name, ignore=ignore))

    return copy
