import pytest

from pyatmo._weather.files import read_record


@pytest.fixture
def save(tmp_path):
    """Write texts to files whose names say nothing of their format, and return the paths."""

    def write(*texts):
        paths = [tmp_path / f"file{number}" for number in range(1, len(texts) + 1)]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return paths

    return write


@pytest.fixture
def read(save):
    return lambda *texts, **options: read_record(save(*texts), **options)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """Where the updated file belongs, in a cache folder of this test's own."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "pyatmo/SW-All.txt"
