"""Density from a time and a place: broadcasting, threads, labels and error messages around the Fortran kernel."""

from sys import float_info

# The numbers are those of the Fortran constants.
MODELS = {"gost": 1, "gost-printed": 2, "calibrated": 3}
KP_MODES = {"daily": 1, "3h": 2}
ABOVE = {"raise": 0, "zero": 1}
GEODETIC, ECEF = 1, 2
NOT_GIVEN = -float_info.max

EXPLICIT = "explicit indices"  # the source of a result that used no weather

# The real parts of the Fortran type atmo_terms, in order.
PARTS = ("density", "night_density", "k0", "k1", "k2", "k3", "k4", "f0", "f107", "f81", "kp", "correction", "sigma")
