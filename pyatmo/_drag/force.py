"""From a drag area to an acceleration."""

from typing import Any

import numpy as np

from pyatmo._arguments import Floats, as_floats, common_shape, refuse
from pyatmo._density.calls import density_ecef
from pyatmo._drag.arrays import call, positive, vectors
from pyatmo._native import core
from pyatmo._time import to_mjd


def cd_area_over_mass(drag_area_m2: Any, mass_kg: Any) -> Any:
    """Cd A / m in m2/kg: the ballistic coefficient that the rest of pyatmo takes."""
    return _ballistic(drag_area_m2, mass_kg)[0]


def gost_ballistic_coefficient(drag_area_m2: Any, mass_kg: Any) -> Any:
    """The standard's S = Cx F / (2 m) in m2/kg, which is half of Cd A / m."""
    return _ballistic(drag_area_m2, mass_kg)[1]


def acceleration(
    position_km: Any,
    velocity_km_s: Any,
    cd_area_over_mass: Any,
    *,
    time: Any = None,
    density_kg_m3: Any = None,
    **density_options: Any,
) -> Any:
    """Drag in km/s2, of shape (..., 3), in an atmosphere that turns with the Earth.

    All three vectors are in TEME, the inertial frame of SGP4, whose z is the Earth's axis. Give `time`, with any
    keywords of `pyatmo.density_ecef` such as `weather` or `above`; or give your own `density_kg_m3`.
    """
    if (time is None) == (density_kg_m3 is None):
        raise TypeError("give either time, for the model's density, or your own density_kg_m3")
    if time is None and density_options:
        raise TypeError(f"{', '.join(density_options)} cannot go with density_kg_m3")
    position = vectors("position_km", position_km, "km")
    velocity = vectors("velocity_km_s", velocity_km_s, "km/s")
    refuse("velocity_km_s", velocity, abs(velocity) > 100, "it must be within 100. Is it in m/s?")
    if time is not None:
        density_kg_m3 = density_ecef(time, _earth_fixed(time, position), **density_options)
    density = as_floats("density_kg_m3", density_kg_m3, "kg/m3")
    refuse("density_kg_m3", density, (density < 0) | np.isinf(density), "it must be finite and not negative")
    return call(
        core.drag_shim.acceleration,
        {"position_km": position, "velocity_km_s": velocity},
        density_kg_m3=density,
        cd_area_over_mass=positive("cd_area_over_mass", cd_area_over_mass, "m2/kg"),
    )[0]


def _earth_fixed(time: Any, position_km: Floats) -> Floats:
    mjd, x, y, z = to_mjd(time), position_km[..., 0], position_km[..., 1], position_km[..., 2]
    fixed = np.empty((*common_shape({"time": mjd, "position_km": x}), 3))
    (angle,) = call(core.drag_shim.sidereal_time, {}, time=mjd)
    cos, sin = np.cos(angle), np.sin(angle)
    fixed[..., 0], fixed[..., 1], fixed[..., 2] = x * cos + y * sin, y * cos - x * sin, z
    return fixed


def _ballistic(drag_area_m2: Any, mass_kg: Any) -> list[Any]:
    return call(
        core.drag_shim.ballistic,
        {},
        drag_area_m2=positive("drag_area_m2", drag_area_m2, "m2"),
        mass_kg=positive("mass_kg", mass_kg, "kg"),
    )
