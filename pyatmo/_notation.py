"""Angles and epochs as astronomers write them."""

import math
import re

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_DECIMAL = re.compile(rf"{_NUMBER}(?:e[-+]?[0-9]+)?")
_FIELD = re.compile(rf"({_NUMBER})(?![0-9.])\s*([°'\":]?)\s*")
_EPOCH = re.compile(rf"([bj]?)\s*([-+]?{_NUMBER})")
_PLAIN_MARKS = str.maketrans("−–—,º˚d′’‘´m″”“s", "---.°°°'''''\"\"\"\"")
_MARK_AT_THE_POINT = re.compile(r"(?<=[0-9])(?:\.([°'\"])|([°'\"])\.) ?([0-9]+)$")  # 10."0 and 10".0
_PLACES = {"°": 0, "'": 1, '"': 2}
_LONGEST = 80

# Julian dates of B1900.0 and J2000.0, and the two years in days (Lieske 1979).
_B1900, _TROPICAL_YEAR = 2415020.31352, 365.242198781
_J2000, _JULIAN_YEAR = 2451545.0, 365.25


def parse_angle(text: str) -> float:
    """Degrees from `137.45`, `137 27 10.0`, `137:27:10`, `137°27'10"` or `137d27m10s`. A sign covers all the parts."""
    plain = re.sub(r"deg(rees?)?", "°", text.strip().lower()).translate(_PLAIN_MARKS).replace("''", '"')
    sign = -1 if plain.startswith("-") else 1
    plain = plain[1:].lstrip() if plain.startswith(("-", "+")) else plain
    try:
        if len(plain) > _LONGEST:
            raise ValueError("it is too long")
        degrees = float(plain) if _DECIMAL.fullmatch(plain) else _sexagesimal(plain)
        if not math.isfinite(degrees):
            raise ValueError("it is too large")
    except ValueError as reason:
        raise ValueError(f"{text[:_LONGEST]!r} is not an angle: {reason}") from None
    return sign * degrees


def _sexagesimal(plain: str) -> float:
    plain = _MARK_AT_THE_POINT.sub(r".\3\1\2", plain)
    fields = _FIELD.findall(plain)
    if not fields or _FIELD.sub("", plain) or plain.endswith(":"):
        raise ValueError("write degrees, as 137.4528, 137 27 10.0, 137:27:10 or 137°27'10\"")
    if any("." in number for number, _ in fields[:-1]):
        raise ValueError("only its last part may have a fraction")
    degrees, previous = 0.0, -1
    for number, mark in fields:
        place = _PLACES.get(mark, previous + 1)
        if not previous < place <= 2:
            raise ValueError("its parts must be degrees, minutes and seconds, in that order")
        if previous >= 0 and float(number) >= 60:
            raise ValueError("minutes and seconds must be below 60")
        degrees, previous = degrees + float(number) / 60**place, place
    return degrees


def parse_epoch(text: str) -> float:
    """The Besselian year of `1862.0`, `B1950` or `J2000`."""
    match = len(text) <= _LONGEST and _EPOCH.fullmatch(text.strip().lower().replace(",", ".").replace("−", "-"))
    if not match:
        raise ValueError(f"{text[:_LONGEST]!r} is not an epoch: write a year, as 1862.0, B1950 or J2000")
    year = float(match[2])
    if match[1] == "j":
        return 1900 + (_J2000 - _B1900 + (year - 2000) * _JULIAN_YEAR) / _TROPICAL_YEAR
    return year


def format_angle(degrees: float, decimals: int = 2) -> str:
    """`139°10'26.98"`. What rounds to a full turn is written as zero."""
    if math.isnan(degrees):
        return "nan"
    unit = 10**decimals
    count = round(abs(degrees) * 3600 * unit)
    if count == 360 * 3600 * unit:
        count = 0
    minutes, seconds = divmod(count, 60 * unit)
    sign = "-" if degrees < 0 and count else ""
    return f"{sign}{minutes // 60}°{minutes % 60:02}'{seconds / unit:0{decimals + 3 if decimals else 2}.{decimals}f}\""
