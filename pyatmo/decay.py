"""Orbital decay: from an element set and Cd A / m to a curve and a re-entry date."""

from pyatmo._decay.fitting import Fit, fit
from pyatmo._decay.propagation import Decay, propagate, propagate_many
from pyatmo._decay.setting import accommodation, orbit_from_state
from pyatmo._orbits import Orbit, read_orbits

__all__ = [
    "Decay",
    "Fit",
    "Orbit",
    "accommodation",
    "fit",
    "orbit_from_state",
    "propagate",
    "propagate_many",
    "read_orbits",
]
