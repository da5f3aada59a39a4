"""Which sentences outside the grammar of titles are worth a warning. They never change a value.

First the asides are struck out. A cue that remains counts if its subject stands in the same clause. Each pattern is of
the beginnings of words, in any case.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from pyatmo._tabular.columns import LOCAL, UNKNOWN, meaning_of
from pyatmo._tabular.vocabulary import BODIES, OFFSET, YEAR, ZONES


class Cue(NamedTuple):
    """Words by which the `topic` of some columns may have this `value`. With no value, the words are their own."""

    keys: str
    topic: str
    value: str
    words: str
    subject: str = ""


# Subjects.
_LAT, _LON, _PLACE = r"lat(?:s?\b|itud)|широт|breite", r"lon(?:[sg]?\b|gitud)|долгот|länge", "[ck]o?ord|коорд"
_ANGLE = f"{_LAT}|{_LON}|{_PLACE}|ang[lu]|угл|winkel|node|incl"
_SIDE = rf"{_LON}|{_PLACE}|positi[fv]|increas|sign\b|hemisph|полушар"
_ALT = r"\w{0,2}alt(?:s?\b|itud|ura|imet)|h\b|height|elevation|vertical|высот|höhe"
_LENGTH = rf"{_ALT}|all\b|every|value|col(?:umn)?s?\b|field|number|unit|length|distance|degrees|единиц|столб"
_TIME = r"time|clock|epoch|date|scale|врем|шкал|\w*zeit|temps|heure|hora"
_FLUX, _KP = "f ?10[.,]?7|flux|sfu|solar ind|поток|fluj", r"\d*[kк][pр]\b|(?:planetary|geomagnetic) index"

# Units and scales.
_METRES = r"(?-i:m|м|SI|СИ)\b|(?<=[,:] )m$|m[eè]t(?:er|re|ro)[ns]?\b|метр"
_OTHER_LENGTHS = r"k?ft\b|(?:kilo)?f(?:ee|oo)t\b|yard|nmi?\b|nautical|statute|miles?\b|radii|фут|мил[ьяи]|pie[ds]"
_RADIANS = r"rads?\b|radian[es]*\b|rad2deg|pi\b|π|atan2|рад\b|радиан|bogenma|(?-i:SI|СИ)\b|57\.[23]\d"
_SCALED = (
    r"multipl[yi]|divid|scale factor|scal\w+ by|times 1|[*x×] ?1[0e]|ten ?(?:times|fold)|tenths|logarithm|умнож|раздел"
)
_SCALED += r"|units?(?: of|:) [\d.]+(?![\de.])|implied dec|decimal point|(?:stored|coded) as (?:an? )?int|ddd?mm"
_TENTHS = rf"{_SCALED}|(?:by|на) (?:10|ten)\b|10 ?[*x×k]|0 ?(?:to|-|\.\.) ?90|десят|omni"
_ONE_AU = r"(?:1(?:\.0)?|one)[ -]?(?:a\.?u\b|astronomical|а\.? ?е\b)"
_NOT_ITSELF = r"(?:is|are) (?:really|actually)|despite|holds|(?:is|=) a?(?:sin|cos|tan|sqrt|norm)\b"

# Sides and centres.
_WEST = r"west|(?-i:W)\b|ou?est|запад|з\. ?д\b|east(?:\w* ){1,3}negat|minus \w+ east|(?:flip|revers)\w* sign"
_MIDDLE = r"earth\W?s? cent|(?:cent\w+|middle) of earth|центра земли"
_NOT_ABOVE_ELLIPSOID = r"geocent|geopot|radi(?:us|al)|радиус|subtract|agl\b|above (?:ground|terrain|launch)"
_NOT_GEODETIC = r"\w+[cz][eé]ntri|\w*magnet|spheri|ecliptic|declin|геоцентр|геомагн|сфери"
_ABOUT = r"around|about|orbiting|above|over|(?:relative|respect) to|(?:surface|cent\w+) (?:on|at|of)"
_ABOUT += r"|(?:origin|observer|cent\w+|body.*) ?[:=]"
_OF_A_BODY = r"(?:helio|bary|seleno|areo|topo|гелио|селено)(?:cent|graph|id|detic|центр|граф)|окололун"
_PLANETS = r"(?:mars|martian|lunar|venus|jupiter|saturn|titan|марса|венеры|луны)\b"

# Clocks.
_CODES = r"(?-i:(?:MS[KD]|МСК|ДМВ|МДВ|MES?Z|TAI|(?:[CE]ES?|WE|[ECMP][SD]|A[CEW][SD]|[BHIJK]S|NZ[SD]|GPS|TD?)T|TDB))\b"
_SHIFTED = r"(?:ahead of|behind|offset from|not(?: in)?|to (?:get|obtain)) (?:utc?|gmt|greenwich)|к utc"
_SHIFTED += r"|offset\D{0,25}[-+]0?[1-9]\d?(?::\d\d| ?h|$)|time ?zone\b(?!\W+(?:is )?(?:utc|gmt))|(?:orts|sommer)zeit"
_CLOCKS = (
    rf"(?:{ZONES}|lt)\b|central|mountain|civil|summer|standard|daylight|terrestrial|atomi[cq]|dynamical|атомн|locale"
)
_CLOCKS += r"|wall.clock|(?:ephemeris|on.?board|system) time|subtract|(?<!time )zone|пояс|(?-i:TAI)"
_SOME_ZONE = r"(?:is|are|in|to|uses?|clock:) (?!utc?\b|gmt|univ|coord|greenw|zulu)(?-i:(?:[A-Z]\w+ )+[Tt]ime|[A-Z]+T\b)"
_SOME_ZONE += r"|по (?!гринвич)(?-i:[А-Я][а-я])|время (?!гринвич)\w+ское"

_ANGLES, _PLACES = "lat lon node inclination perihelion perihelion_longitude", "alt radius x"
_CUES = [
    Cue(_ANGLES, "unit", "rad", _RADIANS),
    Cue(_ANGLES, "unit", "UNIT", rf"arc ?(?:sec|min)|mrad|micro|gons?\b|semicirc|in hours|{_SCALED}", _ANGLE),
    Cue("alt", "unit", "m", _METRES, _LENGTH),
    Cue("alt", "unit", "UNIT", _OTHER_LENGTHS, _LENGTH),
    Cue("alt", "unit", "UNIT", _SCALED, f"{_ALT}|km"),
    Cue("alt", "datum", UNKNOWN, f"{_MIDDLE}|{_NOT_ABOVE_ELLIPSOID}|{_NOT_ITSELF}", _ALT),
    Cue("alt", "datum", UNKNOWN, "geocentric (?:dist|rad)|rmag"),
    Cue("lon", "side", "west", _WEST, _SIDE),
    Cue("lon", "side", UNKNOWN, "inertial|right asc|vernal", _LON),
    Cue("lat", "side", "south", "south", "positive|increas"),
    Cue("lat", "latitude", UNKNOWN, "co-?latitude"),
    Cue("lat", "latitude", UNKNOWN, _NOT_GEODETIC, f"{_LAT}|{_PLACE}"),
    Cue("lat", "latitude", UNKNOWN, f"{_MIDDLE}|reduced|parametric|{_NOT_ITSELF}", _LAT),
    Cue(_PLACES, "centre", UNKNOWN, rf"(?:{_ABOUT}) (?:{BODIES})\b|(?:{BODIES}|lunar)[ -](?:cent|fixed|orbit|surface)"),
    Cue(_PLACES, "centre", UNKNOWN, _OF_A_BODY),
    Cue(_PLACES, "centre", UNKNOWN, _PLANETS, f"{_ALT}|{_PLACE}|frame|atmosph|points? on|track"),
    Cue("x", "plane", "ecliptic", "e[ck]lip(?:ti|j2)|earth's orbit|эклипти"),
    Cue("x", "frame", UNKNOWN, r"(?-i:B1950|M50|FK4|MOD|GS[EM]|LVLH|RTN|RIC|RSW|VNC)\b|mean.of.date"),
    Cue("x", "frame", "ecef", r"ecef|itr[fs]|(?:earth|body).fixed|rotat\w+ with|erdfest|гск|пз.?90"),
    Cue("x", "frame", "ecef", "rotating|terrestr|greenwich mer|гринвичск", rf"{_PLACE}|frame|ax[ei]s|x\b|систем"),
    Cue("x", "frame", "teme", r"teme\b|true.(?:of.date|equator)"),
    Cue("x", "frame", "j2000", "j2000|eme2000|[gi]cr[fs]"),
    Cue("node lon", "equinox", "", f"(?=[BJ]){YEAR}"),
    Cue("node lon", "equinox", "", f"{YEAR}|of date|даты", r"[eéä]quino|eq\b|e[ck]lip|precess|равноденств|эклипти"),
    Cue("node lon", "plane", UNKNOWN, "[eéä]quator|ecuador|galactic|invariable|экватор|right asc|raan"),
    Cue("node", "plane", UNKNOWN, rf"(?:{_ABOUT}) {_PLANETS}|(?:jovi|planeto|geo)centric el"),
    Cue("f107 f81", "flux", "adjusted", f"{_ONE_AU}|adjusted (?:series|values)"),
    Cue("f107 f81", "flux", "adjusted", r"\w*adj|ajust|normali|au\b|distance|omni|привед|расстоян", _FLUX),
    Cue("f107", "unit", "UNIT", rf"jansk|jy\b|{_SCALED}|{_NOT_ITSELF}", _FLUX),
    Cue("kp", "kp", "tenths", _TENTHS, _KP),
    Cue("kp", "kp", UNKNOWN, r"(?:is|are|holds|contains|(?:kp|type|kind):|записан\w*) (?:\w+ )?(?:ap|sum)\b", _KP),
    Cue("time", "clock", "", rf"(?!\D+0+\b){OFFSET}"),
    Cue("time", "clock", "", r"(?:gps|tai|tt|tdb)\b", _TIME),
    Cue("time", "clock", LOCAL, f"{_CODES}|{_SHIFTED}"),
    Cue("time", "clock", LOCAL, f"{_CLOCKS}|{_SOME_ZONE}", _TIME),
]

_REST = r"(?:(?!, [^\W\d]).)*"  # of the clause
_MADE = "(?:convert|transform|rotat|precess|deriv|comput|calculat|chang|shift)ed"
_OTHERS = "errors?|accuracy|sigma|resolution|nearest|station|site|antenna|telescope|boresight|attitude|spin|modulation"
_OTHERS += "|apogee|perigee|scale height|wavelength|dose"
_KNOWN = "time|clock|zone|scale|system|standard|daylight|summer|decree|civil|solar|sec|week|cent|fixed|orbit|surface"
_KNOWN += "|ground|distance|lon|posit|negat|from|with|and|are|was|for|through|rather|instead|but|not|here"
_ASIDES = [
    r"the\b",
    # What was so before, and what is denied.
    rf"^(?!.*\b(?:not|never)\b).*?{_MADE} (?:\S+ )*?(?=(?:in)?to\b)|{_MADE} from (?!.* to ).*|из (?:\w+ )+в\b",
    r"(?:not?|without|rather than|instead of|не|без|nicht)\b(?! (?:yet|(?:in )?(?:utc?|gmt)))(?:(?! but )[^,;()])*",
    r"un(?:adj|corr)\w+|sin ajust.*|^.* (?:already been|has been (?:removed|divided)).*",
    # One value, and a unit of another kind.
    rf"(?<![-.\d])(?<!to )\d[\d.]*[ -]?(?:{_METRES}|{_OTHER_LENGTHS}|rad)\w*(?: miles)?|\w+\): \d+$",
    r"(?:m|ft|feet|met\w+|rad\w*)(?:/| per |\^)\w+|i'm",
    # Another subject, and a word that is part of another name, as in West Ford.
    rf"(?:errors?|accuracy|sigma) (?:of|in) .*|(?:third|shadow).body.*|(?:{_OTHERS})\b{_REST}",
    rf"(?:sun|moon|lunar|(?![мд]){ZONES}|gps|west|south) (?!{_KNOWN})[a-z]{{3}}|tt&",
    # Solar time, and a moment that is not that of a row.
    r"(?<!is )(?<!are )(?<!local )(?:local )?(?:solar|magnetic|sidereal) (?:local )?time|местное время \w*узла",
    r"local time (?:of|at|\d|vari|depend)|all local times|(?<=, )local time(?=,|$)|\w+ time (?:series|step|span)",
    rf"^(?!.*(?:start|begin|epoch|first|offset))[^+]*(?<![-+:])\b\d\d?(?::\d\d| [ap]m\b){_REST}|tai ?- ?utc",
    # The usual signs of the sides.
    r"(?:west|south)\w*(?: (?!posi|east|north)\w+){0,5} (?:negative|minus)|east\w*[/-]w|e/w|запад.*минус",
    r"negative (?:\w+ ){0,2}(?:west|south)(?!\w* posi)|-\d+\W+(?:deg\w*\W+)?[ws]",
]
_CLAUSE_END = re.compile(r", (?!(?:in|is|are|we|which|given|positive|\w+(?:ed|ing|ly)|в)\b)(?=\S+ \S+ \S)")


def cues_in(sentence: str) -> Iterator[Cue]:
    whole = rest = sentence.replace("_", " ")
    for aside in _ASIDES:  # each leaves its place, so that both texts have the same clauses
        rest = _beginnings(aside).sub(lambda found: "~" * len(found[0]), rest)
    for start, end in pairwise([0, *(end.start() for end in _CLAUSE_END.finditer(whole)), len(whole)]):
        clause = " ".join(rest[start:end].replace("~", "").split())
        for cue in _CUES:
            if _beginnings(cue.subject).search(whole[start:end]) and (found := _beginnings(cue.words).search(clause)):
                yield cue._replace(value=cue.value or meaning_of(cue.topic, found[0]))


@cache
def _beginnings(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d])(?:{pattern})", re.IGNORECASE)
