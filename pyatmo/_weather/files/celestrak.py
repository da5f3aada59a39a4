"""CelesTrak's SW-All and SW-Last5Years files: https://celestrak.org/SpaceData/SpaceWx-format.php"""

import re
from typing import Any

import numpy as np

from pyatmo._arguments import Floats
from pyatmo._weather.celestrak_codes import DAILY, INTERPOLATED, KP_OF_TENTHS, MONTHLY, NO_KP, OBSERVED, flags_of
from pyatmo._weather.files.days import Rows
from pyatmo._weather.record import Record

_SECTIONS = {"OBSERVED": OBSERVED, "DAILY_PREDICTED": DAILY, "MONTHLY_PREDICTED": MONTHLY}
_KEYWORD = re.compile(r"(DATATYPE|VERSION|UPDATED) .*|NUM_(?P<counted>\w+)_POINTS +(?P<count>[0-9]{1,9})|#.*|")
_ROW_WIDTH = 130
_KP_COLUMNS, _QUALIFIER_COLUMN, _FLUX_COLUMN = range(19, 43, 3), 99, 113


def read_txt(name: str, lines: list[str]) -> Record:
    """The fixed-width form. fortran/src/weather/celestrak.f90 keeps the same rules."""
    places, kinds = _find_rows(name, lines)
    rows = Rows(name, places + 1)
    texts = [lines[place].rstrip(" ") for place in places.tolist()]
    widths = np.fromiter(map(len, texts), int)
    rows.refuse(widths != _ROW_WIDTH, 1, f"a row must have {_ROW_WIDTH} characters", widths)
    characters = np.frombuffer("".join(texts).encode("ascii", "replace"), np.uint8).reshape(-1, _ROW_WIDTH)

    def field(column: int, width: int, decimals: int = 0) -> Floats:
        values, bad = _fixed_numbers(characters[:, column - 1 : column - 1 + width], decimals)
        rows.refuse(bad, column, "expected a number" + " with one decimal" * decimals)
        return values

    mjd = rows.dates(field(1, 4), field(5, 3), field(8, 3))
    kinds[(kinds == OBSERVED) & (field(_QUALIFIER_COLUMN, 2) >= 2)] = INTERPOLATED
    flux = rows.flux(field(_FLUX_COLUMN, 6, decimals=1), _FLUX_COLUMN)
    return _record(rows, mjd, kinds, flux, {column: field(column, 3) for column in _KP_COLUMNS})


def _record(rows: Rows, mjd: Any, kinds: Any, flux: Floats, kp_tenths: dict[Any, Floats]) -> Record:
    monthly = kinds == MONTHLY
    # The monthly predictions are made apart from the daily ones, and may begin before those end.
    rows.refuse(np.append(False, (np.diff(mjd) <= 0) & (monthly[1:] <= monthly[:-1])), 1, "the dates must rise")
    kp = np.empty((len(mjd), 8))
    for slot, (column, tenths) in enumerate(kp_tenths.items()):
        rows.refuse((tenths >= NO_KP) | (tenths % 1 > 0), column, "Kp must be in whole tenths, 0 to 90", tenths)
        kp[:, slot] = KP_OF_TENTHS[np.where((tenths >= 0) & ~monthly, tenths, NO_KP).astype(int)]
    flux_flags, kp_flags = flags_of(kinds, kp)
    kept = ~monthly | (mjd > mjd[~monthly].max(initial=mjd.min() - 1))
    return rows.record(mjd[kept], flux[kept], kp[kept], flux_flags[kept], kp_flags[kept])


def _find_rows(name: str, lines: list[str]) -> tuple[np.ndarray[Any, Any], np.ndarray[Any, Any]]:
    """The index and the kind of each row. Every section must be closed, and as long as it says."""
    places: list[int] = []
    kinds = bytearray()
    to_come, section = list(_SECTIONS), ""
    promised: tuple[str, int] | None = None
    begun = 0

    def damaged(place: int, cause: str) -> ValueError:
        return ValueError(f"{name}, line {place + 1}: {cause}. The file is cut or damaged")

    for place, line in enumerate(lines):
        if section and line[:1].isdigit():
            places.append(place)
            continue
        line = line.rstrip(" ")
        if section:
            if line != f"END {section}":
                raise damaged(place, f"expected a row or END {section}")
            if promised and promised != (section, len(places) - begun):
                raise damaged(
                    place, f"{len(places) - begun} rows end here, but NUM_{promised[0]}_POINTS is {promised[1]}"
                )
            kinds += bytes([_SECTIONS[section]]) * (len(places) - begun)
            section, promised = "", None
        elif line.startswith("BEGIN ") and line[6:] in to_come:
            section, begun = line[6:], len(places)
            del to_come[: to_come.index(section) + 1]
        elif (keyword := _KEYWORD.fullmatch(line)) is None or (keyword["count"] and promised):
            raise damaged(place, f"{line[:40]!r} does not belong here")
        elif keyword["count"]:
            promised = keyword["counted"], int(keyword["count"])
    if section or promised:
        raise damaged(len(lines) - 1, f"the file ends before END {section or (promised and promised[0])}")
    return np.array(places, int), np.frombuffer(kinds, np.uint8)


def _fixed_numbers(field: np.ndarray[Any, Any], decimals: int) -> tuple[Floats, Any]:
    """Right-aligned numbers, with NaN for a blank field, and which fields are neither."""
    size, width = field.shape
    value, (begun, negative, bad) = np.zeros(size), np.zeros((3, size), bool)
    for place, character in enumerate(np.ascontiguousarray(field.T)):
        digit = character - np.uint8(ord("0"))
        is_digit, is_blank = digit < 10, character == ord(" ")
        if decimals and place == width - 1 - decimals:
            bad |= (character != ord(".")) & (begun | ~is_blank)
        else:
            is_sign = (character == ord("-")) & (place < width - 1)
            bad |= ~is_digit & (begun | ~(is_blank | is_sign))
            if decimals and place >= width - decimals:
                bad |= is_digit & ~begun
            negative |= is_sign
            value = value * 10 + digit * is_digit
        begun |= ~is_blank
    return np.where(begun, np.where(negative, -value, value) / 10**decimals, np.nan), bad
