"""From a path or an open file to its lines: gzip, encodings, line ends and size limits."""

import codecs
import io
import math
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import chain
from os import PathLike, fsdecode, fstat
from pathlib import Path
from typing import IO, Any, TypeAlias

from pyatmo._base.types import print_by_name
from pyatmo._tabular.errors import TableError
from pyatmo._tabular.kinds import CHARACTERS_SEARCHED, HORIZONS_START, Kind, binary_kind, kind_of
from pyatmo._tabular.options import NO_OPTIONS, ReadOptions

FilePath: TypeAlias = str | PathLike[str]
PathOrFile: TypeAlias = FilePath | IO[str] | IO[bytes]
print_by_name(globals(), "FilePath", "PathOrFile")

MAX_UNPACKED_BYTES = 1_000_000_000
_GZIP = b"\x1f\x8b"


__all__ = ["FilePath", "PathOrFile", "Readable", "TextSource", "name_of", "open_text", "read_lines"]

Readable: TypeAlias = "PathOrFile | TextSource"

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
# A whole word in Russian, Ukrainian or Belarusian letters; or a sign that the Western code pages put at the same byte.
_SOUND_CP1251 = re.compile(
    r"(?<![^\W\d_])(?:[А-ЯЁІЇЄЎ]?[а-яёіїєў]+|[А-ЯЁІЇЄЎ]+)(?![^\W\d_])|(?<![Ѐ-ӿ])[°±µ·§©№]|[«»–—‘’“”…\xa0]"
)


def name_of(source: object) -> str:
    """What messages call a path or an open file."""
    if isinstance(source, str | PathLike):
        return "standard input" if source == "-" else fsdecode(source)
    name = getattr(source, "name", None)
    return fsdecode(name) if name and isinstance(name, str | bytes | PathLike) else "the open file"


@contextmanager
def open_bytes(source: PathOrFile) -> Iterator["ByteSource"]:
    """The path "-" is standard input. An open file is read from where it stands, and is left open."""
    if hasattr(source, "read") and not isinstance(source, PathLike):
        yield ByteSource(source, name_of(source))
    elif not isinstance(source, str | PathLike):
        raise TypeError(f"a file must be a path or an open file, not {type(source).__name__}")
    elif source == "-":
        yield ByteSource(sys.stdin.buffer, name_of(source))
    else:
        with Path(source).open("rb") as file:
            yield ByteSource(file, name_of(source))


class ByteSource:
    """A file's content. One that was opened as text comes as UTF-8, with `is_decoded` set.

    size_bytes, bytes_read: of the file as it is stored, for a progress bar. A pipe has no size.
    """

    def __init__(self, file: Any, name: str) -> None:
        self.name, self.bytes_read, self.is_decoded = name, 0, False
        self.size_bytes: int | None = None
        with suppress(OSError, AttributeError):
            self.size_bytes = fstat(file.fileno()).st_size or None
        self._file, self._unpacked_bytes = file, 0
        start = self._stored(len(_GZIP))
        self.is_packed = start == _GZIP
        self._content: io.BufferedIOBase = io.BufferedReader(_Joined(start, self._stored))
        if self.is_packed:
            import gzip

            self._content = gzip.GzipFile(fileobj=self._content)

    def read(self, size: int) -> bytes:
        """`size` bytes, unless the file ends first."""
        return self._unpacked(self._content.read, size)

    def readline(self, size: int) -> bytes:
        return self._unpacked(self._content.readline, size)

    def _stored(self, size: int) -> bytes:
        data: bytes | str = self._file.read(size)
        if isinstance(data, str):
            self.is_decoded, data = True, data.encode(errors="replace")
        self.bytes_read += len(data)
        return data

    def _unpacked(self, read: Callable[[int], bytes], size: int) -> bytes:
        try:
            data = read(size)
        except (EOFError, zlib.error, OSError) as error:
            if not self.is_packed or getattr(error, "errno", None):
                raise
            raise TableError.at(self.name, None, f"the gzip file is damaged or cut short ({error})") from None
        self._unpacked_bytes += len(data)
        if self.is_packed and self._unpacked_bytes > MAX_UNPACKED_BYTES:
            problem = f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. Unpack it first"
            raise TableError.at(self.name, None, problem)
        return data


class _Joined(io.RawIOBase):
    """Bytes that were read already, and then the rest. A pipe cannot be wound back."""

    def __init__(self, held: bytes, read: Callable[[int], bytes]) -> None:
        self._held, self._read = held, read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._held or self._read(len(buffer))
        data, self._held = data[: len(buffer)], data[len(buffer) :]
        buffer[: len(data)] = data
        return len(data)


def read_lines(
    path: Readable,
    options: ReadOptions | None = None,
    *,
    max_bytes: int = MAX_WHOLE_FILE_BYTES,
    max_line: int = MAX_LINE_CHARACTERS,
) -> list[str]:
    """Every line of a text file, without its end. Line n is item n - 1: nothing is skipped or trimmed."""
    with open_text(path, options) as source:
        source.max_line = max_line
        source.limit_to(max_bytes)
        return [line for block in source for line in block]


@contextmanager
def open_text(path: Readable, options: ReadOptions | None = None) -> Iterator["TextSource"]:
    """A file whose `.kind` can be asked before it is passed on, in place of a path, to `read_lines` or `open_table`."""
    if isinstance(path, TextSource):
        yield path
        return
    with open_bytes(path) as file:
        yield TextSource(file, options or NO_OPTIONS)


def is_lone_table(path: FilePath) -> bool:
    """Whether writing its rows again would keep all that the file holds."""
    import zipfile

    if zipfile.is_zipfile(path):
        from pyatmo._tabular.workbooks import holds_only_values

        return holds_only_values(path)
    with open_text(path) as source:
        others = Kind.OEM, Kind.ITC, Kind.TLE, Kind.OMM_JSON, Kind.OMM_KVN, Kind.OMM_XML, Kind.HORIZONS_JSON
        return source.kind not in others and HORIZONS_START not in map(str.strip, next(iter(source), []))


def in_blocks(lines: Iterable[str]) -> Iterator[list[str]]:
    """Of about the size in which a file is read, since splitting a block takes many times its own memory.

    The last line is held until `lines` has ended, so a producer's reader can still refuse it as cut short.
    """
    block: list[str] = []
    size = 0
    for line in lines:
        if size > BLOCK_BYTES:
            yield block
            block, size = [], 0
        block.append(line)
        size += len(line) + 1
    yield block


class TextSource:
    """Yields a file's lines in blocks, once. Until a byte beyond ASCII appears, the encoding can stay open."""

    def __init__(self, file: ByteSource, options: ReadOptions) -> None:
        self.file, self.name, self.max_line = file, file.name, MAX_LINE_CHARACTERS
        self._options, self._max_bytes = options, math.inf
        self._decoder: codecs.IncrementalDecoder | None = None
        self._lines_read = self._content_bytes = 0
        self._first_bytes = self._read()
        kind = binary_kind(self._first_bytes)
        is_sheet = kind is Kind.WORKBOOK
        if is_sheet:
            self._read_sheet()
        elif kind:
            raise kind.error(self.name)
        marked = next((encoding for mark, encoding in _MARKS.items() if self._first_bytes.startswith(mark)), None)
        self._encoding = (
            "utf-8"
            if file.is_decoded or is_sheet
            else marked or options.encoding or _unmarked_utf16(self._first_bytes[:4096])
        )
        if self._encoding:
            self._decoder = codecs.getincrementaldecoder(self._encoding)()

    @cached_property
    def kind(self) -> Kind | None:
        """None for a table, or anything unknown."""
        text = self._first_bytes[:CHARACTERS_SEARCHED].decode(self._encoding or "utf-8", "replace")
        return kind_of(text.removeprefix("\ufeff").splitlines())

    def __iter__(self) -> Iterator[list[str]]:
        unfinished = ""
        for data in chain([self._first_bytes] if self._first_bytes else [], iter(self._read, b""), [b""]):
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
        """Refuse a larger file now, and a pipe or a gzipped file once it has given more."""
        self._max_bytes = max_bytes
        if max(self.file.size_bytes or 0, self._content_bytes) > max_bytes:
            what = "unpacked file" if self.file.is_packed else "file"
            raise TableError.at(self.name, None, f"the {what} is larger than the limit of {max_bytes / 1e6:g} MB")

    def _read_sheet(self) -> None:
        """Puts the CSV of a workbook's sheet in the place of the file."""
        from pyatmo._tabular.workbooks import MAX_WORKBOOK_BYTES, sheet_lines

        self.limit_to(MAX_WORKBOOK_BYTES)
        lines = sheet_lines(self.name, b"".join([self._first_bytes, *iter(self._read, b"")]), self._options)
        text = "\n".join(lines).encode(errors="replace")
        self.file, self._content_bytes, self._max_bytes = ByteSource(io.BytesIO(text), self.name), 0, math.inf
        self.file.size_bytes = len(text)
        self._first_bytes = self._read()

    def _read(self) -> bytes:
        data = self.file.read(BLOCK_BYTES)
        if self._decoder is None and not data[-1:].isascii():  # the encoding is judged on whole words
            data += self.file.readline(self.max_line)
        self._content_bytes += len(data)
        self.limit_to(self._max_bytes)
        return data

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
            raise TableError.at(self.name, None, "this is not a text file")
        remedy = self._options.remedy("save the file as UTF-8", "encoding", "cp1252", "cp1251")
        raise TableError.at(self.name, line, f"{problem}, so the encoding is in doubt. " + remedy)

    def _check(self, lines: list[str], text: str) -> None:
        if "\0" in text:
            index = next(index for index, line in enumerate(lines) if "\0" in line)
            problem = "holds a zero byte: the file is damaged, or is not text"
        elif max(map(len, lines)) > self.max_line:
            if self.kind and self.max_line == MAX_LINE_CHARACTERS and not self._lines_read and len(lines) < 4:
                raise self.kind.error(self.name)  # JSON and XML often come as one line
            index = next(index for index, line in enumerate(lines) if len(line) > self.max_line)
            problem = f"is longer than the limit of {self.max_line:,} characters"
        else:
            return
        raise TableError.at(self.name, self._lines_read + index + 1, f"the line {problem}")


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
