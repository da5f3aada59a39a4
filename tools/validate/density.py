"""Scores the standard and the calibrated model against measured densities, beside MSIS."""

import warnings
from itertools import pairwise
from typing import Any

import numpy as np

import pyatmo
from tools.calibration.fit import Sample
from tools.common import print_table, require
from tools.measured import SAMPLE, STORM_TRACK, Measurements, msis, read_measurements, rms

STANDARD, CALIBRATED, RESCALED = "standard, daily Kp", "calibrated, year left out", "MSIS 2.1, rescaled"


def log_errors(points: Measurements) -> dict[str, Any]:
    """ln(model / measured). It is minus infinity where formula 1 is negative."""
    with warnings.catch_warnings(), np.errstate(divide="ignore"):
        warnings.simplefilter("ignore", pyatmo.NegativeDensityWarning)
        densities = {
            STANDARD: pyatmo.density(*points.where),
            "standard, 3-hour Kp": pyatmo.density(*points.where, kp_mode="3h"),
            "NRLMSISE-00": msis(points, 0),
            "MSIS 2.1": msis(points, 2.1),
            "calibrated": pyatmo.density(*points.where, model="calibrated"),
        }
        return {name: np.log(density / points.density) for name, density in densities.items()}


def print_scores(title: str, errors: dict[str, Any]) -> None:
    finite = {name: values[np.isfinite(values)] for name, values in errors.items()}
    rows = [
        [name, len(values), f"{values.mean():+.3f}", f"{values.std():.3f}", f"{rms(values):.3f}"]
        for name, values in finite.items()
    ]
    print_table(title, ["ln(model / measured)", "points", "bias", "scatter", "rms"], rows)


def groups_of(points: Measurements) -> dict[str, Any]:
    indices = pyatmo.SpaceWeather.bundled().indices(points.time)
    groups = {"all": points.alt_km > 0}
    groups |= {name.upper().replace("_", "-"): points.satellite == name for name in np.unique(points.satellite)}
    for label, values, edges in (
        ("{}-{} km", points.alt_km, (226, 350, 450, 500, 545)),
        ("F81 {}-{}", indices.f81, (65, 75, 100, 150, 225)),
        ("Kp {}-{}", indices.kp, (0, 1, 2, 4, 9)),
    ):
        groups |= {label.format(a, b): (values >= a) & (values < b) for a, b in pairwise(edges)}
    return groups


def main() -> None:
    points = read_measurements(SAMPLE)
    errors, sample = log_errors(points), Sample(points)
    errors["calibrated, fitted to all"] = errors.pop("calibrated")
    errors[CALIBRATED] = sample.left_out_errors(np.ones(len(points.time), bool))
    errors[RESCALED] = errors["MSIS 2.1"] - errors["MSIS 2.1"].mean()
    covered = np.empty(len(points.time), bool)
    for year in np.unique(points.year):
        own = points.year == year
        covered[own] = np.abs(errors[CALIBRATED][own]) <= np.exp(sample.modulations[own] @ sample.log_sigma(~own))
    print_scores("Accelerometer and GPS densities, 2000-2024", errors)

    def cell(name: str, chosen: Any) -> str:
        values = errors[name][chosen & np.isfinite(errors[name])]
        return f"{rms(values):.2f} ({values.mean():+.2f})"

    shown = STANDARD, RESCALED, CALIBRATED
    rows = [
        [group, chosen.sum(), *(cell(name, chosen) for name in shown), f"{covered[chosen].mean():.0%}"]
        for group, chosen in groups_of(points).items()
    ]
    print_table("The same by group: rms (bias)", ["group", "points", *shown, "within one sigma"], rows)

    storm = log_errors(read_measurements(STORM_TRACK))
    print_scores("CHAMP through the storm of September 2002, which is not fitted", storm)
    require(
        {
            "the standard's rms is at most 0.45": rms(errors[STANDARD][np.isfinite(errors[STANDARD])]) <= 0.45,
            "the calibrated rms is at most 0.28": rms(errors[CALIBRATED]) <= 0.28,
            "the calibrated bias is within 0.05": abs(errors[CALIBRATED].mean()) <= 0.05,
            "it beats rescaled MSIS 2.1": rms(errors[CALIBRATED]) < rms(errors[RESCALED]),
            "one sigma covers 63-73%": 0.63 <= covered.mean() <= 0.73,
            "its scatter in the storm is at most 0.15": storm["calibrated"].std() <= 0.15,
        }
    )


if __name__ == "__main__":
    main()
