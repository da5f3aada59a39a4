"""From the rows of a file to a record, with the checks that every format needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyatmo._arguments import Floats
from pyatmo._time import UNIX_EPOCH_MJD
from pyatmo._weather.record import Record

FIRST_YEAR, LAST_YEAR = 1800, 2500  # so that one mistyped year cannot ask for millions of days
MOST_FLUX = 2000.0


class Rows:
    """Where the rows of a file stand, for the wording of errors."""

    def __init__(self, name: str, lines: Sequence[int] | np.ndarray[Any, Any]) -> None:
        if not len(lines):
            raise ValueError(f"{name}: the file has no rows of indices")
        self.name, self.lines = name, lines

    def refuse(self, bad: Any, column: object, rule: str, values: Any = None) -> None:
        """Raise for the first row in which `bad` is true."""
        if np.any(bad):
            row = int(np.argmax(bad))
            found = "" if values is None else f", not {values[row]:g}"
            raise ValueError(f"{self.name}, line {self.lines[row]}, column {column}: {rule}{found}")

    def dates(self, year: Any, month: Any, day: Any, column: object = 1) -> np.ndarray[Any, Any]:
        """Modified Julian dates."""
        self.refuse(~((year >= FIRST_YEAR) & (year <= LAST_YEAR)), column, _YEAR_RULE)
        self.refuse(~((month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)), column, "there is no such date")
        months = ((year - 1970) * 12 + month - 1).astype(np.int64).view("datetime64[M]")
        dates = months.astype("datetime64[D]") + (day - 1).astype(np.int64)
        self.refuse(dates.astype("datetime64[M]") != months, column, "there is no such date")
        mjd: np.ndarray[Any, Any] = dates.view(np.int64) + UNIX_EPOCH_MJD
        return mjd

    def flux(self, values: Floats, column: object) -> Floats:
        """F10.7, in which zero or less marks a missing value."""
        self.refuse(values > MOST_FLUX, column, f"F10.7 must be at most {MOST_FLUX:g}", values)
        return np.where(values > 0, values, np.nan)

    def record(self, mjd: Any, flux: Any = np.nan, kp: Any = np.nan, flux_flags: Any = 0, kp_flags: Any = 0) -> Record:
        """One row a day, spread over the calendar."""
        first = int(mjd.min())
        record, places = Record.blank(first, int(mjd.max()) - first + 1, self.name), mjd - first
        record.f107[places], record.kp[places] = flux, kp
        record.flux_flags[places], record.kp_flags[places] = flux_flags, kp_flags
        record.flux_flags[np.isnan(record.f107)] = 0
        record.kp_flags[np.isnan(record.kp).all(axis=1)] = 0
        return record


_YEAR_RULE = f"the year must be from {FIRST_YEAR} to {LAST_YEAR}"
