"""The speed, start-up time and memory of `density`, beside pymsis in the same run."""

import os
import subprocess
import sys
import tempfile
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pymsis

import pyatmo
from tools.common import ROOT, best_seconds_of, circular_track, print_table, require

POINTS, MSIS_POINTS, CALLS = 1_000_000, 20_000, 1000
START_UP = """
import time, numpy
start = time.perf_counter()
import pyatmo
pyatmo.density("2024-05-11", 30, 40, 400)
print(time.perf_counter() - start)
"""


def msis(time: Any, lat: Any, lon: Any, alt: Any) -> Callable[[], object]:
    """NRLMSISE-00 with explicit indices, so that it reads no file."""
    flux, ap = np.full(np.shape(time), 150.0), np.full((np.size(time), 7), 15.0)
    return lambda: pymsis.calculate(time, lon, lat, alt, flux, flux, ap, version=0)


def repeated(job: Callable[[], object]) -> Callable[[], object]:
    return lambda: [job() for _ in range(CALLS)]


def throughput() -> dict[str, bool]:
    time, lat, lon, _ = circular_track("2023-01-01", POINTS, step_s=30, alt_km=500)
    alt = 500 + 300 * np.sin(np.arange(POINTS) / 30)
    rng = np.random.default_rng(0)
    scattered = np.datetime64("1962-01-01T00:00:00") + rng.integers(0, 60 * 365 * 86400, POINTS).astype("m8[s]")
    shuffled = [scattered, *(values[rng.permutation(POINTS)] for values in (lat, lon, alt))]
    position, one = pyatmo.standard.ecef(lat, lon, alt), (time[0], 30.0, 40.0, 400.0)
    jobs: dict[str, Callable[[], object]] = {
        "track": lambda: pyatmo.density(time, lat, lon, alt),
        "track, `threads=2`": lambda: pyatmo.density(time, lat, lon, alt, threads=2),
        "track, 3-hour Kp": lambda: pyatmo.density(time, lat, lon, alt, kp_mode="3h"),
        "track, `density_ecef`": lambda: pyatmo.density_ecef(time, position),
        "track, calibrated": lambda: pyatmo.density(time, lat, lon, alt, model="calibrated"),
        "random order over 60 years": lambda: pyatmo.density(*shuffled),
        "random order, calibrated": lambda: pyatmo.density(*shuffled, model="calibrated"),
        "pymsis, track": msis(*(values[:MSIS_POINTS] for values in (time, lat, lon, alt))),
    }
    scalars = {"one call": repeated(lambda: pyatmo.density(*one)), "pymsis, one call": repeated(msis(*one))}
    seconds = best_seconds_of(jobs | scalars, 15)
    counts = dict.fromkeys(jobs, POINTS) | dict.fromkeys(scalars, CALLS) | {"pymsis, track": MSIS_POINTS}
    ns = {name: 1e9 * seconds[name] / counts[name] for name in counts}
    gain = {name: ns["pymsis, track" if name in jobs else "pymsis, one call"] / ns[name] for name in ns}
    rows = [[name, f"{ns[name]:,.1f}", f"{gain[name]:.1f}"] for name in ns]
    print_table(f"Density on the {pyatmo.instruction_set()} path", ["", "ns a point", "times pymsis"], rows)
    return {
        "a track is 100 times faster than pymsis": gain["track"] >= 100,
        "random order is 30 times faster": gain["random order over 60 years"] >= 30,
        "one call is 4 times faster": gain["one call"] >= 4,
        "two threads give 1.7 times": ns["track"] >= 1.7 * ns["track, `threads=2`"],
        "calibrated costs at most twice": ns["track, calibrated"] <= 2 * ns["track"],
    }


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def fortran_call_ns() -> float:
    folder = ROOT / "build" / "release"
    output_of("meson", "setup", "--reconfigure", folder, ROOT)
    output_of("meson", "compile", "-C", folder)
    with tempfile.TemporaryDirectory() as scratch:
        modules, program = folder / "fortran/src/libatmo_modules.a.p", Path(scratch) / "scalar_call"
        source, library = Path(__file__).with_name("scalar_call.f90"), folder / "fortran/libatmo.a"
        output_of(os.environ.get("FC", "gfortran"), "-O2", f"-I{modules}", source, library, "-o", program)
        return float(output_of(program))


def peak_over_output(*where: Any) -> float:
    tracemalloc.start()
    size = pyatmo.density(*where).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return float(peak / size)


def overheads() -> dict[str, bool]:
    start_ms = 1e3 * min(float(output_of(sys.executable, "-P", "-c", START_UP)) for _ in range(7))
    time, lat, lon, alt = circular_track("2020-01-01", 10 * POINTS, step_s=1, alt_km=500)
    track = peak_over_output(time, lat, lon, alt)
    grid = peak_over_output(time[:100, None, None], lat[:250, None], lon[:400], 400)
    rows = [
        ["one call from Fortran", f"{fortran_call_ns():.0f} ns"],
        ["import and the first call, beyond NumPy", f"{start_ms:.0f} ms"],
        ["peak memory over the output's, 1e7 points", f"{track:.2f}"],
        ["the same for a broadcast grid", f"{grid:.2f}"],
    ]
    print_table("Overheads", ["", "measured"], rows)
    return {"start-up takes at most 50 ms": start_ms <= 50, "memory is at most twice the output": max(track, grid) <= 2}


if __name__ == "__main__":
    warnings.simplefilter("ignore", pyatmo.NegativeDensityWarning)
    require(throughput() | overheads())
