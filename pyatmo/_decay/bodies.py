"""A body of its own for each object of a catalogue."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pyatmo._base.labels import is_pandas
from pyatmo._base.warnings import warn
from pyatmo._decay.ballistic import LARGEST_COEFFICIENT
from pyatmo._decay.phases import are_phases
from pyatmo._drag.body import Body
from pyatmo._orbits import Listed
from pyatmo._orbits.satrec import catalogue_number_in
from pyatmo._tabular import Column, ReadOptions, Rows, TableError, open_table
from pyatmo._tabular.text import PathOrFile

_NUMBERS = "catalogue number,catalog number,norad cat id,norad id,norad,satno"
_AREAS = "drag area,projected area,mean area,cross section,площадь"
_NAMING = (
    Column("number", _NUMBERS.split(","), required=False, fallbacks=("id",)),
    Column("name", ("object name", "название"), required=False, fallbacks=("object", "satellite")),
)
_SIZES = (
    Column("mass", ("масса",), "kg", required=False, fallbacks=("weight",), families=("unit", "value")),
    Column("area", _AREAS.split(","), "m2", required=False, families=("unit", "value")),
    Column("cd", ("drag coeff", "drag coefficient"), required=False),
    Column("cd_area_over_mass", ("cd a/m",), "m2/kg", required=False),
)
_SHOWN = 5


def read_bodies(
    path: PathOrFile,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> dict[int | str, Body | float]:
    """Read a table that gives each object its own mass and area, for `predict_many`.

    A row names its object by catalogue `number`, or else by `name`. It gives the `mass` in kg and the mean projected
    `area` in m2, with a `cd` if you state one, or else `cd_area_over_mass` in m2/kg. A heading may name another unit.

    Parameters
    ----------
    path : str, path or open file
        The table.
    encoding, delimiter, decimal, date_order, columns, sheet : optional
        How to read a file that leaves it in doubt, as for `SpaceWeather.read`.

    Returns
    -------
    dict
        A `drag.Body` or a Cd A / m for each number or name.

    Raises
    ------
    TableError
        If a value is impossible, or one object is given two different bodies.

    Warns
    -----
    PyatmoWarning
        If rows are left out because they lack a mass or an area.

    Examples
    --------
    >>> import io
    >>> from pyatmo import decay
    >>> decay.read_bodies(io.StringIO("name,mass (g),area_m2\\nA,4000,0.04\\n"))
    {'A': <Body: body of 0.04 m2 projected area, 4 kg>}
    """
    options = ReadOptions(encoding, delimiter, decimal, date_order, columns or {}, sheet)
    with open_table(path, _NAMING + _SIZES, options) as table:
        has_sizes = ("mass" in table and "area" in table) or "cd_area_over_mass" in table
        if not has_sizes or not ("number" in table or "name" in table):
            needs = "it needs the columns number or name, and mass with area or else cd_area_over_mass"
            remedy = options.column_remedy("rename them", "mass")
            raise TableError.at(table.name, None, f"{needs}, but has {', '.join(table.headings)}. " + remedy)
        rows = table.read()
        keys, sizes = _keys(rows), _sizes(rows)
    stated: dict[int | str, Any] = {}
    bodies: dict[int | str, Body | float] = {}
    incomplete = []
    for index, (key, size) in enumerate(zip(keys, sizes, strict=True)):
        mass, area, cd, coefficient = size
        if coefficient and (cd or (mass and area)):
            raise rows.fault(index, None, "give a mass with an area, or cd_area_over_mass, not both")
        if not (coefficient or (mass and area)):
            incomplete.append(key)
        elif stated.setdefault(_matchable(key), size) != size:
            raise rows.fault(index, None, f"an earlier row gives {key!r} another body")
        else:
            bodies[key] = coefficient or Body.from_area(area, mass, cd=cd)
    if incomplete:
        warn(f"{table.name} lacks the mass or the area of {_listed(incomplete)}")
    return bodies


def _keys(rows: Rows) -> list[int | str]:
    numbers, names = (rows.text(key) if key in rows.table else [""] * len(rows) for key in ("number", "name"))
    keys: list[int | str] = []
    for index, (text, name) in enumerate(zip(numbers, names, strict=True)):
        number = catalogue_number_in(text.upper())
        if text and number is None:
            raise rows.error(index, "number", "is not a catalogue number")
        if not (text or name):
            raise rows.fault(index, None, "the row names no object")
        keys.append(name if number is None else number)
    return keys


def _sizes(rows: Rows) -> list[list[Any]]:
    """The values of `_SIZES` in each row, with None for one that is not given."""
    columns = {each.key: rows.numbers(each.key) if each.key in rows.table else np.nan for each in _SIZES}
    for key, values in columns.items():
        rows.refuse(key, values <= 0, "is not above 0")
    rows.refuse("cd_area_over_mass", columns["cd_area_over_mass"] > LARGEST_COEFFICIENT, "is too large for m2/kg")
    table = np.transpose(np.broadcast_arrays(*columns.values())).tolist()
    return [[None if math.isnan(value) else value for value in row] for row in table]


def one_for_each(given: Any, objects: Sequence[Listed]) -> list[Any] | None:
    """What each object is given, with None for one that gets nothing. It is None if `given` is for them all."""
    if is_pandas(given) and given.ndim == 1:
        given = list(given) if list(given.index) == list(range(len(objects))) else _labelled(given)
    if isinstance(given, Mapping):
        return _by_label(given, objects)
    if are_phases(given) or not (isinstance(given, list | tuple) or np.ndim(given)):
        return None
    if getattr(given, "ndim", 1) > 1 or len(given) != len(objects):
        raise ValueError(
            f"cd_area_over_mass must be one number or Body, a row of {len(objects)} in the order of the objects, or a "
            f"dict by name or number: it has {len(given)} rows"
        )
    return list(given)


def _labelled(series: Any) -> dict[Any, Any]:
    if not series.index.is_unique:
        raise ValueError(f"cd_area_over_mass has the label {series.index[series.index.duplicated()][0]!r} twice")
    return dict(series.items())


def _by_label(given: Mapping[Any, Any], objects: Sequence[Listed]) -> list[Any]:
    """A number counts before a name, which all the pieces of one break-up share."""
    labels: dict[int | str, Any] = {}
    for label in given:
        if (other := labels.setdefault(_matchable(label), label)) != label and given[other] != given[label]:
            raise ValueError(f"{other!r} and {label!r} name one object, but give it different bodies")
    found, unused = [], dict(labels)
    for listed in objects:
        names = [listed.name, *(orbit.name for orbit in reversed(listed.orbits))]
        keys = [key for key in (listed.catalogue_number, *map(_matchable, filter(None, names))) if key in labels]
        found.append(given[labels[keys[0]]] if keys else None)
        for key in keys:
            unused.pop(key, None)
    if unused:
        warn(f"a body is given for {_listed(list(unused.values()))}, but no object has such a name or number")
    return found


def _matchable(label: Any) -> int | str:
    text = str(label).strip()
    return text.casefold() if (number := catalogue_number_in(text.upper())) is None else number


def warn_of_lacking(given: list[Any], objects: Sequence[Listed]) -> None:
    if lacking := [each.name or each.catalogue_number for each, own in zip(objects, given, strict=True) if own is None]:
        warn(f"no body is given for {_listed(lacking)}, so Cd A / m comes from the element sets there")


def _listed(labels: list[Any]) -> str:
    more = f" and {len(labels) - _SHOWN} more" * (len(labels) > _SHOWN)
    return ", ".join(map(repr, labels[:_SHOWN])) + more
