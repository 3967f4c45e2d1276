import pytest

from serving import NO_EXTRA, serving


@pytest.fixture(scope="session")
def server():
    """A server without the [book] extra. The chapters are tested in tests/browser."""
    with serving(NO_EXTRA) as started:
        yield started
