"""A column of cells as stretches of one UTF-8 buffer. A Python string for each cell would take most of a run's time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pyatmo._arguments import Floats

Bytes: TypeAlias = np.ndarray[Any, np.dtype[np.uint8]]
Whole: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]

_LONGEST_DECIMAL = 22
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_LONGEST_DECIMAL + 1)])  # each is exact
_LARGEST_EXACT = 2**53
_HAS_WIDER_FLOAT = np.finfo(np.longdouble).nmant >= 63


class Decimals(NamedTuple):
    """The cells that look like `-12.345` or `12,5`, with the very value that `float` gives."""

    values: Floats
    found: Mask
    marks: Bytes  # the decimal mark of each cell, or zero


@dataclass(frozen=True)
class Packed:
    """No cell holds a zero byte, so zero serves as padding."""

    data: Bytes
    starts: Whole
    ends: Whole

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Packed":
        data = np.frombuffer("\0".join([*texts, ""]).encode(errors="replace"), np.uint8)
        ends = np.flatnonzero(data == 0)
        if len(ends) != len(texts):
            return cls.of([text.replace("\0", "") for text in texts])
        return cls(data, np.append(0, ends + 1)[:-1], ends)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: Any) -> "Packed":
        return Packed(self.data, self.starts[rows], self.ends[rows])

    @cached_property
    def lengths(self) -> Whole:
        return self.ends - self.starts

    @cached_property
    def width(self) -> int:
        return int(self.lengths.max(initial=1))

    @cached_property
    def texts(self) -> list[str]:
        ends = np.cumsum(self.lengths + 1)
        joined = self.data.take(
            np.arange(ends[-1:].sum()) + np.repeat(self.ends + 1 - ends, self.lengths + 1), mode="clip"
        )
        joined[ends - 1] = 0
        return joined.tobytes().decode().split("\0")[:-1]

    def matrix(self, max_width: int | None = None) -> Bytes:
        """A row of bytes for each cell, padded with zeros or cut short."""
        width = min(self.width, max_width or self.width)
        padded = np.append(self.data, np.zeros(width, np.uint8))
        windows = np.ndarray(len(self.data) + 1, f"V{width}", padded, strides=(1,))
        rows: Bytes = windows[self.starts].view(np.uint8).reshape(-1, width)
        if self.lengths.min(initial=width) < width:
            rows *= np.arange(width, dtype=np.int32) < self.lengths.astype(np.int32)[:, None]
        return rows

    @cached_property
    def decimals(self) -> Decimals:
        places = np.ascontiguousarray(self.matrix(_LONGEST_DECIMAL).T)
        digits = places - np.uint8(ord("0"))
        is_digit, is_mark = digits < 10, (places == ord(".")) | (places == ord(","))
        negative = places[0] == ord("-")
        digit_count, mark_count = is_digit.sum(0, np.uint8), is_mark.sum(0, np.uint8)
        found = (digit_count + mark_count + negative == self.lengths) & (digit_count > 0) & (mark_count <= 1)
        whole = np.zeros(len(self), np.int64)
        past_mark, decimals = np.zeros(len(self), bool), np.zeros(len(self), np.uint8)
        for place in range(len(places)):
            if place >= 18:
                found &= ~is_digit[place] | (whole < 9 * 10**17)
            whole *= is_digit[place] * np.uint8(9) + np.uint8(1)
            whole += digits[place] * is_digit[place]
            past_mark |= is_mark[place]
            decimals += past_mark & is_digit[place]
        values, sure = _quotients(whole, _POWERS_OF_TEN[decimals])
        return Decimals(np.where(negative, -values, values), found & sure, (places * is_mark).max(0))


def _quotients(whole: Whole, powers: Floats) -> tuple[Floats, Mask]:
    """The nearest float to each quotient, and whether that is certain. One division of exact operands gives it."""
    sure = whole <= _LARGEST_EXACT
    if sure.all() or not _HAS_WIDER_FLOAT:
        return whole / powers, sure
    wide = whole.astype(np.longdouble) / powers
    values = wide.astype(np.float64)
    # Rounding twice errs only if the first rounding lands halfway between two floats.
    mirrored = wide + (wide - values)
    return np.where(sure, whole / powers, values), sure | (wide == values) | (mirrored != mirrored.astype(np.float64))


def is_among(signs: Bytes, choices: bytes) -> Mask:
    return np.asarray(np.logical_or.reduce([signs == choice for choice in choices]))
