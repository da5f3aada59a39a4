"""Columns that complete another: its unit, its side of the globe, AM or PM. Their cells are read as one."""

import re
from collections.abc import Mapping

from pyatmo._tabular.columns import Match, plain
from pyatmo._tabular.errors import TableError
from pyatmo._tabular.numbers import MISSING
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.wanted import Header

_SIDE = re.compile("|ns|ew|we|dir|direction|hem|hemi|hemisphere|ref|side|sign")
_TWELVE_HOURS = re.compile(r"(.*[ T_])?(0?[1-9]|1[0-2]):[\d:.,]+")
_MINUTES = re.compile(r"mm?|(?!d?t)\w{0,3}(arc)?min(ute)?s?")


def find_qualifiers(name: str, header: Header, matches: Mapping[str, Match]) -> dict[str, int]:
    """For each key that has one, the index of the column that completes it. One that cannot be used is refused."""
    used, found, headings = {match.index for match in matches.values()}, {}, list(map(plain, header.headings))
    clock = next((key for key in ("hhmmss", "hhmm", "hour", "time", "date") if key in matches), None)

    for index, heading in (pair for pair in enumerate(headings) if pair[0] not in used):
        cells, place = {plain(row[index]) for row in header.sample if row[index] not in MISSING}, header.place(index)
        if clock and cells and cells <= {"am", "pm"} and heading in ("", "ampm", "meridiem", "meridian", "period"):
            if not all(":" in row[matches[clock].index] for row in header.sample):
                raise TableError.at(name, header.line, "write the time of day in one cell, as in 2:30 PM", place)
            found[clock] = index
        for key, match in (pair for pair in matches.items() if pair[1].column.unit in ("deg", "km")):
            own = header.headings[match.index]
            names = map(plain, (match.column.key, *match.column.synonyms, own, re.split("[ _(]", own)[0]))
            stem = max((stem for stem in names if heading.startswith(stem)), key=len, default="")
            rest, is_own = heading.removeprefix(stem), bool(stem) or index == match.index + 1
            if rest in ("unit", "units", "uom"):
                if stem or (not match.unit and index - 1 in used and {"unit"} in _topics(match, cells)):
                    found[key] = index
            elif match.column.unit == "km":
                continue
            elif _SIDE.fullmatch(rest) and (is_own or rest in ("ns", "ew", "hemisphere")):
                found |= {key: index} if cells and all(said == {"side"} for said in _topics(match, cells)) else {}
            elif is_own and f"{stem}max" not in headings and _may_be_minutes(header, index, rest, match):
                problem = f"it seems to hold minutes: the minutes of {key}. Put each angle in one cell, as 137 27 10.0"
                raise TableError.at(name, header.line, f"{problem}, or rename this column", place)
    return found


def _may_be_minutes(header: Header, index: int, name: str, angle: Match) -> bool:
    """They follow whole degrees. M is the mean anomaly."""
    is_named = header.headings[index] in ("'", "′") or (_MINUTES.fullmatch(name) and header.headings[index] != "M")
    return bool(is_named) and not any(re.search(r"\d[.,: ]0*[1-9]", row[angle.index]) for row in header.sample)


def _topics(match: Match, cells: set[str]) -> list[set[str]]:
    return [set(match.column.read(cell)) for cell in cells]


def joined(cells: Packed, qualifiers: Packed, match: Match) -> Packed:
    """`10` and `S` as `10 S`. A qualifier is left out where it repeats the cell, as in `-10 S` and `14:30 PM`."""
    negative = {word for word in set(qualifiers.texts) if match.column.scale_of(match.column.read(word)) < 0}

    def join(cell: str, word: str) -> str:
        if match.column.unit in ("deg", "km"):
            is_needed = cell[-1:].isdigit() and not (word in negative and cell[0] in "-−")
        else:
            is_needed = bool(_TWELVE_HOURS.fullmatch(cell))
        return f"{cell} {word}" if is_needed and word not in MISSING else cell

    return Packed.of(list(map(join, cells.texts, qualifiers.texts)))
