"""The sentences that a table has beside its values: in titles, upper headings, comments and columns that speak."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pyatmo._tabular.columns import Match, name_and_brackets, plain
from pyatmo._tabular.errors import quoted
from pyatmo._tabular.packed import Packed
from pyatmo._tabular.reports import respelled_title
from pyatmo._tabular.titles import sentences
from pyatmo._tabular.wanted import Header, without_mark

_MOST = 1000  # different ones among the rows
_NUMBER = re.compile(r"[-+.,\deE]*")
_NOTES = re.compile("note|comment|remark|примеч", re.IGNORECASE)
_SPEAKING = re.compile(
    r"unit|uom|^ед|zone|clock|frame|plane|axes|cent(er|re|ral)|origin|planet|body|sys|scale|convention|ref|basis"
    rf"|type$|kind$|^angles?$|{_NOTES.pattern}",
    re.IGNORECASE,
)


class Remark(NamedTuple):
    source: str
    text: str
    may_state: bool = True  # if it is in the grammar
    may_hint: bool = True  # if it is not

    def __str__(self) -> str:
        return f"{self.source} says {quoted(self.text, 80)}"


class Remarks:
    """Gives each sentence once. `used` are the indices of the columns that are read.

    numeric: the names of the columns that start with a number.
    """

    def __init__(self, header: Header, used: set[int]) -> None:
        self._header, self._heard = header, set[str]()
        self._first = dict(zip(range(len(header.headings)), next(iter(header.sample), ()), strict=False))
        self._unused = [index for index in range(len(header.headings)) if index not in used]
        self._speaking = [index for index in self._unused if _SPEAKING.search(header.headings[index])]
        numeric = (header.headings[index] for index, cell in self._first.items() if _NUMBER.fullmatch(cell))
        self.numeric = {plain(name_and_brackets(heading)[0]) for heading in numeric} - {"unit"}

    def above(self, lines: Sequence[tuple[int, str]], subjects: Mapping[str, Match]) -> Iterator[Remark]:
        """Those of the lines above the first row, and of that row's cells."""
        for number, line in lines:
            yield from self._new(f"line {number}", without_mark(line))
        for number, line in [(number, line) for number, line in lines if number < self._header.line][-2:]:
            for key, match in subjects.items():
                yield Remark(f"line {number}", f"{key}: {self._header.cell_above(line, match.index)}", may_hint=False)
        for index in self._unused:
            yield from self._in_cell(index, self._first.get(index, ""))

    def among(self, comments: dict[int, str], columns: Sequence[Packed]) -> Iterator[Remark]:
        """Those of some comments, by their line numbers, and of some rows."""
        numbers = {line: number for number, line in reversed(comments.items())}
        for line in self._worth_reading(comments.values()):
            yield from self._new(f"line {numbers[line]}", without_mark(line))
        for index in self._speaking if columns else ():
            for cell in self._worth_reading(columns[index].texts):
                yield from self._in_cell(index, cell)

    def _worth_reading(self, texts: Iterable[str]) -> list[str]:
        """Of many texts that differ only in their digits, as numbered notes do, one stands for all."""
        if len(different := list(dict.fromkeys(texts))) > _MOST // 10:
            shapes = "\0".join(different).encode().translate(None, b"0123456789").split(b"\0")
            different = list(dict(zip(shapes, different, strict=True)).values())
        return different[: max(_MOST - len(self._heard), 0)]

    def _in_cell(self, index: int, cell: str) -> Iterator[Remark]:
        """`rad` under `angle_unit` is `angle unit: rad`. A mere `unit` is that of the number before it."""
        heading = re.sub(r"(?i)[ _](type|kind|convention)$", "", self._header.headings[index]).replace("_", " ")
        is_bound = plain(heading) in ("unit", "units", "uom") and _NUMBER.fullmatch(self._first.get(index - 1, "?"))
        if not is_bound and not _NUMBER.fullmatch(cell):
            text = cell if _NOTES.search(heading) else f"{heading}: {cell}"
            yield from self._new(self._header.place(index), text, may_state=index in self._speaking)

    def _new(self, source: str, line: str, may_state: bool = True) -> Iterator[Remark]:
        for text in sentences(respelled_title(line.strip())):
            if text not in self._heard:
                self._heard.add(text)
                yield Remark(source, text, may_state)
