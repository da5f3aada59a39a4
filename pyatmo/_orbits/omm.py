"""Orbit mean-elements messages, in the CSV and JSON forms of CelesTrak and Space-Track."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pyatmo._orbits.orbit import Orbit
from pyatmo._orbits.satrec import check_ephemeris_type, check_mean_motion, orbit_of, sgp4_module
from pyatmo._tabular import Column, ReadOptions, TableError, open_table
from pyatmo._tabular.errors import quoted
from pyatmo._tabular.text import FilePath

_DEGREES = {"deg": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
_ELEMENTS = {
    "MEAN_MOTION": {"rev/day": 1.0},
    "ECCENTRICITY": {},
    "INCLINATION": _DEGREES,
    "RA_OF_ASC_NODE": _DEGREES,
    "ARG_OF_PERICENTER": _DEGREES,
    "MEAN_ANOMALY": _DEGREES,
}
# Where a file states these, they must be those of SGP4.
_CONVENTIONS = {
    "CENTER_NAME": ("EARTH",),
    "REF_FRAME": ("TEME",),
    "TIME_SYSTEM": ("UTC",),
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SDP4"),
}
_OPTIONAL = ("OBJECT_NAME", "NORAD_CAT_ID", "EPHEMERIS_TYPE", *_CONVENTIONS)
_COLUMNS = [
    Column("EPOCH", units={"utc": 1.0}),
    *(Column(key, units=units) for key, units in _ELEMENTS.items()),
    *(Column(key, required=False) for key in _OPTIONAL),
]
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_BLANKS = re.compile(r"\s*")


def from_csv(path: FilePath, lines: list[str], options: ReadOptions) -> Iterator[Orbit]:
    with open_table(path, _COLUMNS, options, lines=lines) as table:
        rows = table.read()
        columns: dict[str, Any] = {key: rows.numbers(key, required=True).tolist() for key in _ELEMENTS}
        columns |= {key: rows.text(key) for key in _OPTIONAL if key in table}
        columns["EPOCH"] = rows.times("EPOCH", required=True)
    for index in range(len(rows)):
        try:
            yield _orbit({key: column[index] for key, column in columns.items()})
        except ValueError as error:
            raise rows.fault(index, None, str(error)) from None


def from_json(file: str, text: str) -> Iterator[Orbit]:
    try:
        for count, (position, record) in enumerate(_records(text), 1):
            try:
                yield _orbit(_json_fields(record))
            except ValueError as error:
                raise TableError.at(file, text.count("\n", 0, position) + 1, str(error), f"set {count}") from None
    except json.JSONDecodeError as error:
        problem = f"the JSON is cut short or damaged ({error.msg.removesuffix(' at')})"
        raise TableError.at(file, error.lineno, problem, f"column {error.colno}") from None


def _records(text: str) -> Iterator[tuple[int, Any]]:
    """Each object with its position: of a list, of several lists or objects in a row, or alone."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)  # Space-Track quotes its numbers

    def after(position: int) -> int:
        return _BLANKS.match(text, position).end()  # type: ignore[union-attr]

    position, in_list = after(0), False
    while position < len(text) or in_list:
        if text.startswith("]" if in_list else "[", position):
            position, in_list = after(position + 1), not in_list
            continue
        try:
            record, end = decoder.raw_decode(text, position)
        except RecursionError:
            raise json.JSONDecodeError("Nested too deeply", text, position) from None
        yield position, record
        position = after(end)
        if in_list and text.startswith(",", position):
            position = after(position + 1)


def _json_fields(record: Any) -> dict[str, Any]:
    if not isinstance(record, dict):
        raise ValueError("expected an object with the fields of OMM")
    given = {key.upper(): value for key, value in record.items() if value is not None}
    if missing := [key for key in ("EPOCH", *_ELEMENTS) if key not in given]:
        raise ValueError(f"the object has no {', '.join(missing)}")
    fields: dict[str, Any] = {}
    for key in given.keys() & {column.key for column in _COLUMNS}:
        if not isinstance(given[key], str):
            raise ValueError(f"{key} is neither a number nor a string")
        fields[key] = given[key].strip()
    for key in _ELEMENTS:
        if not (len(fields[key]) < 100 and _NUMBER.fullmatch(fields[key]) and math.isfinite(float(fields[key]))):
            raise ValueError(f"{key} is {quoted(fields[key])}, which is not a number")
        fields[key] = float(fields[key])
    return fields


def _orbit(fields: Mapping[str, Any]) -> Orbit:
    for key, allowed in _CONVENTIONS.items():
        if fields.get(key) and fields[key].upper() not in allowed:
            raise ValueError(f"{key} is {quoted(fields[key])}, and only {allowed[0]} can be read")
    check_ephemeris_type(fields.get("EPHEMERIS_TYPE", ""))
    motion, eccentricity, inclination, node, perigee, anomaly = (fields[key] for key in _ELEMENTS)
    if not 0 <= eccentricity < 1:
        raise ValueError(f"ECCENTRICITY is {eccentricity:g}: it must be at least 0 and below 1")
    check_mean_motion(motion)
    api = sgp4_module("api")
    satrec = api.Satrec()
    angles = map(math.radians, (perigee, inclination, anomaly))
    # The number, the epoch and the drag terms have no bearing on the semi-major axis.
    satrec.sgp4init(api.WGS72, "i", 0, 0, 0, 0, 0, eccentricity, *angles, motion * math.pi / 720, math.radians(node))
    return orbit_of(satrec, fields["EPOCH"], fields.get("OBJECT_NAME", ""), _catalogue_number(fields))


def _catalogue_number(fields: Mapping[str, Any]) -> int | None:
    if not (text := fields.get("NORAD_CAT_ID")):
        return None
    if not (number := re.fullmatch(r"(\d{1,9}|[A-HJ-NP-Z]\d{4})([.,]0+)?", text, re.ASCII)):
        raise ValueError(f"NORAD_CAT_ID is {quoted(text)}, which is not a catalogue number")
    return int(sgp4_module("alpha5").from_alpha5(number[1]))
