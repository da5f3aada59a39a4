"""The calibrated model in NumPy, for fitting it. The tests compare the Fortran with this."""
