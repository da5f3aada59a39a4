import numpy as np
import pytest
from astropy import units
from scipy.integrate import quad

from pyatmo import drag
from pyatmo.drag import Part
from reference import drag as oracle

FLOWS = [(0.2, 1.5), (2.0, 1.0), (7.5, 0.3), (20.0, 0.0)]
ANGLES = [0, 7, 45, 89, 90, 131, 180]


def flow_at(angle_deg):
    return np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg)), 0


def test_the_two_known_values():
    assert drag.sphere(7.5, 0.3) == pytest.approx(2.12169201586667, rel=1e-14)
    assert drag.element(7.5, 0.3) == pytest.approx((2.14721950528149, 0), rel=1e-14)


@pytest.mark.parametrize(("s", "ratio"), FLOWS)
def test_element_law(s, ratio):
    expected = [oracle.pressures(s, ratio, np.radians(angle)) for angle in range(181)]
    np.testing.assert_allclose(np.transpose(drag.element(s, ratio, np.arange(181))), expected, rtol=1e-13, atol=1e-14)


@pytest.mark.parametrize(("s", "ratio"), [*FLOWS, (1e-3, 1.0)])
def test_sphere_against_quadrature(s, ratio):
    expected = oracle.drag_area(oracle.sphere(2, bands=2000), (1, 0, 0), s, ratio) / np.pi
    assert drag.sphere(s, ratio) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("s", "ratio"), FLOWS)
@pytest.mark.parametrize("angle", ANGLES)
def test_coefficients_against_quadrature(s, ratio, angle):
    def expected(elements, area):
        return pytest.approx(oracle.drag_area(elements, flow_at(angle), s, ratio) / area, rel=1e-12)

    assert drag.plate(s, ratio, angle) == expected(oracle.plate(3), 3)
    assert drag.cylinder(s, ratio, angle, length_over_diameter=2.5) == expected(oracle.cylinder(2, 5, 400), np.pi)
    assert drag.cone(s, ratio, angle, half_angle_deg=30) == expected(oracle.cone(2, np.sqrt(3), 400), np.pi)
    assert drag.box(s, ratio, flow_at(angle), size=(1, 2, 3)) == expected(oracle.box(1, 2, 3), 6)


BODIES = [
    (Part.plate(3), list(oracle.plate(3))),
    (Part.box((1, 2, 3)), list(oracle.box(1, 2, 3))),
    (Part.cylinder(2, 5), list(oracle.cylinder(2, 5))),
    (Part.cone(2, 5), list(oracle.cone(2, 5))),
]


@pytest.mark.parametrize("flow", [(1, 0, 0), (-9, 1, 0.5), (0.3, -2, 5)])
def test_parts_add_up(flow):
    result = drag.parts([part for part, _ in BODIES], flow, 7.5, 0.3)
    elements = [element for _, elements in BODIES for element in elements]
    assert result.drag_area == pytest.approx(oracle.drag_area(elements, flow, 7.5, 0.3), rel=1e-12)
    assert result.projected_area == pytest.approx(oracle.projected_area(elements, flow), rel=1e-6)


def test_a_part_turns_with_its_axis():
    turned = drag.parts([Part.cone(2, 5, axis=(0, 0, -4)), Part.plate(3, normal=(0, 0, 1))], (0, 1, -2), 7.5, 0.3)
    expected = oracle.drag_area([*oracle.cone(2, 5), *oracle.plate(3)], (2, 1, 0), 7.5, 0.3)
    assert turned.drag_area == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("part", [Part.sphere(2), *(part for part, _ in BODIES)])
def test_tumbling_is_the_mean_over_directions(part):
    weights, flows = map(np.array, zip(*oracle.sphere(1, bands=60, sectors=120), strict=True))
    each, tumbling = drag.parts([part], flows, 7.5, 0.3), drag.parts([part], None, 7.5, 0.3)
    assert tumbling.drag_area == pytest.approx(np.average(each.drag_area, weights=weights), rel=1e-5)
    assert tumbling.projected_area == pytest.approx(np.average(each.projected_area, weights=weights), rel=1e-3)


def test_tumbling_coefficient():
    def weighted(theta):
        return oracle.drag_area(oracle.plate(1), (np.cos(theta), np.sin(theta), 0), 7.5, 0.3) * np.sin(theta)

    assert drag.plate(7.5, 0.3, None) == pytest.approx(quad(weighted, 0, np.pi / 2)[0], rel=1e-10)


def test_accommodation_returns_the_energy_that_the_wall_does_not_take():
    # A cold wall and a fast flow: molecules leave with (1 - a) m V^2 / 2 = 2 k T, at a mean sqrt(pi k T / (2 m)).
    share = np.array([0, 0.5, 0.9, 1])
    normal, _ = drag.element(1e5, 0, accommodation=share)
    np.testing.assert_allclose(normal, 2 + 2 * np.sqrt(np.pi * (1 - share) / 8), rtol=1e-9)
    assert drag.sphere(6, 18, accommodation=0.4) == pytest.approx(drag.sphere(6, 18))  # the wall is as hot as the flow


def test_speed_ratios():
    from scipy.constants import R

    assert drag.speed_ratio() == pytest.approx(7600 / np.sqrt(2 * R * 1000 / 0.016))
    assert drag.speed_ratio(7000 * units.m / units.s, 700, 4) == pytest.approx(7000 / np.sqrt(2 * R * 700 / 0.004))
    mach = 7600 / np.sqrt(5 / 3 * R * 1000 / 0.016)
    assert drag.speed_ratio_from_mach(mach, 5 / 3) == pytest.approx(drag.speed_ratio())


def test_broadcasting_and_missing_values():
    result = drag.cone([[7.5], [np.nan]], 0.3, np.ma.array([0, 10, 20], mask=[0, 1, 0]), half_angle_deg=20)
    assert np.isnan(result).tolist() == [[False, True, False], [True] * 3]
    assert result[0, 2] == drag.cone(7.5, 0.3, 20, half_angle_deg=20)
    assert isinstance(drag.sphere(7.5, 0.3), float)
    assert drag.plate([], 0.3).shape == drag.speed_ratio([]).shape == (0,)


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (lambda: drag.sphere([7, 0], 0.3), r"speed_ratio\[1\] is 0.0"),
        (lambda: drag.sphere(7, -1), "temperature_ratio is -1.0"),
        (lambda: drag.sphere(7, 1, accommodation=90), "accommodation is 90.0"),
        (lambda: drag.element(7, 1, 181), "angle_deg is 181.0"),
        (lambda: drag.plate(7, 1, np.inf), "angle_deg is inf"),
        (lambda: drag.plate([7, 8], 1, [1, 2, 3]), r"angle_deg \(3,\), speed_ratio \(2,\)"),
        (lambda: drag.cone(7, 1, half_angle_deg=0), "half_angle_deg is 0.0"),
        (lambda: drag.cylinder(7, 1, length_over_diameter=-1), "length_over_diameter is -1.0"),
        (lambda: drag.box(7, 1, [(1, 0, 0), (0, 0, 0)]), r"flow_direction\[1\] is zero"),
        (lambda: drag.box(7, 1, 30), "x, y and z"),
        (lambda: drag.speed_ratio(7600), "m/s"),
        (lambda: drag.speed_ratio(molar_mass_g_mol=0.016), "oxygen has 16"),
        (lambda: drag.parts([], None, 7, 1), "one Part or more"),
        (lambda: Part.box((1, 2)), "three numbers"),
        (lambda: Part.sphere([1, 2]), "one number"),
    ],
)
def test_impossible_input_is_named(job, words):
    with pytest.raises(ValueError, match=words):
        job()
