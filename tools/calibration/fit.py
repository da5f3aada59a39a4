"""Fits the calibrated model: first the smooth copy of the standard, then its correction and its uncertainty."""

import warnings
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import nnls
from scipy.stats import qmc

import pyatmo
from pyatmo import standard
from reference import density as oracle
from tools.calibration import terms
from tools.calibration.terms import Conditions
from tools.measured import Measurements

RIDGE = 10.0  # the weight that pulls each term of the correction towards the standard
HUBER_LIMIT = 0.3  # larger residuals count in proportion, not squared
LEAST_BRACKET = 0.3  # below this the standard is sinking towards its negative values, and is not copied
KEPT_RESPONSE = 0.5  # of the standard's mean rise with each index, whatever the sparse corners of the sample suggest
ONE_SIGMA = 0.6827


class Copy(NamedTuple):
    season_series: Any
    coefficients: Any

    def log_density(self, at: Conditions) -> Any:
        return log_layer(120.0)[0] + terms.copy_columns(at, self.season_series) @ self.coefficients


def log_layer(alt_km: float, from_below: bool = True) -> tuple[float, float]:
    """ln(density) and its slope by table A.2."""
    layers = oracle.rows("tableA2_below_120km")
    layer = [row for row in layers if row["h_from_km"] < alt_km + (not from_below)][-1:] or layers[:1]
    rise, k1, k2 = alt_km - layer[0]["h_from_km"], layer[0]["k1_per_km"], layer[0]["k2_per_km2"]
    return np.log(layer[0]["a0_kg_m3"]) + k1 * rise + k2 * rise**2, k1 + 2 * k2 * rise


@cache
def smooth_copy() -> Copy:
    """Least squares on the standard's own values, spread evenly with no random numbers."""
    turns = (np.arange(1000) + 0.5) / 1000
    season = np.polyval([row["A"] for row in reversed(oracle.rows("table01_semiannual"))], turns * terms.YEAR_DAYS)
    season_series = np.linalg.lstsq(terms.harmonics(turns), season, rcond=None)[0]

    height, cycle, excess, storm, angle, turns = qmc.Halton(6, scramble=False).random(40_000).T
    grid = np.linspace(120, 1500, 1381)
    alt_km = np.interp(height, terms.stretched(grid), grid)
    f81 = terms.F81_LIMITS[0] * (terms.F81_LIMITS[1] / terms.F81_LIMITS[0]) ** cycle
    f107 = f81 * np.exp(0.4 * (2 * excess - 1) * np.abs(2 * excess - 1))
    kp = 4 * storm + 5 * storm**6  # mostly quiet, as in the record
    past_bulge, zero = np.arccos(2 * angle - 1), np.zeros_like(angle)
    position = 7000 * np.stack([np.cos(past_bulge), np.sin(past_bulge), zero], -1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pyatmo.NegativeDensityWarning)
        found = standard.formula(
            position, alt_km, 0, 0, -terms.BULGE_LAG_RAD, 0, turns * terms.YEAR_DAYS, f107, f81, kp, kp_mode="3h"
        )
    usable = 1 + found.k1 + found.k2 + found.k3 + found.k4 > LEAST_BRACKET
    columns = terms.copy_columns(Conditions(alt_km, f107, f81, kp, kp, turns, zero, zero, past_bulge), season_series)
    target = np.log(found.density[usable]) - log_layer(120.0)[0]

    # Left free, the polynomials curl at their upper end, and could make the density rise there.
    powers = np.arange(terms.VARIATION_DEGREE + 1)
    end_slopes = np.kron(np.eye(len(terms.VARIATIONS)), 2 + 2 * powers)
    flat_ends = 1e3 * np.pad(end_slopes, [(0, 0), (terms.PROFILE_DEGREE + 1, 0)])
    rows, target = np.vstack([columns[usable], flat_ends]), np.pad(target, (0, len(flat_ends)))
    return Copy(season_series, np.linalg.lstsq(rows, target, rcond=None)[0])


@cache
def response_limits() -> tuple[Any, Any]:
    """Rows and bounds with rows @ correction >= bounds, for steps of each index in the mean over globe and year."""
    copy = smooth_copy()
    north, angle, turns = qmc.Halton(3, scramble=False).random(64).T
    sky = turns, -0.41 * np.cos(2 * np.pi * turns), np.arcsin(2 * north - 1), 2 * np.pi * angle

    def means(*state: float) -> Any:
        at = Conditions._make((*(np.full(len(turns), value) for value in state), *sky))
        return np.append(terms.correction_columns(at, copy.season_series).mean(axis=0), copy.log_density(at).mean())

    fluxes, paths = (65, 75, 90, 110, 150, 200, 285), []
    for alt_km in (160, 190, 226, 260, 300, 400, 545, 750):
        paths += [[means(alt_km, flux, flux, kp, kp) for flux in fluxes] for kp in (0, 3, 6)]
        for f81 in fluxes[::2]:
            paths.append([means(alt_km, f81, f81, kp, kp) for kp in range(10)])
            paths.append([means(alt_km, f81, f81, kp, 2) for kp in range(10)])
            paths.append([means(alt_km, f81 * ratio, f81, 2, 2) for ratio in (0.6, 0.7, 0.85, 1, 1.2, 1.4, 1.6, 1.7)])
    steps = np.vstack([np.diff(path, axis=0) for path in paths])
    steps = steps[np.abs(steps[:, :-1]).max(axis=1) > 0]
    return steps[:, :-1], (KEPT_RESPONSE - 1) * np.maximum(steps[:, -1], 0)


def constrained_solution(normal: Any, right: Any, rows: Any, bounds: Any) -> Any:
    """Least squares from its normal equations, with rows @ x >= bounds, as a problem of least distance."""
    free, whitening = np.linalg.solve(normal, right), np.linalg.inv(np.linalg.cholesky(normal)).T
    solution, binding = free, np.zeros(len(rows), bool)
    while (broken := ~binding & (rows @ solution < bounds - 1e-12)).any():  # few of the rows ever bind
        binding |= broken
        dual = np.vstack([(rows[binding] @ whitening).T, (bounds - rows @ free)[binding]])
        last = np.eye(len(dual))[-1]
        residual = dual @ nnls(dual, last)[0] - last
        solution = free - whitening @ residual[:-1] / residual[-1]
    return solution


class Sample:
    """Measurements, ready to be fitted in whole or in part."""

    def __init__(self, points: Measurements) -> None:
        at, copy = terms.conditions_at(*points.where), smooth_copy()
        self.columns = terms.correction_columns(at, copy.season_series)
        self.modulations = terms.modulations(at)
        self.needed = np.log(points.density) - copy.log_density(at)
        self.year = points.year

    def correction(self, used: Any) -> Any:
        columns, needed = self.columns[used], self.needed[used]
        ridge = RIDGE * np.eye(columns.shape[1])
        ridge[0, 0] = 0  # the overall scale is free
        weights = np.ones(len(needed))
        for _ in range(8):
            weighted = columns.T * weights
            coefficients = constrained_solution(weighted @ columns + ridge, weighted @ needed, *response_limits())
            weights = HUBER_LIMIT / np.maximum(np.abs(columns @ coefficients - needed), HUBER_LIMIT)
        return coefficients

    def left_out_errors(self, used: Any) -> Any:
        """ln(model / measured) at the points used, each from a fit to the other years among them."""
        errors = np.empty(len(self.year))
        for year in np.unique(self.year[used]):
            own = self.year == year
            errors[own] = self.columns[own] @ self.correction(used & ~own) - self.needed[own]
        return errors[used]

    def log_sigma(self, used: Any) -> Any:
        """The size of the left-out errors as a function of activity and height, scaled to cover 68% of them."""
        sizes, modulations = np.log(np.abs(self.left_out_errors(used))), self.modulations[used]
        coefficients = np.linalg.lstsq(modulations, sizes, rcond=None)[0]
        coefficients[0] += np.quantile(sizes - modulations @ coefficients, ONE_SIGMA)
        return coefficients
