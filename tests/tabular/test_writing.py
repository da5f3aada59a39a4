import csv

import numpy as np
import pytest

from pyatmo._tabular import Column, open_table, write_table


def copy(path, output, name="y"):
    with open_table(path, [Column("x")]) as table, write_table(output) as writer:
        for rows in table:
            writer.write({name: 2 * rows.numbers("x")}, rows)


def test_output_has_commas_and_points(save, capfd):
    copy(save("Заметка;x;z\nа, б;1,5;-2,5e3\nв;;1,2,3\n", "cp1251"), None)
    assert capfd.readouterr().out == 'Заметка,x,z,y\n"а, б",1.5,-2.5e3,3\nв,,"1,2,3",\n'


def test_formulas_stay_text_and_numbers_stay_numbers(save, tmp_path):
    formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "-0 30 00", '=HYPERLINK("a")']
    harmless = ["-1", "+2.5e-3", "-.5", "-", "a=b", "4-", "'quoted'"]
    path = save("x\t=note\n" + "".join(f"1\t {cell}\n" for cell in formulas + harmless))
    copy(path, tmp_path / "once.csv")
    with (tmp_path / "once.csv").open(newline="") as file:
        assert [row[1] for row in csv.reader(file)] == ["'" + cell for cell in ["=note", *formulas]] + harmless
    with open_table(tmp_path / "once.csv", [Column("note")]) as table:
        assert table.read().text("note") == formulas + harmless


def test_a_taken_name_gets_a_number(save, capfd):
    copy(save("x,Y,y_2\n1,2,3\n"), None)
    assert capfd.readouterr().out == "x,Y,y_2,y_3\n1,2,3,2\n"


def test_a_late_error_leaves_the_old_file(save, small_blocks, tmp_path):
    output = save("old", name="out.csv")
    with pytest.raises(ValueError, match="line 502"):
        copy(save("x\n" + "1\n" * 500 + "oops\n"), output)
    assert output.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "table.csv"]


def test_a_file_can_replace_itself(save, small_blocks):
    path = save("x\n" + "1\n" * 500)
    copy(path, path)
    assert path.read_text() == "x,y\n" + "1,2\n" * 500


def test_columns_of_each_kind_without_rows(capfd):
    with write_table() as writer:
        writer.write({"t": np.array(["2020-01-02", "NaT"], "M8[D]"), "n": np.array([1, -2]), "s": ["a,b", "=c"]})
    assert capfd.readouterr().out == 't,n,s\n2020-01-02,1,"a,b"\n,-2,\'=c\n'
