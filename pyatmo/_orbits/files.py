"""Reads element sets from a file, whose content tells its format."""

import re

from pyatmo._orbits import omm, tle
from pyatmo._orbits.orbit import Orbit
from pyatmo._tabular import ReadOptions, TableError, read_lines
from pyatmo._tabular.options import NO_OPTIONS
from pyatmo._tabular.text import MAX_LINE_CHARACTERS, MAX_WHOLE_FILE_BYTES, FilePath, name_of

_COMMENT = re.compile(r"^(#|//|```).*", re.M)
_JSON = re.compile(r"\s*+(\{|\[\s*+[{\]])")
_OMM_HEADING = re.compile(r"^(?!#).*(mean[ _-]?motion|eccentricity)", re.I | re.M)
_OTHER_FORMS = {re.compile(r"\s*+<"): "XML or a web page", re.compile(r"\s*+CCSDS_OMM_VERS *="): "OMM in KVN"}


def read_orbits(path: FilePath) -> list[Orbit]:
    """The element sets of a TLE file, or of an OMM file in CSV or JSON, by epoch.

    Of several sets with one catalogue number and one epoch, the last in the file is kept. The path "-" is standard
    input. A fault is a ValueError that names the file and the line.
    """
    return read_orbit_file(path, NO_OPTIONS)


def read_orbit_file(path: FilePath, options: ReadOptions) -> list[Orbit]:
    lines = read_lines(path, options, max_line=MAX_WHOLE_FILE_BYTES)  # JSON often comes as one line
    name, text = name_of(path), "\n".join(lines)
    if _JSON.match(bare := _COMMENT.sub("", text)):
        orbits = list(omm.from_json(name, bare))
    else:
        _refuse_other_text(name, text, lines)
        is_table = _OMM_HEADING.search(text, 0, MAX_LINE_CHARACTERS)
        orbits = list(omm.from_csv(path, lines, options) if is_table else tle.from_lines(name, lines))
    if not orbits:
        raise TableError.at(name, None, "there is no element set in the file")
    latest = {_identity(orbit): orbit for orbit in orbits}
    return [latest[identity] for identity in sorted(latest)]


def _identity(orbit: Orbit) -> tuple[object, int, str]:
    if orbit.catalogue_number is None:
        return orbit.epoch, -1, orbit.name
    return orbit.epoch, orbit.catalogue_number, ""


def _refuse_other_text(name: str, text: str, lines: list[str]) -> None:
    for start, form in _OTHER_FORMS.items():
        if start.match(text):
            raise TableError.at(name, None, f"this is {form}. Get the elements as TLE, or as OMM in CSV or JSON")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise TableError.at(
                name, number, f"the line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
            )
