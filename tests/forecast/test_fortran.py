import pytest


@pytest.mark.native
def test_the_worked_example_and_the_status_of_each_mistake(run_program):
    assert run_program("tests/fortran/forecast_calls.f90").split() == ["2.000", "2.650", "0.650"]
