"""The JSON of GFZ's web service, of SWPC's data service and of LISIRD. Each becomes a table for another reader."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeAlias

from pyatmo._tabular import ReadOptions, TableError
from pyatmo._tabular.errors import quoted
from pyatmo._weather.files import lisird
from pyatmo._weather.files.days import in_thirds
from pyatmo._weather.files.limits import MOST_JSON_VALUES, within_limits
from pyatmo._weather.files.merge import Layer, Standing
from pyatmo._weather.files.own_table import read_own_table

Columns: TypeAlias = dict[str, list[Any]]

# For each column of the table, the keys that may give it, the best first. GFZ's `ap` is 3-hourly, and its `Ap` daily.
_KEYS = {
    "time": ["datetime", "time_tag", "time-tag", "time", "date"],
    "kp": ["Kp_fraction", "Kp", "kp"],
    "ap": ["ap", "Ap"],
    "f107": ["Fobs", "f10.7", "f107", "flux", "Flux", "predicted_f10.7"],
    "f107_adj": ["Fadj"],
    "f107_low": ["low_f10.7"],
    "f107_high": ["high_f10.7"],
    "predicted": ["observed", "predicted"],
}
_INDICES = {"kp", "ap", "f107", "f107_adj"}
_OF_RADIO_FLUX = {"frequency", "reporting_schedule", "ninety_day_mean"}  # keys that show what a bare `flux` is
_MOST_READINGS_A_DAY = 8
_INSTEAD = (
    "Of JSON, pyatmo reads GFZ's Kp, ap, Ap, Fobs and Fadj, LISIRD's radio flux, and SWPC's noaa-planetary-k-index, "
    "f107_cm_flux, 45-day-forecast and solar cycle. For a whole record, get CelesTrak's SW-All.txt with "
    "`pyatmo weather update`"
)
_AS_WRITTEN = ReadOptions(None, "comma", "point")


def read_json(name: str, text: str) -> Layer:
    """An object of columns, as from GFZ; a list of objects or of rows under a header, as from SWPC; or a dataset."""
    columns, time_unit = _parsed(name, text)
    as_table = f"{name} (as a table: a header, then a line for each entry)"
    fluxes = {key: values for key, values in columns.items() if lisird.is_flux(key)}
    if "time" in columns and fluxes and not columns.keys() & {*_KEYS["kp"], *_KEYS["ap"]}:
        table = {f"time ({time_unit})" if time_unit else "time": columns["time"]} | fluxes
        record, standing = lisird.read_lisird(as_table, _as_lines(name, table), _AS_WRITTEN), Standing.DEFINITIVE
    else:
        table, standing, three_hourly = _table_of_indices(name, columns)
        lines = _as_lines(name, table)
        del columns, table  # they take more memory than all that follows
        record = read_own_table(as_table, lines, _AS_WRITTEN, three_hourly)
    outlook = record.outlook if standing >= Standing.OUTLOOK else None
    source = record.source.replace(as_table, name)
    return Layer(record._replace(kp=in_thirds(record.kp), source=source, outlook=outlook), standing)


def _parsed(name: str, text: str) -> tuple[Columns, str]:
    """The columns, and the unit of the times if the file states one."""
    if text.count(",") + text.count("[") + 2 * text.count("{") > MOST_JSON_VALUES:
        raise TableError.at(name, None, f"the JSON holds more than the limit of {MOST_JSON_VALUES:,} values")
    try:
        content = json.loads(text)
        match list(content.items()) if isinstance(content, dict) else None:
            case [(dataset, {"samples": list(samples)})]:
                return _of_dataset(dataset, _columns_of(samples)), ""
            case [(dataset, {"parameters": list(keys), "data": list(rows), "metadata": {"time": {"units": unit}}})]:
                return _of_dataset(dataset, _columns_of([keys, *rows])), " ".join(str(unit)[:100].split())
        return _columns_of(content), ""
    except json.JSONDecodeError as error:
        raise TableError.at(name, error.lineno, f"the JSON is cut or damaged: {error.msg}") from None
    except (ValueError, RecursionError):
        return {}, ""


def _of_dataset(dataset: str, columns: Columns) -> Columns:
    """Until 2022, LISIRD's copy of NOAA's series had only the adjusted flux, under a plain name."""
    if dataset == "noaa_radio_flux" and "f107" in columns:
        columns.setdefault("f107_adjusted", columns.pop("f107"))
    return columns


def _columns_of(content: Any) -> Columns:
    if isinstance(content, dict):
        if isinstance(data := content.get("data"), list) and data and isinstance(data[0], dict):
            return _columns_of(data)
        return {key: values for key, values in content.items() if isinstance(values, list)}
    if not isinstance(content, list) or not content:
        return {}
    if all(isinstance(row, list) for row in content):
        return {str(key): values for key, *values in zip(*content, strict=True)}
    if all(isinstance(row, dict) for row in content):
        keys = list(dict.fromkeys(key for row in content for key in row))[: min(100, MOST_JSON_VALUES // len(content))]
        return {key: [row.get(key) for row in content] for key in keys}
    return {}


def _table_of_indices(name: str, columns: Columns) -> tuple[Columns, Standing, bool]:
    """The columns under a table's headings, their standing, and whether each Kp is that of one interval."""
    if is_forecast := columns.keys() >= {"time", "metric", "value"}:  # the 45-day one has an entry for each value
        pairs = list(zip(columns["metric"], columns["value"], strict=False))
        wanted = [key for key in ("ap", "f107") if key in columns["metric"]]
        columns = {"time": columns["time"]} | {k: [v if metric == k else None for metric, v in pairs] for k in wanted}
    keys = {heading: key for heading, choices in _KEYS.items() for key in reversed(choices) if key in columns}
    if problem := _other_quantity(columns, keys):
        raise TableError.at(name, None, f"{problem}. {_INSTEAD}")
    table = {heading: columns[key] for heading, key in keys.items()}

    is_outlook = keys.get("f107") == "predicted_f10.7"
    if is_outlook or is_forecast:
        table["predicted"] = ["yes"] * len(table["time"])
    elif keys.get("predicted") == "observed":  # SWPC's "estimated" Kp are for intervals that have not ended
        table["predicted"] = [kind not in ("observed", True) for kind in table["predicted"]]
    if keys["time"] in ("time", "date"):
        standing = Standing.PROVISIONAL if is_forecast else Standing.OWN
    else:
        standing = Standing.DEFINITIVE if keys["time"] == "datetime" else Standing.PROVISIONAL
    three_hourly = keys["time"] in ("datetime", "time_tag") and ("kp" in keys or keys.get("ap") == "ap")
    return table, Standing.OUTLOOK if is_outlook else standing, three_hourly


def _other_quantity(columns: Columns, keys: dict[str, str]) -> str:
    """Why these are not the model's indices, if they are not."""
    if "estimated_kp" in columns:
        return "this is SWPC's estimate for each minute, not the 3-hour Kp"
    if "time" not in keys or not keys.keys() & _INDICES:
        return f"this JSON has no times with F10.7, Kp or Ap: {quoted(', '.join(columns))}"
    if any(frequency not in (2800, "2800") for frequency in columns.get("frequency", ())):
        return "the flux is not all at 2800 MHz, which is 10.7 cm"
    # Particles and X-rays have a `flux` too. It is F10.7 only if the file shows so, or has nothing that could say more.
    if keys.get("f107", "").lower() == "flux" and not (columns.keys() & _OF_RADIO_FLUX or keys.keys() & {"kp", "ap"}):
        advice = "If it is F10.7, name it f107"
        if others := [key for key in columns if key not in keys.values()]:
            return f"nothing shows that this flux, which comes with {quoted(', '.join(others))}, is F10.7. {advice}"
        days = Counter(time[:10] for time in set(map(str, columns[keys["time"]])))
        if max(days.values(), default=0) > _MOST_READINGS_A_DAY:
            return f"this flux is measured more often than F10.7 is. {advice}"
    return ""


def _as_lines(name: str, table: Columns) -> list[str]:
    """An entry with no value leaves its line empty: SWPC's months go back to 1749, long before any flux."""
    if len(set(map(len, table.values()))) > 1:
        raise TableError.at(name, None, "the lists of times and of values differ in length")

    def line(row: Iterable[Any]) -> str:
        _, *values = row
        return "" if all(value in (None, -1, "-1", "-1.0") for value in values) else ",".join(map(_cell, row))

    return within_limits(name, [[",".join(table), *map(line, zip(*table.values(), strict=True))]])


def _cell(value: Any) -> str:
    return "" if value is None else '"' + " ".join(str(value)[:100].split()).replace('"', "'") + '"'
