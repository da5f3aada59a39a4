"""How often a remark in free words is missed, and how often a harmless one is told.

cases/remarks.tsv is model-written and model-labelled, without sight of the reader. Its fields are the kind of table,
the place of the remark, the fact that it states or `none`, and its text. Do not fit the reader to it.
"""

import ast
import csv
import io
import math
import re
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import pyatmo
from pyatmo import precession
from pyatmo._weather.files import read_record

REMARKS = [
    line.split("\t")
    for line in Path(__file__).with_name("cases").joinpath("remarks.tsv").read_text("utf-8").splitlines()
]
DAY = "2024-05-11T"
# No value is out of range under a wrong reading, so only the words can tell.
ROWS = {
    "track": {"time": DAY + "14:30:00", "lat": 30, "lon": -20, "alt": 1.2},
    "xyz": {"time": DAY + "14:30:00", "x": 5000, "y": 4000, "z": 2300},
    "weather": {"date": "2031-01-03", "f107": 150, "kp": 7},
    "elements": {"node": 60, "i": 20, "w": 110},
}
CLOCKS = {"utc+3": "17:30:00", "gps": "14:30:18", "tai": "14:30:37", "tt": "14:31:09.184"}
FACTORS = {"rad": math.pi / 180, "m": 1000, "ft": 1000 / 0.3048, "west": -1}
KEYS = {"rad": "lat lon node i w", "m": "alt x y z", "ft": "alt x y z", "west": "lon"}


def as_written(table, fact):
    row = {
        key: cell * FACTORS[fact] if key in KEYS.get(fact, "").split() else cell for key, cell in ROWS[table].items()
    }
    return row | ({"time": DAY + CLOCKS[fact]} if fact in CLOCKS else {})


def text_of(row, place="", remark=""):
    heading, _, cell = remark.partition("=")
    row = row | ({heading: cell} if place == "column" else {})
    text = io.StringIO()
    csv.writer(text).writerows([row, row.values()])
    return f"# {remark.lstrip('#% ')}\n" * (place == "title") + text.getvalue()


def values_of(table, file, output, **options):
    if table == "weather":
        record = read_record([file], **options)
        return [record.f107[0], record.kp[0, 0]]
    if table == "elements":
        precession.move_catalogue(file, output, from_year=2000, to_year=1900, **options)
        return [float(cell) for cell in output.read_text("utf-8").split(",")[-3:]]
    track = pyatmo.read_track(file, frame="j2000" if table == "xyz" else None, **options)
    return [
        (track.time[0] - np.datetime64(DAY[:-1])) / np.timedelta64(1, "s"),
        *track.lat_deg,
        *track.lon_deg,
        *track.alt_km,
    ]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """The values, or None for a refusal, and the warnings."""
    output = tmp_path_factory.mktemp("remarks") / "out.csv"

    @cache
    def outcome(table, text, columns=()):
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                values = values_of(table, io.StringIO(text), output, **({"columns": dict(columns)} if columns else {}))
            except pyatmo.TableError:
                values = None
        return values, [str(warning.message) for warning in caught]

    return outcome


def test_few_facts_are_missed(read):
    missed = []
    for table, place, fact, remark in (line for line in REMARKS if line[2] != "none"):
        row = as_written(table, fact)
        values, told = read(table, text_of(row, place, remark))
        if values and not told:
            is_plain = np.allclose(values, read(table, text_of(ROWS[table]))[0])
            if row != ROWS[table] and not is_plain:  # a remark is obeyed rightly or not at all
                assert values == read(table, text_of(row))[0], remark
            missed += [remark] * (is_plain == (row == ROWS[table]))
    assert len(missed) <= 37, missed


def test_few_harmless_remarks_are_told_and_none_changes_a_value(read):
    needless = []
    for table, place, _, remark in (line for line in REMARKS if line[2] == "none"):
        values, told = read(table, text_of(ROWS[table], place, remark))
        assert values in (None, read(table, text_of(ROWS[table]))[0]), remark
        needless += [remark] * bool(told or not values)
    assert len(needless) <= 11, needless


def test_the_last_option_of_a_warning_settles_it(read):
    settled = 0
    for table, place, fact, remark in REMARKS:
        text = text_of(as_written(table, fact), place, remark)
        values, told = read(table, text)
        for message in (message for message in told if values and "not obeyed" in message):
            columns = ast.literal_eval(re.findall(r"columns=(\{.*?\})", message)[-1])
            again, still_told = read(table, text, tuple(columns.items()))
            assert again == values and len(still_told) < len(told), message
            settled += 1
    assert settled > 100
