import pytest


@pytest.fixture
def audit(cli):
    """The JSON audit of a folder."""
    return lambda folder, *options: cli("audit", folder, "--format", "json", *options).json
