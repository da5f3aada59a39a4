"""What the benchmarks, validations and generators share."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def data_folder() -> Path:
    """Measurements and index files that may not be committed. `make validate DATA=...` sets it."""
    return Path(os.environ.get("PYATMO_DATA") or ROOT.parent / "shared" / "data")


def data_file(name: str) -> Path:
    """A file of the data folder. Without it the tool says so and ends."""
    path = data_folder() / name
    if not path.exists():
        sys.exit(f"{path} is absent. Name the data folder with DATA=... for make, or with PYATMO_DATA.")
    return path


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A table in Markdown, ready for the manual."""
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n", *("| " + " | ".join(map(str, line)) + " |" for line in lines), sep="\n", flush=True)


def best_seconds(job: Callable[[], object], repeats: int = 5) -> float:
    """The quickest of several runs, as the one least disturbed."""

    def once() -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))
