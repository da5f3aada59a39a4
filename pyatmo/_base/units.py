"""Puts a value that states its unit into the unit of its argument. It imports no library of units itself."""

import math
import re
import sys
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from pyatmo._base.warnings import warn

FLUX = "sfu"
_ANY = "any unit"  # of a direction

# The name of an argument or a result tells its unit. The first ending that fits counts.
_BY_NAME = dict.fromkeys(("f107", "f81", "f0", "f45", "fn45"), FLUX)
_BY_NAME |= dict.fromkeys(("flow_direction", "normal", "axis", "size"), _ANY)
_BY_NAME |= {"density": "kg m-3", "night_density": "kg m-3", "gradient": "kg m-3 km-1", "days": "day"}
_BY_NAME |= {"day_of_year": "day"}
_BY_ENDING = {
    "_km_s2": "km s-2",
    "_km_s": "km s-1",
    "_km": "km",
    "_kg_m3": "kg m-3",
    "_kg": "kg",
    "_m2": "m2",
    "_m": "m",
}
_BY_ENDING |= {"_deg": "degree", "_rad": "rad", "_year": "yr", "_s": "s", "_k": "K", "_g_mol": "g mol-1"}
_BY_ENDING |= {"_area_over_mass": "m2 kg-1", "_ballistic_coefficient": "m2 kg-1"}

# The words of a unit in text, with its size in SI and its dimensions.
_WORDS = {
    word: (size, dimensions)
    for words, size, dimensions in (
        ("m meter meters metre metres м метры метрах", 1, {"m": 1}),
        ("km kilometer kilometers kilometre kilometres км километры километрах", 1e3, {"m": 1}),
        ("cm centimeter centimeters centimetre centimetres см", 1e-2, {"m": 1}),
        ("mm millimeter millimeters millimetre millimetres", 1e-3, {"m": 1}),
        ("ft foot feet", 0.3048, {"m": 1}),
        ("in inch inches", 0.0254, {"m": 1}),
        ("nmi", 1852, {"m": 1}),
        ("au", 149_597_870_700, {"m": 1}),
        ("kg kilogram kilograms кг", 1, {"kg": 1}),
        ("t tonne tonnes", 1e3, {"kg": 1}),
        ("lb lbs", 0.45359237, {"kg": 1}),
        ("g gram grams г", 1e-3, {"kg": 1}),
        ("s sec secs second seconds с сек", 1, {"s": 1}),
        ("ms", 1e-3, {"s": 1}),
        ("us", 1e-6, {"s": 1}),
        ("ns", 1e-9, {"s": 1}),
        ("min mins minute minutes", 60, {"s": 1}),
        ("h hr hrs hour hours", 3600, {"s": 1}),
        ("d day days", 86400, {"s": 1}),
        ("yr y yrs year years", 365.25 * 86400, {"s": 1}),
        ("rad radian radians рад радианы радианах", 1, {"rad": 1}),
        ("deg degree degrees ° град градусы градусах", math.pi / 180, {"rad": 1}),
        ("arcmin arcminutes", math.pi / 10_800, {"rad": 1}),
        ("arcsec arcseconds", math.pi / 648_000, {"rad": 1}),
        ("rev", 2 * math.pi, {"rad": 1}),
        ("kgf кгс", 9.80665, {"kg": 1, "m": 1, "s": -2}),
        ("k kelvin", 1, {"K": 1}),
        ("mol mole", 1, {"mol": 1}),
        ("w watt", 1, {"kg": 1, "m": 2, "s": -3}),
        ("hz hertz", 1, {"s": -1}),
        ("sfu", 1e-22, {"kg": 1, "s": -2}),
        ("jy", 1e-26, {"kg": 1, "s": -2}),
        ("% percent", 0.01, {}),
        ("dimensionless unitless none", 1, {}),
    )
    for word in words.split()
}
_SPELLINGS = (
    (r"solar[ _]flux[ _]units?(?: \(sfu\))?|s\.f\.u\.?", "sfu"),
    (r"days since 1858-11-17[ t0:z]*$|^day[ _]of[ _]year$|^mjd$", "day"),
    (r"nautical[ _]miles?", "nmi"),
    (r"^(k?g)([ck]?m)-?3$", r"\1/\2^3"),
    (r"\b(?:kg|кг)(?=[ ·*](?:s|с|сек)\^?[2²]/)", "kgf"),  # the technical unit of density
    (r"^(deg|degrees?|°)[ _]?(north|east|n|e)$", "deg"),
    (r"^10(\^|\*\*)?[({]?(-\d+)[)}]?", r"1e\2"),
    (r"(?:\^|\*\*)[({]?([-+]?\d)[)}]?", r"\1"),
)
_SUPERSCRIPTS = str.maketrans("⁻¹²³⁴·*", "-1234  ")
_PART = re.compile(r"[ .]*(/?) *(?:(\d[\d.]*(?:e[-+]?\d+)?)|([a-zа-я°%]+)([-+]?\d)?|\(([^()]*)\))")
# Words after a unit that only confirm what every height and latitude is measured from. The geoid is not quite that.
_ELLIPSOID = r"(?:(?:wgs[ _-]?84|grs[ _-]?80|pz[ _-]?90|(?:reference[ _])?ellipsoid(?:al)?|geodetic)[ _]?)+"
_ABOVE = r"(?:above|over|from|wrt|relative[ _]to)[ _](?:the[ _])?"
_DATUM = re.compile(rf"[ _,(\[]+{_ELLIPSOID}[)\]]?$", re.IGNORECASE)
_LEVEL = re.compile(
    rf"[ _,(\[]+(?:{_ABOVE}(?:{_ELLIPSOID}|(?:earth(?:'s)?[ _])?surface)"
    rf"|(?P<sea>{_ABOVE}(?:(?:mean[ _])?sea[ _]level|geoid|msl)|a?msl|asl))[)\]]?$",
    re.IGNORECASE,
)
_HEIGHT = re.compile("alt|height|perigee|apogee")
_SAYS_NOTHING = ("", "-", "n/a", "na", "index")
_INDEX_LABELS = {"kp": ("kp",), "ap": ("ap", "nt", "2nt", "2 nt"), "history": ("kp",), "month": ("month", "months")}
# xarray keeps attrs through arithmetic, so a label may have outlived a conversion. For the commonest conversions the
# largest value shows whether it has: these are its bounds if the label is true.
_TRUE_IF_WITHIN = {
    ("m", "km"): (2000, math.inf),
    ("m/s", "km/s"): (100, math.inf),
    ("rad", "deg"): (0, 2.001 * math.pi),
}

_SMALL_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–º", "0123456789-+--°")
_POWER = r"(?:1(?:\.0*)?[ed]|10 ?(?:\^|\*\*) ?[({]?|10(?=-)|(?<![^\W_x])e(?=[-+]))(?P<exponent>[-+]?\d{1,2})(?!\d)[)}]?"
_TIMES = r"(?:[x×*·]|times)"
_FACTOR = re.compile(rf"(?P<times>{_TIMES})? ?(?:{_POWER}|(?P<plain>10+|0[.,]0*1)(?![\d.,]))[ *·×_]*(?P<unit>.*)", re.I)

_Measure = tuple[float, frozenset[tuple[str, int]]]


def unit_of(name: str) -> str:
    """The unit that the name of an argument or a result stands for, or "" for a pure number."""
    return _BY_NAME.get(name) or next((unit for ending, unit in _BY_ENDING.items() if name.endswith(ending)), "")


def is_quantity(value: Any) -> bool:
    """Whether it is one of astropy (or a column of its tables), pint or unyt."""
    kind = type(value)
    return hasattr(kind, "m_as") or hasattr(kind, "in_units") or hasattr(getattr(value, "unit", None), "physical_type")


def label_of(value: Any) -> str:
    """The unit that xarray, pandas, h5py or netCDF4 holds as text."""
    attrs = getattr(value, "attrs", None)
    label = attrs.get("units", attrs.get("unit")) if isinstance(attrs, Mapping) else getattr(value, "units", None)
    return "" if label is None else (label.decode(errors="replace") if isinstance(label, bytes) else str(label)).strip()


def from_quantity(name: str, quantity: Any, unit: str) -> Any:
    """Its numbers in `unit`, by its own library. A flux with no dimension is taken to be in solar flux units."""
    for target in (FLUX, "") if unit == FLUX else (unit,):
        with suppress(*_conversion_errors()):
            return _converted(quantity, target)
    stated = quantity.units if hasattr(quantity, "units") else quantity.unit
    raise ValueError(f"{name} is in '{stated}', which does not convert to {_in_words(unit)}")


def from_label(name: str, array: np.ndarray[Any, Any], label: str, unit: str) -> np.ndarray[Any, Any]:
    """Numbers that are labelled with a unit in text, such as `m s-1` or `degrees_north`, in `unit`."""
    level = _LEVEL.search(label) if _HEIGHT.search(name) else None
    if level and level["sea"]:
        warn(
            f"{name} is labelled {label!r}, but is taken as above the ellipsoid, which is up to 0.11 km from sea level"
        )
    bare = label[: level.start()] if level else _DATUM.sub("", label)
    text = bare.casefold()
    if unit == _ANY or text in _SAYS_NOTHING or text in _INDEX_LABELS.get(name, ()):
        return array
    if re.search({"lat": "[ _](east|e)$", "lon": "[ _](north|n)$"}.get(name[:3], "$^"), text):
        raise ValueError(f"{name} is labelled {label!r}: are latitude and longitude the wrong way round?")
    stated, wanted = measure_of(bare), measure_of(unit)
    if {stated, wanted} == {measure_of(FLUX), measure_of("")} and name != "kp":
        return array
    advice = f'set its attrs["units"] to {unit or "1"!r}, or pass a plain array'
    if not stated or not wanted or stated[1] != wanted[1]:
        problem = "does not convert to" if stated else "pyatmo cannot convert to"
        raise ValueError(f"{name} is in {label!r}, which {problem} {_in_words(unit)}. Convert it, and then {advice}")
    if math.isclose(factor := stated[0] / wanted[0], 1):
        return array
    bounds = next(
        (ends for pair, ends in _TRUE_IF_WITHIN.items() if (stated, wanted) == tuple(map(measure_of, pair))), None
    )
    largest = np.fmax.reduce(np.abs(array, dtype=float), axis=None, initial=0)
    stale = f"A label outlives arithmetic: if the values are in {_in_words(unit)} already, {advice}"
    if bounds is None:
        warn(f"{name} is labelled {label!r}, and so is converted. {stale}")
    elif largest and not bounds[0] <= largest <= bounds[1]:
        raise ValueError(f"{name} is labelled {label!r}, but its largest value is {largest:g}. {stale}")
    return np.asarray(np.multiply(array, factor, dtype=float))


@lru_cache(maxsize=256)
def measure_of(text: str) -> _Measure | None:
    """The size in SI and the dimensions of a unit such as `kg/m^3` or `1e-22 W m-2 Hz-1`. None if it is not known."""
    if re.search(r"\bMm\b", text):  # the one prefix whose case matters here
        return None
    text = text.casefold().strip(" []").replace("⁻", "-")
    for pattern, spelling in _SPELLINGS:
        text = re.sub(pattern, spelling, text)
    text, size, powers, end = text.translate(_SUPERSCRIPTS), 1.0, Counter[str](), 0
    while end < len(text):
        if not (part := _PART.match(text, end)):
            return None
        slash, number, word, power, bracket = part.groups()
        try:
            known: Any = (float(number), {}) if number else _WORDS.get(word) if word else measure_of(bracket)
        except ValueError:
            return None
        if not known or not 0 < known[0] < math.inf:
            return None
        exponent, end = int(power or 1) * (-1 if slash else 1), part.end()
        size *= known[0] ** exponent
        powers.update({base: count * exponent for base, count in dict(known[1]).items()})
    return float(f"{size:.15g}"), frozenset(item for item in powers.items() if item[1])


@lru_cache(maxsize=1024)
def factor_of(text: str, unit: str) -> float | None:
    """How many of `unit` one of `text` is, as people write it: `m`, `kg_m3`, `10^-12 kg/m3`.

    None for another kind, and NaN for `x10` and `x 1e12`, by which authors mean both a product and a quotient.
    """
    if text.casefold() == unit.casefold():
        return 1.0
    factor, text = 1.0, _in_ascii(text.strip())
    if (parts := _FACTOR.fullmatch(text)) and (parts["exponent"] or parts["times"] or parts["unit"]):
        factor = float(parts["plain"].replace(",", ".") if parts["plain"] else f"1e{parts['exponent']}")
        factor, text = math.nan if parts["times"] and factor > 1 else factor, parts["unit"]
        if not text:
            return factor
    wanted = measure_of(unit)
    if not unit or re.search(r"(?:^|[ _/(])[\d.]|mjd", text, re.IGNORECASE):
        return math.nan if has_factor(text) else None
    for spelling in (
        text,
        text.replace("_", "/"),
        re.sub("_(?=.*_)", " ", text).replace("_", "/"),
        text.replace("_", " "),
    ):
        if (stated := measure_of(spelling)) and wanted and stated[1] == wanted[1]:
            return float(f"{factor * stated[0] / wanted[0]:.15g}")
    return None


def has_factor(text: str) -> bool:
    """Whether a power of ten stands anywhere in it."""
    return bool(re.search(rf"{_POWER}|(?:{_TIMES}|/) ?10+(?![\d.,])", _in_ascii(text), re.IGNORECASE))


def _in_ascii(text: str) -> str:
    return re.sub("(?<=10)(?=[⁻⁺⁰¹²³⁴-⁹])", "^", text).translate(_SMALL_DIGITS)


def units_like(unit: str) -> list[str]:
    """The words for units of the same kind, one for each size."""
    kind = measure_of(unit)
    alike = [(size, word) for word, (size, powers) in _WORDS.items() if kind and frozenset(powers.items()) == kind[1]]
    return list(reversed(dict(reversed(alike)).values()))


def _converted(quantity: Any, unit: str) -> Any:
    spelt = re.sub(r"(?<=[a-z])(-?\d)", r"**\1", re.sub(r"(?<=\w) (?=\w)", "*", unit))
    if not hasattr(quantity, "m_as"):
        quantity = getattr(quantity, "quantity", quantity)
        if unit == _ANY:
            return (quantity.in_mks() if hasattr(quantity, "in_mks") else quantity.si).value
        return quantity.to_value("1e-22*W/(m**2*Hz)" if unit == FLUX else spelt)
    in_base = quantity.to_base_units()
    if unit == _ANY:
        return in_base.magnitude
    # To pint an angle is a pure number, so it would take 30 degrees for 0.52 and 30 for 1719 degrees.
    if ("rad" in str(in_base.units)) != unit.startswith(("deg", "rad")):
        raise ValueError(unit)
    return np.round(quantity.m_as("W/m**2/Hz") * 1e22, 10) if unit == FLUX else quantity.m_as(spelt)  # 150 stays 150


def _conversion_errors() -> tuple[type[Exception], ...]:
    return TypeError, ValueError, getattr(sys.modules.get("unyt.exceptions"), "UnytError", ValueError)


def _in_words(unit: str) -> str:
    return repr(unit) if unit else "a pure number"
