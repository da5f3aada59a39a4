"""Orbits, and the files that hold them."""

from pyatmo._orbits.files import read_orbits
from pyatmo._orbits.orbit import Orbit

__all__ = ["Orbit", "read_orbits"]
