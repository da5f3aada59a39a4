"""Checks, weather and executors around the Fortran propagator."""
