import os
import shutil

import pytest


@pytest.fixture(scope="session")
def program():
    """Finds an outside program. A user without it skips the test; CI must have it."""

    def find(*names):
        for name in names:
            if path := shutil.which(name):
                return path
        if os.environ.get("CI") == "true":
            pytest.fail(f"{names[0]} is not installed")
        pytest.skip(f"{names[0]} is not installed")

    return find
