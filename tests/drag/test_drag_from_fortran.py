import numpy as np
import pytest

from reference import drag as oracle


@pytest.mark.native
def test_fortran_callers_get_the_oracles_values_and_the_right_statuses(run_program):
    printed = {name: float(value) for name, value in map(str.split, run_program("tests/fortran/drag.f90").splitlines())}
    parts = [*oracle.plate(3), *oracle.box(1, 2, 3), *oracle.cylinder(1, 2), *oracle.cone(1, 2)]
    tetrahedron = [*((0.5, -axis) for axis in np.eye(3)), (np.sqrt(3) / 2, np.ones(3) / np.sqrt(3))]
    expected = {
        "parts": oracle.drag_area(parts, (3, 1, -2), 7.5, 0.3),
        "sphere": 2.12169201586667 * np.pi,
        "mesh": oracle.drag_area(tetrahedron, (3, 1, -2), 7.5, 0.3),
        "outline": sum(area for area, _ in tetrahedron) / 4,
        "open_edges": 3,
    }
    assert printed == pytest.approx(expected, rel=1e-9)
