from datetime import date

import pytest


def expected(year, month, day):
    try:
        return [str((when - date(1858, 11, 17)).days) for when in (date(year, month, day), date(year, 1, 1))]
    except ValueError:
        return ["none"]


@pytest.mark.native
def test_the_calendar_agrees_with_python_in_every_year(run_program):
    days = [(1, 1), (2, 28), (2, 29), (3, 1), (4, 31), (12, 30), (12, 31), (13, 1)]
    dates = [(year, *day) for year in range(10001) for day in days]
    printed = run_program("tests/fortran/calendar.f90", stdin="".join(f"{y} {m} {d}\n" for y, m, d in dates))
    assert [line.split() for line in printed.splitlines()] == [expected(*when) for when in dates]
