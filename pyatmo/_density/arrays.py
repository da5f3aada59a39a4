"""Runs broadcast arguments through the kernel in pieces, so that no argument is ever expanded in full."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pyatmo._arguments import as_numbers, common_shape
from pyatmo._density import ABOVE, ECEF, GEODETIC, KP_MODES, MODELS, PARTS
from pyatmo._density.errors import point_error, warn_of
from pyatmo._flags import Flag
from pyatmo._native import core
from pyatmo._time import TICKS_PER_DAY, as_times

if TYPE_CHECKING:
    from pyatmo._weather.series import SpaceWeather

BUFFER_POINTS = 1 << 15  # few enough to stay in the cache, and enough to hide Python's share
NO_TABLE = np.empty((core.weather_shim.table_height(), 0), order="F")
UNITS = {"lat_deg": "deg", "lon_deg": "deg", "alt_km": "km", "position_km": "km", "kp": ""}
FLUX_UNIT = "1e-22 W / (m2 Hz)"
_ABSENT = np.empty(0)


class Request(NamedTuple):
    """Everything but the arrays. The names have been checked."""

    weather: "SpaceWeather | None"
    kp_mode: str = "daily"
    model: str = "gost"
    above: str = "raise"
    threads: int = 1
    extra: str = ""  # "gradient" or "terms"


class _Tally(NamedTuple):
    predicted: int = 0
    negative: int = 0
    status: int = 0
    refused_at: int = 0


def evaluate(request: Request, arguments: dict[str, Any]) -> tuple[Any, ...]:
    """The density; or it and its gradient; or each of PARTS and the flags."""
    arrays = {name: as_array(name, value) for name, value in arguments.items()}
    work = _Work(request, arrays)
    tallies = work.run()
    for tally in tallies:
        if tally.status:
            place = tuple(int(i) for i in np.unravel_index(tally.refused_at, work.shape))
            raise point_error(tally.status, arrays, place, request)
    predicted, negative = sum(tally.predicted for tally in tallies), sum(tally.negative for tally in tallies)
    warn_of(predicted, negative, work.density.size, request.model, request.weather)

    if request.extra == "terms":
        return tuple(part.reshape(work.shape)[()] for part in (*work.terms.T, work.flags))
    density = work.density.reshape(work.shape)[()]
    return (density, work.gradient.reshape(*work.shape, 3)) if request.extra else (density,)


def as_array(name: str, value: Any) -> Any:
    if name == "time":
        return as_times(value)
    is_flux_quantity = name not in UNITS and str(getattr(value, "unit", ""))
    array = as_numbers(name, value, FLUX_UNIT if is_flux_quantity else UNITS.get(name, ""))
    if name == "position_km" and array.shape[-1:] != (3,):
        raise ValueError(f"position_km has shape {array.shape}: its last axis must hold x, y and z")
    return array


class _Work:
    """One call's inputs and outputs. Threads fill separate stretches of the outputs."""

    def __init__(self, request: Request, arrays: dict[str, Any]) -> None:
        times = arrays["time"]
        indices = {name: arrays[name] for name in ("f107", "f81", "kp") if name in arrays}
        if "position_km" in arrays:
            kind, place = ECEF, [arrays["position_km"][..., axis] for axis in range(3)]
            self.shape = common_shape({"time": times, "position_km without its last axis": place[0], **indices})
        else:
            kind, place = GEODETIC, [arrays["lat_deg"], arrays["lon_deg"], arrays["alt_km"]]
            self.shape = common_shape(arrays)
        self.operands = [times.view(np.int64), *place, *indices.values()]
        self.given = list(indices)
        self.threads = request.threads
        weather = request.weather
        self.fixed = (
            *((NO_TABLE, 0) if weather is None else (weather._table, weather._first_mjd)),
            *(kind, MODELS[request.model], KP_MODES[request.kp_mode], ABOVE[request.above]),
            TICKS_PER_DAY[times.dtype],
        )
        self.density = np.empty(self.shape).reshape(-1)
        size = self.density.size
        self.gradient = np.empty((size if request.extra == "gradient" else 0, 3))
        self.terms = np.empty((size if request.extra == "terms" else 0, len(PARTS)))
        self.flags = np.empty(len(self.terms), np.int32)

    def run(self) -> list[_Tally]:
        size = self.density.size
        threads = min(self.threads, size // BUFFER_POINTS)
        if threads <= 1:
            return [self._fill(0, size)] if size else []
        from concurrent.futures import ThreadPoolExecutor

        edges = [size * i // threads for i in range(threads + 1)]
        with ThreadPoolExecutor(threads - 1) as pool:
            others = pool.map(self._fill, edges[1:-1], edges[2:])
            return [self._fill(0, edges[1]), *others]

    def _fill(self, start: int, stop: int) -> _Tally:
        room = min(BUFFER_POINTS, stop - start)
        nditer: Any = np.nditer
        pieces = nditer(
            self.operands,
            flags=["external_loop", "buffered", "ranged", "delay_bufalloc"],
            op_flags=[["readonly", "contig", "aligned"]] * len(self.operands),
            op_dtypes=[np.int64] + [np.float64] * (len(self.operands) - 1),
            casting="same_kind",
            order="C",
            buffersize=room,
        )
        pieces.iterrange = (start, stop)
        pieces.reset()
        all_statuses, all_flags = np.empty((2, room), np.int32)
        predicted = negative = 0
        for ticks, first, second, third, *values in pieces:
            here = slice(start, start + ticks.size)
            status, flags = all_statuses[: ticks.size], all_flags[: ticks.size]
            given = dict(zip(self.given, values, strict=True))
            worst, any_flag = core.density_shim.at_points(
                *self.fixed,
                *(ticks, first, second, third),
                *(given.get("f107", _ABSENT), given.get("f81", _ABSENT), given.get("kp", _ABSENT)),
                *(self.density[here], status, flags, self.gradient[here].T, self.terms[here].T),
            )
            if worst:
                refused = int(np.argmax(status != 0))
                return _Tally(status=int(status[refused]), refused_at=start + refused)
            if any_flag & Flag.PREDICTED.value:
                predicted += int(np.count_nonzero(flags & Flag.PREDICTED.value))
            if any_flag & Flag.NEGATIVE.value:
                negative += int(np.count_nonzero(flags & Flag.NEGATIVE.value))
            if self.flags.size:
                self.flags[here] = flags
            start = here.stop
        return _Tally(predicted, negative)
