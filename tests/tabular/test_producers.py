"""Invented files in the layouts of JPL Horizons, TU Delft, and JPL's and the Minor Planet Center's lists of comets."""

import csv
import io
import json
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


@pytest.mark.parametrize("form", HORIZONS_FORMS)
def test_horizons_in_utc(save, form):
    text = horizons(form).replace("JDTDB", "JDUT ").replace("JDCT", "JDUT ").replace(str(JD), "2460370.500000000")
    text = (
        text.replace("(TDB),", "(UT ),  delta-T,")
        .replace("1854,", "1854,  69.185,")
        .replace("TDB ", "UTC [del_T= 6 s]")
    )
    track = pyatmo.read_track(save(text))
    assert track.time[0] == np.datetime64("2024-03-01") and track.alt_km == pytest.approx(425.3, abs=0.1)


@pytest.mark.parametrize("form", HORIZONS_FORMS)
def test_horizons_cut_anywhere_in_its_table(form):
    text = horizons(form)
    for end in range(text.index("$$SOE") + 5, text.index("$$EOE") + 5, 3):
        with pytest.raises(pyatmo.TableError, match="cut short"):
            pyatmo.read_track(io.StringIO(text[:end]))


def test_a_cut_row_of_a_long_table_is_never_given(monkeypatch, small_blocks):
    monkeypatch.setattr("pyatmo._tabular.text.BLOCK_BYTES", 1)
    monkeypatch.setattr("pyatmo._tabular.table.MAX_LINES_ABOVE_HEADER", 12)
    above, row = horizons().split("\n$$EOE")[0].rsplit("\n", 1)
    heights, file = [], io.StringIO(above + f"\n{row}" * 50 + f"\n{row[:-16]}")
    with pytest.raises(pyatmo.TableError, match="cut short"), pyatmo.open_track(file) as stream:
        heights.extend(height for part in stream for height in part.alt_km)
    assert heights and np.ptp(heights) == 0


SIGNATURE = {"signature": {"source": "NASA/JPL Horizons API", "version": "1.2"}}


@pytest.mark.parametrize("form", HORIZONS_FORMS)
def test_horizons_in_json(cli, save, form):
    result = {"result": horizons(form) + "A long note.\n" * 6000}
    expected = cli("density", save(horizons(form)))
    for text in json.dumps(SIGNATURE | result), json.dumps(result | SIGNATURE, indent=2):
        assert cli("density", save(text)) == expected
    path = save(text := json.dumps(SIGNATURE | {"result": horizons(form)}))
    assert cli("density", path, "-o", path).status and path.read_text() == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(SIGNATURE | {"result": horizons()})[:-300], "cut short"),
        (json.dumps(SIGNATURE | {"error": "No such object"}), "no table: 'No such object'"),
        (json.dumps(SIGNATURE | {"result": "****\nA title\n****\n\nToo early\n"}), "no table: 'Too early'"),
        ("API VERSION: 1.2\nAPI SOURCE: NASA/JPL Horizons API\n\nToo early\n", "Only its table of vectors"),
        (horizons().replace("Output units", "Output type : LT CORRECTED states\nOutput units"), "geometric states"),
        (horizons() * 2, "line 29: a second table"),
    ],
    ids=["cut", "error", "no table", "no table in text", "light time", "two"],
)
def test_answers_of_horizons_that_are_refused(save, text, message):
    with pytest.raises(pyatmo.TableError, match=message):
        pyatmo.read_track(save(text))


def test_decay_names_horizons(cli, save):
    assert "this is an output of JPL Horizons" in cli("decay", save(horizons())).err


DELFT_COLUMNS = [
    "Altitude (m)",
    "Geodetic longitude (deg)",
    "Geodetic latitude (deg)",
    "Local solar time (h)",
    "Density (kg/m3)",
    "Mean over an orbit (kg/m3)",
    "Flag: 0 = good, 1 = anomalous (-)",
    "Flag of the mean: 0 = good, 1 = anomalous (-)",
]
DELFT_NAMES = "# Date/time alt lon lat lst dens_x dens_mean flag flag\n#  m deg deg h kg/m3 kg/m3 - -\n"
DELFT_ENDINGS = "0.8E-12 0.7E-12 0.0 1.0", "0.99900000E+33 0.7E-12 1.0 0.0", "0.5E-10 0.7E-12 1.0 0.0"


def delft(before="", after="", names=DELFT_NAMES, endings=DELFT_ENDINGS):
    described = [before + text + after * (place < 3) for place, text in enumerate(DELFT_COLUMNS)]
    described = ["Date", "Time", "Time system: UTC or GPS", *described]
    comments = "".join(f"# Column {number:2}: {text}\n" for number, text in enumerate(described, 1))
    rows = "".join(f"2005-03-01 00:00:13.000 GPS 0.470E+06 -120.1 10.1 16.0 {ending}\n" for ending in endings)
    return f"{'#' * 70}\n# Invented densities\n{comments}# Format string: (a27,1x,f10.3)\n{names}{rows}"


@pytest.mark.parametrize("names", [DELFT_NAMES, ""], ids=["named", "described"])
@pytest.mark.parametrize(("before", "after"), [("A:B - ", ""), (" f10.3  A_1/B - ", ""), ("e15.8  ", ", GRS80")])
def test_each_header_of_delft(save, before, after, names):
    track = pyatmo.read_track(save(delft(before, after, names) * 2))
    assert list(track.time) == [np.datetime64("2005-03-01")] * 6
    assert (track.alt_km[0], track.lon_deg[0], track.lat_deg[0]) == (470, -120.1, 10.1)


def test_delft_s_anomalous_densities_are_copied_but_not_used(cli, save):
    copied = cli("density", save(delft()))
    assert "0.5E-10" in copied.out and "E+33" not in copied.out and "warning" not in copied.err
    compared = cli("density", save(delft()), "--compare", "dens_x")
    assert "at 1 point" in compared.out and "anomalous are left out, in 2 of the rows" in compared.err


def test_delft_s_file_cut_inside_its_last_density(save):
    text = "# Date/time alt lon lat dens_x\n# m deg deg kg/m3\n" + "2005-03-01 00:00:00 UTC 4e5 1 2 0.8E-12\n" * 2
    assert len(pyatmo.read_track(save(text[:-1])).time) == 2
    with pytest.raises(pyatmo.TableError, match="line 4: the file is cut short"):
        pyatmo.read_track(save(text[:-2]))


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


def test_an_ancient_comet_under_a_comment(cli, save):
    ancient = "    C.53P010  -146 06 28.0000" + MPC.splitlines()[0][29:]
    outcome = cli("precess", save(f"# My comets\n{ancient}\n{MPC}"), "--to", "B1950")
    rows = list(csv.DictReader(io.StringIO(outcome.out)))
    assert "-146 06 28.0000" in rows[0]["perihelion_date"] and rows[0]["new_node_deg"] == rows[1]["new_node_deg"]


@pytest.mark.parametrize(
    ("text", "last_angle", "line"), [(MPC, "80.0000", 3), ((CASES / "comets_ruled.txt").read_text(), "100.00000", 5)]
)
def test_a_list_of_comets_cut_inside_an_angle(cli, save, text, last_angle, line):
    outcome = cli("precess", save(text[: text.rindex(last_angle) + 4]), "--to", "B1950")
    assert outcome.status == 1 and f"line {line}: " in outcome.err and "does not keep to" in outcome.err
