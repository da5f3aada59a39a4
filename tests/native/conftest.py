import pytest

from tests.native.support import fill


@pytest.fixture
def project(tmp_path):
    return fill(tmp_path / "mine")
