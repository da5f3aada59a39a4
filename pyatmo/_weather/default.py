"""Which file, if any, takes the place of the bundled record. Like that record, it imports little."""

import os

import numpy as np

from pyatmo._flags import warn
from pyatmo._weather.bundled import bundled_last_observed

BUNDLED = "bundled"  # in place of a file's name, the bundled record


def default_file() -> str | None:
    """The file that PYATMO_WEATHER names, else the updated one unless the bundled record is newer, else None."""
    if named := os.environ.get("PYATMO_WEATHER"):
        return None if named == BUNDLED else named
    observed_to = cached_last_observed()
    return cached_file() if observed_to is not None and observed_to >= bundled_last_observed() else None


def cached_file() -> str:
    """Where `pyatmo weather update` keeps its file."""
    folder = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(folder):  # noqa: PTH117 (XDG has a relative path ignored)
        folder = os.path.expanduser("~/.cache")  # noqa: PTH111
    return f"{folder}/pyatmo/SW-All.txt"


def cached_last_observed() -> np.datetime64 | None:
    """The last observed day of the updated file, from its header and first row. None if there is no usable file."""
    try:
        with open(cached_file(), "rb") as file:  # noqa: PTH123
            words = file.read(8192).partition(b"NUM_OBSERVED_POINTS")[2].split(maxsplit=6)
        count, _, _, year, month, day, _ = words
        return np.datetime64(f"{int(year)}-{int(month):02}-{int(day):02}") + np.timedelta64(int(count) - 1, "D")
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError, OverflowError):
        warn(f"{cached_file()} cannot be read, and is passed over. Delete it, or run `pyatmo weather update`")
        return None
