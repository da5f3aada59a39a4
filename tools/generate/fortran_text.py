"""Writes tables of numbers as Fortran modules. It generates nothing by itself."""

import textwrap
from typing import Any

import numpy as np

CONTINUATION_LIMIT = 255  # of Fortran 2018


def parameter(name: str, values: Any, comment: str = "", lower_bounds: tuple[int, ...] = ()) -> str:
    """A public constant whose indices run in the same order as those of `values`."""
    array = np.asarray(values)
    whole = array.dtype.kind in "iu"
    items = [str(value) if whole else f"{value!r}_wp" for value in array.ravel(order="F").tolist()]
    head = f"   !> {comment}\n" if comment else ""
    head += f"   {'integer' if whole else 'real(wp)'}, parameter, public :: {name}"
    if array.ndim == 0:
        return f"{head} = {items[0]}\n"
    starts = (*lower_bounds, *[1] * array.ndim)
    bounds = ", ".join(f"{n}" if s == 1 else f"{s}:{s + n - 1}" for s, n in zip(starts, array.shape, strict=False))
    lines = textwrap.wrap(", ".join(items), 110, break_on_hyphens=False)
    if len(lines) >= CONTINUATION_LIMIT:
        raise ValueError(f"{name} is too long for one statement: split it")
    opening, closing = ("[", "]") if array.ndim == 1 else ("reshape([", f"], {list(array.shape)})")
    return f"{head}({bounds}) = {opening} &\n" + "".join(f"      {line} &\n" for line in lines) + f"      {closing}\n"


def module(name: str, summary: str, generator: str, parameters: list[str]) -> str:
    """A module of constants, marked as the work of `generator`, a module name in this folder."""
    return (
        f"!> {summary}\n!> Written by tools/generate/{generator}.py: do not edit.\n"
        f"module {name}\n   use atmo_constants_m, only: wp\n   implicit none\n   private\n\n"
        + "\n".join(parameters)
        + f"\nend module {name}\n"
    )
