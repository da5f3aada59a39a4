"""Michkovitch (1938), formula by formula. Angles are in degrees and epochs in Besselian years."""

from math import asin, atan, atan2, cos, degrees, hypot, radians, sin, tan

Triple = tuple[float, float, float]


def angles(from_year: float, to_year: float) -> Triple:
    """sigma, sigma' - sigma and chi (section 4)."""
    t0, t = (from_year - 1900) / 1000, (to_year - from_year) / 1000
    sigma0 = 32869 * t0 + 56 * t0**2 + (-8694 - 55 * t0) * t + 3 * t**2
    p = (50256.41 + 222.29 * t0 + 0.26 * t0**2) * t + (111.15 + 0.26 * t0) * t**2 + 0.10 * t**3
    chi = (471.07 - 6.75 * t0 + 0.57 * t0**2) * t + (-3.37 + 0.57 * t0) * t**2 + 0.05 * t**3
    return 173 + 57 / 60 + (3 + sigma0) / 3600, p / 3600, chi / 3600


def elements_rigorous(node: float, inclination: float, perihelion: float, from_year: float, to_year: float) -> Triple:
    """The new node, inclination and argument of perihelion, by the equations of Gauss (section 3)."""
    sigma, p, chi = map(radians, angles(from_year, to_year))
    x, i = radians(node) - sigma, radians(inclination)
    cos_i = cos(chi) * cos(i) + sin(chi) * sin(i) * cos(x)
    sin_i_sin_x = sin(i) * sin(x)
    sin_i_cos_x = -sin(chi) * cos(i) + cos(chi) * sin(i) * cos(x)
    turn = atan2(sin(chi) * sin(x), cos(chi) * sin(i) - sin(chi) * cos(i) * cos(x))
    return (
        degrees(atan2(sin_i_sin_x, sin_i_cos_x) + sigma + p) % 360,
        degrees(atan2(hypot(sin_i_sin_x, sin_i_cos_x), cos_i)),
        (perihelion - degrees(turn)) % 360,
    )


def elements_first_order(
    node: float, inclination: float, perihelion: float, from_year: float, to_year: float
) -> Triple:
    """The same without the square of chi."""
    sigma, p, chi = angles(from_year, to_year)
    x, i = radians(node - sigma), radians(inclination)
    return (
        (node + p + chi * sin(x) / tan(i)) % 360,
        inclination - chi * cos(x),
        (perihelion - chi * sin(x) / sin(i)) % 360,
    )


def coordinates_rigorous(lon: float, lat: float, from_year: float, to_year: float) -> Triple:
    """The new longitude and latitude, and the angle q, by the equations of Gauss (section 2)."""
    sigma, p, chi = map(radians, angles(from_year, to_year))
    x, b = radians(lon) - sigma, radians(lat)
    sin_b = sin(b) * cos(chi) - cos(b) * sin(chi) * sin(x)
    cos_b_sin_x = sin(b) * sin(chi) + cos(b) * cos(chi) * sin(x)
    cos_b_cos_x = cos(b) * cos(x)
    q = atan2(sin(chi) * cos(x), cos(b) * cos(chi) + sin(b) * sin(chi) * sin(x))
    return (
        degrees(atan2(cos_b_sin_x, cos_b_cos_x) + sigma + p) % 360,
        degrees(atan2(sin_b, hypot(cos_b_sin_x, cos_b_cos_x))),
        degrees(q),
    )


def coordinates_andoyer(lon: float, lat: float, from_year: float, to_year: float) -> Triple:
    """The same by Andoyer's three auxiliary angles. As in the paper, the point must not be too near a pole."""
    sigma, p, chi = map(radians, angles(from_year, to_year))
    x, b = radians(lon) - sigma, radians(lat)
    omega = asin(sin(chi) * cos(x))
    phi = atan(-tan(chi) * sin(x))
    rho = atan(sin(omega) * tan(b + phi))
    return (
        degrees(sigma + p + x + rho + 2 * atan(-tan(omega / 2) * tan(phi / 2))) % 360,
        degrees(b + phi + 2 * atan(-tan(omega / 2) * tan(rho / 2))),
        degrees(atan(tan(omega) / cos(b + phi))),
    )


def coordinates_first_order(lon: float, lat: float, from_year: float, to_year: float) -> Triple:
    """The same without the square of chi."""
    sigma, p, chi = angles(from_year, to_year)
    x, b = radians(lon - sigma), radians(lat)
    return (lon + p + chi * cos(x) * tan(b)) % 360, lat - chi * sin(x), chi * cos(x) / cos(b)
