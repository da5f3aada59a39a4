"""Space-weather files: which format each is in, and how several make one record."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike

from pyatmo._tabular import ReadOptions, TableError, read_lines
from pyatmo._tabular.errors import quoted
from pyatmo._tabular.text import FilePath, name_of
from pyatmo._weather.files import agencies, celestrak
from pyatmo._weather.files.merge import Layer, Standing, merge
from pyatmo._weather.files.own_table import read_own_table
from pyatmo._weather.record import Record

_LINES_SEARCHED = 200
# A line that marks each format of fixed layout.
_FORMATS = [
    (r"DATATYPE CssiSpaceWeather|BEGIN OBSERVED", celestrak.read_txt, Standing.DEFINITIVE),
    (
        r"#YYY MM DD +days +days_m .*F10\.7obs|\d{4} \d\d \d\d +\d+ +\d+\.5 +\d{4} ",
        agencies.read_gfz,
        Standing.DEFINITIVE,
    ),
    (r":Product: +Daily Solar Data", agencies.read_daily_solar, Standing.PROVISIONAL),
    (r":Product: +Daily Geomagnetic Data", agencies.read_daily_geomagnetic, Standing.PROVISIONAL),
    (r":Product: +27-day Space Weather Outlook", agencies.read_27_day_outlook, Standing.WEEKLY),
    (r":Product: +45.Day AP|45-DAY AP FORECAST", agencies.read_45_day_outlook, Standing.PROVISIONAL),
]


def read_record(
    paths: Sequence[FilePath],
    under: Record | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Record:
    """The files as one record, laid over `under`. The keywords settle what a table leaves ambiguous."""
    return read_files(paths, under, ReadOptions(encoding, delimiter, decimal, date_order, columns or {}))


def read_files(paths: Sequence[FilePath], under: Record | None, options: ReadOptions) -> Record:
    if not paths:
        raise ValueError("name at least one space-weather file")
    if wrong := [path for path in paths if not isinstance(path, str | PathLike)]:
        raise TypeError(f"each file must be a path, not {type(wrong[0]).__name__}. Pass several as read(*paths)")
    layers = [] if under is None else [Layer(under, Standing.UNDERNEATH)]
    return merge(layers + [_read_one(path, options) for path in paths])


def _read_one(path: FilePath, options: ReadOptions) -> Layer:
    name, lines = name_of(path), read_lines(path, options)
    head = "\n".join(line[:1000].lstrip() for line in lines[:_LINES_SEARCHED])
    for mark, reader, standing in _FORMATS:
        if re.search(f"^(?:{mark})", head, re.MULTILINE | re.IGNORECASE):
            return Layer(reader(name, lines), standing)
    if re.search(r"^(?!#)(?=.*\bKP.?1\b).*\bF10.?7.?DATA.?TYPE", head, re.MULTILINE | re.IGNORECASE):
        return Layer(celestrak.read_csv(name, lines, options), Standing.DEFINITIVE)
    if product := re.search(r"^:Product:(.*)", head, re.MULTILINE):
        known = "Daily Solar Data, Daily Geomagnetic Data, and the 27-day and 45-day outlooks"
        raise TableError.at(name, None, f"this is {quoted(product[1].strip())}. Of SWPC's products, use {known}")
    if re.match(r"\s*<(!doctype|html|\?xml)", head, re.IGNORECASE):
        raise TableError.at(name, None, "this is a web page, perhaps a server's error message, not a file of indices")
    return Layer(read_own_table(name, lines, options), Standing.OWN)
