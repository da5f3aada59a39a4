"""Time and memory for meshes of 100,000 faces. Each case runs in a process of its own, for its peak memory."""

import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from pyatmo import drag
from tools.common import print_table

FACES = 100_000
FLOW = (1.0, 0.4, 0.2)


def _sphere(faces: int) -> Any:
    bands = int(np.sqrt(faces / 4)) + 2
    return trimesh.creation.revolve([(np.sin(t), -np.cos(t)) for t in np.linspace(0, np.pi, bands)], sections=2 * bands)


def _overlapping_spheres() -> Any:
    return _sphere(FACES // 2) + _sphere(FACES // 2).apply_translation((1, 0, 0))


def _slivers() -> Any:
    turn = trimesh.transformations.euler_matrix(0.5, 0.7, 0.2)
    return trimesh.creation.cylinder(0.5, 3, sections=FACES // 4, transform=turn)


def _cloud() -> Any:
    cube = trimesh.creation.box((0.03, 0.03, 0.03))
    centres = np.random.default_rng(0).uniform(0, 1, (FACES // 12 + 1, 1, 3))
    faces = cube.faces + 8 * np.arange(len(centres))[:, None, None]
    return trimesh.Trimesh((cube.vertices + centres).reshape(-1, 3), faces.reshape(-1, 3), process=False)


BODIES: dict[str, Callable[[], Any]] = {
    "box": trimesh.creation.box,
    "sphere": lambda: _sphere(FACES),
    "two overlapping spheres": _overlapping_spheres,
    "tilted cylinder of slivers": _slivers,
    "cloud of overlapping cubes": _cloud,
}


def _cpu_seconds(path: Path, direction: Any) -> float:
    def once() -> float:
        start = time.process_time()
        drag.mesh(path, direction, 7.5, 0.3)
        return time.process_time() - start

    return min(once() for _ in range(2))


def _measure(path: Path) -> list[str]:
    one, six, tumbling = (_cpu_seconds(path, direction) for direction in (FLOW, [FLOW] * 6, None))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return [f"{one:.2f}", f"{(six - one) / 5:.3f}", f"{tumbling:.2f}", f"{peak_mb:.0f}"]


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make in BODIES.items():
            body, path = make(), Path(folder) / "body.stl"
            body.export(path)
            with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
                rows.append([name, f"{len(body.faces):,}", *pool.submit(_measure, path).result()])
    header = ["Body", "Faces", "One direction, s", "Each further one, s", "Tumbling, s", "Peak memory, MB"]
    print_table("Mesh drag from a binary STL, in CPU time. The aim is 2 s a direction and 1,000 MB.", header, rows)


if __name__ == "__main__":
    main()
