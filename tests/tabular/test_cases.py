"""Invented files in the shape of real ones, each of a kind that is easily misread."""

import csv
import io
import shutil
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyatmo
from pyatmo._weather.files import read_record
from reference import precession as oracle
from tests.tabular.test_density_columns import advice, densities

CASES = Path(__file__).with_name("cases")
ALONG_HORIZONS = [4.7986e-12, 4.5068e-12, 4.1897e-12]
RIGHT = {
    "title_in_passing.csv": [5.5237e-12],
    "decree_time.csv": [8.2839e-13],
    "offset_column.csv": [6.4624e-12],
    "ecliptic_title.txt": ALONG_HORIZONS,
    "profile_date_mjd.csv": [7.7045e-12],
    "dotted_time.csv": [4.8743e-13],
    "title_zone.csv": [6.4624e-12],
    "serial_1904.xlsx": [2.3043e-12],
    "gps_suffix.txt": [8.3238e-13, 8.2879e-13],
    "horizons_vectors.txt": ALONG_HORIZONS,
}


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_value_and_the_same_from_the_output(cli, tmp_path, name):
    outcome = cli("density", CASES / name)
    assert_allclose(densities(outcome)[-len(RIGHT[name]) :], RIGHT[name], rtol=5e-5)
    path = shutil.copy(CASES / name, tmp_path / name)
    if cli("density", path, "-o", path).status:  # a producer's file holds more than its table
        path = tmp_path / "out.csv"
        path.write_text(outcome.out, "utf-8")
    again = cli("density", path)
    assert_allclose(
        [float(row[-1]) for row in list(csv.reader(io.StringIO(again.out)))[1:]], densities(outcome), rtol=1e-7
    )
    assert "warning" not in outcome.err + again.err


@pytest.mark.parametrize(
    ("name", "heading"), [("date_plus_t_sec.csv", "t_sec"), ("unknown_clock_heading.csv", "uhrzeit")]
)
def test_a_column_that_bears_on_the_time_is_told(cli, name, heading):
    told = cli("density", CASES / name).err.replace("UNIT", "s")
    followed = cli("density", CASES / name, *advice(told, heading))
    assert_allclose(densities(followed), [2.3042e-12], rtol=5e-5)
    assert "warning" not in followed.err


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("joined_zones.csv", "line 4 says 'Time zone: UTC+3', but line 1 gives"),
        ("formula_zero.xlsx", "'=6828-6378' is not a number"),
    ],
)
def test_it_is_refused(cli, name, message):
    outcome = cli("density", CASES / name)
    assert (outcome.status, outcome.out) == (1, "") and message in outcome.err


@pytest.mark.parametrize(
    ("name", "place"),
    [("lon_fill_9999.csv", "line 2, column 3 (lon)"), ("flux_times_ten.csv", "line 2, column 5 (f107)")],
)
def test_an_implausible_cell_is_told_once(cli, name, place):
    (told,) = (line for line in cli("density", CASES / name).err.splitlines() if place in line)
    assert "implausible" in told


def test_a_second_sheet_is_not_lost(cli, tmp_path):
    path = shutil.copy(CASES / "two_sheets.xlsx", tmp_path / "book.xlsx")
    assert cli("density", path, "-o", path).status
    assert path.read_bytes() == (CASES / "two_sheets.xlsx").read_bytes()


def test_an_implausible_flux_of_the_weather_is_told_once(cli, save):
    path = save("date,f107\n2030-01-01,330\n2030-01-02,1500\n2030-01-03,1500\n")
    with pytest.warns(
        pyatmo.ImplausibleWarning, match=r"line 3, column 2 \(f107\): f107 is 1500, which is impl"
    ) as caught:
        pyatmo.SpaceWeather.read(path)
    assert len(caught) == 1
    pyatmo.SpaceWeather.read(save("date,f107\n2030-01-01,330\n"))


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("flux (sfu)", 150, "f107", 150),
        ("radio flux", 150, "f107", 150),
        ("F10.7 (W/m2/Hz)", 1.5e-20, "f107", 150),
        ("Кр", "3+", "kp", 10 / 3),
        ("kp (max)", 3, "kp", None),
    ],
)
def test_a_heading_has_one_meaning(save, heading, cell, key, value):
    path = save(f"time,lat,lon,alt,{heading}\n2030-01-01,0,0,400,{cell}\n")
    if value is None:
        for read in pyatmo.read_track, pyatmo.SpaceWeather.read:
            with pytest.raises(pyatmo.TableError, match=r"kp \(max\).*not one known"):
                read(path)
    else:
        assert getattr(pyatmo.read_track(path), key) == pytest.approx([value])
        assert np.nanmax(getattr(read_record([path]), key)) == pytest.approx(value)


@pytest.mark.parametrize("heading", ["flux", "Solar flux", "flux (x1e3)", "flux,solar_flux"])
@pytest.mark.parametrize("cell", ["3.2e4", "1361", "0.5", "-3", "high", ""])
def test_a_flux_of_another_kind_is_passed_over_in_silence(heading, cell):
    cells = ",".join(cell for _ in heading.split(","))
    assert pyatmo.read_track(io.StringIO(f"time,lat,lon,alt,{heading}\n2030-01-01,0,0,400,{cells}")).f107 is None


def test_a_bare_flux_is_f107_beside_f81_and_else_is_told():
    text = "time,lat,lon,alt,flux,{}\n2030-01-01,0,0,400,150,140"
    assert pyatmo.read_track(io.StringIO(text.format("f81"))).f107 == [150]
    with pytest.warns(pyatmo.PyatmoWarning, match=r"\(flux\) is not used.*columns=\{'f107': 'flux'\}"):
        assert pyatmo.read_track(io.StringIO(text.format("dose"))).f107 is None
    assert pyatmo.read_track(io.StringIO(text.format("dose")), columns={"f107": "flux"}).f107 == [150]


def test_a_comparison_tells_of_a_fill_value_once(cli, save):
    outcome = cli("density", save("time,lat,lon,alt,rho\n2024-05-11T01:00,5,-9999,400,3e-12"), "--compare", "rho")
    assert outcome.err.count("implausible") == 1


def test_an_epoch_that_the_first_rows_share_is_checked_on_all():
    rows = ["2024-05-11T00:00,0,0,0,400"] * 25 + ["2024-05-11T01:00,3600,0,0,400"]
    with pytest.raises(pyatmo.TableError, match=r"line 27.*another epoch"):
        pyatmo.read_track(io.StringIO("\n".join(["epoch,elapsed_s,lat,lon,alt", *rows])))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date;lat;lon;alt\n03.04.2024;1,5;2;1.200", {"date_order": "mdy", "decimal": "comma"}),
        ("# Date format: mm/dd/yyyy\ndate,lat,lon,alt\n03.04.2024,1.5,2,1200", {}),
    ],
)
def test_the_order_of_a_date_and_the_decimal_mark_read_back(tmp_path, text, options):
    with pyatmo.open_track(io.StringIO(text), **options) as stream:
        stream.write_density(tmp_path / "out.csv")
    track = pyatmo.read_track(tmp_path / "out.csv")
    assert (str(track.time[0])[:10], *track.lat_deg, *track.alt_km) == ("2024-03-04", 1.5, 1200)


@pytest.mark.parametrize(
    ("title", "is_told"),
    [("Fixed step, Greenwich Mean Time", False), ("Positions in the J2000 frame", False), ("From SGP4, so TEME", True)],
)
def test_prose_is_held_against_the_frame_that_is_given(cli, save, title, is_told):
    outcome = cli("density", save(f"# {title}\ntime,x,y,z\n2024-03-01,6778,0,0"), "--frame", "j2000")
    assert outcome.status == 0 and ("warning" in outcome.err) == is_told


@pytest.mark.parametrize("title", ["Mean ecliptic and equinox of B1950.0", "Elements are referred to the equinox 1950"])
def test_an_equinox_in_a_title(cli, save, title):
    path = save(f"# {title}\nnode,i,w\n10,20,30\n")
    assert (
        cli("precess", path, "--to", 2000).out.split()[-1]
        == cli("precess", path, "--to", 2000, "--from", 1950).out.split()[-1]
    )
    prose = save(f"# My notes say: {title}\nnode,i,w\n10,20,30\n")
    assert ["warning" in cli("precess", prose, "--to", 2000, "--from", year).err for year in (1950, 1900)] == [
        False,
        True,
    ]


def test_a_title_about_another_column_changes_nothing():
    text = "# Distance in m\ntime,lat,lon,alt,distance,kp,kp_mean\n2024-05-11,1,2,400,7,3,4"
    with pytest.warns(pyatmo.PyatmoWarning, match="not obeyed"):
        track = pyatmo.read_track(io.StringIO(text))
    assert (*track.alt_km, *track.kp) == (400, 3)


def test_a_catalogue_written_over_itself_keeps_its_meaning(cli, save):
    path = save("# Angles in radians. Equinox B1950\nnode,i,w\n1,0.5,2\n")
    assert cli("precess", path, "--to", 2000, "-o", path).status == 0
    (row,) = csv.DictReader(io.StringIO(cli("precess", path, "--to", 2000).out))
    expected = oracle.elements_rigorous(*np.degrees([1, 0.5, 2]), 1950, 2000)[0]
    assert [float(row["new_node_deg"]), float(row["new_node_deg_2"])] == pytest.approx([expected] * 2)
