"""Measurements as callers give them: arrays, tables, and element sets."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from pyatmo._base.arrays import as_floats, flatten
from pyatmo._base.constants import FRAMES, choose_frame
from pyatmo._base.labels import checks_labels
from pyatmo._base.time import as_times, to_mjd
from pyatmo._base.types import Floats
from pyatmo._base.warnings import NegativeDensityWarning, warn
from pyatmo._decay.elements import catalogue_in
from pyatmo._density import calls
from pyatmo._orbits import Listed, Orbit
from pyatmo._tabular import ReadOptions
from pyatmo._tabular.text import TextSource
from pyatmo._tabular.vocabulary import DENSITY
from pyatmo._track.evaluation import Evaluator, Variant
from pyatmo._track.tables import table_source
from pyatmo._weather.space_weather import SpaceWeather

_NAMES = "rho dens mass_density neutral_density measured_density"
_MEASURED = replace(DENSITY, synonyms=_NAMES.split(), fallbacks=("dens_x", "rho_x"))  # the last are TU Delft's


@checks_labels
def measured_in_arrays(
    time: Any, lat_deg: Any, lon_deg: Any, alt_km: Any, density: Any, **options: Any
) -> list[Floats]:
    """Rows of MJD, height, measured density and modelled density."""
    time, alt_km, density = as_times(time), as_floats("alt_km", alt_km, "km"), as_floats("density", density, "kg/m3")
    lat_deg, lon_deg = as_floats("lat_deg", lat_deg, "deg"), as_floats("lon_deg", lon_deg, "deg")
    with warnings.catch_warnings(action="ignore", category=NegativeDensityWarning):  # they are counted later
        modelled = calls.density(time, lat_deg, lon_deg, alt_km, **options)
    return flatten(time=np.asarray(to_mjd(time)), alt_km=alt_km, density=density, place=np.asarray(modelled))[1]


def measured_in_table(
    file: TextSource, options: ReadOptions, frame: str | None, model: str, kp_mode: str, weather: SpaceWeather | None
) -> list[Floats]:
    """The same rows."""
    frame = None if frame is None else choose_frame(frame, dict.fromkeys(FRAMES))
    parts = [np.empty((4, 0))]
    with table_source(file, {}, options, frame, True, None, [_MEASURED]) as source:
        if names := " and ".join(source.indices):
            warn(f"{file.name}: its columns of {names} are not used, since a correction goes with the space weather")
        evaluator = Evaluator(replace(source, column_keys=()), {model: model}, weather, "raise")
        variant = Variant.of(model, kp_mode)
        for points in source.chunks:
            modelled = evaluator.terms(points, variant).density
            mjd = to_mjd(points.spread("time"))
            parts.append(np.stack([mjd, points.spread("alt"), points.spread(_MEASURED.key), modelled]))
    if len(parts) > 1:
        evaluator.warn(variant)
    return list(np.concatenate(parts, axis=1))


def objects_in(histories: Any, reading: dict[str, Any]) -> list[Listed]:
    """The sets of one catalogue number are joined, wherever they stand. An inner list with no number is one object."""
    if _is_file(histories) or not isinstance(histories, Iterable):
        return catalogue_in(histories, reading)
    given = list(histories)
    if all(isinstance(each, Orbit) for each in given):
        return catalogue_in(given, reading)
    objects: list[Listed] = []
    numbered: list[Orbit] = []
    for each in given:
        for listed in catalogue_in(each, reading) if _is_file(each) else _listed(each, reading):
            if listed.fault or listed.catalogue_number is None:
                objects.append(listed)
            else:
                numbered += listed.orbits
    return catalogue_in(numbered, {}) + objects


def _listed(history: Any, reading: dict[str, Any]) -> list[Listed]:
    sets = list(history) if isinstance(history, Iterable) else [history]
    found = catalogue_in(sets, reading)
    is_anonymous = sets and all(orbit.catalogue_number is None and not orbit.name for orbit in sets)
    return [Listed("", None, sets, None)] if is_anonymous else found


def _is_file(source: Any) -> bool:
    return isinstance(source, str | PathLike) or hasattr(source, "read")
