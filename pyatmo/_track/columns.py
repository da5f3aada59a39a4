"""The columns of a track, and what their headings say of them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields, replace

from pyatmo._base.messages import Message, setting
from pyatmo._base.plausible import implausible
from pyatmo._base.units import factor_of
from pyatmo._base.warnings import warn
from pyatmo._tabular import Column, Table
from pyatmo._tabular.columns import Match, plain
from pyatmo._tabular.vocabulary import ALT, AP, DENSITY, F81, F107, KP, LAT, LON, OTHER_MEAN, RADIUS, XYZ
from pyatmo._weather.files.own_columns import is_adjusted

_ADJUSTED = "flux adjusted to 1 AU, where the standard takes the observed one"
# Headings that look like an index of the standard and are not: the index, their pattern, and what they hold.
_OTHER_INDICES = (
    ("f81", r"\w*f135\w*", "F135, which belongs to the earlier GOST 25645.115"),
    ("f81", f"{OTHER_MEAN}|meanf107", "another mean than the standard's weighted F81"),
)
# Headings that may well be an index, but are not read unless `columns` names them. Our own `_used` are results.
_LIKE_AN_INDEX = {"f107": r"f ?10[._]?7", "f81": "f81", "kp": r"(?<![a-z])kp(?![a-z]|.*gain)"}
_LIKE_AN_INDEX |= {"ap": r"^ap[ _]?(?:max|sum|\d)"}
_SOLAR_RADIO = re.compile(r"f.?10|10[.,]?7|sf[iu]|s\.f|solar.flux.unit|radio|obs|adj|\bau\b|hz|jy", re.IGNORECASE)


@dataclass(frozen=True)
class _OrElse(Column):
    """One of the columns that give the place, in the first of `forms` that the headings complete."""

    place: int = 0
    forms: Sequence[Sequence[Column]] = ()

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list[Match]:
        complete = (form for form in self.forms if all(column.matches(headings) for column in form))
        return next(complete, self.forms[0])[self.place].matches(headings, chosen)


class _TrackFlux(Column):
    """A track may hold a flux of heat or of particles, so a bare `flux` counts only beside F81."""

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list[Match]:
        if chosen is None and not F81.matches(headings):
            headings = ["" if _is_any_flux(heading) else heading for heading in headings]
        return super().matches(headings, chosen)


GEODETIC, SPHERICAL, CARTESIAN = (LAT, LON, ALT), (LAT, LON, RADIUS), XYZ
ANGULAR = LAT, LON, _OrElse(ALT.key, ALT.synonyms, forms=((ALT,), (RADIUS,)))
ANY_PLACE = tuple(
    _OrElse(column.key, column.synonyms, place=place, forms=(GEODETIC, CARTESIAN, SPHERICAL))
    for place, column in enumerate(GEODETIC)
)
INDICES = _TrackFlux(**{field.name: getattr(F107, field.name) for field in fields(F107)}), F81, KP, AP
COMPARED = replace(DENSITY, key="compare")
DENSITY_UNITS = {unit: factor_of(unit, DENSITY.unit) or 1 for unit in ("kg/m3", "g/cm3", "kgf s2/m4", "kg/km3", "g/m3")}


def naming(key: str, heading: str = "HEADING") -> Message:
    return setting("columns", {key: heading})


def point_out_other_indices(table: Table, settled: Collection[str]) -> list[str]:
    """Warn of columns that look like an index which is not `settled` otherwise. Returns the keys to leave unused."""
    used = {table.match(column.key).index: column.key for column in INDICES if column.key in table}
    unused = []
    for index, heading in enumerate(table.headings):
        if index not in used and _is_any_flux(heading) and not _starts_like_f107(table, index):
            continue
        others = [(key, what) for key, pattern, what in _OTHER_INDICES if re.fullmatch(pattern, plain(heading[:100]))]
        if used.get(index) in ("f107", "f81") and is_adjusted(table, used[index]):
            others.append((used[index], _ADJUSTED))
        for key, what in others[:1]:
            start = f"{table.name}: {table.place(index)} holds {what}"
            if index in used and used[index] in table.options.columns:
                warn(f"{start}. It is used as it stands, because " + setting("columns") + " names it")
            elif index in used or (key not in settled and key not in table):
                warn(
                    f"{start}, so it is not used. To repeat a run that did use it, pass "
                    + naming(key, f"{heading}:sfu")
                )
                unused += [used[index]] if index in used else []
        for key, pattern in _LIKE_AN_INDEX.items() if not others and "used" not in heading else ():
            rivals = ("kp", "ap") if key in ("kp", "ap") else (key,)
            is_like = re.search(pattern, heading.lower()) or (key == "f107" and F107.matches([heading]))
            if is_like and not any(k in settled or k in table for k in rivals):
                warn(f"{table.name}: {table.place(index)} is not used. If it holds {key}, pass " + naming(key, heading))
    return unused


def _is_any_flux(heading: str) -> bool:
    return bool(re.search("flux|поток", plain(heading))) and not _SOLAR_RADIO.search(heading)


def _starts_like_f107(table: Table, index: int) -> bool:
    wholes = (re.fullmatch(r"(\d{1,4})(?:[.,]\d*)?", row[index]) for row in table.sample)
    return any(not implausible("f107", float(whole[1])) for whole in wholes if whole)
