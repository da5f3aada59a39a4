import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pyatmo import SpaceWeather, forecast
from reference import forecast as oracle


def table_of(outcome):
    assert outcome.status == 0, outcome.err
    return pd.read_csv(io.StringIO(outcome.out), index_col="lead_days")


@pytest.fixture
def own():
    random = np.random.default_rng(0)
    columns = {"f107": random.uniform(100, 130, 100).round(1), "kp": random.uniform(1, 4, 100).round(1)}
    return pd.DataFrame(columns, pd.date_range("2020-01-01", periods=100, name="date"))


@pytest.fixture
def run_on(cli, tmp_path):
    def run(frame, *words):
        frame.to_csv(tmp_path / "own.csv")
        return cli("forecast", "--weather", tmp_path / "own.csv", *words)

    return run


def test_the_default_is_a_week_of_history_and_a_rotation_ahead(cli):
    outcome, weather = cli("forecast"), SpaceWeather.bundled()
    table, past = table_of(outcome), weather.until(weather.last_observed).daily()
    assert table.index.tolist() == list(range(-6, 28))
    assert table.date[0] == str(weather.last_observed)
    assert weather.source in outcome.err
    assert_allclose(table.loc[:0, "f107"], past.f107[-7:], atol=0.0051)
    assert_allclose(table.loc[1:, ["f107", "f107_sigma"]].T, forecast.f107(past.f107, 27), atol=0.0051)
    assert_allclose(table.loc[1:, ["kp", "kp_sigma"]].T, forecast.kp(past.kp, 27), atol=0.0051)


def test_rd85_on_a_users_table(run_on, own):
    options = "--method rd85 --level low --f45 140 --days 5 --history 0 --until 2020-04-05"
    table, known = table_of(run_on(own, *options.split())), own[:"2020-04-05"]
    assert table.date.tolist() == [f"2020-04-{day:02}" for day in range(6, 11)]
    assert_allclose(table.f107, [oracle.f107(known.f107.tolist(), d, 140) for d in range(1, 6)], atol=0.0051)
    assert_allclose(table.kp, [oracle.kp(known.kp.tolist(), d, "low") for d in range(1, 6)], atol=0.0051)


def test_past_90_days_the_scenarios_make_the_band(run_on, own):
    own.loc["2020-04-08":, "kp"] = np.nan
    table = table_of(run_on(own, "--days", 400))
    weather = SpaceWeather.from_arrays(own.index, own.f107, own.kp)
    assert_allclose(table.loc[:, "f107"], weather.extend(398).daily().f107[-407:], atol=0.0051)
    assert_allclose(table.loc[3:, "f107_low"], weather.extend(398, scenario="low").daily().f107[100:], atol=0.0051)
    assert table.f107_sigma.dropna().index.tolist() == list(range(3, 93))
    assert table.kp_sigma.dropna().index.tolist() == list(range(1, 91))


def test_a_table_of_flux_alone(run_on, own):
    outcome = run_on(own[["f107"]])
    assert "no observed Kp" in outcome.err
    assert table_of(outcome)[["f107", "kp"]].count().tolist() == [34, 0]


@pytest.mark.parametrize("days", [1, 4000])
def test_a_plot_with_a_table(cli, tmp_path, days):
    outcome = cli("forecast", "--days", days, "--plot", tmp_path / "a.svg", "-o", tmp_path / "a.csv")
    assert (outcome.status, outcome.out) == (0, "")
    assert pd.read_csv(tmp_path / "a.csv").lead_days.max() == days
    drawn = (tmp_path / "a.svg").read_text()
    assert all(label in drawn for label in ("observed", "forecast", "one sigma"))
    assert ("low to high scenario" in drawn) == (days > 90)


@pytest.mark.parametrize(
    ("change", "words", "message"),
    [
        (lambda own: own[20:], "", "only from 2020-01-21 to 2020-04-09"),
        (lambda own: own.drop(own.index[40:50]), "", "2020-02-10 to 2020-02-19"),
        (lambda own: own.assign(kp=own.kp.mask(own.index == "2020-02-10", 12)), "", "line 42, column 3 (kp)"),
        (lambda own: own, "--days 0", "--days is 0"),
        (lambda own: own, "--history -1", "--history is -1"),
        (lambda own: own, "--f45 100", "--f45 is for --method rd85"),
        (lambda own: own, "--until 2019-01-01", "nothing was observed by then"),
    ],
)
def test_mistakes_are_named(run_on, own, change, words, message):
    outcome = run_on(change(own), *words.split())
    assert (outcome.status, outcome.out) == (1, "")
    assert message in outcome.err
