"""Upper-atmosphere density by GOST R 25645.166-2004, with index forecasts, drag, decay and precession."""

from pyatmo._flags import Flag, NegativeDensityWarning, PredictedWeatherWarning, PyatmoWarning
from pyatmo._time import from_mjd

__all__ = ["Flag", "NegativeDensityWarning", "PredictedWeatherWarning", "PyatmoWarning", "from_mjd"]
