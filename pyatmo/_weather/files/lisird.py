"""The radio flux from LISIRD, whose headings give a name and a unit. Its times take any form that a user asks for."""

import re
from datetime import datetime

import numpy as np

from pyatmo._base.types import Floats, Times
from pyatmo._tabular import Column, HeaderError, Kind, ReadOptions, Rows, kind_of, open_table
from pyatmo._tabular.kinds import ADJUSTED_FLUX, OBSERVED_FLUX
from pyatmo._weather.files.days import FLUX_HOUR, DatedRows, Days, as_observed, column_of, record_at_noon
from pyatmo._weather.record import Record

# A program that saves the file again may respell a heading's blanks and brackets, as in `time..Julian.Date.`
_OBSERVED, _ADJUSTED = (
    re.compile(rf"(?<![\w.]){flux}(?:[ (\[._]*solar.?flux.?units?)?(?:[ (\[._]*sfu)?[)\]._]*(?!\w)", re.IGNORECASE)
    for flux in (OBSERVED_FLUX, ADJUSTED_FLUX)
)
_TIME = re.compile(
    r"\btime(?: ?[(\[]([^)\]]*(?:julian|since|yy)[^)\]]*)[)\]]|[._]+(?:julian|milli|yy)[\w.]*|\b(?! ?[(\[]))",
    re.IGNORECASE,
)
_SECONDS = {"milliseconds": 1e-3, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_JAVA_FIELDS = {"yyyy": "%Y", "MM": "%m", "MMM": "%b", "dd": "%d", "DDD": "%j", "HH": "%H", "mm": "%M", "ss": "%S"}
_JAVA_FIELDS |= {"SSS": "%f", "M": "%m", "d": "%d"}
_UNIX_EPOCH_JD = 2440587.5


def is_flux(heading: str) -> bool:
    return bool(_OBSERVED.fullmatch(heading) or _ADJUSTED.fullmatch(heading))


def read_lisird(name: str, lines: list[str], options: ReadOptions) -> Record:
    """The CSV form. Its JSON is turned into this. A time under another heading is read as in any table."""
    top = next((place for place, line in enumerate(lines[:300]) if kind_of([line]) is Kind.LISIRD), 0)
    is_adjusted = not _OBSERVED.search(lines[top])
    key = "adjusted_flux" if is_adjusted else "observed_flux"
    header = _ADJUSTED.sub("adjusted_flux", _OBSERVED.sub("observed_flux", lines[top]))
    time = _TIME.search(header)
    if time and time[0].lower() == "time" and "date" in header.lower():  # it may be that date's time of day
        time = None
    plain_lines = [*lines[:top], _TIME.sub("time", header, 1), *lines[top + 1 :]]
    columns = [Column(key, unit="sfu"), *[Column("time")] * bool(time)]
    with open_table(name, columns, options, time=not time, lines=plain_lines) as table:
        cells = table.read()
    times, rows = _times(cells, time[1] or "") if time else cells.times(required=True), DatedRows(name, cells.lines)
    days = rows.days_of(times, column_of(table, "time"))
    if (steps := np.diff(np.unique(days))).size > 1 and steps.min() >= 7 and np.ptp(steps) <= 3:
        raise HeaderError(f"{name}: the rows come every week or less often, so they are not LISIRD's daily flux")
    hours = (times - times.astype("datetime64[D]")) / np.timedelta64(1, "h")
    hours = hours if (hours % 12).any() else _hours_by_order(days)
    record = record_at_noon(rows, days, hours, cells.numbers(key), column_of(table, key))
    return as_observed(record) if is_adjusted else record


def _hours_by_order(days: Days) -> Floats:
    """For times that name only the day. Penticton measures three hours before its noon, at noon, and three after."""
    order = np.argsort(days, kind="stable")
    first, end = np.searchsorted(days[order], [days, days + 1])
    hours: Floats = FLUX_HOUR + 3.0 * (np.argsort(order) - (first + end - 1) // 2)
    return hours


def _times(cells: Rows, unit: str) -> Times:
    """By the unit: a Julian date, a count such as `days since 1947-01-01T12:00`, or a pattern such as `yyyyDDD`."""
    first = cells.packed("time")[:1].texts[0]
    if re.match(r"(?i)julian date|\w+ since ", unit) and re.match(r"\d+(?:[-/]|\.\d+\.)", first):
        unit = ""  # a program has turned the counts into dates, and kept the heading
    if unit.lower() == "julian date" or (not unit and re.fullmatch(r"2[3-6]\d{5}([.,]\d*)?", first)):
        return _counted(cells, np.datetime64("1970-01-01"), 86400, _UNIX_EPOCH_JD)
    if not unit and re.fullmatch(r"-?\d{11,13}(\.0)?", first):
        unit = "milliseconds since 1970-01-01"
    if count := re.fullmatch(rf"({'|'.join(_SECONDS)}) since (\d{{4}}[-\d T:.]*?) ?(?:Z|UTC)?", unit):
        return _counted(cells, np.datetime64(count[2]), _SECONDS[count[1]])
    pattern = re.sub(r"'([^']*)'|([A-Za-z])\2*", lambda part: part[1] or _JAVA_FIELDS.get(part[0], part[0]), unit)
    try:
        datetime.strptime(first, pattern)
    except (ValueError, re.error):  # no pattern is given, or a program has written the times anew
        return cells.times("time", required=True)
    return np.array(cells.parse("time", lambda text: datetime.strptime(text, pattern)), "datetime64[us]")


def _counted(cells: Rows, epoch: np.datetime64, unit_s: float, count_at_epoch: float = 0) -> Times:
    counts = cells.numbers("time", required=True) - count_at_epoch
    cells.refuse("time", np.abs(counts) > 1e11 / unit_s, "is no time of this era")
    times: Times = epoch + np.rint(counts * unit_s * 1e6).astype("timedelta64[us]")
    return times
