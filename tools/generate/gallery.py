"""Draws the manual's gallery."""

import shlex
import warnings

import numpy as np

import pyatmo
from pyatmo._cli import main as command
from pyatmo._cli.plots import plot_to
from tools.common import ROOT
from tools.measured import STORM_TRACK, read_measurements

FOLDER = ROOT / "docs" / "gallery"
COMMANDS = {
    "forecast": "forecast --until 2024-08-01 --days 90",
    "decay": "decay --cubesat 3U --mass-kg 4 --alt-km 500 --epoch 2027-01-01",
}


def profile() -> None:
    alt = np.arange(100, 1500.5)
    with plot_to(FOLDER / "profile.png") as (axes,):
        for color, (label, time) in enumerate(
            {"July 2009, quiet": "2009-07-18T02", "May 2024, storm": "2024-05-11T14"}.items()
        ):
            for model, style in (("gost", "-"), ("calibrated", "--")):
                density = pyatmo.density(time, -8, 5, alt, model=model)
                axes.semilogx(
                    np.where(density > 0, density, np.nan), alt, style, color=f"C{color}", label=f"{label}: {model}"
                )
        axes.set(
            xlabel="density, kg/m3",
            ylabel="height, km",
            title="Above 8 S, 5 E: a night at minimum and a day at maximum",
        )
        axes.legend()


def global_map() -> None:
    lat, lon = np.linspace(-90, 90, 181), np.linspace(-180, 180, 361)
    density = pyatmo.density("2024-06-21T12:00", lat[:, None], lon, 400)
    with plot_to(FOLDER / "map.png") as (axes,):
        axes.figure.colorbar(axes.contourf(lon, lat, 1e12 * density, 14), label="density, 1e-12 kg/m3")
        axes.set(xlabel="longitude, deg", ylabel="latitude, deg", title="The standard at 400 km, 2024-06-21 12:00 UTC")


def storm() -> None:
    track = read_measurements(STORM_TRACK)
    curves = {
        "measured (TU Delft)": track.density,
        "gost, 3-hour Kp": pyatmo.density(*track.where, kp_mode="3h"),
        "calibrated": pyatmo.density(*track.where, model="calibrated"),
    }
    revolution = 185  # points
    with plot_to(FOLDER / "storm.png", rows=2) as (upper, lower):
        for (label, density), color in zip(curves.items(), ("k", "C0", "C1"), strict=True):
            mean = np.convolve(1e12 * density, np.full(revolution, 1 / revolution), "valid")
            upper.plot(track.time[revolution // 2 : -(revolution // 2)], mean, color=color, label=label)
        upper.set(ylabel="mean of a revolution, 1e-12 kg/m3", title="CHAMP in September 2002")
        upper.legend()
        lower.plot(track.time, pyatmo.SpaceWeather.bundled().indices(track.time, "3h").kp, color="C3")
        lower.set(ylabel="kpp, delayed by 6 h", ylim=(0, 9))


if __name__ == "__main__":
    warnings.simplefilter("ignore", pyatmo.NegativeDensityWarning)
    profile()
    global_map()
    storm()
    for name, words in COMMANDS.items():
        if command([*shlex.split(words), "--plot", str(FOLDER / f"{name}.png")]):
            raise SystemExit(1)
