import csv
import io
import math
import re

import pytest

from pyatmo._precession.notation import parse_angle
from reference import precession as oracle

ORBIT = ["--node", 137, 27, "10.0", "--inclination", "113:34:12.2", "--perihelion", "152°45'37.8\""]
EPOCHS = ["--from", "1862.0", "--to", "B1985"]
NEW = ["new_node_deg", "new_inclination_deg", "new_perihelion_deg"]


@pytest.fixture
def precess(cli, tmp_path):
    def run(text, *options, encoding="utf-8"):
        (tmp_path / "in.csv").write_text(text, encoding=encoding)
        return cli("precess", tmp_path / "in.csv", *options)

    return run


def columns(outcome, names):
    assert outcome.status == 0, outcome.err
    return [[float(row[name] or "nan") for name in names] for row in csv.DictReader(io.StringIO(outcome.out))]


def near(angles):
    return pytest.approx(angles, abs=1e-7)


def test_the_worked_example(cli):
    done = cli("precess", *ORBIT, *EPOCHS)
    assert [line.split()[1] for line in done.out.splitlines()] == ["139°10'26.98\"", "113°33'25.25\"", "152°46'14.81\""]
    assert done.err == ""


def test_steps_follow_the_paper(cli):
    lines = cli("precess", *ORBIT, *EPOCHS, "--steps").out.splitlines()
    steps = {line[:24].strip(): line[24:].strip() for line in lines}
    assert steps["sigma"] == "173°18'25.00\""
    assert steps["sigma' - sigma"] == "1°43'02.18\""
    assert steps["node - sigma"] == "324°08'45.00\""
    assert steps["[sin(node - sigma)]"] == "9.76769n"
    assert steps["[cosec inclination]"] == "0.03783"
    assert steps["d(node - sigma)"] == '+14.80"'
    assert steps["d inclination"] == '-46.95"'


@pytest.mark.parametrize("angles", ["--node 0 --inclination 0 --perihelion 0", "--lon 0 --lat 90"])
def test_steps_say_so_where_the_first_order_has_no_value(cli, angles):
    done = cli("precess", *angles.split(), *EPOCHS, "--steps")
    assert done.status == 0 and "none" in done.out and "nan" not in done.out
    assert "first-order form is not valid" in done.err


@pytest.mark.parametrize("lat", [["-0", "30", "00"], ["-0 30 00"], ["-0:30:00"], ["-0°30'"], ["-.5"]])
def test_a_negative_angle_is_not_taken_for_an_option(cli, lat):
    done = cli("precess", "--lon", 10, "--lat", *lat, *EPOCHS, "--method", "andoyer")
    found = [float(line.split()[-1]) for line in done.out.splitlines()]
    assert found == near(oracle.coordinates_rigorous(10, -0.5, 1862, 1985))


def test_a_far_epoch_warns(cli):
    done = cli("precess", *ORBIT, "--from", -240, "--to", "J2000")
    assert done.status == 0 and "warning: the epoch -240 is far outside" in done.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--node 1 --inclination 2 --from 1900", "give --node-deg, --inclination-deg and --perihelion-deg"),
        ("--lon 1 --lat 2", "--from"),
        ("--lon 1 61 --lat 2 --from 1900", "--lon-deg: '1 61' is not an angle: minutes and seconds"),
        ("--lon 1372710 --lat 2 --from 1900", "over two turns"),
        ("--lon 1 --lat 90 0 1 --from 1900", "--lat-deg is 90 0 1: a latitude"),
        ("--lon 1 --lat 2 --from 2433282.4", "--from is 2433282.4: an epoch is a year"),
        ("--node 1 --inclination 2 --perihelion 3 --from 1900 --method andoyer", "choose from 'rigorous'"),
        ("orbits.csv --from 1900 --steps", "--steps is for one orbit"),
    ],
)
def test_mistakes_are_named(cli, words, message):
    done = cli("precess", *words.split(), "--to", 2000)
    assert (done.status, done.out) == (1, "") and message in done.err


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,node,inclination,perihelion\nA,10.5,20.25,30\n", "utf-8"),
        ("Кометы\n\nимя;Node (deg);INCL;Peri\nЭнке;10,5;20 15 00,0;30\n", "cp1251"),
        ("ω\tΩ\ti\n30°\t10°30'\t20°15′00″\n", "utf-16"),
        ("omega (deg),Omega (deg),i\n30,10:30,20:15:00\n", "utf-8-sig"),
        ("name  node  i  w\nLa Hire  10 30 00  20 15 00  30 00 00\n", "utf-8"),
        (f"om,i (rad),w,epoch\n10.5,{math.radians(20.25)},30,2460000.5\n", "utf-8"),
    ],
)
def test_catalogues_as_people_save_them(precess, text, encoding):
    (found,) = columns(precess(text, *EPOCHS, encoding=encoding), NEW)
    assert found == near(oracle.elements_rigorous(10.5, 20.25, 30, 1862, 1985))


def test_each_row_may_have_its_own_equinox_or_a_gap(precess):
    text = "lon,lat,epoch,equinox\n10,-0 30,1,B1950\n10,20,1,1862.0\n10,,1,1900\n"
    found = columns(precess(text, "--to", 2000), ["new_lon_deg", "new_lat_deg", "position_angle_deg"])
    assert found[0] == near(oracle.coordinates_rigorous(10, -0.5, 1950, 2000))
    assert found[1] == near(oracle.coordinates_rigorous(10, 20, 1862, 2000))
    assert all(map(math.isnan, found[2]))
    assert "--from is used for every row, not column 4 (equinox)" in precess(text, *EPOCHS).err


def test_text_stays_text_and_angles_may_be_sexagesimal(precess):
    done = precess('name,lon,lat\n=1+1,10,-0:30\n"a, b",10,\n', *EPOCHS, "--dms")
    first, second = csv.DictReader(io.StringIO(done.out))
    assert (first["name"], second["name"], second["new_lon_dms"]) == ("'=1+1", "a, b", "")
    expected = oracle.coordinates_rigorous(10, -0.5, 1862, 1985)
    assert parse_angle(first["new_lon_dms"]) == pytest.approx(expected[0], abs=0.005 / 3600)


def test_the_first_order_warning_names_the_line(precess):
    done = precess("node,i,w\n40,30,0\n\n40,0.1,0\n40,0,0\n", *EPOCHS, "--method", "first-order")
    assert done.err.count("warning:") == 1 and "for 2 of 3 rows" in done.err and "first at line 4" in done.err
    assert columns(done, NEW)[1] == near(oracle.elements_first_order(40, 0.1, 0, 1862, 1985))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("node,i,w,equinox\n1,2,3,1900\n1,2 75,3,1900\n", "in.csv, line 3, column 2 (i): '2 75' is not an angle"),
        ("node,i,w,equinox\n1,181,3,1900\n", "in.csv, line 2, column 2 (i): '181' is out of range"),
        ("node,i,w,epoch\n1,2,3,2460000.5\n", "line 2, column 4 (epoch): '2460000.5' is out of range: an epoch"),
        ("node,i,w\n1,2,3\n", "no column gives the equinox"),
        ("# Osculating elements, epoch J2010\nnode,i,w\n1,2,3\n", "no column gives the equinox"),
        ("node,i,equinox\n1,2,1900\n", "no column for perihelion. Pass --column perihelion=HEADING"),
        ("node,w,i_deg,i_m,equinox\n1,2,,,1900\n1,2,3,4,1900\n", "column 4 (i_m): it seems to hold minutes"),
        ("lon_deg,lon_min,lat_deg,lat_min,equinox\n1,2,3,4,1900\n", "column 2 (lon_min): it seems to hold minutes"),
    ],
)
def test_a_fault_is_placed_and_leaves_no_output(precess, tmp_path, text, message):
    done = precess(text, "--to", 2000, "-o", tmp_path / "out.csv")
    assert done.status == 1 and message in done.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


@pytest.fixture
def unmoved(cli, tmp_path):
    def run(text, *words):
        (tmp_path / "given.csv").write_text(text)
        return cli("precess", tmp_path / "given.csv", "--to", 1950, *words)

    return run


def test_south_is_negative(cli, unmoved):
    assert "-12°30'15.00" in cli("precess", "--lon", 10, "--lat", 12, 30, 15, "S", "--from", 1950, "--to", 1950).out
    assert ",-12.50000000," in unmoved("lon,lat,equinox\n10,12 30 S,1950\n").out


@pytest.mark.parametrize("argument", ["w", "omega"])
def test_the_perihelion_distance_is_not_taken_for_the_argument(unmoved, argument):
    text = f"node,i,{argument},perihelion,equinox\n80.5,10.6,73.1,2.55,1950\n"
    refused = unmoved(text)
    assert (refused.status, refused.out) == (1, "")
    assert "--column perihelion=" in refused.err
    assert ",73.10000000" in unmoved(text, "--column", f"perihelion={argument}").out
    assert ",73.10000000" in unmoved(text.replace("perihelion", "perihelion (au)")).out


def test_a_guessed_equinox_and_empty_rows_are_reported(unmoved):
    text = "lon,lat,epoch\n10,20,1950\n10,,1950\n10,20,\n"
    assert "column 3 (epoch) is taken as the equinox" in unmoved(text).err
    assert "missing in 2 of 3 rows, first on line 3" in unmoved(text).err
    assert "is taken as" not in unmoved(text, "--column", "equinox=epoch").err


def test_the_longitude_of_perihelion_of_the_worked_example(cli):
    done = cli("precess", *ORBIT[:-2], "--perihelion-longitude-deg", "290 12 47.8", *EPOCHS, "--steps")
    assert done.out.splitlines()[-1].split()[:3] == ["perihelion", "longitude", "291°56'41.79\""]
    assert re.search(r"node' \+ perihelion' +291°56'41\.[78]", done.out)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        *((heading, []) for heading in ["longitude of perihelion", "Long. peri. (deg)", "ϖ", "ω̃", "varpi"]),
        ("longitude of perihelion", ["--column", "perihelion=longitude of perihelion"]),
        ("P", ["--column", "perihelion_longitude=P"]),
    ],
)
def test_a_column_of_longitudes_of_perihelion(precess, heading, words):
    done = precess(
        f"name,{heading},node,i,equinox\nA,290 12 47.8,137 27 10.0,113 34 12.2,1862.0\n", "--to", 1985, *words
    )
    ((found,),) = columns(done, ["new_perihelion_longitude_deg"])
    assert found == pytest.approx(291 + 56 / 60 + 41.8 / 3600, abs=0.1 / 3600)  # the paper's node plus its argument
    assert "new_perihelion_deg" not in done.out


@pytest.mark.parametrize(
    "text",
    [
        "name,perihelion,node,inclination,Arg. of perihelion,equinox\nHalley,0.587,57.846,162.216,111.7185,1950\n",
        "Comet name    Peri.       Node        Incl.       e           Ref.        Equinox\n"
        "Halley        111.7185    57.8460     162.2160    0.967302    MPC 10634   B1950\n",
        "node (B1950),i (B1950.0),ω (B1950),epoch\n57.846,162.216,111.7185,2446470.5\n",
        "node_1950,i_1950,w_1950\n57.846,162.216,111.7185\n",
        '"Node (deg, ecliptic B1950)",i,w,RA,Dec\n57.846,162.216,111.7185,1,2\n',
        "Ecliptic and equinox of B1950.0\nnode,i,w\n57.846,162.216,111.7185\n",
        "Reference frame: ECLIPB1950\nnode,i,w\n57.846,162.216,111.7185\n",
        "node,i,w,Eq.\n57.846,162.216,111.7185,1950.0\n",
        "node,i,w,varpi,equinox\n57.846,162.216,111.7185,169.5645,1950\n",
    ],
)
def test_halley_as_catalogues_state_it(precess, text):
    done = precess(text, "--to", 2000)
    assert columns(done, NEW) == [near(oracle.elements_rigorous(57.846, 162.216, 111.7185, 1950, 2000))]
    assert "warning" not in done.err


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("name,RA,Dec\na,10,20\n", "", "the angles are not ecliptic"),
        ("RAJ2000,DEJ2000\n10,20\n", "--column lon=RAJ2000 --column lat=DEJ2000", "this angle is not ecliptic"),
        ("raan,inc,argp\n10,20,30\n", "", "the angles are not ecliptic"),
        ("node (equatorial),i,w\n10,20,30\n", "", "this angle is not ecliptic"),
        ("galactic longitude,galactic latitude\n10,20\n", "", "this angle is not ecliptic"),
        ("node,i,w,frame,equinox\n10,20,30,equatorial,1950\n", "", "not ecliptic, as column 4 (frame) says"),
        ("lon (J2000),lat\n10,20\n", "--from B1950", "the headings state the equinox 2000, but --from is 1950"),
        ("lon (J2000),lat (B1950)\n10,20\n", "", "two equinoxes"),
        ("lon (J2000),lat,equinox\n10,20,1950\n", "", "'1950' is not the equinox of the headings"),
        ('lon,lat,equinox\n10,20,"1,950"\n', "", "no thousands separator"),
        ("lon,lat\n10,20\n", "--from 1.950", "no thousands separator"),
        ("node,i,perihelion,varpi,equinox\n10,20,0.587,130,1950\n", "", "is not the longitude of perihelion minus"),
        ("node,i,perihelion (au),equinox\n10,20,0.587,1950\n", "", "the name is perihelion_longitude"),
    ],
)
def test_what_a_catalogue_says_of_itself_is_not_dropped(precess, text, words, message):
    done = precess(text, "--to", 2000, *words.split())
    assert (done.status, done.out) == (1, "") and message in done.err


@pytest.mark.parametrize("column", ["M=12", "diameter_m=34", "equinox=B1862"])
def test_a_harmless_column_after_whole_degrees(precess, column):
    done = precess("node,i,w,{}\n10,20,30,{}\n".format(*column.split("=")), *EPOCHS)
    assert columns(done, NEW) == [near(oracle.elements_rigorous(10, 20, 30, 1862, 1985))] and not done.err


def test_a_total_gets_no_result(precess):
    done = precess("name,node,i,w\na,10,100,30\nb,20,100,30\nTotal,30,200,60\n", *EPOCHS)
    assert done.out.splitlines()[-1] == "Total,30,200,60,,,"
    assert done.err.count("warning") == 1 and "line 4 is a total" in done.err


def test_perihelia_as_small_as_distances_are_pointed_out(precess):
    text = "node,i,perihelion\n57.8,162.2,0.587\n334.7,12.3,0.34\n"
    assert "look like distances" in precess(text, *EPOCHS).err
    assert precess(text.replace("perihelion", "perihelion (deg)"), *EPOCHS).err == ""


def test_a_title_gives_the_unit_of_the_angles(precess):
    degrees = "name,peri,node,i\nH,111.7,57.8,162.2\n"
    radians = f"name,peri,node,i\nH,{math.radians(111.7)},{math.radians(57.8)},{math.radians(162.2)}\n"
    expected = near(columns(precess(degrees, *EPOCHS), NEW)[0])
    for text in (
        "# angles in radians\n" + radians,
        "Units: rad\n" + radians.replace(str(math.radians(57.8)), "57.8°"),
        "# angles in radians\n" + radians.replace("node", "node (deg)").replace(str(math.radians(57.8)), "57.8"),
        "# mean motion in rad/day\n" + degrees,
    ):
        done = precess(text, *EPOCHS)
        assert columns(done, NEW)[0] == expected and "title" not in done.err and "distances" not in done.err
    done = precess("# mean anomaly in radians\n" + degrees, *EPOCHS)
    assert columns(done, NEW)[0] == expected and not done.err  # no angle is 111.7 radians
    assert "--column node=node:rad" in precess("# mean anomaly in radians\n" + radians, *EPOCHS).err
    seconds = "# angles in arcseconds\nname,peri,node,i\nH,402120,208080,583920\n"
    assert columns(precess(seconds, *EPOCHS), NEW)[0] == expected
    assert "needs a known unit" in precess("# angles in gons\n" + degrees, *EPOCHS).err
