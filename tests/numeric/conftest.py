import pytest


@pytest.fixture(scope="module", autouse=True)
def _own_cache(tmp_path_factory):
    """Tests compile afresh, and leave the user's cache alone."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOLAR_SYM_CACHE_DIR", str(tmp_path_factory.mktemp("kernels")))
        yield
