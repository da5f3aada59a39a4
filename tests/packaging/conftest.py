"""Two builds serve every test: one from the sdist and one from git. Both take the files that are committed."""

import sys

import pytest

from tests.conftest import run_checked
from tests.packaging.environment import Environment
from tools.common import ROOT


@pytest.fixture(scope="session")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run_checked(sys.executable, "-m", "build", "--sdist", "--outdir", folder, ROOT)
    (archive,) = folder.glob("*.tar.gz")
    return archive


@pytest.fixture(scope="session")
def pip_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("pip-cache")


@pytest.fixture(scope="session")
def from_sdist(tmp_path_factory, sdist, pip_cache):
    return Environment(tmp_path_factory.mktemp("from-sdist"), "--cache-dir", pip_cache, sdist)


@pytest.fixture(scope="session")
def wheel(tmp_path_factory, pip_cache, from_sdist):
    """The wheel that pip has built from the sdist and kept in its cache, repaired."""
    folder = tmp_path_factory.mktemp("wheel")
    (built,) = pip_cache.rglob("*.whl")
    run_checked("auditwheel", "repair", "--wheel-dir", folder, built)
    (repaired,) = folder.glob("*.whl")
    return repaired


@pytest.fixture(scope="session")
def from_wheel(tmp_path_factory, wheel):
    return Environment(tmp_path_factory.mktemp("from-wheel"), wheel)


@pytest.fixture(scope="session")
def from_git(tmp_path_factory):
    return Environment(tmp_path_factory.mktemp("from-git"), f"git+{ROOT.as_uri()}")
