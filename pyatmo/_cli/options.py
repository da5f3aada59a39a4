"""Options that several subcommands share."""

import argparse

from pyatmo._tabular import ReadOptions
from pyatmo._tabular.options import NO_OPTIONS
from pyatmo._weather.bundled import bundled_record
from pyatmo._weather.default import BUNDLED
from pyatmo._weather.files import read_files
from pyatmo._weather.series import SpaceWeather


def add_weather_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--weather",
        action="append",
        metavar="FILE",
        help=f"read the indices from this file; repeat it to merge several. The word '{BUNDLED}' names the bundled "
        "record, alone or to lay the files over. Default: $PYATMO_WEATHER, else the updated or the bundled record",
    )


def chosen_weather(arguments: argparse.Namespace, options: ReadOptions | None = None) -> SpaceWeather:
    """The space weather that `--weather` names, or the default. Pass `options` if they are meant for these files."""
    if not arguments.weather:
        return SpaceWeather.default()
    paths = [name for name in arguments.weather if name != BUNDLED]
    if not paths:
        return SpaceWeather.bundled()
    under = bundled_record() if BUNDLED in arguments.weather else None
    return SpaceWeather(read_files(paths, under, options or _SharedOptions.of(arguments)), True)


class _SharedOptions(ReadOptions):
    """Of the options for a command's main table, those that tell how this user writes any table."""

    @classmethod
    def of(cls, arguments: argparse.Namespace) -> ReadOptions:
        if "date_order" not in arguments:
            return NO_OPTIONS
        return cls(arguments.encoding, None, arguments.decimal, arguments.date_order, offered_as="option")

    def remedy(self, otherwise: str, name: str, *values: str) -> str:
        if name in ("delimiter", "column"):
            return NO_OPTIONS.remedy(otherwise, name, *values)
        return super().remedy(otherwise, name, *values)
