"""The sentences that a table has beside its values: in titles, upper headings, comments and columns that speak."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pyatmo._tabular.columns import UNKNOWN, Match, name_and_brackets, plain
from pyatmo._tabular.errors import quoted
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.reports import respelled_title
from pyatmo._tabular.titles import sentences
from pyatmo._tabular.vocabulary import TIME_IN_TITLES
from pyatmo._tabular.wanted import Header, without_mark

_MOST = 1000  # different comments among the rows, and different cells of a column
_LONGEST = 2000  # characters of a remark
_NUMBER = re.compile(r"[-+.,\deE]*")
_NOTES = re.compile("note|comment|remark|примеч", re.IGNORECASE)
_SPEAKING = re.compile(
    r"unit(?!.?(id|no|name))|uom|zone|clock|frame|plane|axes|cent(er|re|ral)|origin|planet|body|sys|scale|convention"
    rf"|ref|basis|positive|hemisph|coords|type$|kind$|^angles?$|^ед|^ск$|^тип|шкал|полушар|{_NOTES.pattern}",
    re.IGNORECASE,
)


class Remark(NamedTuple):
    source: str
    text: str

    def __str__(self) -> str:
        return f"{self.source} says {quoted(self.text, 80)}"


class Remarks:
    """Gives each sentence once. `used` are the indices of the columns that are read.

    speaking: the indices of the other columns whose cells may speak of those.
    numeric: the names of the columns that start with a number.
    """

    def __init__(self, header: Header, used: set[int]) -> None:
        self._header, self._used, self._heard = header, used, set[str]()
        self._seen = defaultdict[int | None, set[bytes]](set)
        self._first = dict(zip(range(len(header.headings)), next(iter(header.sample), ()), strict=False))
        self.speaking = [i for i, heading in enumerate(header.headings) if i not in used and _SPEAKING.search(heading)]
        numeric = (header.headings[index] for index, cell in self._first.items() if _NUMBER.fullmatch(cell))
        self.numeric = {plain(name_and_brackets(heading)[0]) for heading in numeric} - {"unit"}

    def above(self, lines: Sequence[tuple[int, str]], subjects: Mapping[str, Match]) -> Iterator[Remark]:
        """Those of the lines above the first row, and of that row's cells."""
        for number, line in lines:
            yield from self._new(f"line {number}", without_mark(line))
        for number, line in [(number, line) for number, line in lines if number < self._header.line][-2:]:
            for key, match in subjects.items():
                cell, column = self._header.cell_above(line, match.index), match.column
                if plain(cell) and UNKNOWN not in (TIME_IN_TITLES if key == "time" else column).read(cell):
                    yield Remark(f"line {number}", f"{key}: {cell}")
        for index in self.speaking:
            yield from self._in_cell(index, self._first.get(index, ""))

    def among(self, comments: dict[int, str], columns: Sequence[Packed]) -> Iterator[Remark]:
        """Those of some comments, by their line numbers, and of some rows."""
        numbers = {line: number for number, line in reversed(comments.items())}
        for line in self._worth_reading(None, comments.values()):
            yield from self._new(f"line {numbers[line]}", without_mark(line))
        for index in self.speaking if columns else ():
            for cell in self._worth_reading(index, columns[index].texts):
                yield from self._in_cell(index, cell)

    def _worth_reading(self, column: int | None, texts: Iterable[str]) -> list[str]:
        """Those not yet seen. Of too many, such as numbered notes, one stands for all that differ in their digits."""
        seen, different = self._seen[column], list(dict.fromkeys(texts))
        digits = b"0123456789" * (len(seen) + len(different) > _MOST)
        shapes = "\0".join(different).encode().translate(None, digits).split(b"\0")
        by_shape = dict(zip(shapes, different, strict=False))
        new = [shape for shape in by_shape if shape not in seen][: 2 * _MOST - len(seen)]
        seen.update(new)
        return [by_shape[shape] for shape in new]

    def _in_cell(self, index: int, cell: str) -> Iterator[Remark]:
        """`rad` under `angle_unit` is `angle unit: rad`. A mere `unit` after another unused number is that one's."""
        heading = self._header.headings[index].replace("_", " ")
        follows_another = index - 1 not in self._used and _NUMBER.fullmatch(self._first.get(index - 1, "?"))
        if not (_NUMBER.fullmatch(cell) or (follows_another and plain(heading) in ("unit", "units", "uom"))):
            yield from self._new(self._header.place(index), cell if _NOTES.search(heading) else f"{heading}: {cell}")

    def _new(self, source: str, line: str) -> Iterator[Remark]:
        for text in sentences(respelled_title(line.strip()[:_LONGEST])):
            if text not in self._heard:
                self._heard.add(text)
                yield Remark(source, text)
