"""Labels and laziness beyond density, whose own are in density/test_labelled.py."""

import pickle

import astropy.units as u
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import pyatmo
from pyatmo import drag, precession

VALUES = np.array([3.0, 5.0])
JOBS = {
    "angles": lambda x: precession.angles(1900 + x, 2000),
    "elements": lambda x: precession.elements(x, 50, 20, 1950, 2000, method="first-order"),
    "coordinates": lambda x: precession.coordinates([10, 20], lat_deg=x, from_year=1950, to_year=2000),
    "kp_from_ap": pyatmo.kp_from_ap,
    "ap_from_kp": pyatmo.ap_from_kp,
    "speed_ratio": drag.speed_ratio,
    "speed_ratio_from_mach": drag.speed_ratio_from_mach,
    "element": lambda x: drag.element(x, 0.3),
    "sphere": lambda x: drag.sphere(7, 0.3, accommodation=x / 10),
    "plate": lambda x: drag.plate(x, 0.3, None),
    "cylinder": lambda x: drag.cylinder(7, 0.3, length_over_diameter=x),
    "cone": lambda x: drag.cone(7, 0.3, x, half_angle_deg=20),
    "box": lambda x: drag.box(x, 0.3, (1, 2, 3), size=(3, 1, 1)),
    "cd_area_over_mass": lambda x: drag.cd_area_over_mass(x, 4),
    "gost_ballistic_coefficient": lambda x: drag.gost_ballistic_coefficient(1, x),
    "acceleration": lambda x: drag.acceleration((6778, 0, 0), (0, 7.6, 0), 0.02, time="2020-01-01", kp=x),
}
KINDS = {
    "pandas": (pd.Series(VALUES, ["a", "b"]), lambda result: list(result.index) == ["a", "b"]),
    "xarray": (xr.DataArray(VALUES, {"n": ["a", "b"]}), lambda result: list(result.n) == ["a", "b"]),
    "dask": (da.from_array(VALUES, 1), lambda result: isinstance(result, da.Array)),
    "both": (xr.DataArray(da.from_array(VALUES, 1), dims="n"), lambda result: isinstance(result.data, da.Array)),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("job", JOBS)
def test_results_are_of_the_arguments_kind(job, kind):
    argument, is_kept = KINDS[kind]
    found, plain = JOBS[job](argument), JOBS[job](VALUES)
    if isinstance(plain, tuple):
        assert type(found) is type(plain)
    else:
        found, plain = [found], [plain]
    for result, expected in zip(found, plain, strict=True):
        assert is_kept(result)
        assert_array_equal(np.asarray(result), expected)


def test_series_are_not_paired_by_position():
    with pytest.raises(ValueError, match="indexes of node_deg, inclination_deg differ"):
        precession.elements(pd.Series([10, 20], ["a", "b"]), pd.Series([50, 60], ["b", "a"]), 20, 1950, 2000)


def test_dimensions_broadcast_by_name():
    grid = drag.sphere(xr.DataArray(VALUES, dims="a"), xr.DataArray([0.1, 0.3], dims="b"))
    assert grid.dims == ("a", "b")
    assert_array_equal(grid, drag.sphere(VALUES[:, None], [0.1, 0.3]))


def test_a_lazy_result_waits_and_can_go_to_another_process():
    lazy = pickle.loads(pickle.dumps(pyatmo.ap_from_kp(da.from_array(np.array([3.0, 12.0]), 1))))
    assert lazy[0].compute() == 15
    with pytest.raises(ValueError, match="Kp runs from 0 to 9"):
        lazy.compute()


def test_a_quantity_beside_a_lazy_array_is_converted():
    lazy = drag.speed_ratio([7000, 8000] * u.m / u.s, da.full(2, 900.0))
    assert lazy.compute() == pytest.approx(drag.speed_ratio([7, 8], 900))


def test_pandas_and_xarray_do_not_mix():
    with pytest.raises(ValueError, match="speed_ratio is from pandas"):
        drag.sphere(pd.Series(VALUES), xr.DataArray(VALUES))
