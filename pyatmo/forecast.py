"""Forecasts of F10.7 and Kp."""

from pyatmo._arguments import Floats, choose
from pyatmo._native import check_status, core

__all__: list[str] = []

_LEVELS = {"low": 1, "medium": 2, "high": 3}


def _recomputed_predictor(level: str) -> Floats:
    """Table 2, 3 or 4 as it follows from table 5, unrounded: (leads, 71)."""
    table, leads, status = core.forecast_shim.kp_predictor(choose("level", level, _LEVELS), True)
    check_status(status, "level")
    recomputed: Floats = table[:leads].copy()
    return recomputed
