"""Words for what the kernel reports."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pyatmo._arguments import element
from pyatmo._flags import NegativeDensityWarning, PredictedWeatherWarning, warn
from pyatmo._native import Status, check_status

if TYPE_CHECKING:
    from pyatmo._density.arrays import Request
    from pyatmo._weather.series import SpaceWeather

FLUX_RULE = "a flux must be above 0 and at most 2000, in units of 1e-22 W/m2/Hz"
KP_RULE = "Kp runs from 0 to 9. Convert Ap with pyatmo.kp_from_ap"
HIGHEST_FLUX = 2000


class PointError(ValueError):
    """One element of one argument is impossible."""

    def __init__(self, argument: str, shape: tuple[int, ...], index: int, problem: str) -> None:
        super().__init__(argument, shape, index, problem)
        self.argument, self.shape, self.index, self.problem = argument, shape, index, problem

    def __str__(self) -> str:
        return f"{element(self.argument, self.shape, self.index)} {self.problem}"


def point_error(status: int, arrays: dict[str, Any], place: tuple[int, ...], request: "Request") -> PointError:
    """The error for the point at `place` in the shape that `arrays` broadcast to."""

    def own_place(name: str) -> tuple[int, ...]:
        shape = shape_of(name)
        return tuple(min(i, size - 1) for i, size in zip(place[len(place) - len(shape) :], shape, strict=True))

    def shape_of(name: str) -> tuple[int, ...]:
        return tuple(arrays[name].shape[:-1] if name == "position_km" else arrays[name].shape)

    def blame(name: str, rule: str) -> PointError:
        value = arrays[name][own_place(name)]
        index = int(np.ravel_multi_index(own_place(name), shape_of(name))) if shape_of(name) else 0
        text = value.tolist() if name == "position_km" else value
        return PointError(name, shape_of(name), index, f"is {text}: {rule}")

    if status in (Status.TOO_LOW, Status.TOO_HIGH):
        name = "alt_km" if "alt_km" in arrays else "position_km"
        return blame(name, _height_rule(name, arrays[name][own_place(name)], status))
    if status == Status.BAD_FLUX:
        f107_is_bad = "f107" in arrays and _is_bad_flux(arrays["f107"][own_place("f107")])
        return blame("f107" if f107_is_bad else "f81", FLUX_RULE)
    if status == Status.NO_WEATHER and request.weather is not None:
        needed = [index for index in ("f107", "f81", "kp") if index not in arrays]
        return blame("time", request.weather._why_not_covered(arrays["time"][own_place("time")], needed, request))
    rules: dict[int, tuple[str, str]] = {
        Status.BAD_TIME: ("time", "the year must be from 1 to 9999"),
        Status.BAD_LATITUDE: ("lat_deg", "a latitude runs from -90 to 90. Are latitude and longitude swapped?"),
        Status.BAD_ANGLE: ("lon_deg", "a longitude must be finite"),
        Status.BAD_KP: ("kp", KP_RULE),
    }
    if status not in rules:
        check_status(status, "density")
    return blame(*rules[status])


def _is_bad_flux(flux: float) -> bool:
    return bool(flux < np.finfo(float).tiny or flux > HIGHEST_FLUX)


def _height_rule(name: str, value: Any, status: int) -> str:
    if status == Status.TOO_LOW:
        origin = "" if name == "alt_km" else ". A position counts from the Earth's centre"
        return f"that is below the ellipsoid, and the model starts at 0 km{origin}"
    size = float(np.max(np.abs(value)))
    if np.isinf(size):
        return "it must be finite"
    if size > (1e4 if name == "alt_km" else 1e6):
        return "the model ends at a height of 1500 km. Is this in metres? It must be in km"
    return 'the model ends at a height of 1500 km. For zero density above it, pass above="zero"'


def warn_of(predicted: int, negative: int, total: int, model: str, weather: "SpaceWeather | None") -> None:
    """At most one warning of each kind for a call."""

    def where(count: int) -> str:
        return "this point" if total == 1 else f"{count} of {total} points"

    if predicted and weather is not None:
        warn(
            f"the indices are predicted, not observed, at {where(predicted)} ({weather.source})",
            PredictedWeatherWarning,
        )
    if negative and model == "gost":
        warn(
            f'formula 1 is negative at {where(negative)}, so the density there is 0. model="calibrated" is positive',
            NegativeDensityWarning,
        )
