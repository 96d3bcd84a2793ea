from tests.drafts.conftest import check  # noqa: F401
