import re

import numpy as np
import pytest

import pyatmo
from pyatmo import SpaceWeather, standard
from tools.calibration import terms
from tools.generate import calibration

pytestmark = pytest.mark.filterwarnings("ignore::pyatmo.PyatmoWarning")

JOINS_KM = [*range(5, 121, 5), 226, 500, 545, 600, 640, 660, 700, 740, 760, 780, 800, 820, 860, 900, 920, 980, 1000]


def density(*where, **options):
    return pyatmo.density(*where, model="calibrated", **options)


def random_points(seed, n, low_km=0, high_km=1500):
    rng = np.random.default_rng(seed)
    time = np.datetime64("1958-01-01T00:00:00") + rng.integers(0, 68 * 365 * 86400, n).astype("timedelta64[s]")
    return time, rng.uniform(-90, 90, n), rng.uniform(0, 360, n), rng.uniform(low_km, high_km, n)


def numbers_in(text):
    """Each real constant of the generated module, by name."""
    blocks = re.split(r"public :: (\w+)", text)[1:]
    return {
        name: np.array(re.findall(r"([-\d.e]+)_wp", body), float)
        for name, body in zip(blocks[::2], blocks[1::2], strict=True)
    }


def test_the_fortran_is_the_model_that_was_fitted():
    stored = numbers_in(calibration.TARGET.read_text())
    where = random_points(0, 3000, 120)
    at, season = terms.conditions_at(*where), stored["season_series"]
    copy = stored["lower_knots"][-2] + terms.copy_columns(at, season) @ [
        *stored["profile_poly"],
        *stored["variation_poly"],
    ]
    correction = terms.correction_columns(at, season) @ stored["correction_weights"]
    found = pyatmo.density_terms(*where, model="calibrated")
    np.testing.assert_allclose(np.log(found.density), copy + correction, rtol=0, atol=1e-6)
    np.testing.assert_allclose(np.log(found.correction), correction, rtol=0, atol=1e-6)
    np.testing.assert_allclose(np.log(found.sigma), terms.modulations(at) @ stored["sigma_weights"], rtol=0, atol=1e-9)


def test_the_fit_is_reproducible(data):
    stored, fresh = numbers_in(calibration.TARGET.read_text()), numbers_in(calibration.fortran())
    assert stored.keys() == fresh.keys()
    for name, values in stored.items():
        np.testing.assert_allclose(fresh[name], values, rtol=0, atol=1e-6, err_msg=name)


def test_positive_and_falling_with_height_on_every_day_of_the_record():
    first, last = SpaceWeather.bundled().span
    days = np.arange(first, last - np.timedelta64(1, "D"), np.timedelta64(1, "D"))
    rng = np.random.default_rng(1)
    for _ in range(3):
        time = days + rng.integers(0, 1440, len(days)).astype("timedelta64[m]")
        lat, lon = rng.uniform(-95, 95, len(days)).clip(-90, 90), rng.uniform(0, 360, len(days))
        profiles = density(time[:, None], lat[:, None], lon[:, None], np.linspace(0, 1500, 151))
        assert profiles.min() > 0
        assert (np.diff(profiles) < 0).all()


def test_falling_with_height_at_the_extremes_of_the_indices():
    time, lat, lon, alt = random_points(2, 200_000)
    f81, ratio, kp = np.random.default_rng(2).beta(0.4, 0.4, (3, len(time)))
    f81 = 60 + 240 * f81
    position = standard.ecef(lat, lon, alt)
    indices = {"f107": f81 * (0.5 + 2 * ratio), "f81": f81, "kp": 9 * kp}
    _, gradient = pyatmo.density_gradient(time, position, model="calibrated", **indices)
    assert (np.sum(gradient * (standard.ecef(lat, lon, alt + 1) - position), axis=1) < 0).all()


def test_the_value_and_its_gradient_are_continuous_in_height():
    time, lat, lon, _ = (x[:, None] for x in random_points(3, 200))
    below, above = (
        pyatmo.density_gradient(time, standard.ecef(lat, lon, np.add(JOINS_KM, shift)), model="calibrated")
        for shift in (-1e-7, 1e-7)
    )
    np.testing.assert_allclose(below[0], above[0], rtol=1e-7)
    assert (np.linalg.norm(below[1] - above[1], axis=-1) < 1e-6 * np.linalg.norm(above[1], axis=-1)).all()


def test_the_gradient_is_continuous_over_the_poles_and_opposite_the_bulge():
    time = np.datetime64("2015-06-01T07:00")
    ra, dec = standard.sun(time)
    beta = ra - standard.sidereal_time(time) + terms.BULGE_LAG_RAD
    opposite = -np.array([np.cos(dec) * np.cos(beta), np.cos(dec) * np.sin(beta), np.sin(dec)])
    nearby = 1e-6 * np.random.default_rng(4).normal(size=(50, 3))
    for direction in ([0, 0, 1], [0, 0, -1], opposite):
        _, gradient = pyatmo.density_gradient(
            time, 6800 * np.array(direction) + [[0, 0, 0], *nearby], model="calibrated"
        )
        assert np.abs(gradient - gradient[0]).max() < 1e-6 * np.linalg.norm(gradient[0])


def test_continuous_in_time():
    new_years = np.arange("1959", "2041", dtype="datetime64[Y]").astype("datetime64[us]")
    knots = np.arange("1991-05-29", "1991-06-05", np.timedelta64(6, "m"), dtype="datetime64[us]")
    edges, moment = np.append(new_years, knots), np.timedelta64(10, "us")
    np.testing.assert_allclose(density(edges - moment, 30, 40, 600), density(edges + moment, 30, 40, 600), rtol=3e-8)


def test_continuous_in_f81():
    f81, alt = np.array([65, 87.5, 112.5, 137.5, 150, 162.5, 187.5, 225, 285])[:, None], np.arange(0, 1501, 50)
    below, above = (density("2020-03-01", 30, 40, alt, f107=150, f81=f81 + shift, kp=3) for shift in (-1e-7, 1e-7))
    np.testing.assert_allclose(below, above, rtol=1e-7)


def test_explicit_indices_are_steady_ones():
    weather = SpaceWeather.from_arrays("2020-01-01", np.full(120, 135.0), 4.0)
    where = "2020-04-15T03:00", 30, 40, [200, 400, 800]
    np.testing.assert_allclose(density(*where, f107=135, f81=135, kp=4), density(*where, weather=weather), rtol=1e-13)


def test_it_depends_on_local_time_and_not_on_longitude():
    time = np.datetime64("2020-06-20T00:00") + np.arange(24).astype("timedelta64[h]")
    lon = np.degrees(standard.sun(time)[0] - standard.sidereal_time(time)) + 70
    values = np.log(density(time, 55, lon, 400, f107=120, f81=120, kp=4))
    assert np.abs(values - np.linspace(values[0], values[-1], 24)).max() < 1e-4  # what is left is the season's drift


def test_the_correction_fades_outside_the_measured_heights_and_has_no_trend():
    time, _, lon, _ = (x[:, None] for x in random_points(5, 500))
    indices = {"f107": 75, "f81": 72, "kp": 1, "model": "calibrated"}
    for alt in (np.linspace(545, 1500, 40), np.linspace(226, 0, 40)):
        size = np.abs(np.log(pyatmo.density_terms(time, 0, lon, alt, **indices).correction))
        assert (np.diff(size) <= 1e-15).all()
        assert size[:, 0].max() > 0.3
        assert not size[:, -1].any()
    years = np.array(["1600", "2000", "2400"], "datetime64[Y]")
    assert np.ptp(pyatmo.density_terms(years, 30, 40, 400, **indices).correction) < 0.005


def test_without_its_correction_it_follows_the_standard():
    where = random_points(6, 20_000, 120)
    found = pyatmo.density_terms(*where, model="calibrated")
    ratio = pyatmo.density(*where, kp_mode="3h") / (found.density / found.correction)
    assert np.median(np.abs(ratio - 1)) < 0.1
    low = np.arange(0, 120.0)
    np.testing.assert_allclose(density("2020-01-01", 0, 0, low), pyatmo.density("2020-01-01", 0, 0, low), rtol=0.05)


@pytest.mark.parametrize("alt", [200, 230, 300, 450, 700])
@pytest.mark.parametrize("f81", [70, 120, 220])
def test_the_mean_density_rises_with_each_index(alt, f81):
    where, steps = (*random_points(7, 1000)[:3], alt), np.linspace(0, 1, 7)[:, None]
    for varied in (
        {"kp": 9 * steps},
        {"f107": f81 * (0.9 + 0.6 * steps)},
        dict.fromkeys(["f107", "f81"], f81 + 60 * steps),
    ):
        means = np.log(density(*where, **{"f107": f81, "f81": f81, "kp": 2, **varied})).mean(axis=1)
        assert (np.diff(means) > 0).all(), list(varied)
