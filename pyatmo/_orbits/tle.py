"""Two-line element sets. The sgp4 package reads whatever it is given, so each line is checked here first."""

import re
from collections.abc import Iterator

import numpy as np

from pyatmo._orbits.orbit import Orbit
from pyatmo._orbits.satrec import check_ephemeris_type, check_mean_motion, orbit_of, sgp4_module
from pyatmo._tabular import TableError
from pyatmo._tabular.errors import quoted

_CATALOGUE_NUMBER = r" +\d+|[\dA-HJ-NP-Z]\d{4}"  # Alpha-5 has no I or O
_ANGLE = r" *\d+\.\d{4}"
_POWER = r"[-+ ][\d ]{5}[-+ \d][\d ]"
# Of each line: the first and last column of each field, its name and its form. Blanks stand between the fields.
_FIELDS = {
    "1": [
        (3, 7, "catalogue number", _CATALOGUE_NUMBER),
        (8, 17, "designator", r"[A-Z ] [ -~]*"),
        (19, 32, "epoch", r"\d\d *\d+\.\d{8}"),
        (34, 43, "derivative of the mean motion", r"[-+ 0]\.\d{8}"),
        (45, 52, "second derivative of the mean motion", _POWER),
        (54, 61, "drag term", _POWER),
        (63, 68, "ephemeris type and set number", r"[\d ] [\d ]*"),
    ],
    "2": [
        (3, 7, "catalogue number", _CATALOGUE_NUMBER),
        (9, 16, "inclination", _ANGLE),
        (18, 25, "node", _ANGLE),
        (27, 33, "eccentricity", r" *\d+"),
        (35, 42, "argument of perigee", _ANGLE),
        (44, 51, "mean anomaly", _ANGLE),
        (53, 63, "mean motion", r"[ \d]\d\.\d{8}"),
        (64, 68, "revolution number", r" *\d*"),
    ],
}
_HAS_ELEMENTS = re.compile(r"[12]\s+\w?\d{4}.{20}|.*\d\.\d{8}")  # however damaged, such a line is no name


def from_lines(file: str, lines: list[str]) -> Iterator[Orbit]:
    """Blank lines and comments may stand anywhere, a title before the first set, and a name before each set."""
    trimmed = (line.replace("\xa0", " ").strip() for line in lines)
    numbered = ((number, line) for number, line in enumerate(trimmed, 1) if line and not line.startswith("#"))
    name, name_at, started = "", 0, False
    for number, line in numbered:
        if not _HAS_ELEMENTS.match(line):
            if name_at and started:
                break
            name, name_at = line, number
            continue
        at = number
        try:
            first = _checked(line, "1")
            at, second = next(numbered, (number, ""))
            yield _orbit(first, _checked(second, "2"), name.removeprefix("0 ").strip())
        except ValueError as error:
            raise TableError.at(file, at, str(error)) from None
        name, name_at, started = "", 0, True
    if name_at:
        expected = "an element set, nor the name of one" if started else "TLE, or OMM in CSV or JSON"
        raise TableError.at(file, name_at, f"{quoted(name)} is not {expected}")


def _checked(line: str, which: str) -> str:
    if not line.startswith(f"{which} "):
        raise ValueError(f"expected line {which} of an element set, and found {quoted(line) if line else 'no more'}")
    if len(line) < 68 or line[69:70].strip():
        raise ValueError(f"line {which} of a set has 69 characters, not {len(line)}. Keep every space, as published")
    end = 1
    for first, last, name, form in _FIELDS[which]:
        if line[end : first - 1].strip(" ") or not re.fullmatch(form, line[first - 1 : last], re.ASCII):
            raise ValueError(f"{line[end:last]!r} is not the {name}, which belongs in columns {first} to {last}")
        end = last
    checksum = str(sgp4_module("io").compute_checksum(line))
    if line[68:69].strip() not in ("", checksum):
        raise ValueError(f"the checksum is {line[68]!r}, but the line sums to {checksum}: it was damaged or edited")
    if which == "2":
        check_mean_motion(float(line[52:63]))
    elif float(line[20:32]) >= 367:
        raise ValueError(f"the epoch is on day {line[20:23]} of the year")
    else:
        check_ephemeris_type(line[62])
    return line[:68] + checksum


def _orbit(first: str, second: str, name: str) -> Orbit:
    number, second_number = (sgp4_module("alpha5").from_alpha5(line[2:7]) for line in (first, second))
    if number != second_number:
        raise ValueError(f"line 2 is of object {second_number}, but its line 1 is of object {number}")
    # The drag terms go unused. Old sets leave them blank, which would throw sgp4's reading of the line.
    satrec = sgp4_module("api").Satrec.twoline2rv(first[:33] + " .00000000  00000-0  00000-0 0    00", second)
    year = satrec.epochyr + (2000 if satrec.epochyr < 57 else 1900)
    epoch = np.datetime64(str(year), "us") + np.timedelta64(round((satrec.epochdays - 1) * 864e8), "us")
    return orbit_of(satrec, epoch, name, number)
