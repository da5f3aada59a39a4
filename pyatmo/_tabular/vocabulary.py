"""Each quantity that a table may hold, once: its names, its unit, its qualifiers and its plausible range."""

from dataclasses import replace
from itertools import product

from pyatmo._base.constants import FRAME_NAMES
from pyatmo._base.time_scales import AHEAD_OF_TAI
from pyatmo._tabular.columns import LOCAL, Column, Qualifier

BODIES = "sun|moon|luna|mercury|venus|mars|jupiter|saturn|titan|barycent(?:er|re)|ssb|emb|солнце|луна|марс"
ZONES = (
    r"local|moscow|beijing|eastern|pacific|ms[kd]|[ce]es?t|[ecmp][sd]t|[bijk]st|мск|(?:моск|местн|декретн)\w+"
    r"|(?:europe|asia|america|australia|africa)/\w+"
)
OFFSET = r"(?<!etc/)(?:utc?|gmt)\s*[-+−]\s*\d(?:[\d:.]*\d)?(?:\s?h\b)?"  # Etc/GMT+3 is behind UTC
YEAR = r"(?<![\d.])[BJ]?(?:1[5-9]|2[01])\d\d(?:\.\d+)?(?![\d-])"

_CLOCKS: list[Qualifier] = [
    ("clock", "UTC", r"(?:utc[gi]?|ut1?|gmt)(?!\s*[-+−]\s*\d)|z|zulu|(?:coordinated )?universal|всемирное"),
    ("clock", "", OFFSET),
    ("clock", "UTC+3", "дмв"),  # Moscow's decree time, which spaceflight keeps whatever the civil time is
    *(("clock", scale.upper().replace("GPST", "GPS"), scale) for scale in AHEAD_OF_TAI),
]
_FORMS: list[Qualifier] = [
    ("form", "", "hhmm(?:ss)?"),
    ("order", "", "dmy|mdy|ymd"),
    ("order", "dmy", "dd?[./-]mm?[./-]yy(?:yy)?"),
    ("order", "mdy", "mm?[./-]dd?[./-]yy(?:yy)?"),
    ("", "-", r"iso(?: 8601|t)?|yyyy mm dd(?:t? hh:?mm:?ss)?(?:\.s+)?z?|hh:mm(?::ss(?:\.s+)?)?|am/pm"),
]
_ECLIPTIC: Qualifier = "plane", "ecliptic", "ecliptic(?:al)?"
_EQUATOR: Qualifier = "plane", "equatorial", "equator(?:ial)?"
_GALACTIC: Qualifier = "plane", "galactic", "galactic"
_EARTH: Qualifier = "centre", "Earth", "earth(?: cent(?:er|r)ed)?"
_DATUM: Qualifier = "datum", "ellipsoid", "(?:above )?(?:(?:wgs 84|grs 80|pz 90|ellipsoid(?:al)?) )+"
_RANGE: Qualifier = "", "-", "0 (?:to )?360|180 (?:to )?180"
_GEODETIC: Qualifier = "latitude", "geodetic", "(?:geo)?detic|geographic|геодезическая"
_GEOCENTRIC: Qualifier = "latitude", "geocentric", "(?:geo)?centric|геоцентрическая"
_FRAMES: list[Qualifier] = [
    ("frame", "", "|".join(FRAME_NAMES.values()).replace("earth", "earth ").replace("wgs", "wgs ")),
    ("axes", "", "eci|inertial"),
    ("", "-", r"equinox|(?<=\s\.)0"),
]
# Units that are known, and refused: a mile and a nm are each one of two, and the others have no one size.
_VAGUE_LENGTH: Qualifier = "unit", "", "(?<!nautical.)(?:mi|miles?)|nm|earth radii"
_VAGUE_ANGLE: Qualifier = "unit", "", "gons?|grad(?:ian)?s?|semicircles"

_ALL = "value", "unit", "data", "quantities", "everything", "coordinate", "координаты"
_ANGLE, _LENGTH = (*_ALL, "angle", "углы"), (*_ALL, "length", "distance", "position")
_FRAME = "frame", "ref frame", "reference frame", "coordinate system"
_AXES = *_FRAME, "coordinate systm", "plane", "ref plane", "reference plane", "axes"  # Horizons writes `systm`


def _angle(key: str, synonyms: str, *sides: str) -> Column:
    """Each of a positive and a negative side is its name, and then any others."""
    way = "(?:(?:positive|increas(?:es?|ing)) (?:to )?)?"
    named = [
        ("side", side.split("|")[0], rf"{way}(?:{side}|(?<!\w/){side[0]})(?:wards?)?(?: positive)?") for side in sides
    ]
    qualifiers = _VAGUE_ANGLE, *named, _GEODETIC, _GEOCENTRIC, _DATUM, _EARTH, _RANGE
    return Column(key, synonyms.split(), "deg", qualifiers=qualifiers, families=_ANGLE)


def _length(key: str, synonyms: str, fallbacks: str, *qualifiers: Qualifier) -> Column:
    families = _LENGTH + _AXES * (key in "xyz")
    return Column(key, synonyms.split(), "km", True, fallbacks.split(), (_VAGUE_LENGTH, *qualifiers, _EARTH), families)


LAT = _angle("lat", "latitude glat широта", "north|северная", "south|южная")
LON = replace(_angle("lon", "longitude long lng glon долгота", "east|восточная", "west|западная"), plausible="lon_deg")
ALT = _length("alt", "altitude height высота", "h", _GEODETIC, _DATUM)
RADIUS = _length("radius", "geocentric_distance rmag радиус", "r rad", _GEOCENTRIC)
XYZ = [_length(a, f"r{a} pos_{a} {a}_pos position_{a}", "", *_FRAMES, _EQUATOR, _ECLIPTIC, _GALACTIC) for a in "xyz"]
FRAME = Column("frame", _FRAME[1:], required=False)
DENSITY = Column("density", unit="kg/m3", families=("unit", "density", "densities"))

_ONE_AU = r"(?:(?:to|at) )?(?:1(?:\.0)?|one) (?:a\.?u\.?|astronomical unit)"
_FLUXES: list[Qualifier] = [
    ("flux", "observed", rf"(?:not|un) adj(?:usted)?(?: {_ONE_AU})?|obs|observed"),
    ("flux", "adjusted", rf"(?:adj(?:usted)?|scaled|normali[sz]ed) {_ONE_AU}|adj(?:usted)?|{_ONE_AU}"),
]
# Headings of a flux that is a mean over many days, but not the standard's F81.
OTHER_MEAN = r"(?=\w*?(?:f10|f81|flux))\w*?(ctr|cent|la?st|trail)\w*|f107?(obs|adj)?(a|b|\w*(81|90|av|mean|bar)\w*)"
OMNI_FLUX = r"(\d+ )?(f10\.7_index|f10_index\d*)"  # which is adjusted, though it does not say so
F81 = Column("f81", (), "sfu", required=False, qualifiers=_FLUXES, unlike=OTHER_MEAN, plausible="f81")
F107 = replace(
    F81,
    key="f107",
    synonyms=("f107 flux", "f107 index", "f107 cm", "поток f107", "sfi", "fobs"),
    fallbacks=("f10", "mean f107", "flux", "solar flux", "radio flux", "поток", "f10 index", "f10 index 1800", "fadj"),
    qualifiers=(*_FLUXES, ("", "-", "daily|monthly|predicted|nominal")),
    plausible="f107",
)
_AS_USUAL: Qualifier = "", "-", "mean|avg|daily|3 h|nominal|index|planetary|observed"
_KP_SCALES: list[Qualifier] = [("kp", "0-9", "0 9"), ("kp", "tenths", "tenths|(?:[x×]|times|multiplied by)? 10|1800")]
# The other names have Cyrillic letters.
KP = Column("kp", ("Кр", "Кp", "Kр"), required=False, qualifiers=(*_KP_SCALES, _AS_USUAL))
AP = Column("ap", ("planetary a", "Ар", "Аp", "Aр"), "", False, qualifiers=(_AS_USUAL, ("", "-", "(?:2 )?nt|1800")))

_LONGITUDE, _NODE = "longitude long lon", "node ascending_node asc_node"
_PERIHELION = "perihelion peri perih periapsis pericenter pericentre"


def _ecliptic(key: str, synonyms: str, fallbacks: str, quantities: str = "", things: str = "") -> Column:
    """`quantities` and `things` make names such as `longitude of the node`, `long. node` and `node longitude`."""
    forms = ("{0} {1}", "{0} of {1}", "{0} of the {1}", "{1} {0}")
    phrases = [form.format(*pair) for form in forms for pair in product(quantities.split(), things.split())]
    qualifiers = _VAGUE_ANGLE, _ECLIPTIC, _EQUATOR, _GALACTIC, ("equinox", "", YEAR), ("", "-", "dms|equinox|eq")
    families = *_ANGLE, *_AXES, "element"
    return Column(key, synonyms.split() + phrases, "deg", False, fallbacks.split(), qualifiers, families)


ECLIPTIC_ANGLES = (
    _ecliptic("node", _NODE, "om", _LONGITUDE, _NODE),
    _ecliptic("inclination", "incl inc", "i"),
    _ecliptic("perihelion", "argp peri", "w", "argument arg", _PERIHELION),
    _ecliptic("perihelion_longitude", "varpi", "pi ϖ w_bar omega_bar", _LONGITUDE, _PERIHELION),
    _ecliptic("lon", "longitude long elon", "lambda λ"),
    _ecliptic("lat", "latitude elat", "beta β"),
)


def _time(key: str, synonyms: str, unit: str = "", fallbacks: str = "") -> Column:
    forms = _FORMS if key in ("time", "date") else [("origin", "", "190[04]")] * (key == "excel")
    return Column(key, synonyms.split(), unit, False, fallbacks.split(), [*_CLOCKS, *forms])


_SINCE = "elapsed_time time_elapsed time_since_epoch time_from_epoch since_epoch tsince met"
_SPANS = "time t dt delta_t offset time_offset rel_time relative_time"
ELAPSED = Column("elapsed", _SINCE.split(), "s", required=False, fallbacks=_SPANS.split())
_OFFSETS = "tz utc_offset gmt_offset tz_offset timezone_offset offset_from_utc"
TIME_COLUMNS = (
    _time("time", "datetime timestamp utc timetag timeofday время датавремя датаивремя", "", "epoch t ut"),
    _time("date", "дата"),
    _time("mjd", "timemjd datemjd epochmjd tmjd modifiedjuliandate modifiedjulianday", "d"),
    _time("jd", "timejd datejd epochjd tjd juliandate timejuliandate", "d", "jd1"),
    _time("day_fraction", "fractionofday dayfrac fracday jdfr jdfrac jdfraction mjdfrac", "d", "fr jd2 fod"),
    _time("unix", "unixtime timeunix posixtime unixtimestamp timestampunix", "s"),
    _time("gps_seconds", "gpssec gpssecs", "s"),
    _time("excel", "exceldate exceltime excelserial timeexcel dateexcel", "d"),
    _time("gmat_mjd", "", "d"),
    _time("year", "yyyy yr год"),
    _time("month", "mon месяц", fallbacks="mo mm"),
    _time("day", "dd день"),
    _time("doy", "dayofyear"),
    _time("hour", "hours hh hr час часы", "h"),
    _time("minute", "minutes min минута минуты", "min", "mi mn mm m"),
    _time("second", "seconds sec ss sod secondofday secondsofday секунда секунды", "s", "s utsec utcsec"),
    _time("hhmmss", ""),
    _time("hhmm", ""),
    Column("timezone", _OFFSETS.split(), "h", required=False),
    Column("time_scale", ("time system", "time sys"), required=False),
    ELAPSED,
)

CLOCK_LABELS = "time zone|tz|utc offset|gmt offset|часовой пояс|time system|time standard|time scale|шкала времени"
_TIMES = f"{CLOCK_LABELS}|time|date|time stamp|time tag|epoch|clock|zone|date format|time format|время|времена"
_ZONE_WORDS: list[Qualifier] = [("clock", LOCAL, ZONES), ("", "-", "standard|daylight|summer|etc|времени")]
TIME_IN_TITLES = Column("time", qualifiers=_CLOCKS + _FORMS + _ZONE_WORDS, families=_TIMES.split("|"))
_NOT_UTC = r"(?!.*\b(?:(?:utc?|gmt)(?! ?[-+−])|iso|julian|m?jd|unix|greenwich)\b)"
# Labels that count even before words which are not understood: a topic, its value, the label and what follows it.
LABELS = (
    ("clock", "", CLOCK_LABELS, rf"({'|'.join(AHEAD_OF_TAI)}) [(=]"),
    ("clock", "", CLOCK_LABELS, rf"{_NOT_UTC}(?!.*\b(?:summer|winter|not|s|sec\w*|min\w*)\b)\D*?({OFFSET})\D*$"),
    ("clock", LOCAL, CLOCK_LABELS, rf"{_NOT_UTC}\W*[^\W\d]"),
    ("frame", "", "|".join(_FRAME), r".*[^\W\d].*"),
    (
        "centre",
        "",
        "cent(?:er|re|ral)(?: body)?(?: name)?|origin|planet|центр",
        rf"(?:the )?(?:{BODIES})(?= ?[(@]| bary|$)",
    ),
)
