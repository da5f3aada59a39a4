"""A right result or a clean error, for tables that the standard library writes and for damaged ones."""

import csv
import io
import warnings
from datetime import UTC, datetime, timedelta, timezone
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyatmo._tabular import Column, ReadOptions, TableError, open_table, write_table

COLUMNS = [Column("x"), Column("note")]
FORMATS = [
    "%Y-%m-%dT%H:%M:%S.%f%z",
    "%Y/%m/%d %H:%M:%S,%f UTC%z",
    "%d.%m.%Y %H:%M:%S.%f %z",
    "%d/%m/%Y %I:%M:%S.%f %p %z",
    "%d-%b-%Y %H:%M:%S.%f%z",
    "%Y-%jT%H%M%S.%f%z",
]
ZONES = st.integers(-48, 56).map(lambda quarters: timezone(timedelta(minutes=15 * quarters)))
ROWS = st.lists(
    st.tuples(
        st.datetimes(datetime(1001, 1, 1), datetime(9998, 1, 1), timezones=ZONES),
        st.floats(allow_nan=False, allow_infinity=False),
        st.text(' \n\t,;|"#=-%aя°', max_size=8).map(str.strip),
    ),
    min_size=1,
    max_size=12,
)


def read(content, options=None, block_bytes=1 << 20):
    with (
        patch("sys.stdin", io.TextIOWrapper(io.BytesIO(content))),
        patch("pyatmo._tabular.text.BLOCK_BYTES", block_bytes),
        patch("pyatmo._tabular.table.MAX_LINES_ABOVE_HEADER", 1),
        open_table("-", COLUMNS, options, time=True) as table,
    ):
        rows = table.read()
        return rows, list(zip(rows.times().tolist(), rows.numbers("x").tolist(), rows.text("note"), strict=True))


@settings(max_examples=150)
@given(
    ROWS,
    st.sampled_from(FORMATS),
    st.sampled_from(",;\t|"),
    st.sampled_from(["point", "comma"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.integers(8, 400),
)
def test_what_csv_writes_is_read_and_written_back(rows, form, delimiter, decimal, encoding, quoting, block_bytes):
    text = io.StringIO()
    cells = [(t.strftime(form), repr(x).replace(".", "," if decimal == "comma" else "."), n) for t, x, n in rows]
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([("time", "x", "note"), *cells])
    expected = [(time.astimezone(UTC).replace(tzinfo=None), x, note) for time, x, note in rows]
    table, result = read(text.getvalue().encode(encoding), ReadOptions(decimal=decimal, date_order="dmy"), block_bytes)
    assert result == expected
    with patch("sys.stdout", io.StringIO()) as output, write_table() as writer:
        writer.write({"zero": np.zeros(len(table))}, table)
    assert read(output.getvalue().encode(), ReadOptions(date_order="dmy"))[1] == expected


CLEAN = b'# title\ntime,x,note\n2020-01-13T01:02:03,1.5,"a"\n2020-01-14T01:02:03,-2.5,b\n2020-01-15T01:02:03,3.5,c\n'


@settings(max_examples=400)
@given(st.integers(0, len(CLEAN)), st.integers(0, 3), st.binary(max_size=2) | st.text(',;"\r\n\t :.').map(str.encode))
def test_damage_is_refused_or_stays_in_its_row(position, lost, inserted):
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            _, result = read(CLEAN[:position] + inserted + CLEAN[position + lost :])
    except TableError as error:
        assert str(error).startswith("standard input")
    else:
        assert len(set(result) & set(read(CLEAN)[1])) >= 2 or CLEAN[position : position + lost].count(b"\n")


@settings(max_examples=400)
@given(st.text("0123456789+-.eE_ninf", min_size=1, max_size=7))
def test_a_number_is_what_python_reads(cell):
    try:
        (row,) = read(f"time,x,note\n2020-01-01,{cell},a\n".encode())[1]
    except TableError:
        return
    if cell in ("-", "--", "nan"):
        assert np.isnan(row[1])
    else:
        assert "_" not in cell
        assert row[1] == float(cell.replace(".", "") if cell.count(".") > 1 else cell)


@settings(max_examples=200)
@given(
    st.lists(
        st.from_regex(r"-?[0-9]{0,9}\.[0-9]{0,9}|[-.0-9]{2,4}|(nan[0-9]?)?", fullmatch=True), min_size=1, max_size=3
    )
)
def test_a_long_column_is_read_to_the_last_bit(cells):
    cells = ["0.1"] * 100 + [cell for cell in cells if cell != "--"]
    content = "time,x,note\n" + "".join(f"2020-01-01,{cell},a\n" for cell in cells)
    try:
        expected = [float(cell or "nan").hex() for cell in cells]
    except ValueError:
        with pytest.raises(TableError, match="is not a number"):
            read(content.encode())
    else:
        assert [x.hex() for _, x, _ in read(content.encode())[1]] == expected
