from tests.drafts.conftest import check, cli, rare_collections  # noqa: F401
