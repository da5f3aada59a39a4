"""Producers' own layouts. Each is known by its signature, and is turned line for line into CSV with full headings."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import TypeAlias

from pyatmo._base.warnings import warn
from pyatmo._tabular.columns import Column
from pyatmo._tabular.errors import TableError, quoted
from pyatmo._tabular.kinds import HORIZONS_START, Kind
from pyatmo._tabular.splitting import COMMENT, EMPTY
from pyatmo._tabular.text import MAX_WHOLE_FILE_BYTES, TextSource, in_blocks

Blocks: TypeAlias = Iterator[list[str]]
Numbered: TypeAlias = Iterator[tuple[int, str]]  # every line of the file, counted from 1

# Only the angles are held to their columns: ancient comets have odd designations and years.
_MPC_COMET = re.compile(r"[ \d]{4}[A-Z].{44}(?:  [ \d]{2}\d\.[\d ]{4}){3}")
# The Minor Planet Center's "Ephemerides and Orbital Elements" format: each heading, with its first and last column.
_MPC_FIELDS = {
    "name": (103, 158),
    "number": (1, 4),
    "type": (5, 5),
    "designation": (6, 12),
    "perihelion_date": (13, 29),
    "q_au": (30, 39),
    "e": (40, 49),
    "argument of perihelion (J2000)": (52, 59),
    "node (J2000)": (62, 69),
    "inclination (J2000)": (72, 79),
    "osculation_date": (82, 89),
    "absolute_magnitude": (92, 95),
    "slope": (97, 100),
    "reference": (160, None),
}
_JPL_ELEMENTS = re.compile(r" *(?:Num +Name|Designation) +Epoch +[qa] +e +i +w +Node\b")
_DELFT_ROW = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\S*\s+(?:GPS|UTC|TAI)\s+\S+\s+\S+\s+\S")
_DELFT_GAP = re.compile(r"(?<=,)0?\.9990*9*[eE]\+3\d")
# The column's number, perhaps its Fortran format and its source, and then what it holds.
_DELFT_COLUMN = re.compile(r"# *Column +(\d+): *(?:[aefiAEFI][\d.]+ +)?(?:\S+[:/]\S+ - )?(.*?)(?:, GRS80)?\s*$")
_EXPONENT = re.compile(r"[eE][-+]\d\d\s*$")
_HORIZONS_FIELD = re.compile(
    r"(Center body name|Center-site name|Output units|Output type|Reference frame|Coordinate systm) *: *([^{]*)"
)
_HORIZONS_TIME = re.compile(r"JD(TDB|CT|TT|UT)\b")


def unwrapped(source: Iterable[list[str]]) -> Iterable[list[str]]:
    """The text inside an answer of Horizons' API in JSON. Any other file stays as it is."""
    if not isinstance(source, TextSource) or source.kind is not Kind.HORIZONS_JSON:
        return source
    source.max_line = MAX_WHOLE_FILE_BYTES
    source.limit_to(MAX_WHOLE_FILE_BYTES)
    text = "\n".join(chain.from_iterable(source))
    try:
        answer = json.loads(text)
    except (ValueError, RecursionError):
        raise TableError.at(source.name, None, "this JSON of JPL Horizons is cut short or damaged") from None
    text = str(answer.get("error") or answer.get("result", ""))
    if HORIZONS_START not in text:
        ending = " ".join(text.strip("*\n ").rpartition("*")[2].split())
        raise TableError.at(source.name, None, f"JPL Horizons answered with no table: {quoted(ending, 200)}")
    return in_blocks(text.splitlines())


def as_csv(name: str, start: list[str], rest: Blocks, wanted: Sequence[Column]) -> tuple[Blocks, int] | None:
    """The blocks of a producer's file as CSV, and how many lines were put before its rows. None for any other file."""
    lines = enumerate(chain(start, chain.from_iterable(rest)), 1)
    first = next((index for index, line in enumerate(start) if line.strip() and not COMMENT.match(line)), None)
    if first is None:
        return None
    if _MPC_COMET.match(start[first]):
        return in_blocks(_mpc_comets(name, lines)), 1
    if _DELFT_ROW.match(start[first]) and (columns := _delft_columns(start[:first], len(start[first].split()) - 3)):
        headings, flags = columns
        has_density = any(column.unit == "kg/m3" for column in wanted)
        return in_blocks(_delft(name, lines, start[first], first, headings, flags if has_density else {})), 0
    for top, (line, below) in enumerate(pairwise(start[:50])):
        if _JPL_ELEMENTS.match(line) and re.fullmatch("[- ]*-[- ]*", below):
            return in_blocks(_jpl_elements(name, lines, top, line, below)), 0
    if HORIZONS_START in (bare := list(map(str.strip, start))):
        return in_blocks(_horizons(name, lines, bare[: bare.index(HORIZONS_START)])), 0
    return None


def _joined(cells: Iterable[str]) -> str:
    return ",".join('"' + cell.strip().replace('"', '""') + '"' for cell in cells)


def _mpc_comets(name: str, lines: Numbered) -> Iterator[str]:
    yield ",".join(_MPC_FIELDS)
    for number, line in lines:
        if _MPC_COMET.match(line):
            yield _joined(line[first - 1 : last] for first, last in _MPC_FIELDS.values())
        elif EMPTY.fullmatch(line) or COMMENT.match(line):
            yield line
        else:
            raise TableError.at(name, number, f"{quoted(line)} does not keep to the Minor Planet Center's columns")


def _jpl_elements(name: str, lines: Numbered, top: int, header: str, rule: str) -> Iterator[str]:
    """ELEMENTS.COMET and its like. A rule marks the columns, and the angles are of the ecliptic of J2000."""
    cuts = [dashes.start() for dashes in re.finditer(" -", rule) if dashes.start()]
    spans = list(pairwise([0, *cuts, None]))
    headings = [" ".join(header[a:b].split()) for a, b in spans]
    yield from (line for _, line in islice(lines, top))
    yield _joined(f"{heading} (J2000)" if heading in ("i", "w", "Node") else heading for heading in headings)
    for number, line in islice(lines, 1, None):
        if EMPTY.fullmatch(line) or COMMENT.match(line) or line == header:
            yield line * bool(COMMENT.match(line))
        elif len(line) < max(cuts, default=0) or any(line[cut : cut + 1].strip() for cut in cuts):
            raise TableError.at(name, number, f"{quoted(line)} does not keep to the columns of the rule")
        else:
            yield _joined(line[a:b] for a, b in spans)


def _delft_columns(comments: list[str], width: int) -> tuple[list[str], dict[int, int]] | None:
    """The headings of TU Delft's columns, and for each flag of anomalous data, the place of its density.

    A comment describes each column. Newer files add a line of short names, and one of units.
    """
    numbered = {int(found[1]): found[2] for found in map(_DELFT_COLUMN.match, comments) if found}
    headings = described = [numbered.get(4 + place, "") for place in range(width)]
    for names, units in pairwise([*(line[1:].split() for line in comments), []]):
        if names[:1] == ["Date/time"] and len(names) == width + 1:
            bracketed = ["".join(re.findall(r"\(([^()]*)\)", text)[-1:]) for text in described]
            units = [unit.strip("()[]") for unit in units[-width:]] if len(units) >= width else bracketed
            headings = [f"{n} ({unit})" if unit.strip("-") else n for n, unit in zip(names[1:], units, strict=True)]
    flags = [place for place, text in enumerate(described, 2) if "1 = anomalous" in text]
    densities = [place for place, text in enumerate(described, 2) if text.endswith("(kg/m3)")]
    return (["time", "time_scale", *headings], dict(zip(flags, densities, strict=False))) if all(headings) else None


def _delft(
    name: str, lines: Numbered, sample: str, top: int, headings: list[str], flags: dict[int, int]
) -> Iterator[str]:
    """Each row has a date, a time and its scale. A density whose flag is in `flags`, and is set, is left out."""
    last, left_out = (0, sample), 0
    for number, line in lines:
        if number <= top or line.startswith("#") or not line.strip():
            yield _joined(headings) if number == top else ""
            continue
        last, row = (number, line), _DELFT_GAP.sub("", ",".join(line.split()).replace(",", "T", 1))
        if flags and len(cells := row.split(",")) == len(headings):
            anomalous = [place for flag, place in flags.items() if cells[place] and cells[flag].startswith("1")]
            row = ",".join("" if place in anomalous else cell for place, cell in enumerate(cells)) if anomalous else row
            left_out += bool(anomalous)
        yield row
    if _EXPONENT.search(sample) and not _EXPONENT.search(last[1]) and not last[1].lower().endswith("nan"):
        raise TableError.at(
            name, last[0], "the file is cut short inside this row. Download it again, or delete the row"
        )
    if left_out:
        warn(f"{name}: densities that TU Delft flags as anomalous are left out, in {left_out:,} of the rows")


def _horizons(name: str, lines: Numbered, above: list[str]) -> Iterator[str]:
    """A table of vectors from JPL Horizons: as CSV, or with several lines for each time, with labels or without."""
    header, place_of_x = _horizons_header(name, above)
    yield from [""] * len(above) + [header]
    time, has_ended = "", False
    for number, line in islice(lines, len(above) + 1, None):
        text, row = line.strip(), ""
        if text == HORIZONS_START:
            raise TableError.at(name, number, "a second table of JPL Horizons starts here. Give each as a file")
        if has_ended or text == "$$EOE":
            has_ended = True
        elif place_of_x:
            cells = text.split(",")
            row = ",".join(cells[:1] + cells[place_of_x : place_of_x + 3])
        elif found := re.match(r"(\d{7}\.\d*) +=", text):
            time = found[1]
        elif time and text:  # the position is the first line after a time
            row, time = ",".join([time, *re.sub(r"[XYZ] *=", " ", text).split()]), ""
        yield row
    if not has_ended:
        problem = "no $$EOE ends the table, so the file is cut short"
        raise TableError.at(name, None, f"{problem}. Download it again, or put $$EOE below the last whole row")


def _horizons_header(name: str, above: list[str]) -> tuple[str, int]:
    """The headings that the lines above the table mean, and the place of X if the table is CSV, or else 0."""
    said = {found[1]: found[2].strip() for found in map(_HORIZONS_FIELD.match, above) if found}
    top, scale = next(((i, m[1]) for i, m in enumerate(map(_HORIZONS_TIME.match, above)) if m), (len(above), ""))
    is_csv = "," in "".join(above[top : top + 1])
    names = [cell.strip() for cell in " ".join(above[top:]).split("," if is_csv else None)]
    plane = f"{said.get('Reference frame', '')} {said.get('Coordinate systm', '')}"
    unit = {"KM": "km", "AU": "au"}.get(said.get("Output units", "")[:2])
    site = said.get("Center-site name", "BODY CENTER")
    if "X" not in names or not unit:
        problem = "is not a table of position vectors, which is the only kind that pyatmo reads"
    elif not said.get("Center body name", "").startswith("Earth (399)") or not re.match("BODY ?CENT|GEOCENT", site):
        problem = f"has the centre {quoted(said.get('Center body name', '') + ', ' + site)}. Ask Horizons for 500@399"
    elif not re.search("ICRF|J2000", plane) or re.search("(?i)1950|FK4|date|body|node", plane):
        problem = f"has the axes {quoted(plane.strip())}. Ask Horizons for the ICRF, or for the ecliptic of J2000"
    elif "CORRECTED" in said.get("Output type", ""):
        problem = "is corrected for the time that light takes. Ask Horizons for geometric states"
    else:
        axes = f"{unit} J2000{' ecliptic' * ('ecliptic' in plane.lower())}"
        headings = [f"jd ({scale.replace('CT', 'TDB')})", *(f"{axis} ({axes})" for axis in "xyz")]
        return _joined(headings), names.index("X") * is_csv
    raise TableError.at(name, None, f"this output of JPL Horizons {problem}")
