"""Numbers as text, a column at a time."""

from typing import Any

import numpy as np

from pyatmo._arguments import Floats
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.signs import Bytes, Mask, Whole

DIGITS = 10
DEFAULT_FORMAT = f"%.{DIGITS}g"
_SCALES = np.array([float(f"1e{DIGITS - 1 - exponent}") for exponent in (*range(100), *range(-100, 0))])


def formatted(values: Floats, number_format: str) -> Bytes:
    """What `number_format % value` gives, and nothing for NaN: a row of bytes for each, in which zeros are padding."""
    if number_format != DEFAULT_FORMAT:
        return _one_by_one(values, number_format)
    size = np.abs(values)
    in_reach = (size > 1e-99) & (size < 1e99)
    size = np.where(in_reach, size, 1.0)
    exponent = np.floor(np.log10(size)).astype(np.int8)
    scaled = size * _SCALES[exponent]
    whole = np.rint(scaled)
    # Near a tie or a power of ten, the rounding in `scaled` could decide.
    sure = in_reach & (np.abs(scaled - whole) < 0.4999) & (scaled >= 10 ** (DIGITS - 1)) & (whole < 10**DIGITS)
    rows = _spelled(whole.astype(np.int64), exponent, values < 0)
    if not sure.all():
        others = _one_by_one(values[~sure], number_format)
        rows[~sure] = np.pad(others, ((0, 0), (0, rows.shape[1] - others.shape[1])))
    return rows[:, rows.any(axis=0)]


def _one_by_one(values: Floats, number_format: str) -> Bytes:
    text = (f"{number_format}\0" * len(values)) % tuple(values.tolist())
    return Packed.of(text.replace("nan", "").split("\0")[:-1]).matrix()


def _spelled(whole: Whole, exponent: np.ndarray[Any, np.dtype[np.int8]], negative: Mask) -> Bytes:
    """Every sign that a number could have gets a place, which is zero where the number does not have it."""

    def sign(character: str, present: Mask) -> Bytes:
        return np.asarray(present * np.uint8(ord(character)))

    scientific = (exponent < -4) | (exponent >= DIGITS)
    units_place = exponent * ~scientific  # below zero in 0.00123
    backwards, more_follow = [], np.zeros(len(whole), bool)
    for place in reversed(range(DIGITS)):
        rest = whole // 10
        whole, digit = rest, (whole - 10 * rest).astype(np.uint8)
        backwards.append(sign(".", more_follow & (units_place == place)))
        more_follow = more_follow | (digit > 0)
        backwards.append((digit + np.uint8(ord("0"))) * (more_follow | (place <= units_place)))
    opening = [
        sign(character, units_place < limit) for character, limit in zip("0.000", (0, 0, -1, -2, -3), strict=True)
    ]
    closing = [sign("e", scientific), sign("-", scientific & (exponent < 0)), sign("+", scientific & (exponent > 0))]
    closing += [(digit + np.uint8(ord("0"))) * scientific for digit in np.divmod(np.abs(exponent).astype(np.uint8), 10)]
    return np.array([sign("-", negative), *opening, *backwards[::-1], *closing], np.uint8).T
