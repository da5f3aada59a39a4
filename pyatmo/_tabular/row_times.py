"""Each row's time in UTC, from the columns that a TimePlan names."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from pyatmo._base.constants import END_MJD, FIRST_MJD
from pyatmo._base.messages import setting
from pyatmo._base.time import UNIX_EPOCH_MJD
from pyatmo._base.time_scales import AHEAD_OF_TAI, COUNTS, MICROSECONDS, UTC, offset_minutes, to_utc
from pyatmo._base.types import Floats, Times
from pyatmo._tabular.columns import LOCAL, plain
from pyatmo._tabular.decimals import Whole
from pyatmo._tabular.errors import CellError, TableError
from pyatmo._tabular.numbers import MISSING
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.time_columns import DOTTED_CLOCK, OWN_ZONE, TimePlan
from pyatmo._tabular.timestamps import calendar_dates

_DIGITS = re.compile(r"(\d{1,6})(?:\.0*|(\.\d+))?")


class Cells(Protocol):
    """What reading a time needs of a table's rows."""

    def __len__(self) -> int: ...
    def packed(self, key: str) -> Packed: ...
    def numbers(self, key: str) -> Floats: ...
    def stamps(self, key: str, parts: list[Packed]) -> Times: ...
    def refuse(self, key: str, bad: Any, problem: str) -> None: ...
    def error(self, index: int, key: str, problem: str) -> TableError: ...


def read_times(rows: Cells, plan: TimePlan) -> Times:
    times = _as_written(rows, plan)
    for key in plan.rivals:
        with suppress(TableError):  # a column that is no time has none to add
            finer = _as_written(rows, replace(plan, base=(key,), added=())) - times
            is_midnight = times == times.astype("datetime64[D]")
            times = np.where(
                is_midnight & (finer > np.timedelta64(0)) & (finer < np.timedelta64(1, "D")), times + finer, times
            )
    for key, cell in zip(plan.base + plan.added, plan.epoch, strict=False):
        problem = "is another epoch than in the first rows. If the time elapsed counts from each row's own, pass "
        problem += (
            setting("columns", {"elapsed": "HEADING"}) + ". If the epoch is the time itself, head that column time"
        )
        rows.refuse(key, [text != cell and text not in MISSING for text in rows.packed(key).texts], problem)
    if plan.elapsed in ("add", "check"):
        seconds = rows.numbers("elapsed")
        rows.refuse("elapsed", np.abs(seconds) > 3e10, "is too long a time")
        elapsed = _duration(seconds * MICROSECONDS["second"])
        if plan.elapsed == "add":
            times = times + elapsed
        elif (origins := (times - elapsed)[~np.isnat(times - elapsed)]).size:
            problem = (
                "may count from the epoch of its row. To add it, pass "
                + setting("columns", {"elapsed": "HEADING"})
                + ". If the epoch is the time itself, head that column time"
            )
            rows.refuse("elapsed", np.abs(times - elapsed - origins[0]) > np.timedelta64(60, "s"), problem)
    return _in_utc(rows, plan, times)


def _in_utc(rows: Cells, plan: TimePlan, times: Times) -> Times:
    first = plan.base[0]
    clocks = {plan.matches[key][0].said.get("clock", "") for key in plan.base + plan.added} - {""}
    stated = {clock.lower() for clock in clocks} | ({"gps"} if first == "gps_seconds" else set())
    if zones := [clock for clock in clocks if clock.lower() not in (*UTC, *AHEAD_OF_TAI)]:
        rows.refuse(first, len(clocks) > 1, f"is given two clocks: {' and '.join(sorted(clocks))}")
        stated, times = set(), _from_zone(rows, plan, times, zones[0])
    cells = np.array(rows.packed("time_scale").texts if "time_scale" in plan.matches else [""])
    for cell in np.unique(cells).tolist():
        here, scales = cells == cell, stated | {plain(cell)} - {""}
        if scales - {*UTC, *AHEAD_OF_TAI}:
            rows.refuse("time_scale", here, "is not one of the time scales UTC, TAI, GPS, TT, TDB and A1")
        if len(set(map(AHEAD_OF_TAI.get, scales))) > 1:
            rows.refuse(first, here, f"is given two time scales: {' and '.join(sorted(map(str.upper, scales)))}")
        if scale := next(iter(scales & AHEAD_OF_TAI.keys()), None):
            utc = to_utc(times, scale)
            rows.refuse(first, here & np.isnat(utc) & ~np.isnat(times), f"is {scale.upper()} before 1972. Give UTC")
            times = np.where(here, utc, times)
    return times


def _from_zone(rows: Cells, plan: TimePlan, times: Times, zone: str) -> Times:
    """A heading or a title speaks for the cells that name no zone themselves. Dates alone are days, in any zone."""
    first = plan.base[0]
    if not plan.has_clock and ":" not in "".join(rows.packed(first).texts):
        return times
    is_bare = ~np.isnat(times)
    for key in plan.base + plan.added:
        is_bare &= [not OWN_ZONE.search(cell) for cell in rows.packed(key).texts]
    as_utc = "If the cells are in UTC, pass " + setting("columns", {first: "HEADING:UTC"})
    if (minutes := offset_minutes(zone)) is None:
        said = plan.matches[first][0].sources["clock"] if zone == LOCAL else f"no zone is at {zone}"
        advice = "State one offset or scale there, as in 'Time zone: UTC+3' or 'Time system: GPS', or pass "
        advice += setting("columns", {first: "HEADING:UTC+N"})
        rows.refuse(first, is_bare, f"has no offset from UTC, and {said}. " + advice + ". " + as_utc)
    if first in COUNTS and first != "excel" and plan.matches[first][0].sources.get("clock", "").startswith("line"):
        rows.refuse(first, is_bare, "is a count of days, but the title gives a time zone. " + as_utc)
    return np.where(is_bare, times - np.timedelta64(minutes or 0, "m"), times)


def _zones(rows: Cells, plan: TimePlan) -> Packed:
    """The column timezone, with each offset as in a time stamp."""
    cells, written = rows.packed("timezone").texts, {}
    if plan.matches["timezone"][0].scale != 1:
        cells = [f"{hours:g}".replace("nan", "") for hours in rows.numbers("timezone").tolist()]
    for cell in dict.fromkeys(cells):
        if (minutes := offset_minutes(cell)) is not None:
            written[cell] = f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"
        elif cell and cell.lower() not in UTC:
            raise rows.error(
                cells.index(cell), "timezone", "is not an offset from UTC. Write it as +03:00, or in hours"
            )
    return Packed.of([written.get(cell, cell) for cell in cells])


def _clocks(rows: Cells, plan: TimePlan, key: str) -> Packed:
    """Times of day, with colons put into those that a heading calls hhmm or hhmmss."""
    form = key if key.startswith("hhmm") else plan.matches[key][0].said.get("form", "")

    def with_colons(cell: str) -> str:
        if dotted := DOTTED_CLOCK.fullmatch(cell):
            return ":".join(dotted.groups())
        if not (parts := _DIGITS.fullmatch(cell)) or len(parts[1]) > len(form):
            return cell
        return ":".join(re.findall("..", parts[1].zfill(len(form)))) + (parts[2] or "")

    cells = rows.packed(key)
    return Packed.of(list(map(with_colons, cells.texts))) if form or not _has_colons(cells) else cells


def _has_colons(cells: Packed) -> bool:
    return ":" in "".join(cells[:99].texts)


def _as_written(rows: Cells, plan: TimePlan) -> Times:
    first = plan.base[0]
    if "day_fraction" in plan.added:
        days = rows.numbers("day_fraction")
        rows.refuse("day_fraction", np.abs(days) > 1, "is not a fraction of a day")
        has_own = (rows.numbers(first) * 2 % 1 > 0) & (days != 0) if first in ("jd", "mjd") else False
        rows.refuse(first, has_own, "has a time of day, and so has another column")
        rest = replace(plan, added=tuple(key for key in plan.added if key != "day_fraction"))
        return _as_written(rows, rest) + _duration(days * MICROSECONDS["day"])
    texts = [
        key
        for key in plan.added
        if key in ("time", "hhmmss", "hhmm")
        or (key == "hour" and any(":" in cell or cell.count(".") > 1 for cell in rows.packed(key)[:99].texts))
    ]
    zone = [key for key in plan.added if key == "timezone"]
    parts = [key for key in plan.added if key not in texts + zone]
    zones = [_zones(rows, plan)] if zone else []
    if first in COUNTS:
        is_from_1904 = plan.matches[first][0].said.get("origin") == "1904"
        times = _counted(rows, first) + np.timedelta64(1462 * is_from_1904, "D")
    elif first == "year":
        times = _from_calendar(rows, plan.base)
    else:
        times = _stamps(rows, first, [rows.packed(first), *([] if texts or parts else zones)])
    if not texts and not parts:
        return times
    midnights = times.astype("datetime64[D]").astype(times.dtype)
    rows.refuse(plan.base[-1], times > midnights, "has a time of day, and so has another column")
    if texts or zone:
        epoch = Packed.of(["1970-01-01" if texts else "1970-01-01 00:00"])[np.zeros(len(rows), int)]
        columns = [epoch, *(_clocks(rows, plan, key) for key in texts), *zones]
        times = times + (_stamps(rows, (texts + zone)[0], columns) - np.datetime64(0, "us"))
    for key in parts:
        values = rows.numbers(key)
        limit = MICROSECONDS["day"] / MICROSECONDS[key] if key == parts[0] and not texts else 60
        rows.refuse(key, (values < 0) | (values >= limit + (key == "second") + 1e-9), f"is not from 0 to {limit:g}")
        times = times + _duration(values * MICROSECONDS[key])
    return times


def _stamps(rows: Cells, key: str, parts: list[Packed]) -> Times:
    """Where the column `key` has a gap, the other parts do not count."""
    if len(parts) > 1:
        own = rows.packed(key)
        short = np.flatnonzero(own.lengths <= max(len(gap.encode()) for gap in MISSING))
        present = np.ones(len(own), bool)
        present[short] = [text not in MISSING for text in own[short].texts]
        parts = [Packed(part.data, part.starts, part.starts + part.lengths * present) for part in parts]
    return rows.stamps(key, parts)


def _counted(rows: Cells, key: str) -> Times:
    zero, unit, rule = COUNTS[key]
    microseconds = (np.clip(rows.numbers(key), -1e15, 1e15) - zero) * MICROSECONDS[unit]
    mjd = microseconds / MICROSECONDS["day"] + UNIX_EPOCH_MJD
    # A Julian date under the heading MJD would pass as a day of the year 8590.
    late = mjd >= (1e6 if key in ("mjd", "excel", "gmat_mjd") else END_MJD)
    rows.refuse(key, (mjd < FIRST_MJD) | late, f"is out of range: {rule}")
    return np.asarray(np.datetime64(0, "us") + _duration(microseconds))


def _from_calendar(rows: Cells, keys: tuple[str, ...]) -> Times:
    values = {key: rows.numbers(key) for key in keys}
    missing = np.isnan(list(values.values())).any(axis=0)
    whole: dict[str, Whole] = {}
    for key, value in values.items():
        low, high = {"year": (1000, 9999), "month": (1, 12), "day": (1, 31), "doy": (1, 366)}[key]
        bad = (value < low) | (value >= high + 1) | ((value % 1 > 0) & (key != "doy"))
        rows.refuse(key, bad, f"is not a whole number from {low} to {high}")
        whole[key] = np.where(missing, low, value).astype(np.int64)
    try:
        dates = calendar_dates(whole["year"], whole.get("month"), whole[keys[-1]])
    except CellError as fault:
        raise rows.error(fault.index, keys[-1], fault.problem) from None
    return dates + _duration(np.where(missing, np.nan, values[keys[-1]] % 1 * MICROSECONDS["day"]))


def _duration(microseconds: Floats) -> np.ndarray[Any, np.dtype[np.timedelta64]]:
    missing = np.isnan(microseconds)
    durations = np.rint(np.where(missing, 0, microseconds)).astype(np.int64).astype("timedelta64[us]")
    return np.where(missing, np.timedelta64("NaT", "us"), durations)
