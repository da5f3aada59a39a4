"""Orbital elements and ecliptic coordinates from one epoch to another, by Michkovitch (1938).

Angles are in degrees. An epoch is a Besselian year, such as 1862.0, and the new one may be earlier or later. Arguments
broadcast and keep their labels, and NaN gives NaN for that element alone. An epoch outside 1600-2200 warns.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pyatmo._arguments import Floats, as_floats, choose, element, flatten, refuse
from pyatmo._flags import warn
from pyatmo._labels import keeps_labels
from pyatmo._native import Status, check_status, core

__all__ = ["angles", "coordinates", "elements"]

_TRUSTED_YEARS = (1600, 2200)

# What the core accepts: the least value, the greatest, and the words for it.
_LARGEST = float(np.finfo(np.float64).max)
_ANY_ANGLE = (-_LARGEST, _LARGEST, "an angle must be finite")
_YEAR = (-10000, 10000, "an epoch is a year, such as 1950.0, from -10000 to 10000")
_RANGES = {
    "node_deg": _ANY_ANGLE,
    "inclination_deg": (0, 180, "an inclination is from 0 to 180 degrees"),
    "perihelion_deg": _ANY_ANGLE,
    "lon_deg": _ANY_ANGLE,
    "lat_deg": (-90, 90, "a latitude is from -90 to 90 degrees"),
    "from_year": _YEAR,
    "to_year": _YEAR,
}


class _Angles(NamedTuple):
    sigma_deg: Floats
    p_deg: Floats
    chi_deg: Floats


class _Elements(NamedTuple):
    node_deg: Floats
    inclination_deg: Floats
    perihelion_deg: Floats


class _Coordinates(NamedTuple):
    lon_deg: Floats
    lat_deg: Floats
    position_angle_deg: Floats


class _Transform(NamedTuple):
    routine: Any
    given: tuple[str, ...]
    results: tuple[str, ...]
    methods: dict[str, int]

    def move(self, *values: Any, method: str) -> tuple[list[Floats], Any]:
        names = (*self.given, "from_year", "to_year")
        return _evaluate(self.routine, names, values, choose("method", method, self.methods))


_METHODS = {"rigorous": 0, "first-order": 1}
_ELEMENTS = _Transform(core.precession_shim.elements, _Elements._fields, _Elements._fields, _METHODS)
_COORDINATES = _Transform(
    core.precession_shim.coordinates, _Coordinates._fields[:2], _Coordinates._fields, _METHODS | {"andoyer": 2}
)


@keeps_labels(*_Angles._fields, pack=_Angles._make)
def angles(from_year: Any, to_year: Any) -> _Angles:
    """The named tuple `(sigma_deg, p_deg, chi_deg)` of the paper's tables II, III and I.

    sigma is the longitude, on the old ecliptic, of the line where the two ecliptics cross. p is the general precession
    in longitude, sigma' - sigma. chi is the angle between the ecliptics. Going back in time, p and chi are negative.
    """
    return _Angles(*_evaluate(core.precession_shim.angles, ("from_year", "to_year"), (from_year, to_year))[0])


@keeps_labels(*_Elements._fields, pack=_Elements._make)
def elements(
    node_deg: Any, inclination_deg: Any, perihelion_deg: Any, from_year: Any, to_year: Any, *, method: str = "rigorous"
) -> _Elements:
    """The named tuple `(node_deg, inclination_deg, perihelion_deg)` on the ecliptic and equinox of `to_year`.

    `perihelion_deg` is the argument of perihelion, counted from the node. If the new inclination is 0 or 180 degrees,
    the new node is the old one plus the general precession, and the perihelion takes up the rest.

    `method` is "rigorous" or "first-order", the paper's working form. That one warns where it is more than 1" from
    the rigorous form, and gives NaN at an inclination of 0 or 180 degrees.
    """
    return _Elements(
        *_warned(*_ELEMENTS.move(node_deg, inclination_deg, perihelion_deg, from_year, to_year, method=method))
    )


@keeps_labels(*_Coordinates._fields, pack=_Coordinates._make)
def coordinates(lon_deg: Any, lat_deg: Any, from_year: Any, to_year: Any, *, method: str = "rigorous") -> _Coordinates:
    """The named tuple `(lon_deg, lat_deg, position_angle_deg)` on the ecliptic and equinox of `to_year`.

    `position_angle_deg` is the paper's q: add it to a position angle counted from ecliptic north through east. A point
    that lands on the new pole gets its old longitude plus the general precession.

    `method` is "rigorous", "andoyer" (equal to it, to rounding) or "first-order". The last warns where it is more than
    1" from the rigorous form, and gives NaN at a pole.
    """
    return _Coordinates(*_warned(*_COORDINATES.move(lon_deg, lat_deg, from_year, to_year, method=method)))


def _evaluate(routine: Any, names: Sequence[str], values: Sequence[Any], *options: int) -> tuple[list[Floats], Any]:
    """The three results, and where the first-order form is not valid."""
    arrays = {name: _checked(name, value) for name, value in zip(names, values, strict=True)}
    shape, rows = flatten(**arrays)
    if not rows[0].size:
        return [np.empty(shape) for _ in range(3)], np.empty(shape, bool)
    *results, status = routine(*rows, *options)
    invalid = status == Status.FIRST_ORDER_INVALID
    check_status(int(status.max(where=~invalid, initial=0)), "precession")
    _warn_of_far_epochs(arrays["from_year"], arrays["to_year"])
    return [result.reshape(shape)[()] for result in results], invalid.reshape(shape)


def _warned(results: list[Floats], invalid: Any) -> list[Floats]:
    if invalid.any():
        first = element("element ", invalid.shape, int(invalid.argmax()))
        _warn_of_first_order(f"for {invalid.sum()} of {invalid.size}, first at {first}" if invalid.ndim else "here")
    return results


def _checked(name: str, value: Any) -> Floats:
    array = as_floats(name, value, "deg" if name.endswith("_deg") else "yr")
    least, greatest, rule = _RANGES[name]
    refuse(name, array, (array < least) | (array > greatest), rule)
    return array


def _warn_of_far_epochs(*epochs: Floats) -> None:
    for years in epochs:
        far = years[(years < _TRUSTED_YEARS[0]) | (years > _TRUSTED_YEARS[1])]
        if far.size:
            warn(f"the epoch {far[0]:g} is far outside 1800-2000, the years of Michkovitch's tables: accuracy falls")
            return


def _warn_of_first_order(where: str) -> None:
    warn(
        f'the first-order form is not valid {where}: it is more than 1" from the rigorous form, as happens near '
        "an inclination of 0 or 180 degrees and near the poles. Use the rigorous method"
    )
