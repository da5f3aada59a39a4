"""A table that is open for reading, and its rows."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, takewhile
from typing import Any, TypeVar

import numpy as np

from pyatmo._base.messages import message_of, setting
from pyatmo._base.types import Floats, Times
from pyatmo._tabular import producers
from pyatmo._tabular.columns import UNKNOWN, Column, Match
from pyatmo._tabular.errors import CellError, HeaderError, TableError, quoted
from pyatmo._tabular.header import MAX_LINES_ABOVE_HEADER, find_header, refuse_rows_above
from pyatmo._tabular.kinds import TABLE_KINDS, kind_of
from pyatmo._tabular.numbers import GAPS_ABOVE, MISSING, NumberReader, without_nines
from pyatmo._tabular.options import NO_OPTIONS, ReadOptions
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.qualifiers import find_qualifiers, joined
from pyatmo._tabular.remarks import Remarks
from pyatmo._tabular.reports import without_statistics
from pyatmo._tabular.resolver import Resolver
from pyatmo._tabular.row_times import read_times
from pyatmo._tabular.splitting import COMMENT, EMPTY, Cells, Splitter
from pyatmo._tabular.text import MAX_WHOLE_FILE_BYTES, Readable, TextSource, in_blocks, name_of, open_text
from pyatmo._tabular.time_columns import plan_time, point_out_unused_time
from pyatmo._tabular.timestamps import TimeReader
from pyatmo._tabular.vocabulary import TIME_COLUMNS
from pyatmo._tabular.wanted import Wanted

Parsed = TypeVar("Parsed")


@contextmanager
def open_table(
    path: Readable,
    columns: Sequence[Column],
    options: ReadOptions | None = None,
    *,
    time: bool = False,
    lines: list[str] | None = None,
) -> Iterator["Table"]:
    """Find the header, or raise HeaderError.

    With `time`, each row must have one, in any of the forms of `TIME_COLUMNS`, whose keys are then taken.
    With `lines`, which `read_lines` gave, the file is not opened again.
    A file with no such header is named for what it is, if its kind is known.
    """
    wanted = Wanted(columns, TIME_COLUMNS if time else (), options or NO_OPTIONS)
    keys = [column.key for column in (*wanted.one_of, *columns)]
    if unknown := [key for key in wanted.options.columns if key not in keys]:
        raise ValueError(setting("columns") + f" names {unknown[0]!r}: choose from {', '.join(keys)}")
    if lines is not None:
        yield Table(name_of(path), in_blocks(lines), wanted)
        return
    with open_text(path, wanted.options) as source:
        yield Table(source.name, source, wanted)


class Table:
    """Iterate over it, once, for chunks of rows. It is an error if there is no row at all.

    name: the file's name, for messages.
    headings, sample: the header's cells, in order, and those of the first rows.
    assumed: the caller's own reading of a topic, such as the frame, against which prose is held.
    qualifiers: for a key, the index of a column that completes its cells, such as `alt_unit`.
    size_bytes, bytes_read: for a progress bar. A pipe has no size.
    """

    def __init__(self, name: str, source: Iterable[list[str]], wanted: Wanted) -> None:
        self.name, self.options, self._source = name, wanted.options, source
        self.size_bytes = source.file.size_bytes if isinstance(source, TextSource) else None
        blocks = without_statistics(producers.unwrapped(source))
        start, added = _first_lines(blocks), 0
        if translated := producers.as_csv(name, start, blocks, wanted.columns):
            blocks, added = translated
            start, wanted = _first_lines(blocks), replace(wanted, options=replace(self.options, delimiter="comma"))
        try:
            self._header = header = find_header(name, start, wanted)
            self.headings, self.sample = header.headings, header.sample
            self.time_plan = plan_time(name, header, self.options) if wanted.one_of else None
        except HeaderError:
            kind = kind_of(start)
            # A caller that passes lines has seen them, and may be the very reader of such a table.
            if kind and (isinstance(source, TextSource) or kind not in TABLE_KINDS):
                raise kind.error(name) from None
            raise
        found = {column.key: header.matches[column.key] for column in wanted.columns if column.key in header.matches}
        found |= self.time_plan.matches if self.time_plan else {}
        self._resolver = Resolver(name, header, self.options, found, self.time_plan)
        self._matches = self._resolver.matches
        self.qualifiers = find_qualifiers(name, header, self._matches)
        used = {match.index for match in self._matches.values()} | set(self.qualifiers.values())
        below = takewhile(lambda line: COMMENT.match(line) or EMPTY.fullmatch(line), start[header.last_line :])
        lines = [*enumerate(start[: header.line - 1], 1), *enumerate(below, header.last_line + 1)]
        self._remarks = Remarks(header, used)
        self._resolver.read_titles(self._remarks, lines, [c for c in wanted.columns if c.key not in found])
        refuse_rows_above(name, header, start, [match.index for match in self._matches.values()])
        if self.time_plan:
            point_out_unused_time(name, header, self.options, self.time_plan, used)
        self.assumed = self._resolver.assumed
        starts_with_text = all(match.index for match in self._matches.values())
        self._splitter = Splitter(
            name, header.delimiter, len(header.headings), header.lines, starts_with_text, header.layout
        )
        self._chunks = self._splitter.blocks(chain([start[header.last_line :]], blocks), header.last_line + 1 - added)
        self.number_reader = NumberReader(self.options, header.delimiter)
        self.time_readers = {
            key: TimeReader(replace(self.options, date_order=self.options.date_order or match.said.get("order")))
            for key, match in self._matches.items()
        }

    @property
    def account(self) -> str:
        """What titles, other columns and options added to the headings. It is empty if they added nothing."""
        return self._resolver.account

    def full_headings(self) -> list[str]:
        """The headings to write, which say all that is known of their columns."""
        return self._resolver.full_headings()

    def __contains__(self, key: str) -> bool:
        return key in self._matches

    def __iter__(self) -> Iterator["Rows"]:
        rows = None
        for lines, columns in self._chunks:
            self.number_reader.settle(columns[match.index] for match in self._matches.values())
            self._read_remarks(columns)
            yield (rows := Rows(self, lines, columns))
        self._read_remarks([])
        if rows is None:
            raise TableError.at(self.name, self._header.line, "there are no rows below the header")

    def _read_remarks(self, columns: list[Packed]) -> None:
        """The comments up to here, and the cells of these rows that speak of other columns."""
        self._resolver.read_remarks(self._remarks.among(self._splitter.comments, columns))
        self._splitter.comments.clear()
        self._resolver.point_out_prose()

    def read(self, max_bytes: int = MAX_WHOLE_FILE_BYTES) -> "Rows":
        """All the rows at once."""
        if isinstance(self._source, TextSource):
            self._source.limit_to(max_bytes)
        lines = array("q")  # a list of numbers takes five times the memory
        columns = [bytearray() for _ in self.headings]
        for rows in self:
            lines.extend(rows.lines)
            for column, cells in zip(columns, rows.columns, strict=True):
                column += Packed.of(cells.texts).data.data
        return Rows(self, lines, [Packed.ended_by_zeros(column, np.int32) for column in columns])

    @property
    def bytes_read(self) -> int:
        return self._source.file.bytes_read if isinstance(self._source, TextSource) else 0

    def match(self, key: str) -> Match:
        """The `.index` of a column, and the `.unit` in its heading ("" for none). "time" serves for any form of it."""
        return self._matches[self.time_plan.base[0] if key == "time" and key not in self and self.time_plan else key]

    def heading(self, key: str) -> str:
        """A column's heading as the file has it."""
        return self.headings[self.match(key).index]

    def place(self, index: int) -> str:
        return self._header.place(index)


def _first_lines(blocks: Iterator[list[str]]) -> list[str]:
    start: list[str] = []
    for block in blocks:
        start += block
        if len(start) > 2 * MAX_LINES_ABOVE_HEADER or sum(map(len, start)) > 4e6:
            break
    return start


class Rows:
    """Some rows of a table. Ask for a column by key. An empty cell, `NaN` or `n/a` is NaN or NaT unless `required`.

    lines: the line number of each row.
    columns: the trimmed cells of every column of the file.
    """

    def __init__(self, table: Table, lines: Sequence[int], columns: list[Packed]) -> None:
        self.table, self.lines, self.columns = table, lines, columns

    def __len__(self) -> int:
        return len(self.lines)

    def text(self, key: str) -> Cells:
        return self.packed(key).texts

    def packed(self, key: str) -> Packed:
        match, other = self.table.match(key), self.table.qualifiers.get(key)
        cells = self.columns[match.index]
        return cells if other is None else joined(cells, self.columns[other], match)

    def numbers(self, key: str, *, required: bool = False) -> Floats:
        """Finite numbers, multiplied by the factor of their unit."""
        match = self.table.match(key)
        if (other := self.table.qualifiers.get(key)) is not None:
            words = self.columns[other].texts
            said = {word: match.column.read(word) for word in set(words) - MISSING.keys()}
            unknown = {word for word in said if UNKNOWN in said[word] or np.isnan(match.column.scale_of(said[word]))}
            problem = f"takes its unit from {self.table.place(other)}. Convert it to {match.column.unit}"
            self.refuse(key, bool(unknown) and [word in unknown for word in words], problem)
            rivals = {
                word for word in said if match.unit and not match.agrees("unit", said[word].get("unit", match.unit))
            }
            problem = f"takes its unit from {self.table.place(other)}, but is said to be in {match.unit}"
            self.refuse(key, bool(rivals) and [word in rivals for word in words], problem)
        with self._placing(key):
            values = self.table.number_reader.numbers(self.packed(key), match)
        self.refuse(key, required and np.isnan(values), "is not a number, and one is needed")
        return without_nines(values, quantity) if (quantity := match.column.plausible) in GAPS_ABOVE else values

    def kp(self, key: str, *, required: bool = False) -> Floats:
        """Numbers, or thirds written `3+`, `4-` and `4o`. The caller checks the range, as -1 may be a sentinel."""
        with self._placing(key):
            values = self.table.number_reader.numbers(self.packed(key), self.table.match(key), is_kp=True)
        self.refuse(key, required and np.isnan(values), "is not a number, and one is needed")
        return values

    def times(self, key: str = "time", *, required: bool = False) -> Times:
        """datetime64[us] in UTC: the rows' time if the table was opened with `time`, or else the column `key`."""
        plan = self.table.time_plan if key == "time" else None
        times = read_times(self, plan) if plan else self.stamps(key, [self.packed(key)])
        self.refuse(key, required and np.isnat(times), "is not a time, and one is needed")
        return times

    def stamps(self, key: str, parts: list[Packed]) -> Times:
        """Times from columns that are read side by side. A fault is laid to the column `key`."""
        with self._placing(key):
            return self.table.time_readers[key].times(*parts)

    def parse(self, key: str, parser: Callable[[str], Parsed]) -> list[Parsed]:
        """Each cell through the caller's own function. The text of its ValueError follows the place of the cell."""
        parsed: list[Parsed] = []
        try:
            for cell in self.text(key):
                parsed.append(parser(cell))
        except ValueError as error:
            raise self.fault(len(parsed), key, message_of(error)) from None
        return parsed

    def refuse(self, key: str, bad: Any, problem: str) -> None:
        """Raise `error` for the first row at which `bad` is true."""
        if np.any(bad):
            raise self.error(int(np.argmax(bad)), key, problem)

    def error(self, index: int, key: str, problem: str) -> TableError:
        """The place, the cell, and then the problem: `track.csv, line 7, column 4 (alt): '-3' is below the ground`."""
        cell = self.text(key)[index]
        return self.fault(index, key, f"{quoted(cell) if cell else 'an empty cell'} " + problem)

    def fault(self, index: int, key: str | None, message: str) -> TableError:
        """The place, of a cell or of a whole row, and then the message."""
        column = self.table.place(self.table.match(key).index) if key else ""
        return TableError.at(self.table.name, self.lines[index], message, column)

    @contextmanager
    def _placing(self, key: str) -> Iterator[None]:
        try:
            yield
        except CellError as fault:
            raise self.error(fault.index, key, fault.problem) from None
