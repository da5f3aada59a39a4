import dataclasses
import pickle
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest
from astropy import units

from pyatmo._orbits.orbit import Orbit


@pytest.mark.parametrize(
    "epoch",
    [
        "2300-05-06T09:00",
        np.datetime64("2300-05-06T09"),
        datetime(2300, 5, 6, 12, tzinfo=timezone(timedelta(hours=3))),
    ],
)
def test_epoch_is_held_in_microseconds_of_utc(epoch):
    assert repr(Orbit(epoch, 7000).epoch) == repr(np.datetime64("2300-05-06T09:00:00.000000"))


def test_an_orbit_is_a_frozen_value():
    orbit = Orbit("2024-01-01", 7000, 0.01, name="A", catalogue_number=np.int64(7))
    assert {pickle.loads(pickle.dumps(orbit))} == {orbit}
    assert dataclasses.replace(orbit, eccentricity=0.02) != orbit
    with pytest.raises(dataclasses.FrozenInstanceError):
        orbit.eccentricity = 0


def test_quantities_are_converted():
    orbit = Orbit("2024-01-01", 7e6 * units.m, inclination_deg=np.pi / 2 * units.rad)
    assert (orbit.semi_major_axis_km, orbit.inclination_deg) == pytest.approx((7000, 90))


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"epoch": 60000}, TypeError, "from_mjd"),
        ({"epoch": "NaT"}, ValueError, "needs a time"),
        ({"epoch": ["2024-01-01"]}, ValueError, "one time"),
        ({"semi_major_axis_km": 500}, ValueError, "For a height, add"),
        ({"semi_major_axis_km": 7e6}, ValueError, "metres"),
        ({"semi_major_axis_km": [7000, 7100]}, ValueError, "one number"),
        ({"eccentricity": 1}, ValueError, "eccentricity is 1.0"),
        ({"eccentricity": -0.1}, ValueError, "eccentricity is -0.1"),
        ({"inclination_deg": 181}, ValueError, "0 to 180"),
        ({"node_deg": np.nan}, ValueError, "node_deg is nan"),
        ({"perigee_deg": "10"}, TypeError, "perigee_deg"),
        ({"name": 5}, TypeError, "name"),
        ({"catalogue_number": 1.5}, TypeError, "whole number"),
        ({"catalogue_number": -1}, ValueError, "negative"),
    ],
)
def test_impossible_elements_are_named(change, error, words):
    with pytest.raises(error, match=words):
        Orbit(**{"epoch": "2024-01-01", "semi_major_axis_km": 7000} | change)
