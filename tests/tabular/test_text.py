import gzip
import io
import sys

import pytest

from pyatmo._tabular import ReadOptions, TableError, read_lines

LINES = ["Трасса спутника № 5, 51°", "", "  b\tc ", "Ёлка"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1251"])
def test_encodings_and_line_ends(save, small_blocks, encoding, end):
    lines = ["ascii first"] * 30 + LINES * 40
    assert read_lines(save(end.join(lines), encoding)) == lines
    assert read_lines(save(end.join([*lines, ""]), encoding)) == lines


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_without_a_mark(save, encoding):
    assert read_lines(save("time,alt\n1,2\n", encoding)) == ["time,alt", "1,2"]


def test_marks_of_joined_files_and_of_dos_vanish(save):
    assert read_lines(save("\ufeffa\n\ufeffb\n\x1a")) == ["a", "b"]


@pytest.mark.parametrize(("word", "encoding"), [("Höhe", "cp1252"), ("仿簇扒降", "gbk"), ("высота орбиты", "cp866")])
def test_other_code_pages_are_not_guessed(save, word, encoding):
    path = save(f"first\n{word}\n", encoding)
    with pytest.raises(TableError, match=r"line 2: .* encoding='cp1252'"):
        read_lines(path, ReadOptions())
    assert read_lines(path, ReadOptions(encoding=encoding)) == ["first", word]


def test_a_stray_byte_far_into_utf8_is_placed(save, small_blocks):
    with pytest.raises(TableError, match="line 51: byte 0xE9"):
        read_lines(save("высота\n".encode() * 50 + b"caf\xe9\n"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04....", "workbook"),
        (gzip.compress(b"a,b"), "gzip"),
        (b"\x89PNG\0\0\0\xff", "not a text file"),
        (b"a\nb\0\0c\n" + b"d" * 50, "line 2: the line holds a zero byte"),
        (b"a\n" + b"x" * 65_537 + b"\n", "line 2: the line is longer than the limit of 65,536"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_table_is_named(save, content, cause):
    with pytest.raises(TableError, match=cause):
        read_lines(save(content))


@pytest.mark.parametrize(("piece", "cause"), [(b"x", "longer than the limit"), (b"xyz\n", "limit of 2 MB")])
def test_endless_input_is_refused_early(monkeypatch, piece, cause):
    stream = io.BytesIO(piece * (8_000_000 // len(piece)))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    with pytest.raises(TableError, match=f"standard input.*{cause}"):
        read_lines("-", max_bytes=2_000_000)
    assert stream.tell() < 3_000_000


def test_unknown_choices():
    with pytest.raises(ValueError, match="encoding 'rot13' is unknown"):
        ReadOptions(encoding="rot13")
    with pytest.raises(ValueError, match="date_order is 'ydm'"):
        ReadOptions(date_order="ydm")
