import pytest

from pyatmo._tabular import text


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, with its line ends as given."""

    def write(content, encoding="utf-8", name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def small_blocks(monkeypatch):
    """Files are read in pieces of a few rows."""
    monkeypatch.setattr(text, "BLOCK_BYTES", 101)
    monkeypatch.setattr("pyatmo._tabular.table.MAX_LINES_ABOVE_HEADER", 3)
