"""Invented files in the layouts of JPL Horizons, TU Delft, and JPL's and the Minor Planet Center's lists of comets."""

import csv
import io
from pathlib import Path

import erfa
import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyatmo
from reference import precession as oracle
from tests.tabular.test_density_columns import densities

CASES = Path(__file__).with_name("cases")
JD, ECLIPTIC_KM = 2460370.506356312, np.array([5830.882990, 3085.501679, 1649.367285])
EQUATORIAL_KM = erfa.rx(-erfa.obl80(erfa.DJ00, 0), np.eye(3)) @ ECLIPTIC_KM
HORIZONS_FORMS = {
    "labels": (
        "JDTDB\n   X     Y     Z\n   VX    VY    VZ",
        "{jd} = A.D. 2024-Mar-01 00:09:09.1854 TDB \n"
        " X ={0: .15E} Y ={1: .15E} Z ={2: .15E}\n VX=-1.0E+00 VY= 2.0E+00 VZ= 3.0E+00",
    ),
    "bare": (
        "JDCT\n   X     Y     Z\n   LT    RG    RR",
        "{jd} = A.D. 2024-Mar-01 00:09:09.1854 (CT)\n  {0: .15E} {1: .15E} {2: .15E}\n   1.0E+00  2.0E+00  3.0E+00",
    ),
    "csv": (
        "   JDTDB,   Calendar Date (TDB),   X,   Y,   Z,   VX,",
        "{jd}, A.D. 2024-Mar-01 00:09:09.1854, {0:.15E}, {1:.15E}, {2:.15E}, 1.0E+00,",
    ),
}


def horizons(form="csv", units="KM-S", frame="ICRF", centre="Earth (399)", site="BODY CENTER"):
    position = (ECLIPTIC_KM if "Ecliptic" in frame else EQUATORIAL_KM) / (erfa.DAU / 1e3 if "AU" in units else 1)
    (header, row), rule = HORIZONS_FORMS[form], "*" * 79
    return (
        f"{rule}\nTarget body name: EXAMPLE (spacecraft) (-999)  {{source: none}}\nCenter body name: {centre}   "
        f"{{source: DE441}}\nCenter-site name: {site}\n{rule}\nCenter radii    : 6378.137, 6378.137, 6356.752 km\n"
        f"Output units    : {units}\nReference frame : {frame}\n{rule}\n{header}\n{rule}\n$$SOE\n"
        f"{row.format(*position, jd=JD)}\n$$EOE\n{rule}\nTIME\n  Barycentric Dynamical Time, in radians or in m\n"
    )


@pytest.mark.parametrize("form", HORIZONS_FORMS)
@pytest.mark.parametrize(("units", "frame"), [("KM-S", "ICRF"), ("AU-D", "Ecliptic of J2000.0")])
def test_each_form_of_horizons(cli, save, form, units, frame):
    outcome = cli("density", save(horizons(form, units, frame)))
    assert_allclose(densities(outcome), [4.7986e-12], rtol=5e-5)
    assert "warning" not in outcome.err


@pytest.mark.parametrize(
    ("changed", "message"),
    [({"centre": "Sun (10)"}, "Sun"), ({"site": "Greenwich"}, "Greenwich"), ({"frame": "FK4/B1950.0"}, "FK4")],
)
def test_horizons_about_another_centre_or_in_other_axes(save, changed, message):
    with pytest.raises(pyatmo.TableError, match=f"{message}.*Ask Horizons"):
        pyatmo.read_track(save(horizons(**changed)))


def test_delft_s_file_with_a_comment_for_each_column(save):
    names = "Date (yyyy-mm-dd)|Time (hh:mm:ss.sss)|Time system|A:B - Altitude (m)|Geodetic longitude (deg)"
    names += "|Geodetic latitude (deg)|Local solar time (hours)|Argument of latitude (deg)|Density (kg/m3)"
    title = "".join(f"# Column {number:2}: {name}\n" for number, name in enumerate(names.split("|"), 1))
    track = pyatmo.read_track(save(title + "2005-03-01 00:00:13.000 GPS 0.470E+06 -120.1 10.1 16.0 11.0 0.5E-12\n"))
    assert (str(track.time[0])[:19], *track.alt_km, *track.lon_deg, *track.lat_deg) == (
        "2005-03-01T00:00:00",
        470,
        -120.1,
        10.1,
    )


MPC = "".join(
    f"{start}  {name:57}{reference}\n"
    for start, name, reference in zip(
        (
            "0901P         1995 01  1.5000  0.600000  0.960000  110.0000   60.0000  160.0000  19950101   5.5  3.2",
            "0902D      a  1834 01  1.5000  0.900000  0.750000  220.0000  250.0000   13.0000            11.0  6.0",
            "    CK99A010  2023 01  1.5000  1.500000  1.000000   20.0000  100.0000   80.0000  20230101  -2.0  4.0",
        ),
        ("901P/First", "902D-A/Second", "C/2099 A1 (Third)"),
        ("REF 12", "76, 1135", "REF 3"),
        strict=True,
    )
)


@pytest.mark.parametrize("text", [MPC, (CASES / "comets_ruled.txt").read_text()], ids=["MPC", "JPL"])
def test_lists_of_comets(cli, save, text):
    outcome = cli("precess", save(text), "--to", "B1950")
    rows = list(csv.DictReader(io.StringIO(outcome.out)))
    assert [float(row["new_node_deg"]) for row in rows] == pytest.approx([59.28547, 249.27440, 99.30286], abs=1e-5)
    assert float(rows[0]["new_perihelion_deg"]) == pytest.approx(
        oracle.elements_rigorous(60, 160, 110, 2000.00128, 1950)[2]
    )
    assert "C/2099 A1 (Third)" in rows[2].values() and outcome.err == ""
    assert cli("precess", save(text), "--to", "B1950", "--from", "J2000").out == outcome.out
    assert "state the equinox 2000" in cli("precess", save(text), "--to", 1900, "--from", "B1950").err
