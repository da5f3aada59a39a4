"""Which columns give a row's time: one stamp, a count such as the MJD, or a date and a time of day apart."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from pyatmo._base.time_scales import COUNTS
from pyatmo._base.warnings import warn
from pyatmo._tabular.columns import Found, Match, plain
from pyatmo._tabular.errors import HeaderError
from pyatmo._tabular.options import ReadOptions
from pyatmo._tabular.splitting import Cells
from pyatmo._tabular.vocabulary import ELAPSED, TIME_COLUMNS
from pyatmo._tabular.wanted import Header

CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc?|gmt)?([-+][\d:]+)?", re.IGNORECASE)
OWN_ZONE = re.compile(r"(?:z|utc?|gmt|(?:[:t]\d[\d.,]*| ?[ap]m|utc?|gmt) ?[-+−]\d[\d:]*)$", re.IGNORECASE)
DOTTED_CLOCK = re.compile(r"(\d\d?)\.(\d\d)\.(\d\d(?:[.,]\d+)?)")
UNNAMED = "", "unnamed0", "index"  # the headings of pandas' index
_OWN_CLOCK = re.compile(r"solar|^(lst|m?lt|ltan)|duration|period|step|creat|updat")
_CLOCK_HEADING = re.compile(
    r"h|hrs|hms|hh\w+|tod|fr|frac|fraction|dayfrac\w*|secs|utc?\w*|\w*(time|hour|minute|second|ofday|время|zeit)\w*|ms(ec)?s?|heure|hora"
)
_ZONE_HEADING = re.compile(r"(utc|gmt|zone|tz).*(off|diff|shift)|(off|diff|shift|from).*(utc|gmt)|пояс|^offseth")
# A heading, a colon and a cell that show a zone: the cell alone, or a signed number under a heading that may mean one.
_ZONE_CELL = re.compile(
    r"\w*:((utc|gmt)[-+−][\d:]+|[-+−](0\d|1[0-4]):(00|30|45)|(europe|asia|america|australia|africa)/\w+)"
    r"|(\w*zone|tz\w*):[-+−]\d[\d.]*|(utc|gmt):[-+−]?\d\d?|(is)?(dst|daylight\w*|summertime):(true|yes|on)",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{8}(T.*)?|\d{4}-\d{3}.*|.*\d[-/. ]\w+[-/., ]+\d.*|\d\d?[a-z]{3}\d{4}.*|\w+ \d+,? \d{4}.*", re.I)
_BASES = (("time",), ("date",), *((key,) for key in COUNTS), ("year", "month", "day"), ("year", "doy"))
_CLOCK_PARTS = "hour", "minute", "second"
_PAST_MIDNIGHT = {
    **dict.fromkeys(["time", "date", "day"], re.compile(r"[^:]*(?:\dT|[ _](?=\d+:))[0:.,]*[1-9].*", re.IGNORECASE)),
    **dict.fromkeys(["mjd", "excel", "doy"], re.compile(r"\d+[.,]0*[1-9].*")),
    **dict.fromkeys(["jd", "gmat_mjd"], re.compile(r"\d+([.,](?!50*$).*)?")),
    **dict.fromkeys(["unix", "gps_seconds"], re.compile(".*")),
}
_PART_OF_DAY = re.compile(r"\d+[.,](?!5?0*$).*")
_TIME_WORD = re.compile(r"elapsed|since|(?<![a-z])(?:time|sec|second|minute|hour|day)s?(?![a-z])", re.IGNORECASE)
_ORIGIN = re.compile(r"epoch|start|^t0|^ref")


@dataclass(frozen=True)
class TimePlan:
    """The keys of the columns that give the date, and of those that are added to it.

    elapsed: "add" a column of elapsed time, "check" that it says nothing new, "warn" that it is not used, or "".
    has_clock: whether the first rows hold a time of day at all, be it midnight.
    rivals: the keys of other forms of the date, in which later rows may show a time of day.
    epoch: the cells to which time is added only because the first rows share them.
    """

    base: tuple[str, ...]
    added: tuple[str, ...]
    has_time_of_day: bool
    matches: Found
    elapsed: str = ""
    has_clock: bool = True
    rivals: tuple[str, ...] = ()
    epoch: tuple[str, ...] = ()


def index_as_date(headings: Cells, found: Found, sample: list[Cells]) -> Found:
    """pandas writes an index of dates as a first column with no name."""
    is_index = sample and plain(headings[0]) in UNNAMED and _DATE.fullmatch(sample[0][0][:80])
    has_date = any(base[0] in found for base in _BASES)
    return {"date": [Match(TIME_COLUMNS[1], 0)]} if is_index and not has_date else {}


def plan_time(name: str, header: Header, options: ReadOptions) -> TimePlan:
    """Prefers what the user chose, and then whatever holds the time of day."""
    matches = _told_apart(header)
    if not (plan := _date_and_clock(header, matches, options.columns)):
        problem, otherwise = "no column gives the date. ", "head a column time, date or mjd"
        if any(match.unit for match in header.matches.get("elapsed", ())):
            problem = "no column gives the date, only a time elapsed. Add a column epoch that it counts from. "
            problem, otherwise = problem + "If there is one: ", "head it epoch"
        raise HeaderError.at(name, header.line, problem + options.column_remedy(otherwise, "time"))
    if "time_scale" in matches:
        plan.matches["time_scale"] = matches["time_scale"]
    plan = _with_elapsed(plan, header, matches, options.columns)
    first = plan.matches[plan.base[0]][0].index
    return replace(plan, has_clock=plan.has_time_of_day or any(":" in row[first] for row in header.sample))


def point_out_unused_time(name: str, header: Header, options: ReadOptions, plan: TimePlan, used: set[int]) -> None:
    """A column that is not used may hold a zone, or the time of day where dates alone mean midnight."""
    if plan.elapsed == "warn":
        place = header.place(plan.matches["elapsed"][0].index)
        remedy = options.column_remedy("head the two epoch and elapsed_s", "elapsed", heading="HEADING:UNIT")
        warn(f"{name}: the time stands still, and {place} is not added to it. If it should be: " + remedy)
    if ":" in options.columns.get(plan.base[0], ""):  # the caller has said how to read the time
        return
    lacks_zone = plan.has_clock and "timezone" not in header.matches and not _states_clock(header, plan.matches)
    lacks_clock = not (plan.has_time_of_day or plan.elapsed)
    spans = {match.index for match in header.matches.get("elapsed", ()) if match.unit}
    for index, heading in enumerate(map(plain, header.headings)):
        cell = next((row[index] for row in header.sample if row[index].strip("0.:+")), "")
        if index in used or not cell:
            continue
        is_clock = (_is_clock(cell) or _CLOCK_HEADING.fullmatch(heading)) and not _OWN_CLOCK.search(heading)
        if _ZONE_HEADING.search(heading) or _ZONE_CELL.fullmatch(f"{heading}:{cell}"):
            keys, what = ["timezone"] * lacks_zone, "an offset from UTC"
        elif lacks_clock and (index in spans or is_clock):
            keys, what = ["elapsed"] if index in spans else _clock_keys(heading, cell), "a time of day"
        else:
            continue
        if keys:
            remedy = options.column_remedy(f"head it {' or '.join(keys)}", *keys)
            remedy += ", whichever its cells hold" * (len(keys) > 1)
            warn(f"{name}: {header.place(index)} looks like {what}, but is not used. " + remedy)


def _states_clock(header: Header, matches: Found) -> bool:
    """Whether a heading or a title gives the clock of these columns, or the first cells give their own."""
    return any(
        "clock" in match.said
        or "utc" in plain(header.headings[match.index])
        or (header.sample and all(OWN_ZONE.search(row[match.index]) for row in header.sample))
        for match, *_ in matches.values()
    )


def _is_clock(cell: str) -> bool:
    return bool(CLOCK.fullmatch(cell) or DOTTED_CLOCK.fullmatch(cell))


def _clock_keys(heading: str, cell: str) -> list[str]:
    """The keys under which a column could give the time of day."""
    if _is_clock(cell) or re.search("hour|hr|^h$", heading):
        return ["hour"]
    if re.search("minute|^ms", heading):
        return ["elapsed"]
    if "sec" in heading:
        return ["second"]
    if heading.startswith(("fr", "dayfr")):
        return ["day_fraction"]
    whole = len(re.split("[.,]", cell)[0])
    return ["hour"] * (whole <= 2) + ["second"] * (whole <= 5) + ["hhmm"] * (whole <= 4) + ["hhmmss"]


def _with_elapsed(plan: TimePlan, header: Header, matches: Found, chosen: Mapping[str, str]) -> TimePlan:
    """Elapsed time counts from an epoch that stays the same. Beside a time that moves, it repeats that time."""
    used = [match.index for key in plan.base + plan.added for match in plan.matches[key]]
    moves = len({tuple(row[index] for index in used) for row in header.sample}) > 1
    is_origin = _ORIGIN.search(plain(header.headings[used[0]]))
    spans = [Match(ELAPSED, m.index, {"unit": key}) for key in _CLOCK_PARTS for m in matches.get(key, ())]
    elapsed = [m for m in matches.get("elapsed", spans if is_origin else ()) if m.index not in used]

    def having(columns: list[Match], use: str) -> TimePlan:
        return replace(plan, elapsed=use, matches=plan.matches | {"elapsed": columns})

    if elapsed and ("elapsed" in chosen or (is_origin and not moves)):
        epoch = () if "elapsed" in chosen else tuple(row[index] for row in header.sample[:1] for index in used)
        return replace(having(elapsed, "add"), has_time_of_day=True, epoch=epoch)
    if moves:
        is_doubtful = is_origin and plan.base[0] not in chosen and "elapsed" in matches and elapsed and elapsed[0].unit
        return having(elapsed[:1], "check") if is_doubtful else plan
    # The time stands still. That is suspect if a count beside it runs, or if it is a mere midnight.
    others = [index for index, heading in enumerate(header.headings) if is_origin and _TIME_WORD.search(heading)]
    for index, has_unit in [(m.index, bool(m.unit)) for m in elapsed] + [(index, False) for index in others]:
        cells = {row[index] for row in header.sample}
        is_past_midnight = not plan.has_time_of_day and has_unit and "".join(cells).strip("0.")
        if index not in used and (len(cells) > 1 or is_past_midnight):
            return having([Match(ELAPSED, index)], "warn")
    return plan


def _date_and_clock(header: Header, matches: Found, chosen: Mapping[str, str]) -> TimePlan | None:
    def shows(key: str, pattern: re.Pattern[str]) -> bool:
        cells = (row[match.index] for match in matches.get(key, ()) for row in header.sample)
        return any(pattern.fullmatch(cell[:80]) for cell in cells)

    def plan(base: tuple[str, ...], *added: str, has_time_of_day: bool = True) -> TimePlan:
        is_stated = _states_clock(header, {key: matches[key] for key in base + added})
        zone = ("timezone",) if "timezone" in matches and base[0] not in COUNTS and not is_stated else ()
        return TimePlan(base, added + zone, has_time_of_day, {key: matches[key] for key in base + added + zone})

    bases = [base for base in _BASES if all(key in matches for key in base)]
    if shows("day", _DATE):
        bases.append(("day",))
    is_dotted = shows("time", DOTTED_CLOCK) and "date" in matches  # 01.10.00 beside a date is no second date
    time_is_clock = "time" in matches and len(bases) > 1 and (not shows("time", _DATE) or is_dotted)
    bases = bases[time_is_clock:]
    bases = [base for base in bases if any(key in chosen for key in base)] or bases
    if not bases:
        return None
    for base in sorted(bases, key=lambda base: matches[base[0]][0].said.get("clock", "UTC") != "UTC"):
        has_fraction = base[0] in ("jd", "mjd") and "day_fraction" in matches and not shows(base[0], _PART_OF_DAY)
        if has_fraction or "day_fraction" in chosen:
            return plan(base, "day_fraction")
        if shows(base[-1], _PAST_MIDNIGHT[base[-1]]):
            return plan(base)
    if time_is_clock:
        return plan(bases[0], "time")
    if shows("hour", CLOCK) or shows("hour", DOTTED_CLOCK):
        return plan(bases[0], "hour")
    # Without an hour, `min` is more likely a minimum.
    parts = [key for key in _CLOCK_PARTS if key in matches and (key != "minute" or "hour" in matches)]
    if "hour" not in parts and (digits := [key for key in ("hhmmss", "hhmm") if key in matches]):
        return plan(bases[0], digits[0], *(parts if digits == ["hhmm"] else ()))
    found = plan(bases[0], *parts, has_time_of_day=bool(parts))
    rivals = {key: matches[key] for key, *more in bases[1:] if not (parts or more) and len(matches[key]) == 1}
    return replace(found, rivals=tuple(rivals), matches=found.matches | rivals)


def _told_apart(header: Header) -> Found:
    """`time (MJD)` is not also a stamp, `time` beside `utc` may be a count, and `MM` is known by its place."""
    matches = dict(header.matches)
    taken = {match.index for key in (*COUNTS, "timezone") for match in matches.get(key, ())}
    stamps = [match for match in matches.get("time", ()) if match.index not in taken]
    dated = [match for match in stamps if any(_DATE.fullmatch(row[match.index][:80]) for row in header.sample)]
    matches["time"] = dated or stamps
    for key in ("time", "date", *COUNTS):  # one instant in several scales: UTC, or else the first
        scales = [match.said.get("clock", "").removesuffix("UTC") for match in matches.get(key, ())]
        best = "" if "" in scales or not scales else scales[0]
        matches[key] = [match for match, scale in zip(matches.get(key, ()), scales, strict=True) if scale == best]
    hour = matches["hour"][0].index if "hour" in matches else len(header.headings)
    places = {"month": range(hour), "minute": [hour + 1], "second": [hour + 2]}
    for key, place in places.items():
        found = matches.get(key, ())
        matches[key] = [m for m in found if m.index in place or plain(header.headings[m.index]) not in ("mm", "m", "s")]
    return {key: found for key, found in matches.items() if found}
