"""What every test needs, whichever tests ran before it in its process."""

import sys

import pytest

MAIN_MODULE = sys.modules["__main__"]


@pytest.fixture(autouse=True)
def own_main_module():
    """A page's test leaves the page's script as `__main__`, which each spawned process would then run."""
    sys.modules["__main__"] = MAIN_MODULE
