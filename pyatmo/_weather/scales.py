"""Kp and Ap, by linear interpolation in table A.1."""

from typing import Any

from pyatmo._arguments import as_floats, refuse
from pyatmo._labels import keeps_labels
from pyatmo._native import core


@keeps_labels("kp")
def kp_from_ap(ap: Any) -> Any:
    """Kp for an Ap from 0 to 400."""
    ap = as_floats("ap", ap)
    refuse("ap", ap, (ap < 0) | (ap > 400), "Ap runs from 0 to 400")
    return core.weather_shim.kp_from_ap(ap.ravel()).reshape(ap.shape)[()] if ap.size else ap.copy()


@keeps_labels("ap")
def ap_from_kp(kp: Any) -> Any:
    """Ap for a Kp from 0 to 9."""
    kp = as_floats("kp", kp)
    refuse("kp", kp, (kp < 0) | (kp > 9), "Kp runs from 0 to 9")
    return core.weather_shim.ap_from_kp(kp.ravel()).reshape(kp.shape)[()] if kp.size else kp.copy()
