"""Appendix B of GOST R 25645.166-2004, with every body summed element by element."""

from collections.abc import Iterable, Iterator, Sequence
from math import acos, cos, erf, exp, hypot, pi, sin, sqrt

Vector = Sequence[float]
Element = tuple[float, Vector]  # its area and its outward unit normal


def pressures(s: float, wall_over_gas: float, theta: float) -> tuple[float, float]:
    """Pn and Pt, where theta, in radians, lies between the flow and the inward normal."""
    z = s * cos(theta)
    chi = exp(-z * z) + sqrt(pi) * z * (1 + erf(z))
    pn = cos(theta) * chi / (s * sqrt(pi)) + (1 + erf(z) + sqrt(wall_over_gas) * chi) / (2 * s * s)
    pt = sin(theta) * chi / (s * sqrt(pi))
    return pn, pt


def drag_area(elements: Iterable[Element], flow: Vector, s: float, wall_over_gas: float) -> float:
    """Cx F of a body none of whose elements shades another."""
    total = 0.0
    for area, normal in elements:
        theta = acos(max(-1.0, min(1.0, _facing(normal, flow))))
        pn, pt = pressures(s, wall_over_gas, theta)
        total += (pn * cos(theta) + pt * sin(theta)) * area
    return total


def shaded_drag_area(elements: Iterable[Element], flow: Vector, s: float, wall_over_gas: float) -> float:
    """Our reading of shade: an element has the Pn and Pt of one that is turned from the flow by the same angle."""
    total = 0.0
    for area, normal in elements:
        theta = acos(max(-1.0, min(1.0, _facing(normal, flow))))
        pn, pt = pressures(s, wall_over_gas, max(theta, pi - theta))
        # Part of Pn is the normal component of a push along the flow, and that push keeps its direction.
        push = pt / sin(theta) if sin(theta) > 1e-9 else 0.0
        total += (push + (pn + push * abs(cos(theta))) * cos(theta)) * area
    return total


def projected_area(elements: Iterable[Element], flow: Vector) -> float:
    """The outline of a convex body."""
    return sum(area * max(_facing(normal, flow), 0.0) for area, normal in elements)


def sphere(diameter: float, bands: int = 200, sectors: int = 1) -> Iterator[Element]:
    """Bands round x, weighted by Simpson's rule. One sector is enough for a flow along x."""
    for band in range(2 * bands + 1):
        x = band / bands - 1
        weight = (1 if band in (0, 2 * bands) else 4 if band % 2 else 2) / (6 * bands)
        yield from _ring(pi * diameter**2 * weight, x, sqrt(1 - x * x), sectors)


def plate(area: float) -> Iterator[Element]:
    """Across x."""
    yield area, (1, 0, 0)
    yield area, (-1, 0, 0)


def box(x: float, y: float, z: float) -> Iterator[Element]:
    for sign in (1, -1):
        yield y * z, (sign, 0, 0)
        yield x * z, (0, sign, 0)
        yield x * y, (0, 0, sign)


def cylinder(diameter: float, length: float, sectors: int = 2000) -> Iterator[Element]:
    """Along x."""
    yield from plate(pi * diameter**2 / 4)
    yield from _ring(pi * diameter * length, 0, 1, sectors)


def cone(diameter: float, length: float, sectors: int = 2000) -> Iterator[Element]:
    """With its apex towards -x."""
    radius = diameter / 2
    slant = hypot(radius, length)
    yield pi * radius**2, (1, 0, 0)
    yield from _ring(pi * radius * slant, -radius / slant, length / slant, sectors)


def _ring(area: float, axial: float, radial: float, sectors: int) -> Iterator[Element]:
    for sector in range(sectors):
        azimuth = 2 * pi * sector / sectors
        yield area / sectors, (axial, radial * cos(azimuth), radial * sin(azimuth))


def _facing(normal: Vector, flow: Vector) -> float:
    return -sum(n * f for n, f in zip(normal, flow, strict=True)) / hypot(*flow)
