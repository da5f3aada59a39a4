"""What a catalogue's headings say: which angle each holds, and in what frame."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from pyatmo._base.warnings import warn
from pyatmo._tabular import Column, Table, TableError
from pyatmo._tabular.columns import Match, plain

_RA_OR_DEC = r"(?<![^\W_])(?:raan|ra|decl?|de(?=[bj]?\d{4})|[αδ])(?:deg|[bj]?\d{4})?(?![^\W_])"
NOT_ECLIPTIC = re.compile(rf"equator|galactic|right.?asc|declination|{_RA_OR_DEC}", re.IGNORECASE)
ECLIPTIC_ONLY = "Michkovitch's method moves ecliptic angles only: convert them to the ecliptic first"

_UNITS = dict.fromkeys(["deg", "degree", "degrees", "dms"], 1.0) | dict.fromkeys(["rad", "radians"], 180 / math.pi)
_UNIT_AT_THE_END = re.compile(r"[ _](?:deg|rad)$| ?[(\[].*")
_RADIANS = r"\brad(?:ians?)?\b(?! ?/| per )"
_UNIT_IN_TITLE = re.compile(
    r"(?:^|\b(?:angles?|elements|coordinates|values|units?|all))\W*(?:(?:are|is|given|expressed|measured|in) )*"
    rf"(?:(?P<radians>{_RADIANS})|(?P<other>(?:arc ?(?:sec|min)\w*|gons?|grad(?:ian)?s)\b(?! ?/| per )))",
    re.MULTILINE,
)
_DISTANCES = ("au", "ua", "km", "ае")
YEAR = r"(?<![\d.])(?P<year>[BJ]?(?:1[5-9]|2[01])\d\d(?:\.\d+)?)(?![\d-])"
_QUALIFIER = re.compile(rf"(?:(?:equinox|eq\.?) ?)?{YEAR}|ecliptic(?:al)?|equatorial|galactic", re.IGNORECASE)


@dataclass(frozen=True)
class _Angle(Column):
    """`symbols` are headings whose case counts, as it alone tells Ω from ω."""

    symbols: Sequence[str] = ()

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list[Match]:
        bare = list(map(_without_qualifiers, headings))
        if chosen is not None:
            found = super().matches(headings, chosen)
            is_stated = ":" in chosen and chosen not in headings
            return found if is_stated else [self.as_headed(match.index, bare[match.index]) for match in found]
        found = self._best(bare)
        # A mere "perihelion" is as often the distance q: it yields to an argument, and does not outrank w or ω.
        vague = {match.index for match in found if is_vague(bare[match.index])}
        rivals = (
            self._best(["" if index in vague else heading for index, heading in enumerate(bare)]) if vague else found
        )
        if any("arg" in plain(bare[match.index]) for match in rivals):
            return rivals
        return [match for match in found if match.index in vague and match.unit not in _DISTANCES] + rivals

    def _best(self, headings: Sequence[str]) -> list[Match]:
        found = super().matches(headings)
        if not found:
            for heading in dict.fromkeys(headings):
                if _UNIT_AT_THE_END.sub("", heading) in self.symbols:
                    found += super().matches(headings, heading)
        return found


class _Equatorial(Column):
    """It is looked for only so that a table of right ascensions is found, and refused for what it is."""

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list[Match]:
        return [Match(self, index, "") for index, heading in enumerate(headings) if NOT_ECLIPTIC.match(heading)][:1]


def _angle(key: str, synonyms: list[str], fallbacks: str, symbols: str = "") -> Column:
    return _Angle(key, synonyms, _UNITS, False, fallbacks.split(), symbols.split())


def _phrases(quantities: str, things: str) -> list[str]:
    """Such as `longitude of the node`, `long. node` and `node longitude`."""
    forms = ("{0} {1}", "{0} of {1}", "{0} of the {1}", "{1} {0}")
    return [form.format(*pair) for form in forms for pair in product(quantities.split(), things.split())]


_LONGITUDE, _PERIHELION = "longitude long lon", "perihelion peri perih periapsis pericenter pericentre"
_NODE = "node ascending_node asc_node"
ANGLES = [
    _angle("node", _NODE.split() + _phrases(_LONGITUDE, _NODE), "om", "Ω \N{OHM SIGN} ☊ Omega"),
    _angle("inclination", ["incl", "inc"], "i"),
    _angle("perihelion", ["argp", "peri", *_phrases("argument arg", _PERIHELION)], "w", "ω omega"),
    _angle("perihelion_longitude", ["varpi", *_phrases(_LONGITUDE, _PERIHELION)], "pi ϖ w_bar omega_bar", "ω̃ ω̄"),
    _angle("lon", ["longitude", "long", "elon"], "lambda λ"),
    _angle("lat", ["latitude", "elat"], "beta β"),
]
EQUATORIAL = _Equatorial("ra", required=False)
FRAME = Column("frame", ("reference frame", "ref frame", "plane", "reference plane"), required=False)


def are_radians_by_title(table: Table, keys: Sequence[str]) -> bool:
    """Whether a title such as `Angles in radians` gives that unit to the angles whose headings have none."""
    bare = [key for key in keys if not table.match(key).unit]
    title = table.title_text if bare else ""
    stated = None if re.search(r"\bdeg(?:rees?)?\b|°", title) else _UNIT_IN_TITLE.search(title)
    if stated and stated["other"]:
        problem = f"the title gives the angles in {stated['other']}. Convert them to degrees"
        raise TableError.at(table.name, None, f"{problem}, and head each as in '{bare[0]} (deg)'")
    if not stated and re.search(_RADIANS, title):
        warn(
            f"{table.name}: the title speaks of radians, but an angle with no unit in its heading is taken in degrees. "
            f"Head each as in '{bare[0]} (rad)' or '{bare[0]} (deg)'"
        )
    return bool(stated)


def is_vague(heading: str) -> bool:
    """Whether it says perihelion, but not which of its quantities."""
    return plain(heading).startswith("peri") and not re.search("arg|lon", plain(heading))


def names_perihelion_longitude(heading: str) -> bool:
    return bool(ANGLES[3].matches([heading]) or re.search("lon.*peri|peri.*lon", plain(heading)))


def _without_qualifiers(heading: str) -> str:
    bare = _QUALIFIER.sub("", heading)
    return heading if bare == heading else re.sub(r"[(\[][ ,;]*[)\]]", "", bare).strip(" _,")
