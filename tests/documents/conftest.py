from tests.drafts.conftest import check, cli  # noqa: F401
