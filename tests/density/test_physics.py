"""Checks that do not rest on the oracle."""

import warnings

import erfa
import numpy as np
import pytest

import pyatmo
from pyatmo import Flag, standard

STEADY = {"f107": 150, "f81": 150, "kp": 3}
PZ90 = 6378.136, 1 / 298.25784


def erfa_sun(time):
    """Right ascension and declination of date, and sidereal time, with UTC standing for every scale of time."""
    days = (time - np.datetime64("2000-01-01T12:00")) / np.timedelta64(1, "D")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", erfa.ErfaWarning)
        heliocentric, barycentric = erfa.epv00(2451545.0, days)
    distance, direction = erfa.pn(-heliocentric["p"])
    velocity = barycentric["v"] / erfa.DC
    apparent = erfa.ab(direction, velocity, distance, np.sqrt(1 - np.sum(velocity**2, -1)))
    return *erfa.c2s(erfa.rxp(erfa.pnm06a(2451545.0, days), apparent)), erfa.gst06a(2451545.0, days, 2451545.0, days)


def test_the_sun_and_sidereal_time_against_erfa_from_1950_to_2100():
    seconds = np.random.default_rng(0).integers(0, 150 * 365 * 86400, 2000)
    time = np.datetime64("1950-01-01T00:00:00") + seconds.astype("timedelta64[s]")
    ra, dec, sidereal = erfa_sun(time)
    assert np.degrees(erfa.seps(ra, dec, *standard.sun(time))).max() < 0.02
    assert np.degrees(np.abs(erfa.anpm(standard.sidereal_time(time) - sidereal))).max() < 0.006  # nutation is 0.005


def test_the_ellipsoid_against_erfa():
    rng = np.random.default_rng(1)
    lat, lon, alt = (
        np.append(rng.uniform(-90, 90, 498), [90, -90]),
        rng.uniform(-180, 180, 500),
        rng.uniform(0, 4e4, 500),
    )
    position = erfa.gd2gce(*PZ90, np.radians(lon), np.radians(lat), alt)
    np.testing.assert_allclose(standard.ecef(lat, lon, alt), position, rtol=0, atol=1e-10)
    np.testing.assert_allclose(standard.geodetic(position), [lat, lon, alt], rtol=0, atol=1e-9)


@pytest.mark.parametrize(("f81", "phi1"), [(75, 0.5411), (100, 0.5515), (200, 0.5585)])
@pytest.mark.parametrize("day", ["2024-02-11", "2024-06-21", "2024-11-03"])
def test_the_bulge_follows_the_sun_all_day_and_vanishes_opposite(day, f81, phi1):
    time = np.datetime64(day) + np.arange(0, 1440, 75).astype("timedelta64[m]")
    ra, dec, sidereal = erfa_sun(time)
    bulge_lon = np.degrees(ra - sidereal + phi1)
    offsets = np.arange(-180, 180, 0.02)
    indices = {**STEADY, "f81": f81}
    ring = pyatmo.density(time[:, None], 0, bulge_lon[:, None] + offsets, 400, **indices)
    assert np.abs(offsets[ring.argmax(axis=1)]).max() < 0.03

    radius = 6378.136 + 400
    opposite = standard.geodetic(-radius * erfa.s2c(np.radians(bulge_lon), dec))
    assert np.abs(pyatmo.density_terms(time, *opposite, **indices).k1).max() < 1e-12


def test_the_half_angle_in_k1():
    """At 90 degrees from the bulge, cos(phi/2) is the root of a half. Table 6 prints 1.245 at 400 km for F0 = 150."""
    exponent = 2.058 + 0.005887 * 400 - 4.012e-6 * 400**2
    k1 = standard.formula([[7000, 0, 0], [0, 7000, 0], [-7000, 0, 0]], 400, 0, 0.5585, 0, 0, 0, 150, 150, 3).k1
    np.testing.assert_allclose(k1 / k1[0], [1, 0.5 ** (exponent / 2), 0], atol=1e-13)
    assert k1[0] == pytest.approx(1.245, abs=0.0005)


def test_the_negative_case_of_july_2009():
    where = "2009-07-18T02:14:47", -7.9, 4.8, 457
    assert pyatmo.density(*where, model="gost-printed") == pytest.approx(-1.4e-14, rel=0.03, abs=0)
    with pytest.warns(pyatmo.NegativeDensityWarning, match="this point"):
        assert pyatmo.density(*where) == 0
    with pytest.warns(pyatmo.NegativeDensityWarning, match="2 of 3 points") as caught:
        terms = pyatmo.density_terms(*where[:3], [457, 200, 458])
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert terms.flags.tolist() == [Flag.NEGATIVE, 0, Flag.NEGATIVE]


def test_the_layers_below_120_km():
    found = pyatmo.density("2020-01-01", 10, 20, [0, 10, 20, 60, 100], **STEADY)
    np.testing.assert_allclose(
        found, [1.228, 1.228 * np.exp(-0.90764 - 0.20452), 0.09013, 3.104e-4, 3.66e-7], rtol=1e-14
    )


@pytest.mark.parametrize("model", ["gost", "gost-printed", "calibrated"])
@pytest.mark.parametrize("kp_mode", ["daily", "3h"])
@pytest.mark.filterwarnings("ignore::pyatmo.NegativeDensityWarning")
def test_the_gradient_against_central_differences(model, kp_mode):
    rng = np.random.default_rng(2)
    n, step = 3000, 2e-3
    time = np.datetime64("1960-01-01T00:00:00") + rng.integers(0, 2 * 10**9, n).astype("timedelta64[s]")
    # Every step of the standard is at a multiple of 20 km.
    lat, alt = rng.uniform(-92, 92, n).clip(-90, 90), 20 * rng.integers(0, 75, n) + rng.uniform(0.1, 19.9, n)
    position = standard.ecef(lat, rng.uniform(0, 360, n), alt)
    options = {"model": model, "kp_mode": kp_mode}
    density, gradient = pyatmo.density_gradient(time, position, **options)
    ahead, behind = (
        pyatmo.density_ecef(time[:, None], position[:, None] + sign * step * np.eye(3), **options) for sign in (1, -1)
    )
    np.testing.assert_array_equal(density, pyatmo.density_ecef(time, position, **options))
    assert np.all(
        np.linalg.norm(gradient - (ahead - behind) / (2 * step), axis=1) <= 1e-6 * np.linalg.norm(gradient, axis=1)
    )
