"""Upper-atmosphere density by GOST R 25645.166-2004, with index forecasts, drag, decay and precession."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from pyatmo._native import instruction_set  # first, as it explains a checkout that is not built

# isort: split
from pyatmo._density.calls import density, density_ecef, density_gradient, density_terms
from pyatmo._flags import Flag, NegativeDensityWarning, PredictedWeatherWarning, PyatmoWarning
from pyatmo._time import from_mjd
from pyatmo._weather.scales import ap_from_kp, kp_from_ap
from pyatmo._weather.series import SpaceWeather

_MODULES = ("decay", "drag", "forecast", "legacy", "precession", "standard")

__all__ = [
    "Flag",
    "NegativeDensityWarning",
    "PredictedWeatherWarning",
    "PyatmoWarning",
    "SpaceWeather",
    "ap_from_kp",
    "decay",
    "density",
    "density_ecef",
    "density_gradient",
    "density_terms",
    "drag",
    "forecast",
    "from_mjd",
    "instruction_set",
    "kp_from_ap",
    "legacy",
    "precession",
    "standard",
]

if _TYPE_CHECKING:
    from pyatmo import decay, drag, forecast, legacy, precession, standard

    __version__: str
else:

    def __getattr__(name: str) -> object:
        """What density does not need loads on first use."""
        if name in _MODULES:
            return _import_module(f"pyatmo.{name}")
        if name == "__version__":
            return _import_module("importlib.metadata").version("pyatmo-gost")
        raise AttributeError(f"module 'pyatmo' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
