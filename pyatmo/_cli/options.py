"""Options that several subcommands share."""

import argparse

from pyatmo._weather.default import BUNDLED
from pyatmo._weather.series import SpaceWeather


def add_weather_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--weather",
        action="append",
        metavar="FILE",
        help=f"read the indices from this file; repeat it to merge several. The word '{BUNDLED}' names the bundled "
        "record, alone or to lay the files over. Default: $PYATMO_WEATHER, else the updated or the bundled record",
    )


def chosen_weather(arguments: argparse.Namespace) -> SpaceWeather:
    """The space weather that `--weather` names, or the default."""
    if not arguments.weather:
        return SpaceWeather.default()
    paths = [name for name in arguments.weather if name != BUNDLED]
    if not paths:
        return SpaceWeather.bundled()
    return SpaceWeather.read(*paths, over=SpaceWeather.bundled() if BUNDLED in arguments.weather else None)
