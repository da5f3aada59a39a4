"""Orbits, and the files that hold them."""
