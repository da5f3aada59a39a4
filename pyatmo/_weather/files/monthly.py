"""Monthly forecasts of smoothed flux and Ap, with their own low and high values: MSAFE, Schatten's and ESA's.

A mean over 13 months is the same whether the flux was adjusted to 1 AU or not, so each is used as printed.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pyatmo._base.flags import Flag
from pyatmo._base.types import Floats
from pyatmo._tabular import TableError
from pyatmo._weather.files.cadence import Periods, spread_over
from pyatmo._weather.files.days import Words, rows_of
from pyatmo._weather.record import Record

# Years and months of the first row, the last row and the issue; then the number of rows.
STK_FIRST_LINE = re.compile(r"\s*(?:[12]\d{3}\s+\d\d?\s+){3}(\d{1,6})\s*")
_PERCENTILE = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?) *%")
_MSAFE_ROW = re.compile(r"\s*(?:\d{4}\.\d|(?:\S+\s+){1,2}(?:[-\d.]+\s+){3})")  # or a damaged one


def read_msafe(name: str, lines: list[str]) -> Record:
    """NASA Marshall's table: a decimal year, the month's name, then the same percentiles of F10.7 and of Ap."""
    headings = [number for number, line in enumerate(lines, 1) if len(_PERCENTILE.findall(line)) >= 4]
    percentiles = np.array(_PERCENTILE.findall(lines[headings[0] - 1]) if headings else [], float)
    halves = np.array_split(percentiles, 2)
    if not all(50 in half for half in halves):
        raise TableError.at(name, None, "no line gives the percentiles of F10.7 and Ap, as in `95.0% 50% 5.0%`")
    for number in headings:
        if list(map(float, _PERCENTILE.findall(lines[number - 1]))) != percentiles.tolist():
            raise TableError.at(name, number, "these percentiles differ from those of the first page")
    rows = Words(name, _msafe_rows(lines, headings[0]), 2 + percentiles.size)
    rows.refuse([bool(re.search(r"\.\d+ \d+\.?$", text)) for text in rows.texts], None, "the last value is cut short")

    def scenarios(first_column: int, half: Floats) -> list[Floats]:
        return [rows.numbers(first_column + int(at)) for at in (half.argmin(), np.argmax(half == 50), half.argmax())]

    flux, ap = scenarios(3, halves[0]), scenarios(3 + halves[0].size, halves[1])
    return _record(rows, np.floor(rows.numbers(1)), rows.months(2), flux, ap)


def _msafe_rows(lines: list[str], after: int) -> Iterator[tuple[int, list[str]]]:
    """Some editions repeat the headings on each page, and some repeat a row."""
    last: list[str] = []
    for number, words in rows_of(lines):
        if number > after and words != last and "%" not in lines[number - 1] and _MSAFE_ROW.match(lines[number - 1]):
            yield number, (last := words)


def read_schatten(name: str, lines: list[str]) -> Record:
    """As GMAT ships it: month, year, then mean, +2 sigma, -2 sigma and Ap for three timings. The first is used."""
    rows = _numbered_rows(name, lines, 14)
    flux = [rows.numbers(column) for column in (5, 3, 4)]
    return _record(rows, rows.numbers(2), rows.numbers(1), flux, [rows.numbers(6)] * 3)


def read_stk_predicts(name: str, lines: list[str]) -> Record:
    """STK's form of such forecasts: year, month, then the +2 sigma and the nominal value of F10.7 and of Ap."""
    rows = _numbered_rows(name, lines, 6, after=1)
    if (promised := int(lines[0].split()[-1])) != len(rows.lines):
        raise TableError.at(name, 1, f"{promised} rows are promised, but {len(rows.lines)} follow. The file is cut")
    none = np.full(promised, np.nan)
    flux, ap = ([none, rows.numbers(column + 1), rows.numbers(column)] for column in (3, 5))
    return _record(rows, rows.numbers(1), rows.numbers(2), flux, ap)


def read_esa_monthly(name: str, lines: list[str]) -> Record:
    """fap_mon.dat: observed, predicted and error columns for F10.7 and Ap. A future observation is -99.9."""
    rows = Words(name, rows_of(lines), 12)

    def scenarios(column: int) -> list[Floats]:
        nominal, error = rows.numbers(column), rows.numbers(column + 1)
        error[(error < 0) | (nominal < 0)] = np.nan
        return [nominal - error, nominal, nominal + error]

    flux, ap = scenarios(6), scenarios(11)
    return _record(rows, rows.numbers(2), rows.numbers(1), flux, ap, predicted=rows.numbers(5) <= 0)


def _numbered_rows(name: str, lines: list[str], columns: int, after: int = 0) -> Words:
    """From the first line that starts with a number to the last. Titles and notes stand outside them."""
    numbered = [number for number, words in rows_of(lines) if number > after and words[0][0].isdigit()] or [0]
    return Words(name, (row for row in rows_of(lines) if numbered[0] <= row[0] <= numbered[-1]), columns)


def _record(
    rows: Words, year: Floats, month: Floats, flux: Sequence[Floats], ap: Sequence[Floats], predicted: Any = True
) -> Record:
    """`flux` and `ap` each hold the low, the nominal and the high values."""
    days = rows.dates(year, month, np.ones_like(year))
    rows.refuse_disorder(days)
    low_ap = np.where((ap[0] < 0) & (ap[0] > -ap[1]), 0, ap[0])  # a wide band can reach below zero
    values = np.array(
        [[rows.flux(each, None) for each in flux], [rows.kp_of_ap(each, None) for each in (low_ap, *ap[1:])]]
    )
    rows.refuse(
        (np.diff(values, axis=1) < 0).any(axis=(0, 1)), None, "the low, nominal and high values are out of order"
    )
    flags = np.broadcast_to(np.where(predicted, Flag.PREDICTED, 0), days.shape) | np.array([[0], [Flag.DAILY_KP]])
    kp = np.repeat(values[1, 1, :, None], 8, axis=1)
    return spread_over(rows, Periods.of_months(days), values[0, 1], kp, flags, values[:, ::2].transpose(2, 0, 1))
