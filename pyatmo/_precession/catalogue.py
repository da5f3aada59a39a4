"""Moving a whole table of orbits or positions to another epoch."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from pyatmo._base.messages import setting
from pyatmo._base.safe_writing import refuse_loss
from pyatmo._base.types import Floats
from pyatmo._base.warnings import warn
from pyatmo._precession import headings, transforms
from pyatmo._precession.notation import format_angle, parse_angle, parse_epoch
from pyatmo._tabular import (
    Column,
    HeaderError,
    ReadOptions,
    Rows,
    Table,
    TableError,
    is_lone_table,
    open_table,
    write_table,
)
from pyatmo._tabular.columns import CHOSEN, plain
from pyatmo._tabular.numbers import MISSING
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.text import FilePath, PathOrFile

_SUMMARY = re.compile(r"(?:(?:grand |sub)?totals?|sum|mean|average|median|итого|всего|сумма|среднее):?", re.IGNORECASE)


_EQUINOX = Column("equinox", ("from_year", "from", "eq", "равноденствие"), required=False)
_FROM = setting("from_year")
ONLY_DECIMALS = re.compile(r"[-+0-9.,eE]*")


def write_moved(
    path: PathOrFile,
    output: FilePath,
    options: ReadOptions,
    from_year: float | None,
    to_year: float,
    method: str,
    dms: bool,
) -> str:
    """Write each row with its new angles. Without `from_year`, the table gives it. Returns its account."""
    refuse_loss(path, output, is_lone_table)
    # In many catalogues `epoch` is the date of osculation, so it yields to any other word on the equinox.
    equinox = replace(_EQUINOX, fallbacks=["epoch"] * (from_year is None))
    columns = [*headings.ANGLES, equinox, headings.EQUATORIAL]
    with open_table(path, columns, _with_longitude_named(options)) as table, write_table(output) as writer:
        wanted = _transforms(table)
        keys = list(dict.fromkeys(_key(name) for transform in wanted for name in transform.given))
        _refuse_other_frames(table, keys)
        years_of = equinox_reader(table, keys, from_year)
        table.assumed["equinox"] = "" if from_year is None else f"{round(from_year, 2):g}"
        notes = _Notes()
        for all_rows in table:
            rows, is_summary = _without_summaries(all_rows)
            years, given = years_of(rows), {key: read_angles(rows, key) for key in keys}
            _check_perihelion(rows, given, notes)
            added, invalid = _moved(wanted, given, years, to_year, method)
            lines = np.asarray(rows.lines)
            notes.invalid += lines[invalid].tolist()
            notes.summaries += lines[is_summary].tolist()
            notes.empty += lines[np.isnan(sum(given.values()) + years) & ~is_summary].tolist()
            writer.write(_in_dms(added) if dms else added, all_rows, number_format="%.8f")
    notes.tell(table, writer.rows_written)
    return table.account


@dataclass
class _Notes:
    """What is told once, after the last row: the lines of each kind, and the range of a doubtful perihelion."""

    empty: list[int] = field(default_factory=list)
    summaries: list[int] = field(default_factory=list)
    invalid: list[int] = field(default_factory=list)
    perihelion_count: int = 0
    largest_perihelion: float = 0

    def tell(self, table: Table, total: int) -> None:
        if self.empty:
            count = f"{len(self.empty)} of {total}"
            warn(f"a value is missing in {count} rows, first on line {self.empty[0]}, so their results are empty")
        if self.summaries:
            warn(f"{table.name}: line {self.summaries[0]} is a total or a mean, and such rows get no results")
        if self.invalid:
            count = f"{len(self.invalid)} of {total}"
            transforms.warn_of_first_order(f"for {count} rows of {table.name}, first at line {self.invalid[0]}")
        # Arguments spread over the whole turn, and would seldom all be as small as distances in au are.
        if self.largest_perihelion < 100 and (self.largest_perihelion / 360) ** self.perihelion_count < 0.03:
            warn(
                f"{table.name}: {table.place(table.match('perihelion').index)} is taken as the argument of perihelion, "
                "but its values look like distances. If they are angles, head it 'perihelion (deg)' "
                "or 'perihelion (rad)'"
            )


def _key(name: str) -> str:
    return name.removesuffix("_deg")


def _with_longitude_named(options: ReadOptions) -> ReadOptions:
    """Naming a column as `perihelion` must not make an argument of what its heading calls a longitude."""
    columns = dict(options.columns)
    if headings.names_perihelion_longitude(columns.get("perihelion", "")):
        columns.setdefault("perihelion_longitude", columns.pop("perihelion"))
    return replace(options, columns=columns)


def _moved(
    wanted: list[transforms.Transform], given: dict[str, Floats], years: Any, to_year: float, method: str
) -> tuple[dict[str, Floats], Any]:
    """The added columns, and the rows for which the first-order form is not valid."""
    added: dict[str, Floats] = {}
    invalid = False
    for transform in wanted:
        results, here = transform.move(*(given[_key(name)] for name in transform.given), years, to_year, method=method)
        invalid |= here
        for name, angles in zip(transform.results, results, strict=True):
            heading = f"new_{name}" if name in transform.given else name
            added[heading] = np.where(np.isnan(angles), added.get(heading, angles), angles)
    return added, invalid


def _refuse_other_frames(table: Table, keys: list[str]) -> None:
    for key in keys:
        match = table.match(key)
        if headings.NOT_ECLIPTIC.search(table.heading(key)) or match.said.get("plane", "ecliptic") != "ecliptic":
            source = f", as {match.sources['plane']} says {match.said['plane']}" if "plane" in match.sources else ""
            problem = f"this angle is not ecliptic{source}. {headings.ECLIPTIC_ONLY}"
            raise TableError.at(table.name, None, problem, table.place(table.match(key).index))


def _without_summaries(rows: Rows) -> tuple[Rows, Any]:
    """The rows, with those emptied whose first cell is a word such as Total, and which these are."""
    is_summary, is_decided = np.zeros((2, len(rows)), bool)
    for cells in rows.columns[:2]:
        is_summary |= ~is_decided & np.array([bool(_SUMMARY.fullmatch(cell)) for cell in cells.texts])
        is_decided |= cells.lengths > 0
    if not is_summary.any():
        return rows, is_summary
    columns = [Packed(cells.data, cells.starts, cells.starts + cells.lengths * ~is_summary) for cells in rows.columns]
    return Rows(rows.table, rows.lines, columns), is_summary


def _check_perihelion(rows: Rows, given: dict[str, Floats], notes: _Notes) -> None:
    if "perihelion" not in given:
        return
    if "perihelion_longitude" in given:
        apart = np.abs((given["perihelion_longitude"] - given["node"] - given["perihelion"] + 180) % 360 - 180)
        problem = "is not the longitude of perihelion minus the node. If it is not the argument, rename its column"
        rows.refuse("perihelion", apart > 1.5, problem)
    elif headings.is_vague(rows.table.heading("perihelion")) and not rows.table.match("perihelion").unit:
        is_decimal = ONLY_DECIMALS.fullmatch("".join(rows.text("perihelion")))
        notes.perihelion_count += int(np.count_nonzero(given["perihelion"] > 0))
        notes.largest_perihelion = np.nanmax([notes.largest_perihelion, *given["perihelion"]]) if is_decimal else 360


def _transforms(table: Table) -> list[transforms.Transform]:
    """Elements, coordinates or both: whatever the table has in full."""
    lacking = [
        (transform, [key for key in map(_key, transform.given) if key not in table])
        for transform in (transforms.ELEMENTS, transforms.LONGITUDE_ELEMENTS, transforms.COORDINATES)
    ]
    complete = [transform for transform, keys in lacking if not keys]
    if not complete:
        _, keys = max(lacking, key=lambda pair: len(pair[0].given) - len(pair[1]))
        if "ra" in table and keys != ["perihelion"]:
            problem = f"the angles are not ecliptic. {headings.ECLIPTIC_ONLY}"
            raise TableError.at(table.name, None, problem, table.place(table.match("ra").index))
        remedy = table.options.column_remedy("head it so", keys[0])
        if keys[0] == "perihelion":
            remedy += ", for its argument. For its longitude, node plus argument, the name is perihelion_longitude"
        raise HeaderError.at(table.name, None, f"no column for {', '.join(keys)}. " + remedy)
    return complete


def _in_dms(columns: dict[str, Floats]) -> dict[str, Any]:
    return {
        heading.replace("_deg", "_dms"): ["" if math.isnan(angle) else format_angle(angle) for angle in angles.tolist()]
        for heading, angles in columns.items()
    }


def read_angles(rows: Rows, key: str) -> Floats:
    """Degrees."""
    is_decimal = rows.table.match(key).scale != 1 or ONLY_DECIMALS.fullmatch("".join(rows.text(key)))
    parse = partial(parse_angle, is_latitude=key == "lat")
    return _checked(rows, key, f"{key}_deg", rows.numbers(key) if is_decimal else _parsed(rows, key, parse))


def read_epochs(rows: Rows) -> Floats:
    return _checked(rows, "equinox", "from_year", _parsed(rows, "equinox", parse_epoch))


def _parsed(rows: Rows, key: str, parse: Callable[[str], float]) -> Floats:
    return np.array(rows.parse(key, lambda cell: math.nan if cell.lower() in MISSING else parse(cell)))


def _checked(rows: Rows, key: str, name: str, values: Floats) -> Floats:
    is_outside, rule = transforms.check_written(name, values)
    rows.refuse(key, is_outside, f"is out of range: {rule}")
    return values


def equinox_reader(table: Table, keys: list[str], from_year: float | None) -> Callable[[Rows], Any]:
    """What gives the equinox of some rows: `from_year`, the angles' headings, a column or the title."""
    stated, in_title = _stated(table, keys, in_headings=True), _stated(table, keys, in_headings=False)
    place = table.place(table.match("equinox").index) if "equinox" in table else ""
    is_guess = place and "equinox" not in table.options.columns and "epoch" in plain(table.heading("equinox"))
    if from_year is not None:
        if stated is not None and not _is_same(stated, from_year):
            raise TableError.at(
                table.name, None, f"the headings state the equinox {stated:g}, but " + _FROM + f" is {from_year:g}"
            )
        if in_title is not None and not _is_same(in_title, from_year):
            warn(f"{table.name}: " + _FROM + f" is used, though the title states the equinox {in_title:g}")
            for key in keys:
                table.match(key).take("equinox", f"{from_year:.9g}", CHOSEN)
        return _overriding(from_year, place)
    year = in_title if stated is None else stated
    if year is not None and (is_guess or not place):
        return lambda _: year
    if not place:
        raise HeaderError.at(
            table.name, None, "no column gives the equinox. Pass " + _FROM + ", or head a column equinox"
        )
    if is_guess:
        warn(f"{table.name}: {place} is taken as the equinox. If it is the date of osculation, pass " + _FROM)
    return partial(_epochs, stated=year)


def _overriding(from_year: float, place: str) -> Callable[[Rows], float]:
    """Warns once, if the column of equinoxes at that `place` says otherwise."""

    def year_of(rows: Rows) -> float:
        nonlocal place
        if place and not all(_names(cell, from_year) for cell in set(rows.text("equinox"))):
            warn(f"{rows.table.name}: " + _FROM + f" is used for every row, not {place}")
            place = ""
        return from_year

    return year_of


def _names(cell: str, year: float) -> bool:
    try:
        return cell in MISSING or _is_same(parse_epoch(cell), year)
    except ValueError:
        return False


def _epochs(rows: Rows, stated: float | None) -> Floats:
    years = read_epochs(rows)
    if stated is not None:
        differs = [not (math.isnan(year) or _is_same(year, stated)) for year in years]
        rows.refuse("equinox", differs, f"is not the equinox of the headings or the title, {stated:g}")
    return years


def _stated(table: Table, keys: Sequence[str], in_headings: bool) -> float | None:
    """The Besselian year of headings such as `node (B1950)`, or else of a title such as `Equinox B1950.0`."""
    matches = [match for match in map(table.match, keys) if "equinox" in match.said]
    years = {parse_epoch(match.said["equinox"]) for match in matches if ("equinox" in match.sources) != in_headings}
    if years and not _is_same(min(years), max(years)):
        raise TableError.at(table.name, None, f"the headings state two equinoxes, {min(years):g} and {max(years):g}")
    return max(years, default=None)


def _is_same(year: float, other: float) -> bool:
    """J2000 is 2000.00128, and is often written 2000."""
    return abs(year - other) < 0.005
