"""Decay by integrating position and velocity with scipy, under the forces that the propagator averages."""

from datetime import datetime, timedelta
from math import cos, sin, sqrt
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import pyatmo
from reference.density import RADIUS_KM, sidereal_time

GM, J2, SPIN = 398600.4418, 1.08262575e-3, 7.292115e-5


def integrate(epoch: datetime, state: Any, cd_area_over_mass: float, days: float, **options: Any) -> Any:
    """Until the distance from the centre falls to 120 km above the equatorial radius. `options` go to density."""
    start_angle = sidereal_time(epoch)

    def motion(t: float, state: Any) -> list[float]:
        x, y, z, vx, vy, vz = state.tolist()
        r2 = x * x + y * y + z * z
        central, oblate, polar = -GM / (r2 * sqrt(r2)), 1.5 * J2 * RADIUS_KM**2 / r2, 5 * z * z / r2
        c, s = cos(start_angle + 7.2921158553e-5 * t), sin(start_angle + 7.2921158553e-5 * t)
        fixed = (x * c + y * s, y * c - x * s, z)
        density = float(pyatmo.density_ecef(epoch + timedelta(seconds=t), fixed, above="zero", **options))
        ux, uy = vx + SPIN * y, vy - SPIN * x
        drag = -500 * density * cd_area_over_mass * sqrt(ux * ux + uy * uy + vz * vz)
        level = central * (1 + oblate * (1 - polar))
        return [
            vx,
            vy,
            vz,
            level * x + drag * ux,
            level * y + drag * uy,
            (level + 2 * central * oblate) * z + drag * vz,
        ]

    def landed(_: float, state: Any) -> float:
        return float(np.linalg.norm(state[:3])) - RADIUS_KM - 120

    landed.terminal = True  # type: ignore[attr-defined]
    return solve_ivp(motion, (0, days * 86400), state, "DOP853", events=landed, rtol=1e-9, atol=1e-9)


def state_at_perigee(perigee_km: float, apogee_km: float, inclination_deg: float, perigee_deg: float = 0) -> Any:
    """Of an osculating ellipse whose node lies along x."""
    near, far = RADIUS_KM + perigee_km, RADIUS_KM + apogee_km
    i, u = np.radians([inclination_deg, perigee_deg])
    node, summit = np.array([1, 0, 0]), np.array([0, cos(i), sin(i)])
    speed = sqrt(2 * GM * far / (near * (near + far)))
    return np.concatenate([near * (cos(u) * node + sin(u) * summit), speed * (cos(u) * summit - sin(u) * node)])
