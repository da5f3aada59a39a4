"""How results say that they need care."""

import enum
import sys
import warnings


class Flag(enum.IntFlag):
    """The bits of a `flags` value. They equal the Fortran constants `atmo_flag_*`."""

    PREDICTED = 1
    FILLED = 2
    SCREENED = 4
    ASSUMED_KP = 8
    LONG_RANGE = 16
    DAILY_KP = 32
    NEGATIVE = 64
    ABOVE = 128


class PyatmoWarning(UserWarning):
    """Any warning from this package."""


class PredictedWeatherWarning(PyatmoWarning):
    """A result rests on predicted indices."""


class NegativeDensityWarning(PyatmoWarning):
    """Formula 1 is negative at some points."""


def warn(message: str, category: type[PyatmoWarning] = PyatmoWarning) -> None:
    """Warn at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "pyatmo":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
