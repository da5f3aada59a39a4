"""The files of LISIRD, SWPC's JSON, the WDC format and MSAFE's editions, and the limits on every file."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyatmo import Flag, SpaceWeather, TableError
from tests.weather_files import samples

CASES = Path(__file__).with_name("cases")
SFU = "(solar flux unit (SFU))"
JUNE = 58635  # 1 June 2019
WDC = (CASES / "kp_wdc.txt").read_text()
MSAFE = (CASES / "msafe_pages.txt").read_text()


@pytest.mark.parametrize(
    ("name", "fluxes"),
    [
        ("lisird_times.csv", [70, 71]),
        ("lisird_julian.csv", [70, 71]),
        ("lisird_nested.json", [71, 72, 73]),
        ("lisird_repeated_time.csv", [70, 71, 72]),
    ],
)
def test_lisird_s_observed_flux(read, name, fluxes):
    record = read((CASES / name).read_text())
    assert (record.first_mjd, record.f107.tolist(), record.flux_flags.any()) == (JUNE, fluxes, False)


@pytest.mark.parametrize(
    ("unit", "time"),
    [
        ("yyyy-MM-dd'T'HH:mm:ss.SSS", "2019-06-01T19:43:40.000"),
        ("yyyy MM dd", "2019 06 01"),
        ("yyyyDDD", "2019152"),
        ("dd/MM/yyyy HH:mm", "01/06/2019 20:00"),
        ("yyyy-MM-dd", "01.06.2019"),
        ("milliseconds since 1970-01-01", "1559419200000"),
        ("days since 2019-05-01T12:00", "31"),
        ("Julian Date", "2458636.322"),
        ("Julian Date", "2.458636322E+06"),
    ],
)
def test_lisird_s_forms_of_time(read, unit, time):
    record = read(f"time ({unit}),observed_flux {SFU}\n{time},70.5\n")
    assert (record.first_mjd, record.f107.tolist(), record.flux_flags.tolist()) == (JUNE, [70.5], [0])


def test_lisird_s_zeros_bursts_and_hours(read):
    rows = ["2432230.2,0.0", "2432231.2,260.4", "2458636.197,5000", "2458636.322,70", "2458637.322,0", "2458637.447,71"]
    record = read("\n".join([f"time (Julian Date),observed_flux {SFU}", *rows]))
    known = ~np.isnan(record.f107)
    assert (record.first_mjd, record.f107[known].tolist()) == (32230, [260.4, 70, 71])
    assert record.flux_flags[known].tolist() == [0, 0, Flag.FILLED]


JULIAN = "2458636.197", "2458636.322", "2458636.447", "2458637.322"
STAMPS = "2019-06-01 16:43:40", "2019-06-01 19:43:40", "2019-06-01 22:43:40", "2019-06-02 19:43:40"
PAIR = f"observed_flux {SFU},adjusted_flux {SFU}"


@pytest.mark.parametrize(
    ("header", "times"),
    [
        (",time,observed_flux,adjusted_flux", [f"{row},{time}" for row, time in enumerate(JULIAN)]),
        (
            '"time..Julian.Date.","observed_flux..solar.flux.unit..SFU..","adjusted_flux..solar.flux.unit..SFU.."',
            JULIAN,
        ),
        ("time_JulianDate_,observed_flux_solarFluxUnit_SFU__,adjusted_flux_solarFluxUnit_SFU__", JULIAN),
        ("Time [Julian Date],Observed flux [sfu],Adjusted flux [sfu]", JULIAN),
        (f"JD,{PAIR}", JULIAN),
        (f"datetime,{PAIR}", STAMPS),
        (f"time (Julian Date),{PAIR}", STAMPS),
        (f"time (milliseconds since 1970-01-01),{PAIR}", STAMPS),
        (f"date,time,{PAIR}", [time.replace(" ", ",") for time in STAMPS]),
        (f"date,time (Julian Date),{PAIR}", [f"{day[:10]},{time}" for day, time in zip(STAMPS, JULIAN, strict=True)]),
        (f"time (UTC+9),{PAIR}", ["2019-06-02T02:00", "2019-06-02T05:00", "2019-06-02T08:00", "2019-06-03T05:00"]),
        (f"time (yyyy-MM-dd),{PAIR}", [time[:10] for time in STAMPS]),
        (f"time (Julian Date),{PAIR}", [time[:7] for time in JULIAN]),
    ],
)
def test_lisird_s_file_saved_again(read, header, times):
    rows = [f"{time},{flux},{flux + 2}" for time, flux in zip(times, (69, 70, 5000, 71), strict=True)]
    record = read("\n".join([header, "# The observed flux is Penticton's", *rows]))
    assert (record.first_mjd, record.f107.tolist(), record.flux_flags.any()) == (JUNE, [70, 71], False)


def test_lisird_s_series_of_cls(read):
    headings = [f"{kind}_f107{ending} {SFU}" for kind in ("absolute", "adjusted") for ending in ("_p", "", "_f")]
    assert read(f"time (yyyy MM dd),{','.join(headings)}\n2019 6 1,1,70,0,1,75,0").f107.tolist() == [70]
    assert read('{"cls": {"samples": [{"time": "2019 6 1", "absolute_f107": 70}]}}').f107.tolist() == [70]


def test_what_a_user_has_made_of_lisird_s_file_is_their_own(read):
    assert read("date,observed_flux,adjusted_flux,f107\n2019-06-01,70,72,71").f107.tolist() == [71]
    months = "".join(f"\n2019-0{month}-01,70" for month in (6, 7, 8))
    assert read(f"time,observed_flux {SFU}{months}").f107.tolist() == [70] * 92


DATASET = {"metadata": {"time": {"units": "milliseconds since 1970-01-01"}}, "parameters": ["time", "adjusted_flux"]}


@pytest.mark.parametrize(
    "text",
    [
        f"time (yyyy-MM-dd),adjusted_flux {SFU}\n2000-01-01,125.6\n",
        json.dumps({"penticton_radio_flux": {"samples": [{"time": 2451545.322, "adjusted_flux": 125.6}]}}),
        json.dumps({"penticton_radio_flux": DATASET | {"data": [[946756800000, 125.6]]}}, indent=1),
        json.dumps({"noaa_radio_flux": {"samples": [{"time": "2000 01 01", "f107": 125.6}]}}),
    ],
)
def test_lisird_s_adjusted_flux_is_converted(read, text):
    record = read(text)
    assert record.first_mjd == 51544 and record.f107 == pytest.approx(129.9, abs=0.06)  # as CelesTrak has that day


def test_swpc_s_forecast_and_months(read):
    record = read((CASES / "swpc_45_day.json").read_text())
    assert (record.first_mjd, record.f107.tolist(), record.kp.tolist()) == (61330, [111], [[2] * 8])
    assert (record.flux_flags[0], record.kp_flags[0]) == (Flag.PREDICTED, samples.DAILY_PREDICTION)
    record = read((CASES / "solar_cycle_from_1750.json").read_text())
    assert (record.first_mjd, record.f107.tolist()) == (JUNE - 31, [71] * 31 + [68] * 30 + [67] * 31)


def test_a_flux_with_nothing_else_is_f107(read):
    assert read('[["time_tag", "flux"], ["2019-06-01 20:00:00", "70"]]').f107.tolist() == [70]


def test_wdc(read):
    record = read(WDC)
    assert record.first_mjd == JUNE and record.kp.tolist() == [[1] * 8] * 3 and np.isnan(record.f107).all()
    record = read("32 1 1135210 3 7 0274390" + "9999" + "170" + "  4" * 9 + "0.10\n")
    assert record.first_mjd == 26707
    assert_array_equal(record.kp, [[1 / 3, 2 / 3, 0, 8 / 3, 13 / 3, 9, np.nan, np.nan]])
    record = read("0001012272 7" + "10" * 8 + " 80" + "  4" * 9 + "0.10 48125.62\n")  # NOAA's, with the adjusted flux
    assert (record.first_mjd, record.flux_flags[0]) == (51544, Flag.FILLED)
    assert record.f107 == pytest.approx(129.9, abs=0.06)


@pytest.mark.parametrize(
    "text",
    [
        MSAFE,
        (CASES / "msafe_repeated_row.txt").read_text(),
        re.sub(r"(?m)^( +\S+%| \S+ +[A-Z]{3} +\S+)", lambda to: to[0] + (" 75.0%" if "%" in to[0] else " 93.0"), MSAFE),
        MSAFE.replace("(F10.7)", "( F 10.7)").replace("Page 1 of 2", "\f 2").replace("MAR", "March"),
    ],
)
def test_msafe_s_editions(read, text):
    record = read(text)
    assert record.first_mjd == 62502 and record.f107.tolist() == [90] * 31 + [88] * 28 + [86] * 31
    assert_allclose(record.outlook[-1, 0], [78, 86, 95])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((CASES / "goes_electrons.json").read_text(), "nothing shows that this flux, which comes with 'satellite, e"),
        ('[{"time_tag": "2024-05-11", "flux": 150, "observed_flux": 150, "band": "X"}]', "nothing shows"),
        (json.dumps([{"time_tag": f"2024-05-11T00:0{n}", "flux": 99} for n in range(10)]), "more often than F10.7"),
        ('{"data": [{"time": "2024-05-11", "metric": "dst", "value": 7}]}', "no times with F10.7"),
        (f"time (Julian Date),observed_flux {SFU}\n2432230.2,0.0\n", "every value of F10.7 is missing"),
        (WDC[:-38], "line 4: expected a row in the columns of the WDC format"),
        (MSAFE.rstrip()[:-3], "line 10: the last value is cut short"),
        (MSAFE.replace("2030.0837", "2O30.0837"), "line 4, column 1: expected a number"),
        (MSAFE.replace("2030.1670   MAR", "2030.0837   FEB"), "line 10, column 1: the dates must rise"),
        (MSAFE.replace("95.0%", "75.0%", 2), "line 9: these percentiles differ"),
    ],
)
def test_what_is_refused(read, text, words):
    with pytest.raises(TableError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("head", "piece", "count", "limit"),
    [
        ("date,f107\n", "\n", 10**6, "600,000 lines"),
        ("date,f107\n", "2019-06-01,70\n", 10**5, "1 MB of repeated lines"),
        ("".join(f"{n}{',' * 999}\n" for n in range(4001)), "", 0, "4,000,000 values"),
        ("[", "{},", 10**6, "1,200,000 values"),
    ],
    ids=["blank", "repeated", "wide", "json"],
)
def test_a_file_that_would_fill_the_memory_is_refused(save, head, piece, count, limit):
    with pytest.raises(TableError, match=f"limit of {limit}"):
        SpaceWeather.read(*save(head + piece * count))
