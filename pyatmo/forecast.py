"""Forecasts of F10.7 and Kp for 1 to 90 days, and the monthly values of RD 50-25645.120-85.

`method="rd85"` follows that document's formulas. The default, `method="regression"`, is our own and more accurate.
To carry a forecast into density, or beyond 90 days, use `SpaceWeather.extend`.
"""

import csv
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pyatmo._arguments import Floats, as_floats, choose, refuse
from pyatmo._flags import warn
from pyatmo._forecast_input import LEVELS, LONGEST_LEAD, METHODS, History, count_of, level_code
from pyatmo._native import INSTALLED_FOLDER, check_status, core

__all__ = ["Forecast", "Predictor", "f107", "kp", "kp_predictor", "minimum_year_ap", "monthly_ap", "monthly_f107"]

_PHASES = {"minimum": 1, "rise": 2, "maximum": 3, "decline": 4}
_QUIET_FLUX = 60
_TABLE_8_REACH = (60, 287.5)  # its rows run from 65 to 275: half a step beyond each end


class Forecast(NamedTuple):
    """Element 0 is for the day after the history's last."""

    mean: Floats
    sigma: Floats


class Predictor(NamedTuple):
    """A table of a(d, tau). Each array has shape (leads, 71), and is indexed by [d - 1, tau]."""

    value: Floats
    status: np.ndarray[Any, np.dtype[np.str_]]  # "legible", "repaired", "computed" or "conflict"
    printed: np.ndarray[Any, np.dtype[np.str_]]  # as scanned: "0,73-1" is 0.073


def f107(history: Any, days: int, *, method: str = "regression", f45: float | None = None) -> Forecast:
    """F10.7 for leads of 1 to `days`, from at least 91 daily values, oldest first. The regression uses up to 730.

    `f45`, for "rd85" only, is the mean expected over the next 91 days; by default, the mean of the last 91.
    Two outcomes in three lie within `sigma` of `mean`. For both methods that is our own measurement.
    """
    code, days, past = choose("method", method, METHODS), _lead(days), History(history)
    if f45 is not None and method != "rd85":
        raise ValueError("f45 belongs to method='rd85': the regression makes its own estimate")
    expected = as_floats("f45", 0 if f45 is None else f45)
    if expected.ndim:
        raise ValueError(f"f45 has shape {expected.shape}: it must be one number")
    mean, sigma, status, bad_day = core.forecast_shim.f107(past.values, days, code, f45 is not None, expected)
    if not bad_day:
        check_status(status, f"f45 is {f45}")
    past.check(status, bad_day)
    _warn_if_too_quiet(mean, "days")
    return Forecast(mean, sigma)


def kp(history: Any, days: int, *, method: str = "regression", level: str = "medium") -> Forecast:
    """Daily mean Kp for leads of 1 to `days`, from at least 91 daily means, oldest first.

    `level`, for "rd85" only, is the solar activity that selects the table: "low", "medium" or "high".
    """
    code, days, past = choose("method", method, METHODS), _lead(days), History(history)
    mean, sigma, status, bad_day = core.forecast_shim.kp(past.values, days, code, level_code(level, method))
    past.check(status, bad_day)
    if (outside := np.flatnonzero((mean < 0) | (mean > 9))).size:
        warn(f"the forecast is {mean[outside[0]]:.2f} at a lead of {outside[0] + 1} days, but Kp runs from 0 to 9")
    return Forecast(mean, sigma)


def kp_predictor(level: str = "medium") -> Predictor:
    """Table 2, 3 or 4 as restored, with how each cell was obtained."""
    name = f"table0{choose('level', level, LEVELS) + 1}_kp_predictor_{level}.csv"
    with (Path(INSTALLED_FOLDER) / "printed" / "rd" / name).open(encoding="utf-8", newline="") as file:
        cells = list(csv.DictReader(file))
    value = _predictor(level, recomputed=False)
    status, printed = (np.reshape([cell[key] for cell in cells], value.shape) for key in ("status", "printed"))
    return Predictor(value, status, printed)


def monthly_f107(history: Any, months: int = 1, *, weights: Any = None) -> Floats:
    """Formula 21: the mean F10.7 of each coming month, from at least four monthly means, oldest first.

    `weights` are for the latest month first. The default, (0.74, -0.66, 0.66, 0.26), is a conjecture from a damaged
    scan, and forecasts worse than repeating the last month.
    """
    months, past = count_of("months", months), History(history, least=4, step="month")
    given = np.zeros(4) if weights is None else as_floats("weights", weights)
    if given.shape != (4,) or not np.isfinite(given).all():
        raise ValueError(f"weights is {weights!r}: it must be four finite numbers")
    mean: Floats
    mean, status, bad_month = core.forecast_shim.monthly_f107(past.values, months, weights is not None, given)
    past.check(status, bad_month)
    _warn_if_too_quiet(mean, "months")
    return mean


def monthly_ap(f107: Any, phase: str) -> Any:
    """Table 8: the monthly mean Ap at the fixed flux nearest to `f107`.

    `phase` of the solar cycle is "minimum", "rise", "maximum" or "decline". A blank cell is a ValueError, and a
    flux far outside the table warns.
    """
    code, flux = choose("phase", phase, _PHASES), as_floats("f107", f107)
    if not flux.size:
        return flux.copy()
    ap, status = core.forecast_shim.monthly_ap(flux.ravel(), code)
    refuse("f107", flux, status, f"table 8 has no Ap for such a flux in the phase {phase!r}")
    if (far := flux[(flux < _TABLE_8_REACH[0]) | (flux > _TABLE_8_REACH[1])]).size:
        warn(f"the flux {far[0]:g} is far outside table 8, which runs from 65 to 275: its nearest row is used")
    return ap.reshape(flux.shape)[()]


def minimum_year_ap(month: Any, cycle: str) -> Any:
    """Table 9: the mean Ap of a month, 1 to 12, in the year of minimum of an "even" or "odd" solar cycle."""
    even, months = choose("cycle", cycle, {"even": True, "odd": False}), as_floats("month", month)
    known = np.isin(months, np.arange(1, 13))
    refuse("month", months, ~known & ~np.isnan(months), "it must be a whole number from 1 to 12")
    if not months.size:
        return months.copy()
    ap, _ = core.forecast_shim.minimum_year_ap(np.where(known, months, 0).astype(np.int32).ravel(), even)
    return ap.reshape(months.shape)[()]


def _warn_if_too_quiet(mean: Floats, steps: str) -> None:
    if (mean < _QUIET_FLUX).any():
        warn(
            f"the forecast falls to {np.nanmin(mean):.1f} at a lead of {np.nanargmin(mean) + 1} {steps}, "
            "below any flux observed from the quiet Sun"
        )


def _lead(days: Any) -> int:
    if (lead := count_of("days", days)) > LONGEST_LEAD:
        raise ValueError(f"days is {lead}: the forecast reaches 90 days. SpaceWeather.extend goes further")
    return lead


def _recomputed_predictor(level: str) -> Floats:
    """Table 2, 3 or 4 as it follows from table 5, unrounded: (leads, 71)."""
    return _predictor(level, recomputed=True)


def _predictor(level: str, *, recomputed: bool) -> Floats:
    table, leads, status = core.forecast_shim.kp_predictor(choose("level", level, LEVELS), recomputed)
    check_status(status, "level")
    return np.array(table[:leads], order="C")
