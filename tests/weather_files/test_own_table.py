import re

import numpy as np
import pandas as pd
import pytest

from pyatmo import Flag, PyatmoWarning
from pyatmo._tabular import TableError
from tests.weather_files.samples import START, assert_holds, assert_same, invented, mjd

CLEAN = "date,f107,kp\n2020-02-01,100.5,1\n2020-02-02,110,3\n2020-02-03,120,4\n"
DAYS = invented(3)


def test_a_daily_kp_stands_eight_times(read):
    record = read(CLEAN)
    assert (record.first_mjd, record.f107.tolist()) == (mjd(START), [100.5, 110, 120])
    assert record.kp.tolist() == [[1] * 8, [3] * 8, [4] * 8]
    assert (set(record.flux_flags), set(record.kp_flags)) == ({0}, {Flag.DAILY_KP})


@pytest.mark.parametrize(
    "text",
    [
        "Индексы\n\nДата;F10.7 (sfu);Кр\n01.02.2020;100,5;1o\n02.02.2020;110;3\n03.02.2020;120;4\n".encode("cp1251"),
        "MJD Flux AP_AVG\n58880 100.5 4\n58881 110 15\n58882 120 27\n",
        "date,F10.7adj,F10.7obs,Kp,Ap\n2020-02-01,1,100.5,1,99\n2020-02-02,1,110,,15\n2020-02-03,1,120,4,\n",
        "time,f107,kp\n2020-02-03T12:00,120,4\n2020-02-02T20:00,110,3\n2020-02-02T01:00+03:00,100.5,1\n",
        "date,adjusted_flux,observed_flux,kp\n2020-02-01,1,100.5,1\n2020-02-02,1,110,3\n2020-02-03,1,120,4\n",
        CLEAN + "2020-02-02,110,3\n",
    ],
)
def test_other_spellings_give_the_same_record(read, text):
    assert_same(read(text), read(CLEAN))


@pytest.mark.parametrize("minutes", [0, 90])
def test_rows_every_three_hours(read, minutes):
    rows = [
        f"{np.datetime64(day.date) + np.timedelta64(180 * slot + minutes, 'm')},{day.flux if slot > 5 else ''},{kp}\n"
        for day in DAYS
        for slot, kp in enumerate(day.kp)
    ]
    record = read("time,f107,kp\n" + "".join(rows[:-1]))
    assert_holds(record, [*DAYS[:2], DAYS[2]._replace(kp=(*DAYS[2].kp[:7], None))])
    assert not record.kp_flags.any()


def test_eight_columns_of_kp(read):
    header = "date,f107,kp1,kp2,kp3,kp4,kp5,kp6,kp7,kp8,ap\n"
    record = read(header + "2020-02-01,99,0+,1-,1,2,3,4-,4+,9,7\n2020-02-02,99,,,,,,,,,15\n")
    assert record.kp.tolist() == [[1 / 3, 2 / 3, 1, 2, 3, 11 / 3, 13 / 3, 9], [3] * 8]
    assert (record.f107.tolist(), record.kp_flags.tolist()) == ([99, 99], [0, Flag.DAILY_KP])


@pytest.mark.parametrize("cells", ["-1,-1", "-999,-999", "0,99", "999.9,999", ",", "NaN,n/a"])
def test_a_sentinel_is_a_gap(read, cells):
    record = read(CLEAN.replace("110,3", cells))
    assert np.isnan(record.f107).tolist() == np.isnan(record.kp).any(axis=1).tolist() == [False, True, False]


def test_a_saved_forecast_is_a_prediction(read, cli):
    printed = cli("forecast", "--days", 3).out
    leads = [int(line.split(",")[1]) for line in printed.splitlines()[1:]]
    assert read(printed).flux_flags.tolist() == [Flag.PREDICTED * (lead > 0) for lead in leads]
    assert min(leads) <= 0 < max(leads)


def test_rows_can_be_marked_as_predicted(read):
    record = read("date,f107,kp,predicted\n2020-02-01,100,1,no\n2020-02-02,100,1,\n2020-02-03,100,1,TRUE\n")
    assert record.flux_flags.tolist() == (record.kp_flags & ~Flag.DAILY_KP).tolist() == [0, 0, Flag.PREDICTED]


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        (re.sub(r"2020-02-(..)", r"\1/02/2020", CLEAN), "date_order='dmy'", {"date_order": "dmy"}),
        (CLEAN.replace("f107", "f107_noon"), "may not be the daily flux", {"columns": {"f107": "f107_noon"}}),
        (CLEAN.replace("kp", "Kp_max"), "may not be the daily mean", {"columns": {"kp": "Kp_max"}}),
        (CLEAN.replace("f107,kp", "a,b"), "no column for F10.7, Kp or Ap", {"columns": {"f107": "a", "kp": "b"}}),
    ],
)
def test_an_option_settles_a_doubt(read, text, message, options):
    with pytest.raises(TableError, match=message):
        read(text)
    assert_same(read(text, **options), read(CLEAN))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("110,3", "110,43"), "line 3, column 3 (kp): Kp must be from 0 to 9"),
        (CLEAN.replace("110,3", "110,-0.3"), "line 3, column 3 (kp): Kp must be from 0 to 9"),
        (CLEAN.replace("110", "11000"), "line 3, column 2 (f107): F10.7 must be at most 2000"),
        (CLEAN.replace("2020-02-02", "2920-02-02"), "line 3, column 1 (date): the year must be"),
        (CLEAN.replace("2020-02-02", ""), "line 3, column 1 (date): an empty cell"),
        (CLEAN + "2020-02-02,111,3\n", "line 5: F10.7 on this UT day is 111 here, but 110 in line 3"),
        (CLEAN + "2020-02-02,110,2\n", "line 5: Kp for this day or 3-hour interval is 2 here, but 3 in line 3"),
        (CLEAN.replace("kp", "Ap (max)"), "line 1, column 3 (Ap (max)): the unit is not one known"),
        (CLEAN.replace("kp", "kp1"), "kp2 is absent"),
        (CLEAN.replace("kp", "predicted"), "line 3, column 3 (predicted): write yes or no"),
    ],
)
def test_an_error_names_its_place_and_cause(read, text, message):
    with pytest.raises(TableError, match=re.escape(message)):
        read(text)


@pytest.mark.parametrize(
    "heading", ["f10.7_index", "F10_INDEX", "F10.7adj", "F10.7 (adjusted to 1 AU)", "adjusted flux"]
)
def test_an_adjusted_flux_is_converted(read, heading):
    text = f"year,doy,hour,{heading}\n2000,1,0,125.6\n2000,2,0,128.5\n"
    record = read(text)
    assert record.f107 == pytest.approx([129.9, 132.9], abs=0.06) and "converted from 1 AU" in record.source
    assert read(text, columns={"f107": f"{heading}:obs"}).f107.tolist() == [125.6, 128.5]


def test_the_conversion_is_celestrak_s_all_year(read, data):
    both = pd.read_csv(data / "space-weather/SW-All.csv", nrows=25000)[-4000:]
    record = read(both[["DATE", "F10.7_ADJ"]].to_csv(index=False))
    assert np.quantile(np.abs(record.f107 - both["F10.7_OBS"]), 0.99) < 0.15


def test_rows_every_hour(read):
    rows = [
        f"2020-02-01T{hour:02}:00,{100 + hour},{999 if hour == 1 else hour // 3 * 10 + hour % 3}\n"
        for hour in range(24)
    ]
    record = read("time,f107,Kp*10\n" + "".join(rows))
    assert record.f107.tolist() == [120] and record.kp[0] == pytest.approx(np.arange(8) + 0.1)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("date", ""),
        'date,f107,kp,note\n2020-02-01,100.5,1,"quiet day\nsecond line"\n2020-02-02,110,3,\n2020-02-03,120,4,storm\n',
    ],
)
def test_an_unnamed_index_and_a_note_of_two_lines(read, text):
    assert_same(read(text), read(CLEAN))


def test_omni_s_kp_is_in_tenths(read):
    text = "year,doy,hour,Kp,f10.7_index\n2008,1,0,7,77\n2008,2,0,{},77\n"
    with pytest.warns(PyatmoWarning, match=r"in tenths.*head it 'kp \(0-9\)'"):
        assert read(text.format(3)).kp[:, 0].tolist() == [2 / 3, 1 / 3]
    assert read(text.format(3).replace("Kp", "kp (0-9)")).kp[:, 0].tolist() == [7, 3]
    for second, expected in (53, [2 / 3, 16 / 3]), (2, [7, 2]), (0.3, [7, 0.3]):
        assert read(text.format(second)).kp[:, 0].tolist() == expected
    for start in "Time,KP1800", "date,10*Kp", "# Kp*10\ndate,kp", "# Kp is in tenths\ndate,kp":
        assert read(f"{start}\n2008-01-01,7\n").kp[0, 0] == 2 / 3


@pytest.mark.parametrize(("heading", "cell"), [("", ""), (",F10.7_DATA_TYPE", ",OBS")])
def test_celestrak_s_csv_cut_to_some_columns(read, heading, cell):
    header = f"DATE,KP1,KP2,KP3,KP4,KP5,KP6,KP7,KP8,F10.7_ADJ{heading}\n"
    record = read(f"{header}2000-01-01,7.0,3.0,7.0,13.0,20.0,30.0,33.0,40.0,125.6{cell}\n")
    assert record.kp[0] * 3 == pytest.approx([2, 1, 2, 4, 6, 9, 10, 12])
    assert record.f107 == pytest.approx([129.9], abs=0.06)
    assert read(f"{header}2000-01-01,3,3,3,3,3,3,3,3,125.6{cell}\n").kp.tolist() == [[3] * 8]


@pytest.mark.parametrize(
    ("start", "flux"),
    [
        ("# F10.7 adjusted to 1 AU\ndate,f107", 129.9),
        ("Adjusted solar flux, and observed Kp\ndate,flux", 129.9),
        ("# F10.7 adjusted to 1 AU\ndate,observed flux", 125.6),
        ("# F10.7 (not adjusted to 1 AU)\ndate,f107", 125.6),
        ("# flux converted from 1 AU; dates adjusted\ndate,f107", 125.6),
        ("date,flux (1e-22 W/m2/Hz)", 125.6),
        ("date,F10.7 [10^-22 W m^-2 Hz^-1]", 125.6),
        ("date,observed_flux (solar flux unit (SFU))", 125.6),
        ("date,adjusted_flux (solar flux unit (SFU))", 129.9),
    ],
)
def test_what_a_title_or_a_unit_says_of_the_flux(read, start, flux):
    assert read(f"{start}\n2000-01-01,125.6\n").f107 == pytest.approx([flux], abs=0.06)


def test_a_title_that_names_both_fluxes_is_pointed_out(read):
    with pytest.warns(PyatmoWarning, match="f107:adjusted"):
        assert read("# observed flux; the source also has it at 1 AU\n" + CLEAN).f107[0] == 100.5


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("year,month,f107\n2019,6,200\n", 30),
        ("date,f107\nJun 2019,200\n", 30),
        ("month,f107\n2019-06,200\n2019-07,200\n", 61),
        ("year,month,f107\n2019,6,200\n2020,6,200\n", 60),
        ("year,month,f107\n2019,1,200\n2019,2,200\n2019,6,200\n", 89),
        ("year,month,f107\n2019,1,200\n2019,4,200\n2019,7,200\n", 273),
        ("year,f107\n2019,200\n", 365),
    ],
)
def test_a_row_holds_for_the_month_or_year_that_it_names(read, text, days):
    record = read(text)
    assert np.sum(record.f107 == 200) == days and record.f107[58654 - record.first_mjd] == 200  # 20 June 2019


def test_eight_columns_of_ap(read):
    def table(numbers):
        return "date," + ",".join(f"ap{number}" for number in numbers) + "\n2024-05-10,12,12,9,7,22,179,300,300\n"

    assert read(table(range(1, 9))).kp[0] * 3 == pytest.approx([8, 8, 7, 6, 11, 23, 26, 26])
    for numbers in range(8), range(0, 24, 3):
        with pytest.raises(TableError, match="head those ap1 to ap8"):
            read(table(numbers))
