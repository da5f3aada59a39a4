"""Tables with random statements, in the grammar and out of it. Each gives the right values or is told."""

import ast
import io
import itertools
import random
import re
import warnings
from typing import NamedTuple

import numpy as np
import pytest

import pyatmo

TIME, LAT, LON, ALT = np.datetime64("2024-05-11T14:30:00"), 10.0, -20.0, 1.2
PLAIN = {"time": str(TIME), "lat": LAT, "lon": LON, "alt": ALT}


class Fact(NamedTuple):
    """Some cells written otherwise, the words that settle it, and each way in which a file may say so."""

    cells: dict
    words: str
    grammar: list[str]
    prose: list[str]
    columns: list[tuple[str, str]]


FACTS = [
    Fact(
        {"time": "2024-05-11T17:30:00"},
        "UTC+3",
        ["Time zone: UTC+3", "Clock: UTC+3", "Times are in GMT+03:00", "Время: ДМВ", "UTC+3", "tz = +03:00"],
        ["ISS track (UTC+3)", "The logger kept MSK", "Times are 3 hours ahead of UTC", "All times are local"],
        [("utc_offset_hours", "3"), ("zone", "UTC+3"), ("gmt_offset_min", "180"), ("note", "clock set to EEST")],
    ),
    Fact(
        {"time": "2024-05-11T14:30:18"},
        "GPS",
        ["Time system: GPS", "All times are GPS time"],
        ["Stamped by the receiver in GPS time"],
        [("time_scale", "GPS"), ("clock", "GPS")],
    ),
    Fact(
        {"lat": np.radians(LAT), "lon": np.radians(LON)},
        "rad",
        ["All values in radians", "Angles: rad", "lat/lon in radians", "Units: rad", "Углы в радианах"],
        ["Angular unit: radian", "Angles converted from degrees to radians", "We use radians, not degrees"],
        [("angle_unit", "rad"), ("latlon_unit", "rad")],
    ),
    Fact(
        {"lon": -LON},
        "west",
        ["Longitude increases westward", "West longitude", "lon: positive west"],
        ["Longitudes run westward from Greenwich", "East longitudes are negative"],
        [("lon_dir", "W"), ("lon_convention", "west")],
    ),
    Fact(
        {"alt": 1000 * ALT},
        "m",
        ["Altitude in m", "Heights are given in metres", "Высота в метрах", "lengths: m"],
        ["Height of the balloon, meters", "Heights are in metres above sea level"],
        [("alt_unit", "m"), ("remark", "height was logged in metres")],
    ),
]
HARMLESS = """\
Mission: GRACE-FO 1|Data: M. West pad, University of Western Australia|Created on 2024-06-01 12:00 MSK|Velocities in m/s
Date: Mon Jun  3 10:22:01 CEST 2024|Temperature in K, density in kg/m3|Mass 4 kg, length 0.34 m|Height 100 km|GPS
Sun-synchronous orbit, LTAN 10:30|local solar time in hours|I'm not sure about the last row|Data recorded in May
Source: GPS navigation solution|Center: Earth|Origin: NORAD|Moscow State University|Спутник Метеор-М №2, высота 820 км
Sun and Moon gravity included|Prepared at Tai Po|Angular rates in rad/s|Radiation dose in rad|Position error in m
South Atlantic Anomaly pass|Longitude from -180 to 180|Magnetic local time included|Note: m is the mass|Zone: 3A
Coordinate system: WGS84|Solar flux F10.7 = 150 sfu, Kp = 3|converted from a file with altitude in m
Longitude: -180 (west) to 180 (east)|third body: Sun, Moon|Standard time step|Valid for all local times
MSK office|Origin: Sun Microsystems|Position: 1e-6|Altitude tolerance 1e-6|Sorted by time, positions from GPS
Satellite M data|Time scale = 1"""
HARMLESS_COLUMNS = """vx (m/s)=1|T (K)=900|lst=14:30|local_solar_time=14.5|mlat=3|name=ISS|comment=in sun|dst=-40|zone=3
flux (W/m2)=1361|alt_err_m=1|gnss_system=GPS|origin=Baikonur|created=2024-06-01 10:00|frame=12
kp_used=3|orbit_type=LEO|kp_gain=0.8|flux_center=2e4|last_flux=0.1|M=12|attitude_frame=LVLH
data_type=M|sensor=RAD|country=EST|unit_id=M"""


def random_table(rng, fact):
    """Its text, and whether it must be read in silence."""
    row = PLAIN | (fact.cells if fact else {})
    titles, footers = (rng.sample(re.split("[|\n]", HARMLESS), rng.randint(0, 3)) for _ in range(2))
    columns = list(row.items()) + [pair.split("=") for pair in rng.sample(re.split("[|\n]", HARMLESS_COLUMNS), 3)]
    way = rng.choice(["title", "prose", "footer", "heading", "column"]) if fact else "none"
    if way in ("title", "prose"):
        titles.insert(rng.randint(0, len(titles)), rng.choice(fact.grammar if way == "title" else fact.prose))
    elif way == "footer":
        footers.append(rng.choice(fact.grammar + fact.prose))
    elif way == "heading":
        form = rng.choice(["{} ({})", "{} [{}]", "{}_{}", "{} {}"])
        columns[:4] = [(form.format(key, fact.words) if key in fact.cells else key, cell) for key, cell in row.items()]
    elif way == "column":
        heading, cell = rng.choice(fact.columns)
        columns = [pair for pair in columns if pair[0] != heading] + [(heading, cell)]
    rng.shuffle(columns)
    mark, sign = rng.choice(["# ", "% ", "//"]), rng.choice(",;\t")
    header, cells = (sign.join(map(str, part)) for part in zip(*columns, strict=True))
    lines = [*(mark + line for line in titles), header, cells, cells, *(mark + line for line in footers)]
    return "\n".join(lines), way in ("none", "title", "heading")


def read(text, **options):
    """Whether the values are right, and what was told."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            track = pyatmo.read_track(io.StringIO(text), **options)
        except pyatmo.TableError as error:
            return False, str(error)
    is_right = (track.time == TIME).all() and np.allclose(
        [track.lat_deg, track.lon_deg, track.alt_km], [[LAT], [LON], [ALT]]
    )
    return is_right, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("seed", range(6))
def test_right_or_told_and_the_same_when_written(seed, tmp_path):
    rng, output = random.Random(seed), tmp_path / "out.csv"
    for fact in [None, *FACTS] * 5:
        text, is_silent = random_table(rng, fact)
        is_right, told = read(text)
        assert (is_right and not told) or (told and not is_silent), text
        options = {}
        if told:
            advised = ast.literal_eval(re.search(r"columns=(\{.*?\})", told)[1])
            options["columns"] = {key: f"{key}:{fact.words}" for key in advised}
            assert advised.keys() == fact.cells.keys() and read(text, **options) == (True, ""), text
        with pyatmo.open_track(io.StringIO(text), **options) as stream:
            stream.write_density(output)
        assert read(output.read_text("utf-8")) == (True, ""), text


@pytest.mark.parametrize(
    "start",
    [
        "# Altitude in m\ntime,lat,lon,alt_km",
        "# Angles in radians\n# Angles in degrees\ntime,lat,lon,alt",
        "# Time zone: UTC+3\n# Time system: GPS\ntime,lat,lon,alt",
        "# Centre: Moon\ntime,lat,lon,alt",
    ],
)
def test_statements_that_conflict_are_refused(start):
    with pytest.raises(pyatmo.TableError, match="line"):
        pyatmo.read_track(io.StringIO(f"{start}\n{TIME},0.1,0.2,400"))


@pytest.mark.parametrize(
    "remark",
    [
        *("Station: Kiruna, times in CET", "Generated 2024-05-12, all times MSK", "Errors removed, altitude in metres"),
        *("Times are 3 hours ahead of Greenwich", "Times in India Standard Time", "Times are NZDT", "Ephemeris time"),
        *("Longitude in hours", "Longitude is inertial", "Altitude above the areoid", "Center: Mars (499)"),
        *("Origin: Mars surface", "Ortszeit", "Altitude is distance from the Earth's centre", "Altitude x 10"),
    ],
)
def test_a_remark_that_bears_on_the_cells_is_told_above_and_below(remark):
    table = f"time,lat,lon,alt\n{TIME},{LAT},{LON},{ALT}"
    assert "line 1" in read(f"# {remark}\n{table}")[1]
    assert "line 3" in read(f"{table}\n# {remark}")[1]


@pytest.mark.parametrize("column", ["zone=+3", "offset_h=3", "tzinfo=UTC+03:00", "Zeitzone=+03:00", "UTC+=3"])
def test_a_zone_under_any_heading_is_told_unless_the_times_have_their_own(column):
    heading, cell = column.split("=")
    text = f"time,lat,lon,alt,{heading}\n{{}},{LAT},{LON},{ALT},{cell}"
    assert "offset from UTC" in read(text.format("2024-05-11T17:30"))[1]
    assert read(text.format("2024-05-11T17:30"), columns={"timezone": heading}) == (True, "")
    assert read(text.format(f"{TIME}Z")) == (True, "")


@pytest.mark.parametrize(
    ("title", "header"),
    [
        *(
            ("", f"time in UTC+3,lat/rad,lon/rad,{alt}")
            for alt in ("alt/m", "alt <m>", "'alt m'", "alt_m (m)", "alt (m)*")
        ),
        ("UTC offset: +3 h; lat (rad) lon (rad) alt (m)", "time,lat,lon,alt"),
        ("TIME ZONE = 3, LAT=RAD LON=RAD. ALTITUDE IN M", "time,lat,lon,alt"),
        ("Часовой пояс: MSK (UTC+3); Lat & Lon in radians; alt:units = m", "time,lat,lon,alt"),
    ],
)
def test_punctuation_and_link_words_count_for_nothing(title, header):
    assert read(f"# {title}\n{header}\n2024-05-11T17:30,{np.radians(LAT)},{np.radians(LON)},{1000 * ALT}") == (True, "")


@pytest.mark.parametrize(("heading", "unit_km"), [("range/m", 1e-3), ("range-m", 1e-3), ("range in ellipsoid", 1)])
def test_the_unit_at_the_end_of_a_chosen_heading(heading, unit_km):
    assert read(f"time,lat,lon,{heading}\n{TIME},{LAT},{LON},{ALT / unit_km}", columns={"alt": heading}) == (True, "")


@pytest.mark.parametrize(
    ("time", "column", "message"), [("2024-05-11", "ms=52200000", "time of day"), (TIME, "is_dst=True", "offset")]
)
def test_other_columns_that_bear_on_the_time(time, column, message):
    heading, cell = column.split("=")
    assert message in read(f"time,lat,lon,alt,{heading}\n{time},{LAT},{LON},{ALT},{cell}")[1]


@pytest.mark.parametrize(
    ("title", "time"),
    [
        *(("UTC offset: 3 hours", "17:30"), ("Time zone: India (GMT+5:30)", "20:00")),
        *(("Time zone: (UTC+03:00) Moscow, St. Petersburg", "17:30"), ("Time system: TAI (atomic)", "14:30:37")),
        *(("Time system: GPS = UTC+18 s", "14:30:18"), ("Time zone,UTC+2,,", "16:30")),
        ("A long title. " * 30 + "Time zone: UTC-1", "13:30"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_labelled_clock_may_have_other_words(title, time):
    assert read(f"# {title}\ntime,lat,lon,alt\n2024-05-11T{time},{LAT},{LON},{ALT}") == (True, "")


@pytest.mark.parametrize("zone", ["Etc/GMT+3", "180 min", "UTC+1 in winter, UTC+2 in summer"])
def test_a_zone_that_is_not_one_offset_is_refused(zone):
    assert "has no offset from UTC" in read(f"# Time zone: {zone}\ntime,lat,lon,alt\n{TIME},{LAT},{LON},{ALT}")[1]


def test_an_offset_in_passing_is_not_obeyed():
    assert read(f"# Time system: UTC (Moscow is UTC+3)\ntime,lat,lon,alt\n{TIME},{LAT},{LON},{ALT}")[0]


def test_a_title_gives_the_scale_beside_a_column_of_zones():
    text = f"# Times are GPS time\ntime,lat,lon,alt,timezone\n2024-05-11T14:30:18,{LAT},{LON},{ALT},UTC"
    assert read(text) == (True, "")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (f"time,lat,lon,alt,length_unit\n{TIME},{LAT},{LON},{ALT},m", {"alt": "alt:km"}),
        (f"time,lat,lon,alt,unit\n{TIME},{LAT},{LON},{ALT},m", {"alt": "alt:km"}),
        (f"# Time zone: UTC+3\n,lat,lon,alt\n2024-05-11T17:30,{LAT},{LON},{ALT}", {}),
    ],
)
def test_what_was_overruled_or_unnamed_reads_back(tmp_path, text, columns):
    with pyatmo.open_track(io.StringIO(text), columns=columns) as stream:
        stream.write_density(tmp_path / "out.csv")
    assert read((tmp_path / "out.csv").read_text("utf-8")) == (True, "")


def test_a_title_and_a_column_of_units_must_agree():
    assert "said to be in m" in read(f"# Altitude in m\ntime,lat,lon,alt,unit\n{TIME},{LAT},{LON},{ALT},km")[1]


def test_many_different_notes_hide_no_other_remark():
    names = ("".join(letters) for letters in itertools.product("bcfjq", repeat=5))
    rows = [f"{TIME},{LAT},{LON},{ALT},pass {name}" for name in names]
    assert "Altitude in m" in read("\n".join(["time,lat,lon,alt,note", *rows, "# Altitude in m"]))[1]


def test_the_account_names_each_source():
    with pyatmo.open_track(
        io.StringIO(f"Clock: UTC+3\ntime,lat,lon,z\n{TIME},1,2,3"), columns={"alt": "z:m"}
    ) as stream:
        assert stream.account == "z as m (as chosen); time as UTC+3 (line 1)"
