"""Keeps the labels of pandas and xarray arguments, and the laziness of dask's. It imports none of them itself."""

import sys
from functools import partial
from typing import Any

import numpy as np

from pyatmo._density import PARTS
from pyatmo._density.arrays import Request, as_array, evaluate

_NAMES = {"": ("density_kg_m3",), "gradient": ("density_kg_m3", "gradient"), "terms": (*PARTS, "flags")}


def evaluate_labelled(request: Request, arguments: dict[str, Any]) -> tuple[Any, ...]:
    """`evaluate`, with results of the same kind as the arguments."""
    kinds = {
        ("xarray", "DataArray"): _with_xarray,
        ("dask.array", "Array"): _with_dask,
        ("pandas", "Series"): _with_pandas,
        ("pandas", "DataFrame"): _with_pandas,
    }
    for (module, name), handler in kinds.items():
        kind = getattr(sys.modules.get(module), name, ())
        if any(isinstance(value, kind) for value in arguments.values()):
            return handler(sys.modules[module], request, arguments)
    return evaluate(request, arguments)


def _by_position(request: Request, names: list[str], *values: Any) -> Any:
    results = evaluate_labelled(request, dict(zip(names, values, strict=True)))
    return results if request.extra else results[0]


def _with_pandas(pandas: Any, request: Request, arguments: dict[str, Any]) -> tuple[Any, ...]:
    labelled = {name: value for name, value in arguments.items() if isinstance(value, pandas.Series | pandas.DataFrame)}
    index = next(iter(labelled.values())).index
    if not all(value.index.equals(index) for value in labelled.values()):
        raise ValueError(f"the indexes of {', '.join(labelled)} differ: align them, or pass plain arrays")
    frames = [value for name, value in labelled.items() if value.ndim == 2 and name != "position_km"]
    if frames and (len(frames) < len(labelled) or not all(frame.columns.equals(frames[0].columns) for frame in frames)):
        raise ValueError(
            f"{', '.join(labelled)} must all be Series, or DataFrames with the same columns, or plain arrays"
        )
    results = evaluate(request, arguments)
    if frames and frames[0].shape == results[-1].shape:
        return tuple(pandas.DataFrame(result, index, frames[0].columns) for result in results)
    if np.shape(results[0]) != index.shape:
        return results
    return tuple(
        pandas.Series(result, index, name=name) if result.ndim == 1 else pandas.DataFrame(result, index, list("xyz"))
        for name, result in zip(_NAMES[request.extra], results, strict=True)
    )


def _with_xarray(xarray: Any, request: Request, arguments: dict[str, Any]) -> tuple[Any, ...]:
    position = arguments.get("position_km")
    vector = list(getattr(position, "dims", ())[-1:])
    names = _NAMES[request.extra]
    results = xarray.apply_ufunc(
        partial(_by_position, request, list(arguments)),
        *arguments.values(),
        input_core_dims=[vector if value is position else [] for value in arguments.values()],
        output_core_dims=[(vector or ["xyz"]) if name == "gradient" else [] for name in names],
        dask="allowed",
        keep_attrs=False,
    )
    return tuple(
        result.rename(name) for name, result in zip(names, results if request.extra else [results], strict=True)
    )


def _with_dask(dask_array: Any, request: Request, arguments: dict[str, Any]) -> tuple[Any, ...]:
    lazy = {
        name: value if isinstance(value, dask_array.Array) else dask_array.asarray(as_array(name, value))
        for name, value in arguments.items()
    }
    names = _NAMES[request.extra]
    inputs = ",".join("(v)" if name == "position_km" else "()" for name in lazy)
    outputs = ",".join("(v)" if name == "gradient" else "()" for name in names)
    types = [np.int32 if name == "flags" else np.float64 for name in names]
    results = dask_array.apply_gufunc(
        partial(_by_position, request, list(lazy)),
        f"{inputs}->{outputs}",
        *lazy.values(),
        output_dtypes=types if request.extra else types[0],
        allow_rechunk=True,
    )
    return tuple(results) if request.extra else (results,)
