"""From bytes to lines: encodings, line ends and size limits."""

import codecs
import math
import re
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from os import PathLike, fspath, fstat
from pathlib import Path
from typing import BinaryIO, TypeAlias

from pyatmo._tabular.errors import TableError
from pyatmo._tabular.options import NO_OPTIONS, ReadOptions

FilePath: TypeAlias = str | PathLike[str]

MAX_LINE_CHARACTERS = 65_536
MAX_WHOLE_FILE_BYTES = 64_000_000
BLOCK_BYTES = 1 << 20

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive. Save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook. Save the table as CSV",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"%PDF-": "a PDF document, not a text file",
    b"{\\rtf": "rich text. Save it as plain text",
}
# A whole word in Russian, Ukrainian or Belarusian letters; or a sign that the Western code pages put at the same byte.
_SOUND_CP1251 = re.compile(
    r"(?<![^\W\d_])(?:[А-ЯЁІЇЄЎ]?[а-яёіїєў]+|[А-ЯЁІЇЄЎ]+)(?![^\W\d_])|(?<![Ѐ-ӿ])[°±µ·§©№]|[«»–—‘’“”…\xa0]"
)


def read_lines(
    path: FilePath,
    options: ReadOptions | None = None,
    *,
    max_bytes: int = MAX_WHOLE_FILE_BYTES,
    max_line: int = MAX_LINE_CHARACTERS,
) -> list[str]:
    """Every line of a text file, without its end. Line n is item n - 1: nothing is skipped or trimmed."""
    with open_bytes(path) as file:
        source = TextSource(file, name_of(path), options or NO_OPTIONS, max_line)
        source.limit_to(max_bytes)
        return [line for block in source for line in block]


def name_of(path: FilePath) -> str:
    return "standard input" if path == "-" else fspath(path)


def open_bytes(path: FilePath) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb")


class TextSource:
    """Yields a file's lines in blocks. Until a byte beyond ASCII appears, the encoding can stay open."""

    def __init__(self, file: BinaryIO, name: str, options: ReadOptions, max_line: int = MAX_LINE_CHARACTERS) -> None:
        self.bytes_read = 0
        self.size_bytes: int | None = None
        with suppress(OSError):
            self.size_bytes = fstat(file.fileno()).st_size or None
        self._max_bytes = math.inf
        self._file, self._name, self._options, self._max_line = file, name, options, max_line
        self._decoder: codecs.IncrementalDecoder | None = None
        self._lines_read = 0

    def __iter__(self) -> Iterator[list[str]]:
        unfinished, more = "", True
        while more:
            data = self._read()
            more = bool(data)
            text = unfinished + self._decode(data)
            held = "\r" if more and text.endswith("\r") else ""  # its line feed may open the next block
            lines = _with_line_feeds(text.removesuffix(held)).replace("\ufeff", "").split("\n")
            self._check(lines, text)
            unfinished = lines.pop() + held
            if not more and (last := unfinished.rstrip("\x1a")):  # DOS ends a file with Ctrl-Z
                lines.append(last)
            self._lines_read += len(lines)
            if lines:
                yield lines

    def limit_to(self, max_bytes: float) -> None:
        """Refuse a larger file now, and a pipe once it has given more."""
        self._max_bytes = max_bytes
        if max(self.size_bytes or 0, self.bytes_read) > max_bytes:
            raise TableError.at(self._name, None, f"the file is larger than the limit of {max_bytes / 1e6:g} MB")

    def _read(self) -> bytes:
        data = self._file.read(BLOCK_BYTES)
        if self._decoder is None and not data[-1:].isascii():  # the encoding is judged on whole words
            data += self._file.readline(self._max_line)
        if not self.bytes_read:
            self._inspect_start(data)
        self.bytes_read += len(data)
        self.limit_to(self._max_bytes)
        return data

    def _inspect_start(self, data: bytes) -> None:
        for signature, kind in _NOT_TEXT.items():
            if data.startswith(signature):
                raise TableError.at(self._name, None, f"this is {kind}")
        marked = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)
        if encoding := marked or self._options.encoding or _unmarked_utf16(data[:4096]):
            self._decoder = codecs.getincrementaldecoder(encoding)()

    def _decode(self, data: bytes) -> str:
        if self._decoder is None:
            if data.isascii():
                return data.decode("ascii")
            self._decoder = codecs.getincrementaldecoder("cp1251" if _is_cp1251(data) else "utf-8")()
        try:
            return self._decoder.decode(data, final=not data)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(error.encoding.replace("charmap", "latin-1"), "replace")
            line = self._lines_read + _with_line_feeds(before).count("\n") + 1
            problem = (
                f"byte 0x{error.object[error.start]:02X} is not text in {self._options.encoding or error.encoding}"
            )
        except UnicodeError as error:
            line, problem = 1, str(error)
        if b"\0\0\0" in data:
            raise TableError.at(self._name, None, "this is not a text file")
        remedy = self._options.remedy("save the file as UTF-8", "encoding", "cp1252", "cp1251")
        raise TableError.at(self._name, line, f"{problem}, so the encoding is in doubt. {remedy}")

    def _check(self, lines: list[str], text: str) -> None:
        if "\0" in text:
            index = next(index for index, line in enumerate(lines) if "\0" in line)
            problem = "holds a zero byte: the file is damaged, or is not text"
        elif max(map(len, lines)) > self._max_line:
            index = next(index for index, line in enumerate(lines) if len(line) > self._max_line)
            problem = f"is longer than the limit of {self._max_line:,} characters"
        else:
            return
        raise TableError.at(self._name, self._lines_read + index + 1, f"the line {problem}")


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 100:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_cp1251(data: bytes) -> bool:
    """Any bytes decode as cp1251, so ask whether they make words. Accents or Chinese would give a jumble."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        text = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500]).decode("cp1251", "replace")
        sound = _SOUND_CP1251.findall(text)
        return sum(map(len, sound)) >= 0.85 * (len(text) - len(text.encode("ascii", "ignore")))
    return False
