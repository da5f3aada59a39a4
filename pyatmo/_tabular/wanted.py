"""The columns that a caller wants, and a header that has them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pyatmo._tabular.aligned import Layout
from pyatmo._tabular.columns import Column, Match, name_and_brackets
from pyatmo._tabular.errors import quoted
from pyatmo._tabular.options import ReadOptions
from pyatmo._tabular.splitting import COMMENT, Cells, split_line


@dataclass(frozen=True)
class Wanted:
    """The columns to look for. Of those in `one_of`, at least one must be present."""

    columns: Sequence[Column]
    one_of: Sequence[Column]
    options: ReadOptions

    def matches(self, headings: Cells) -> dict[str, list[Match]]:
        chosen = {
            column.key: column.matches(headings, self.options.columns[column.key])
            for column in (*self.columns, *self.one_of)
            if column.key in self.options.columns
        }
        taken = {match.index for matches in chosen.values() for match in matches}
        free = ["" if index in taken else heading for index, heading in enumerate(headings)]
        found = {column.key: column.matches(free) for column in (*self.columns, *self.one_of)} | chosen
        return {key: matches for key, matches in found.items() if matches}

    def missing(self, matches: dict[str, list[Match]]) -> list[Column]:
        lacking = [c for c in (*self.one_of, *self.columns) if c.required or c.key in self.options.columns]
        if self.one_of and not any(column.key in matches for column in self.one_of) and self.one_of[0] not in lacking:
            lacking.insert(0, self.one_of[0])
        return [column for column in lacking if column.key not in matches]


@dataclass(frozen=True)
class Header:
    line: int  # counted from 1
    lines: list[str]  # the header's own text: one line, or two with a row of units
    last_line: int
    delimiter: str
    headings: Cells
    matches: dict[str, list[Match]]
    sample: list[Cells]  # the first rows that are as wide as the header
    layout: Layout | None = None  # where the columns stand, if they line up
    doubt: bool = False  # another reading fits as well, and gives other cells

    def place(self, index: int) -> str:
        heading = quoted(self.headings[index])[1:-1]
        return f"column {index + 1} ({heading})" if heading else f"column {index + 1}"

    def split(self, line: str) -> Cells:
        return split_line(line, self.delimiter, self.layout)

    def cell_above(self, line: str, index: int) -> str:
        """What an upper line of headings has over a column."""
        line, own = without_mark(line[:2000]), without_mark(self.lines[0])
        if self.delimiter[0] != " " or "\t" in own:
            return cells[index] if len(cells := self.split(line)) == len(self.split(own)) > index else ""
        heading = re.search(rf"(?<!\S){re.escape(name_and_brackets(self.headings[index])[0])}(?!\S)", own)
        start, end = heading.span() if heading else (0, 0)
        return " ".join(c[0] for c in re.finditer(r"\S+(?: \S+)*", line) if c.start() < end and c.end() > start)


def without_mark(line: str) -> str:
    """A comment's text, in its place."""
    mark = COMMENT.match(line)
    return " " * mark.end() + line[mark.end() :] if mark else line
