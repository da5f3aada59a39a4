"""The Fortran against the standard's own check tables."""

import numpy as np
import pytest

from pyatmo import ap_from_kp, kp_from_ap, standard
from reference.density import LEVELS, rows, text_rows
from tools.generate import density_tables

HEIGHT_TABLES = ["table04_night_density", "table05_k0", "table06_k1", "table07_k2", "table08_k3", "table09_k4"]
KP_TABLES = {"table10_k4_daily": "daily", "table11_k4_three_hour": "3h"}
MISPRINTED_CELLS = {
    (7, float(row["row"]), int(row["F0"])): row["corrected"] for row in text_rows("errata") if row["table"] == "7"
}


def misses(model):
    """How many cells there are, and those further from the print than the document's own rounding."""
    count, found = 0, set()
    for number, name in enumerate([*HEIGHT_TABLES, *KP_TABLES], start=4):
        for row in text_rows(name):
            argument = float(row.get("h_km") or row["kp"])
            for f0 in LEVELS:
                if name in KP_TABLES:
                    value = standard.kp_factor(argument, f0, kp_mode=KP_TABLES[name])
                else:
                    value = standard.height_terms(argument, f0, model=model)[number - 4]
                text = MISPRINTED_CELLS.get((number, argument, f0), row[f"F0_{f0}"])
                unit = 10.0 ** (int(text.partition("e")[2]) - 2) if number == 4 else 0.001
                tolerance = 0.00085 if (number, f0) == (5, 250) else 0.501 * unit
                count += 1
                if not abs(value - float(text)) <= tolerance:
                    found.add((number, f0, argument))
    return count, found


def test_every_cell_of_tables_4_to_11_is_reproduced():
    assert misses("gost") == (3248, set())


def test_the_printed_coefficients_miss_where_the_errata_say():
    _, found = misses("gost-printed")
    heights = range(120, 1501, 20)
    by_c0 = {(6, f0, h) for f0, boundary in ((175, 860), (250, 980)) for h in heights if h > boundary}
    assert {miss for miss in found if miss[0] == 6} == by_c0
    assert {miss[:2] for miss in found - by_c0} == {(7, 200)}
    # The wrong d4 adds 3e-15 h^4, which must show once it passes a whole unit, and cannot in the lowest rows.
    assert {(7, 200, h) for h in heights if h >= 780} <= found
    assert not {(7, 200, h) for h in heights if h <= 200} & found


def test_the_misprinted_cell_of_table_7_is_not_reproduced():
    printed = next(row["F0_125"] for row in rows("table07_k2") if row["h_km"] == 780)
    assert printed - standard.height_terms(780, 125).k2 == pytest.approx(2, abs=0.001)


def test_table_a1_both_ways():
    kp, ap = np.transpose([(row["kp"], row["ap"]) for row in rows("tableA1_kp_ap")])
    np.testing.assert_allclose(kp_from_ap(ap), kp, atol=5e-5)
    np.testing.assert_allclose(ap_from_kp(np.arange(28) / 3), ap, atol=1e-12)
    assert kp_from_ap(350) == pytest.approx(9 - 1 / 6)
    assert ap_from_kp(4 + 1 / 6) == pytest.approx(29.5)
    assert np.isnan(kp_from_ap(np.nan))
    with pytest.raises(ValueError, match=r"ap\[1\] is 401"):
        kp_from_ap([3, 401])


def test_the_generated_fortran_is_not_stale():
    for path, text in density_tables.files().items():
        assert path.read_text() == text, "run `make generate ONLY=density_tables`"
