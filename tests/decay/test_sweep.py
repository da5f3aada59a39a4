import csv
import io
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from pyatmo import HorizonWarning, PyatmoWarning, decay, drag
from pyatmo._cli.values import times_of
from pyatmo._tabular import ReadOptions, TableError
from tests.decay.test_decay_command import CUBESAT, element_set

START = decay.Orbit.from_heights("2014-03-01", 300)
BODY = drag.Body(drag.Part.cubesat("3U"), 4)
SECOND = np.timedelta64(1, "s")


def assert_row_is(table, row, found):
    for name in "reentry", "earliest", "latest":
        assert abs(getattr(table, name)[row] - getattr(found, name)) < SECOND


def test_each_row_is_the_single_prediction_and_keeps_its_local_time():
    values = {"epoch": ["2002-01-01", "2014-08-15"], "alt_km": [280, 320], "mass_kg": [3, 5]}
    orbit = decay.Orbit.from_heights("2010-05-01", 500, ltan="10:30")
    table = decay.sweep(orbit, BODY, **values, limit_years=0.05, model="calibrated")
    assert len(table) == 8
    for row, (epoch, height, mass) in enumerate(product(*values.values())):
        start = decay.Orbit.from_heights(epoch, height, ltan="10:30")
        found = decay.predict(start, drag.Body(drag.Part.cubesat("3U"), mass), model="calibrated")
        assert_row_is(table, row, found)
        assert (table.epoch[row], table.alt_km[row], table.mass_kg[row]) == (start.epoch, height, mass)
        assert table.lifetime_days[row] == pytest.approx(found.lifetime_days, abs=1e-5)
        assert table.probability_within_limit[row] == pytest.approx(found.limit(0.05).probability, abs=1e-5)
    assert list(pickle.loads(pickle.dumps(table)).to_pandas())[:4] == [*values, "lifetime_days"]


@pytest.mark.parametrize(
    ("body", "values", "orbit", "same"),
    [
        (drag.Body.from_area(1, 4, cd=2.5), {"area_m2": 0.1}, START, drag.Body.from_area(0.1, 4, cd=2.5)),
        (BODY, {"sail_m2": [0.1]}, START, BODY.with_sail(0.1)),
        (None, {"cd_area_over_mass": [0.03]}, START, 0.03),
        (0.03, {"perigee_km": [220]}, decay.Orbit.from_heights(START.epoch, 220, 300), 0.03),
        (0.03, {"apogee_km": [450]}, decay.Orbit.from_heights(START.epoch, 300, 450), 0.03),
        (0.03, {"inclination_deg": [0]}, replace(START, inclination_deg=0), 0.03),
        (0.03, {"epoch": "2003-01-01"}, replace(START, epoch="2003-01-01"), 0.03),
    ],
)
def test_the_other_quantities(body, values, orbit, same):
    assert_row_is(decay.sweep(START, body, **values), 0, decay.predict(orbit, same))


def test_phases_and_the_limit_follow_the_start_and_the_longest_gets_a_second_opinion():
    def phases(mass_kg):
        body = drag.Body(drag.Part.cubesat("3U"), mass_kg)
        return [(None, body), (delay, body.with_sail(0.05))]

    delay = np.timedelta64(5, "D")
    table = decay.sweep(START, phases(4), epoch=["2008-12"], mass_kg=[5], limit_years=0.08, limit_start=delay)
    found = decay.predict(replace(START, epoch="2008-12"), phases(5))
    assert_row_is(table, 0, found)
    assert 0 < table.probability_within_limit[0] == found.limit(0.08, start=delay).probability < 1
    assert str(decay.predict(found.orbit, phases(5), model="calibrated").reentry)[:10] in table.summary()


def test_the_command_keeps_a_sail_on_a_swept_area(cli):
    words = "--area-m2 0.1:0.2:0.1 --sail-m2 0.1 --mass-kg 4 --alt-km 300 --epoch 2014-03"
    *_, last = csv.DictReader(cli("decay", *words.split()).out.splitlines())
    found = decay.predict(START, drag.Body.from_area(0.2, 4).with_sail(0.1))
    assert float(last["lifetime_days"]) == round(found.lifetime_days, 2)


def test_a_real_sun_synchronous_orbit_turns_its_node_with_the_sun():
    real = replace(START, inclination_deg=96.8, node_deg=10, catalogue_number=90001)
    moved = decay.sweep(real, 0.05, epoch="2014-06-01").predictions[0].orbit
    assert (moved.inclination_deg, moved.node_deg) == pytest.approx((96.8, 10 + 92 * 360 / 365.2422), abs=0.01)


def test_the_worst_start_is_in_the_solar_minimum_even_if_it_outlasts_the_horizon():
    with pytest.warns(HorizonWarning):
        table = decay.sweep(START, BODY, epoch=["2002-01", "2008-12", "2014-01"], horizon_years=0.12, limit_years=0.1)
    assert np.isnan(table.lifetime_days).tolist() == [False, True, False]
    assert table.worst_epoch == np.datetime64("2008-12-01")
    assert "Worst start: 2008-12-01, beyond the horizon" in table.summary()
    axes = Figure().subplots()
    assert table.plot(axes) is axes
    assert axes.lines[0].get_ydata() == pytest.approx(table.lifetime_days, nan_ok=True)
    assert {"worst start: 2008-12-01", "0.1-year limit"} <= {text.get_text() for text in axes.get_legend().texts}


def test_no_one_start_is_called_the_worst_if_several_outlast_the_horizon():
    with pytest.warns(HorizonWarning):
        table = decay.sweep(START, BODY, epoch=["2008-12", "2014-01"], horizon_years=0.001)
    assert "or another of 2, beyond the horizon" in table.summary()


def test_processes_give_the_same_and_a_row_fails_alone():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool, pytest.warns(PyatmoWarning, match="1 of the 2 rows"):
        table = decay.sweep(START, BODY, alt_km=[100, 300], executor=pool)
    assert "not above 120 km" in table.reason[0] and np.isnan(table.lifetime_days[0])
    assert_row_is(table, 1, decay.predict(START, BODY))


@pytest.mark.parametrize(
    ("body", "values", "words"),
    [
        (BODY, {}, "give the values"),
        (BODY, {"mass_kg": []}, "one value or more"),
        (BODY, {"mass_kg": [4, 0]}, "above 0"),
        (BODY, {"alt_km": [300, np.nan]}, "every value"),
        (BODY, {"epoch": ["2014-01-01", None]}, "every value"),
        (BODY, {"alt_km": [100]}, "not above 120"),
        (BODY, {"perigee_km": [400]}, "above an apogee"),
        (BODY, {"cd_area_over_mass": [0.1]}, "either"),
        (BODY, {"epoch": ["2015-01"], "limit_years": 1, "limit_start": "2014-06"}, "before a start"),
        (0.02, {"mass_kg": [4]}, "only for one body"),
        (drag.Body(drag.Part.cubesat("3U"), 4, flow=(1, 0, 0)), {"area_m2": [1]}, "pointed"),
    ],
)
def test_what_cannot_be_swept(body, values, words):
    with pytest.raises(ValueError, match=words):
        decay.sweep(START, body, **values)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("2027:2029:1yr", ["2027", "2028", "2029"]),
        ("2027-01-31:2027-04-29:1mo", ["2027-01-31", "2027-02-28", "2027-03-31"]),
        ("2027-01-01T12:00:2027-01-02T12:00:00:1d", ["2027-01-01T12", "2027-01-02T12"]),
    ],
)
def test_ranges_of_dates(text, times):
    assert list(times_of("--epoch", text, ReadOptions())) == list(map(np.datetime64, times))


def test_the_command_sweeps_ranges(cli, tmp_path):
    ranges = "--alt-km", "280:300km:20000m", "--epoch", "2014-01:2014-07:6mo", "--ltan", "10:30"
    done = cli("decay", *CUBESAT, *ranges, "-o", tmp_path / "t.csv", "--plot", tmp_path / "t.png")
    assert "Worst start" in done.out and (tmp_path / "t.png").stat().st_size
    *_, last = rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    found = decay.predict(decay.Orbit.from_heights("2014-07", 300, ltan="10:30"), BODY)
    assert (len(rows), float(last["lifetime_days"])) == (4, round(found.lifetime_days, 2))


@pytest.mark.parametrize("words", ["--epoch 2027:2030", "--epoch 2027:2030:1", "--epoch 2030:2027:1y", "--area-m2 1:2"])
def test_a_range_needs_a_step_upwards(cli, words):
    assert "FROM:TO:STEP, upwards" in cli("decay", *CUBESAT, "--alt-km", 300, *words.split()).err


class TestABodyForEachObject:
    LIGHT = drag.Body.from_area(0.2, 2)

    @pytest.fixture
    def catalogue(self, tmp_path):
        (path := tmp_path / "two.tle").write_text(element_set(90001, "ONE", 15.9) + element_set(90002, "ДВА", 15.9))
        return path

    @pytest.mark.parametrize(
        "given", [[LIGHT, 0.05], {"два": 0.05, 90001: LIGHT}, pd.Series({90002: 0.05, "ONE": LIGHT})], ids=type
    )
    def test_by_order_name_or_number(self, catalogue, given):
        table = decay.predict_many(catalogue, given)
        assert_row_is(table, 0, decay.predict(catalogue, self.LIGHT, object=90001))
        assert_row_is(table, 1, decay.predict(catalogue, 0.05, object=90002))

    def test_a_row_of_another_length_is_refused(self, catalogue):
        with pytest.raises(ValueError, match="a row of 2"):
            decay.predict_many(catalogue, [0.05])

    @pytest.mark.parametrize("title", ["Units: g, cm2", "Masses in g, areas in cm2"])
    def test_a_title_gives_the_units(self, title):
        (body,) = decay.read_bodies(io.StringIO(f"# {title}\nname,mass,area\nA,4000,400")).values()
        assert repr(body) == repr(decay.read_bodies(io.StringIO("name,mass,area\nA,4,0.04"))["A"])

    def test_the_command_tells_what_is_lacking_and_what_is_left_over(self, cli, catalogue, tmp_path):
        (bodies := tmp_path / "bodies.csv").write_text("NORAD ID;m;Area (cm2)\n90001;2,0;2000\n90003;1;100\n")
        done = cli("decay", catalogue, "--all", "--bodies", bodies, "--column", "mass=m")
        one, two = csv.DictReader(done.out.splitlines())
        assert one["reentry_utc"] == str(decay.predict(catalogue, self.LIGHT, object=90001).reentry)[:19]
        assert (two["origin"], two["reason"]) == ("derivative", "no body is given for it")
        assert "given for 90003, but no object" in done.err and "no body is given for 'ДВА'" in done.err

    @pytest.mark.parametrize(
        ("text", "words"),
        [
            ("name,mass,area\nA,4,1\na,5,1\n", "line 3.*another body"),
            ("name,mass,area\nA,-4,1\n", "line 2.*not above 0"),
            ("number,mass,area\n1998-067A,4,1\n", "not a catalogue number"),
            ("name,mass\nA,4\n", "mass with area"),
        ],
    )
    def test_a_faulty_table(self, text, words):
        with pytest.raises(TableError, match=words):
            decay.read_bodies(io.StringIO(text))
