"""Known kinds of file, told from their start, so that one given to the wrong command is named for what it is."""

import codecs
import re
from collections.abc import Sequence
from enum import Enum

from pyatmo._base.messages import setting
from pyatmo._tabular.errors import HeaderError

HORIZONS_START = "$$SOE"  # the line above the rows of JPL Horizons
CHARACTERS_SEARCHED = 50_000

_AS_CSV = "Save the table as CSV"
_UNPACK = "Unpack it first: only gzip is read directly"
# Each is a reader in Python's words, for which the command has its own.
_TO_DECAY = setting("decay_reader", words="pyatmo.decay.read_orbits")
_TO_DENSITY = setting("track_reader", words="pyatmo.read_track")
_ORBITS = (
    "Give it to " + _TO_DECAY + ", or to " + _TO_DENSITY + setting("span_words", words=" with start, stop and step_s")
)
_EPHEMERIS = "Give it to " + _TO_DENSITY + " or " + _TO_DECAY
_VECTORS = "Only its table of vectors about the Earth is read, by " + _TO_DENSITY
_WEATHER = "Give it " + setting("weather_reader", words="to pyatmo.SpaceWeather.read")
_AS_MESH = setting("mesh_reader", words="to pyatmo.drag.mesh")
_MESH = "Give it " + _AS_MESH
_GET_INDICES = (
    "For indices, get CelesTrak's SW-All.txt with pyatmo weather update, or write a table of date, f107 and kp"
)


class Kind(Enum):
    """subject: the reader that takes it ("orbits", "ephemeris", "weather", "mesh" and so on), or "" if none does."""

    WORKBOOK = "workbook", "an Excel workbook", "Give it where a table is read"
    OLD_WORKBOOK = "", "an .xls workbook, or an Office file with a password", "Save it as .xlsx, with none, or as CSV"
    OTHER_WORKBOOK = "", "a workbook, but not in the .xlsx format", "Save it as .xlsx or as CSV"
    DOCUMENT = "", "an office document", _AS_CSV
    PDF = "", "a PDF document", "Copy the table into a text file"
    RICH_TEXT = "", "rich text", "Save it as plain text"
    PICTURE = "", "a picture", "Give the numbers as a text file"
    ZIP = "", "a zip archive", _UNPACK
    ARCHIVE = "", "an archive of files (tar, 7z or rar)", _UNPACK
    COMPRESSED = "", "compressed, but not with one pass of gzip", _UNPACK
    PARQUET = "", "a Parquet file", "Convert it to CSV, as pandas.read_parquet(path).to_csv('table.csv') does"
    ARROW = "", "an Arrow or Feather file", "Convert it to CSV, as pandas.read_feather(path).to_csv('table.csv') does"
    NETCDF = "", "an HDF5 or netCDF file", "Open it with xarray or h5py and pass the arrays in Python, or save CSV"
    ARRAYS = "", "a file of arrays (NumPy, MATLAB, CDF or FITS)", "Pass the arrays in Python, or save them as CSV"
    DATABASE = "", "an SQLite database", "Export the table as CSV"
    WEB_PAGE = "", "a web page, perhaps a server's error message", "Download the file itself, not the page about it"
    LFS_POINTER = "", "a Git LFS pointer", "Fetch the file itself with git lfs pull"
    OMM_XML = "orbits", "an OMM in XML", _ORBITS
    OMM_KVN = "orbits", "an OMM in KVN", _ORBITS
    OMM_JSON = "orbits", "an OMM in JSON", _ORBITS
    OMM_CSV = "orbits", "an OMM in CSV", _ORBITS
    TLE = "orbits", "a file of two-line element sets (TLE)", _ORBITS
    OEM = "ephemeris", "a CCSDS ephemeris (OEM)", _EPHEMERIS
    ITC = "ephemeris", "an operator's ephemeris in the modified ITC format", _EPHEMERIS
    HORIZONS = "track", "an output of JPL Horizons", _VECTORS
    HORIZONS_JSON = "track", "an output of JPL Horizons in JSON", _VECTORS
    OPM = (
        "",
        "a CCSDS state vector (OPM)",
        "Export an OEM, or get a TLE or an OMM. For pyatmo decay, you can also give the mean orbit by options",
    )
    SP3 = "", "an SP3 ephemeris", "Convert it to an OEM, or to a table of time, lat, lon and alt, for pyatmo density"
    STK_EPHEMERIS = "", "an STK ephemeris (.e)", "Export an OEM or an LLA Position report, for pyatmo density"
    CELESTRAK_TXT = "weather", "a space-weather file of CelesTrak, STK or GMAT", _WEATHER
    CELESTRAK_CSV = "weather", "CelesTrak's space weather in CSV", _WEATHER
    GFZ_DAILY = "weather", "GFZ's daily file of Kp, ap and F10.7", _WEATHER
    GFZ_THREE_HOURLY = "weather", "GFZ's 3-hourly file of Kp and ap", _WEATHER
    KP_WDC = "weather", "Kp in the WDC format", _WEATHER
    LISIRD = "weather", "LISIRD's table of solar flux", _WEATHER
    SWPC_TEXT = "weather", "a space-weather product of NOAA SWPC", _WEATHER
    MSAFE = "weather", "NASA's monthly forecast of solar activity (MSAFE)", _WEATHER
    SCHATTEN = "weather", "Schatten's monthly forecast of solar activity", _WEATHER
    ESA_DAILY = "weather", "ESA's daily indices (fap_day)", _WEATHER
    ESA_MONTHLY = "weather", "ESA's monthly forecast (fap_mon)", _WEATHER
    PENTICTON = "weather", "Penticton's table of solar flux", _WEATHER
    INDICES_JSON = "weather", "space weather in JSON", _WEATHER
    JB2008_INDICES = "", "a file of indices for the JB2008 model", _GET_INDICES
    COEFFICIENTS = (
        "coefficients",
        "a file of the model's coefficients",
        "Give it " + setting("coefficients_reader", words="to pyatmo.standard.Coefficients.read"),
    )
    CORRECTION = (
        "correction",
        "a correction of a density model",
        "Give it " + setting("correction_reader", words="to pyatmo.Correction.read"),
    )
    TRACK = (
        "track",
        "a track, a table of times and places",
        "Give it to pyatmo density. For pyatmo decay, get a TLE or an OMM, or give the mean orbit by options",
    )
    STL = "mesh", "an STL mesh", _MESH
    OBJ = "mesh", "an OBJ mesh", _MESH
    OTHER_MESH = "", "a 3D model (PLY, glTF or STEP)", "Export it as STL or OBJ, and give that " + _AS_MESH
    CARD_DECK = (
        "",
        "bare numbers, like a card deck for the routines of RD 50-25645.120-85",
        "A deck is read by the FORTRAN 77 routine UND. A table needs a first line that names its columns",
    )
    XML = "", "XML of a kind that pyatmo does not read", "Give a table as CSV, or an orbit as a TLE or an OMM"
    JSON = "", "JSON of a kind that pyatmo does not read", "Give a table as CSV, or an orbit as a TLE or an OMM"

    def __init__(self, subject: str, description: str, advice: str) -> None:
        self.subject, self.description, self.advice = subject, description, advice

    def error(self, name: str) -> HeaderError:
        """`name: this is a Parquet file. Convert it ...`"""
        return HeaderError(f"{name}: this is {self.description}. " + self.advice)


TABLE_KINDS = (Kind.LISIRD, Kind.OMM_CSV, Kind.CELESTRAK_CSV, Kind.GFZ_DAILY, Kind.GFZ_THREE_HOURLY, Kind.PENTICTON)

# In both lists the first mark that matches at the start of the file decides.
_BINARY_MARKS = (
    (Kind.OTHER_WORKBOOK, rb"PK\x03\x04.*?(opendocument\.spreadsheet|xl/workbook\.bin|Index/Document\.iwa)"),
    (Kind.DOCUMENT, rb"PK\x03\x04.*?(opendocument\.text|word/document\.xml|ppt/presentation\.xml)"),
    (Kind.WORKBOOK, rb"PK\x03\x04.*?(xl/(workbook|worksheets/|_rels/|theme/|styles)|\[Content_Types\]\.xml)"),
    (Kind.ARRAYS, rb"\x93NUMPY|PK\x03\x04.{26}\w+\.npy|MATLAB \d|\xcd\xf3\x00\x01|SIMPLE  = +T"),
    (Kind.ZIP, rb"PK\x03\x04|PK\x05\x06"),
    (Kind.OLD_WORKBOOK, rb"\xd0\xcf\x11\xe0"),
    (Kind.ARCHIVE, rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar(\x00|  \x00)"),
    (Kind.COMPRESSED, rb"\xfd7zXZ|BZh\d1AY&SY|\x28\xb5\x2f\xfd|\x1f[\x8b\x9d]"),
    (Kind.PDF, rb"%PDF-"),
    (Kind.RICH_TEXT, rb"\{\\rtf"),
    (Kind.PICTURE, rb"\x89PNG|\xff\xd8\xff|GIF8[79]a"),
    (Kind.PARQUET, rb"PAR1[\x00-\x08\x15\x19]"),
    (Kind.ARROW, rb"ARROW1\x00|FEA1\x00"),
    (Kind.NETCDF, rb"\x89HDF|CDF[\x01\x02\x05]"),
    (Kind.DATABASE, rb"SQLite format 3\x00"),
    (Kind.OTHER_MESH, rb"glTF[\x01\x02]|ply\r?\nformat |ISO-10303-21;"),
)
_LINE = r"(?:.*+\n)*?[ \t]*+"  # the start of any line
_XML = r"\s*+<[?!a-z](?s:.*?)"
_JSON = r"\s*+(?:\{|\[\s*+[{\[\]])"
# LISIRD's names for the flux of Penticton, of NOAA and of CLS. A program may have respelled the underscore.
OBSERVED_FLUX = "(?:observed[ _.]?flux|f107[ _.]?observed|absolute[ _.]?f107)"
ADJUSTED_FLUX = "(?:adjusted[ _.]?flux|f107[ _.]?adjusted|adjusted[ _.]?f107)"
_OWN_COLUMN = (
    r"(?<![a-z])(?:[ka]p|[ka].index|lat|low|high|lead)|predict|(?<!absolute.)(?<!adjusted.)f10.?7(?!.obs|.adj)"
)
# Penticton's pair of names, or any name with LISIRD's unit and time. A column that a user has added makes it theirs.
_LISIRD = (
    rf"(?!#|.*(?:{_OWN_COLUMN}))(?:(?=.*observed.?flux).*adjusted.?flux"
    rf"|(?=.*\btime)(?!.*(?<!julian)(?<!julian.)date).*(?:{OBSERVED_FLUX}|{ADJUSTED_FLUX})[ (._]*+solar.?flux)"
)
_TEXT_MARKS = (
    (Kind.WEB_PAGE, r"\s*+(?=<)(?s:.{0,500}?)<?\b(?:doctype html|html|head|title|table)[ >]"),
    (Kind.LFS_POINTER, r"version https://git-lfs"),
    (Kind.HORIZONS_JSON, r'\s*+\{(?s:.{0,500}?)(?:NASA/JPL Horizons|"result": ?"(?:\\n| )*+\*{20})'),
    (Kind.HORIZONS, rf"{_LINE}(?:\$\$SOE|API SOURCE: NASA/JPL Horizons|Ephemeris / .*/ Horizons)"),
    (Kind.OMM_XML, rf"{_XML}\b(?:omm|meanElements)[ >]"),
    (Kind.OEM, rf"{_XML}\boem[ >]|{_LINE}CCSDS_OEM_VERS *="),
    (Kind.ITC, rf"{_LINE}(?:UVW|RTN|RSW|RIC|EME2000|J2000)\s++\d{{13}}\.\d++[ \t]"),
    (Kind.OPM, rf"{_XML}\bopm[ >]|{_LINE}CCSDS_OPM_VERS *="),
    (Kind.OMM_KVN, rf"{_LINE}(?:CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*="),
    (Kind.OMM_JSON, rf'{_JSON}(?s:.*?)"MEAN_MOTION"'),
    (Kind.OMM_CSV, rf"{_LINE}(?!#)(?=.*\bMEAN[ _]MOTION\b).*\bECCENTRICITY\b"),
    (Kind.TLE, r"(?s:.*?)\b1[ \t]+[\dA-Z]?\d{1,4}[UCS]?[ \t]+[\w \t]{0,12}?\d\d[ \d]{2}\d\.\d{7,8} *[-+ \t]"),
    (Kind.SP3, r"#[a-d][PV]\d{4} .*\n## "),
    (Kind.STK_EPHEMERIS, rf"\s*+stk\.v\.{_LINE}BEGIN Ephemeris"),
    (Kind.CELESTRAK_TXT, rf"{_LINE}(?:DATATYPE CssiSpaceWeather|BEGIN OBSERVED)"),
    (Kind.CELESTRAK_CSV, rf"{_LINE}(?!#)(?=.*\bKP.?1\b).*\bF10.?7.?DATA.?TYPE"),
    (Kind.GFZ_DAILY, rf"{_LINE}(?:#YYY MM DD +days +days_m |\d{{4}} \d\d \d\d +\d+ +\d+\.5 +\d{{4}} )"),
    (Kind.GFZ_THREE_HOURLY, rf"{_LINE}(?:#YYY MM DD hh\.h |\d{{4}} \d\d \d\d \d\d\.0 \d\d\.50 +\d+\.\d{{5}} )"),
    (Kind.SWPC_TEXT, rf"{_LINE}(?::Product:|45-DAY AP FORECAST)"),
    (Kind.MSAFE, rf"{_LINE}\f?[ \t]*+TIME[ \t]++10\.7[- ]*CM\s+SOLAR\s+(?:RADIO\s+)?FLUX"),
    (Kind.KP_WDC, r"(?:[ \t]*+(?:#.*+)?\n)*+[ \d]\d[ 01]\d[ 0-3]\d[12]\d{3}[ 0-2]\d(?:[ \d]\d){8}[ \d]{27}"),
    (Kind.LISIRD, rf"(?!{_JSON}){_LINE}{_LISIRD}"),
    (Kind.SCHATTEN, rf"{_LINE}NOMINAL TIMING +EARLY TIMING"),
    (Kind.ESA_DAILY, rf"{_LINE}#d/mm/yyyy +F10 +F3M"),
    (Kind.ESA_MONTHLY, rf"{_LINE}(?:#_+Long-Term Activity Forecast|#mm_yyyy +_Obs_)"),
    (Kind.PENTICTON, rf"{_LINE}fluxdate\W+fluxtime"),
    (
        Kind.INDICES_JSON,
        rf'{_JSON}(?s:.*?)"(?:kp|kp_index|ap|f10\.?7\w*|predicted_f10\.7|(?:observed_|adjusted_)?flux|Fobs|Fadj)"',
    ),
    (Kind.JB2008_INDICES, rf"{_LINE}(?:#.*\bF10, S10, M10|DTC \d{{4}} +\d+ )"),
    (Kind.COEFFICIENTS, rf'{_LINE}"?table\W+name\W+level\W+value\b'),
    (Kind.CORRECTION, rf'{_LINE}"?# *pyatmo correction format '),
    (Kind.STL, r"\s*+solid\b.*\s+facet\s+normal"),
    (Kind.OBJ, rf"{_LINE}v(?:[ \t]+[-+.\de]++){{3}}.*+\s+v[nt]?[ \t]"),
    (Kind.CARD_DECK, r"(?: +\d+){3} *+(?:\d{8})?\n[-+.\dE \n]*+\Z"),
    (Kind.XML, r"\s*+<(?:\?xml|[a-z][\w:]*+[^>\n]*+>\s*+<)"),
    (Kind.JSON, _JSON),
)
_PLACES = (("lat latitude широта", "lon long longitude долгота"), ("x rx", "y ry", "z rz"))


def kind_of_bytes(start: bytes) -> Kind | None:
    """What a file is, from its first bytes. Text is taken as ASCII or UTF-8. None for a table, or anything unknown."""
    return binary_kind(start) or kind_of(start[:CHARACTERS_SEARCHED].decode("utf-8-sig", "replace").splitlines())


def binary_kind(start: bytes) -> Kind | None:
    """The kind of a file that is not text, from its first bytes."""
    start = start[:CHARACTERS_SEARCHED]
    kind = next((kind for kind, mark in _BINARY_MARKS if re.match(mark, start, re.DOTALL)), None)
    return kind or (Kind.STL if _is_binary_stl(start) else None)


def kind_of(lines: Sequence[str]) -> Kind | None:
    """What a text file is, from its first lines. None for a table, or anything unknown."""
    text = "\n".join(line[:2000] for line in lines[:300])[:CHARACTERS_SEARCHED]
    return next((kind for kind, mark in _TEXT_MARKS if re.match(mark, text, re.IGNORECASE)), None)


def is_track(lines: Sequence[str]) -> bool:
    """Whether a line names the columns of a place. `kind_of` leaves this out: a track's own reader tells its faults."""
    words = (set(re.findall(r"[^\W\d_]+", line[:2000].lower())) for line in lines[:300])
    return any(all(found & set(names.split()) for names in form) for found in words for form in _PLACES)


def refuse_other_kind(name: str, lines: Sequence[str], subject: str = "") -> None:
    """Say what the file is, if it is of a known kind that is not for the reader of `subject`."""
    kind = kind_of(lines)
    if kind and not (subject and kind.subject == subject):
        raise kind.error(name) from None


def _is_binary_stl(start: bytes) -> bool:
    """The format has no signature: 80 bytes of title, a count, and 50 bytes for each face."""
    size = 84 + 50 * int.from_bytes(start[80:84], "little")
    if len(start) < CHARACTERS_SEARCHED:
        return len(start) == size > 84
    is_wide_text = b"\0\0" not in start or start.startswith(
        (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
    )
    return size >= len(start) and start[83] == 0 and len(set(start[133::50])) == 1 and not is_wide_text
