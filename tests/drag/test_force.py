import erfa
import numpy as np
import pytest

import pyatmo
from pyatmo import drag

POSITION, VELOCITY = np.array([4000.0, -3000.0, 4600.0]), np.array([5.0, 5.5, -0.8])
INDICES = {"f107": 150, "f81": 140, "kp": 3}


def expected(density):
    through_air_m_s = 1000 * (VELOCITY - np.cross([0, 0, 7.292115e-5], POSITION))
    return -0.5 * density * 0.02 * np.linalg.norm(through_air_m_s) * through_air_m_s / 1000


def test_the_two_ballistic_coefficients():
    assert drag.cd_area_over_mass(0.08, [4, 8]) == pytest.approx([0.02, 0.01])
    assert drag.gost_ballistic_coefficient(0.08, 4) == pytest.approx(0.01)


def test_with_a_given_density():
    result = drag.acceleration(POSITION, VELOCITY, 0.02, density_kg_m3=[1e-12, 0, np.nan])
    np.testing.assert_allclose(result, [expected(1e-12), np.zeros(3), np.full(3, np.nan)], rtol=1e-14)


def test_a_body_that_turns_with_the_earth_feels_nothing():
    assert not drag.acceleration((0, 7000, 0), (-7000 * 7.292115e-5, 0, 0), 0.02, density_kg_m3=1).any()


def test_the_frame_is_teme():
    mjd = np.array([60000.3, 60100.9])
    fixed = erfa.rz(erfa.gmst82(2400000.5, mjd), np.eye(3)) @ POSITION
    densities = pyatmo.density_ecef(pyatmo.from_mjd(mjd), fixed, **INDICES)
    result = drag.acceleration(POSITION, VELOCITY, 0.02, time=pyatmo.from_mjd(mjd), **INDICES)
    np.testing.assert_allclose(result, [expected(density) for density in densities], rtol=1e-5)


def test_keywords_reach_the_density():
    assert not drag.acceleration(2 * POSITION, VELOCITY, 0.02, time="2020-01-01", above="zero").any()


@pytest.mark.parametrize(
    ("job", "error", "words"),
    [
        (lambda: drag.acceleration(POSITION, VELOCITY, 0.02), TypeError, "either time"),
        (lambda: drag.acceleration(POSITION, VELOCITY, 0.02, density_kg_m3=0, kp=3), TypeError, "kp cannot"),
        (lambda: drag.acceleration(POSITION, 1000 * VELOCITY, 0.02, density_kg_m3=0), ValueError, "m/s"),
        (lambda: drag.acceleration(POSITION, VELOCITY, 0, density_kg_m3=0), ValueError, "cd_area_over_mass is 0"),
        (lambda: drag.acceleration(POSITION, VELOCITY, 0.02, density_kg_m3=-1), ValueError, "density_kg_m3 is -1"),
        (lambda: drag.cd_area_over_mass(1, 0), ValueError, "mass_kg is 0"),
    ],
)
def test_mistakes_are_named(job, error, words):
    with pytest.raises(error, match=words):
        job()


@pytest.mark.parametrize("source", [{"density_kg_m3": 3e-12}, {"time": "2020-01-01", "above": "zero"}])
@pytest.mark.parametrize(("x", "words"), [(6778e3, "metres"), (400.0, "inside the Earth")])
def test_a_position_that_no_orbit_has_is_refused(source, x, words):
    with pytest.raises(ValueError, match=rf"position_km\[1\] is \[{x}, 0.0, 0.0\].*{words}"):
        drag.acceleration([POSITION, (x, 0, 0)], VELOCITY, 0.02, **source)


def test_an_error_of_the_model_quotes_the_position_as_given():
    with pytest.raises(ValueError, match=r"position_km\[1\] is \[9000.0, 0.0, 0.0\]: the model ends"):
        drag.acceleration([POSITION, (9000, 0, 0)], VELOCITY, 0.02, time=[["2020-01-01"], ["2020-01-02"]])


def test_a_negative_density_is_blamed_on_the_model():
    positions = [(radius, 0, 0) for radius in range(6700, 7800, 50)]
    times = np.arange("2020-07-20T00", "2020-07-21T00", dtype="datetime64[h]")[:, None]
    with pytest.raises(ValueError, match=r"the model's density.*formula 1 is negative"):
        drag.acceleration(positions, VELOCITY, 0.02, time=times, model="gost-printed", f107=60, f81=110, kp=0)
