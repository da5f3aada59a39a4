"""From a drag area to an acceleration."""

from typing import Any

import numpy as np

from pyatmo._arguments import as_floats, refuse
from pyatmo._drag.arrays import call, positive, vectors
from pyatmo._native import core


def cd_area_over_mass(drag_area_m2: Any, mass_kg: Any) -> Any:
    """Cd A / m in m2/kg: the ballistic coefficient that the rest of pyatmo takes."""
    return _ballistic(drag_area_m2, mass_kg)[0]


def gost_ballistic_coefficient(drag_area_m2: Any, mass_kg: Any) -> Any:
    """The standard's S = Cx F / (2 m) in m2/kg, which is half of Cd A / m."""
    return _ballistic(drag_area_m2, mass_kg)[1]


def acceleration(position_km: Any, velocity_km_s: Any, cd_area_over_mass: Any, *, density_kg_m3: Any) -> Any:
    """Drag in km/s2, of shape (..., 3), in an atmosphere that turns with the Earth."""
    position = vectors("position_km", position_km, "km")
    velocity = vectors("velocity_km_s", velocity_km_s, "km/s")
    refuse("velocity_km_s", velocity, abs(velocity) > 100, "it must be within 100. Is it in m/s?")
    density = as_floats("density_kg_m3", density_kg_m3, "kg/m3")
    refuse("density_kg_m3", density, (density < 0) | np.isinf(density), "it must be finite and not negative")
    return call(
        core.drag_shim.acceleration,
        {"position_km": position, "velocity_km_s": velocity},
        density_kg_m3=density,
        cd_area_over_mass=positive("cd_area_over_mass", cd_area_over_mass, "m2/kg"),
    )[0]


def _ballistic(drag_area_m2: Any, mass_kg: Any) -> list[Any]:
    return call(
        core.drag_shim.ballistic,
        {},
        drag_area_m2=positive("drag_area_m2", drag_area_m2, "m2"),
        mass_kg=positive("mass_kg", mass_kg, "kg"),
    )
