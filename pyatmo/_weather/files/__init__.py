"""Space-weather files: which format each is in, and how several make one record."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike

from pyatmo._tabular import Kind, ReadOptions, TableError, kind_of, open_text, refuse_other_kind
from pyatmo._tabular.errors import HeaderError, quoted
from pyatmo._tabular.text import MAX_WHOLE_FILE_BYTES, PathOrFile
from pyatmo._weather.cross_check import cross_check
from pyatmo._weather.files import agencies, celestrak, monthly
from pyatmo._weather.files.limits import MOST_JSON_BYTES, within_limits
from pyatmo._weather.files.lisird import read_lisird
from pyatmo._weather.files.merge import Layer, Standing, merge
from pyatmo._weather.files.own_table import read_own_table
from pyatmo._weather.files.services import read_json
from pyatmo._weather.record import Record

_LINES_SEARCHED = 200
_FIXED_LAYOUTS = {
    Kind.CELESTRAK_TXT: (celestrak.read_txt, Standing.DEFINITIVE),
    Kind.GFZ_DAILY: (agencies.read_gfz, Standing.DEFINITIVE),
    Kind.GFZ_THREE_HOURLY: (agencies.read_gfz_three_hourly, Standing.DEFINITIVE),
    Kind.KP_WDC: (agencies.read_wdc, Standing.DEFINITIVE),
    Kind.ESA_DAILY: (agencies.read_esa_daily, Standing.PROVISIONAL),
    Kind.ESA_MONTHLY: (monthly.read_esa_monthly, Standing.OUTLOOK),
    Kind.MSAFE: (monthly.read_msafe, Standing.OUTLOOK),
    Kind.SCHATTEN: (monthly.read_schatten, Standing.OUTLOOK),
}
_TABLES = {Kind.CELESTRAK_CSV: celestrak.read_csv, Kind.PENTICTON: agencies.read_penticton, Kind.LISIRD: read_lisird}
_SWPC_PRODUCTS = [
    (r":Product: +Daily Solar Data", agencies.read_daily_solar, Standing.PROVISIONAL),
    (r":Product: +Daily Geomagnetic Data", agencies.read_daily_geomagnetic, Standing.PROVISIONAL),
    (r":Product: +27-day Space Weather Outlook", agencies.read_27_day_outlook, Standing.WEEKLY),
    (r":Product: +45.Day AP|45-DAY AP FORECAST", agencies.read_45_day_outlook, Standing.PROVISIONAL),
]


def read_record(
    paths: Sequence[PathOrFile],
    under: Record | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Record:
    """The files as one record, laid over `under`. The keywords settle what a table leaves ambiguous."""
    return read_files(
        paths, under, ReadOptions(encoding, delimiter, decimal, date_order, columns or {}, sheet, "weather")
    )


def read_files(paths: Sequence[PathOrFile], under: Record | None, options: ReadOptions) -> Record:
    if not paths:
        raise ValueError("name at least one space-weather file")
    if wrong := [path for path in paths if not (isinstance(path, str | PathLike) or hasattr(path, "read"))]:
        raise TypeError(f"each file must be a path, not {type(wrong[0]).__name__}. Pass several as read(*paths)")
    layers = [] if under is None else [Layer(under, Standing.UNDERNEATH)]
    layers += [_read_one(path, options) for path in paths]
    for record, standing in layers:
        if standing is Standing.OWN:
            cross_check(record, is_table=True)
    return merge(layers)


def _read_one(path: PathOrFile, options: ReadOptions) -> Layer:
    with open_text(path, options) as source:
        name, is_json = source.name, source.kind in (Kind.INDICES_JSON, Kind.JSON)
        source.limit_to(MOST_JSON_BYTES if is_json else MAX_WHOLE_FILE_BYTES)
        if is_json:
            source.max_line = MOST_JSON_BYTES
            return read_json(name, "\n".join(map("\n".join, source)))
        lines = within_limits(name, source)
    kind = kind_of(lines)
    if kind in _FIXED_LAYOUTS:
        reader, standing = _FIXED_LAYOUTS[kind]
        return Layer(reader(name, lines), standing)
    if kind in _TABLES and not (kind is Kind.LISIRD and options.columns):
        try:
            return Layer(_TABLES[kind](name, lines, options), Standing.DEFINITIVE)
        except HeaderError:
            if kind is Kind.PENTICTON:  # the others, once cut down or averaged, are a user's own table
                raise
    head = "\n".join(line[:1000].lstrip() for line in lines[:_LINES_SEARCHED])
    if kind is Kind.SWPC_TEXT:
        return _read_swpc(name, lines, head)
    if lines and monthly.STK_FIRST_LINE.fullmatch(lines[0]):
        return Layer(monthly.read_stk_predicts(name, lines), Standing.OUTLOOK)
    if re.search(r"^TIME +SUNSPOT NUMBERS", head, re.MULTILINE):
        raise TableError.at(name, None, "this is MSAFE's table of sunspot numbers. Get its table of the 10.7 cm flux")
    try:
        return Layer(read_own_table(name, lines, options), Standing.OWN)
    except HeaderError:
        refuse_other_kind(name, lines, "weather")
        raise


def _read_swpc(name: str, lines: list[str], head: str) -> Layer:
    for mark, reader, standing in _SWPC_PRODUCTS:
        if re.search(f"^(?:{mark})", head, re.MULTILINE | re.IGNORECASE):
            return Layer(reader(name, lines), standing)
    product = re.search(r"^:Product:(.*)", head, re.MULTILINE | re.IGNORECASE)
    known = "Daily Solar Data, Daily Geomagnetic Data, and the 27-day and 45-day outlooks"
    problem = f"this is {quoted(product[1].strip()) if product else 'another product'}. Of SWPC's products, use {known}"
    raise TableError.at(name, None, problem)
