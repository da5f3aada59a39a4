"""Finding the header among titles and comments, and with it the delimiter."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from pyatmo._tabular.columns import Column, Match, plain
from pyatmo._tabular.errors import HeaderError, TableError, quoted
from pyatmo._tabular.options import DELIMITERS, ReadOptions
from pyatmo._tabular.regular import SPACES, SPACES_BUT_CLOCKS, WIDE_GAPS
from pyatmo._tabular.splitting import COMMENT, EMPTY, Cells, split_line

MAX_LINES_ABOVE_HEADER = 1000
MAX_CHARACTERS_ABOVE_HEADER = 200_000
MAX_COLUMNS = 2000
SAMPLE_ROWS = 20

_EXCEL_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*', re.IGNORECASE)
_LETTER = re.compile(r"(?<!\d)[^\W\d_]")
_NO_UNIT = re.compile(r"[(\[]?[-–—−]*[)\]]?")
_IN_BRACKETS = re.compile(r"[(\[].*[)\]]")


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


def find_header(name: str, lines: list[str], wanted: Wanted) -> Header:
    """The line that names the most of what is wanted, split in the way that also fits the rows below it."""
    filled = [index for index, line in enumerate(lines[: 2 * MAX_LINES_ABOVE_HEADER]) if not EMPTY.fullmatch(line)]
    if not filled:
        raise HeaderError.at(name, None, "the file is empty")
    rows = [index for index in filled if not COMMENT.match(lines[index])]
    delimiters = _delimiters(lines[filled[0]], wanted.options)

    def rank(header: Header) -> tuple[int, ...]:
        lacking, is_comment = len(wanted.missing(header.matches)), COMMENT.match(header.lines[0])
        return -lacking, bool(header.sample), not is_comment, len(header.sample), len(header.matches)

    best: Header | None = None
    characters = 0
    for index in filled:
        characters += len(lines[index])
        if index > MAX_LINES_ABOVE_HEADER or characters > MAX_CHARACTERS_ABOVE_HEADER:
            break
        below = rows[bisect(rows, index) :][:SAMPLE_ROWS]
        for header in _candidates(index + 1, lines[index], [lines[row] for row in below], delimiters, wanted):
            best = max(best or header, header, key=rank)
        # A title or a comment may name the columns too, so look a little further.
        if best and rank(best)[:2] == (0, True) and bisect(rows, index) - bisect(rows, best.line - 1) > 3:
            break
    if best is None or wanted.missing(best.matches):
        raise _not_found(name, best, lines[(rows or filled)[0]], wanted)
    return _with_units_row(best, lines, rows, wanted)


def _delimiters(first_line: str, options: ReadOptions) -> list[str]:
    hint = _EXCEL_HINT.fullmatch(first_line)
    stated = DELIMITERS[options.delimiter] if options.delimiter else hint and hint[1]
    signs = [stated] if stated else list(DELIMITERS.values())
    return [way for sign in signs for way in ((SPACES, SPACES_BUT_CLOCKS, WIDE_GAPS) if sign == " " else (sign,))]


def _candidates(number: int, line: str, below: list[str], delimiters: list[str], wanted: Wanted) -> Iterator[Header]:
    """Each way to split one line that finds something wanted in it."""
    mark = COMMENT.match(line)
    for text, delimiter in product([line[mark.end() :], line] if mark else [line], delimiters):
        headings = _headings(text, delimiter)
        if len(headings) <= MAX_COLUMNS and any(map(_LETTER.search, headings)) and (found := wanted.matches(headings)):
            rows = [split_line(row, delimiter) for row in below]
            headings = _without_empty_end(headings, rows)
            sample = [row for row in rows if len(row) >= len(headings) and not any(row[len(headings) :])]
            yield Header(number, [line], number, delimiter, headings, found, sample)


def _headings(line: str, delimiter: str) -> Cells:
    if delimiter not in (SPACES, SPACES_BUT_CLOCKS):
        return split_line(line, delimiter)
    headings: Cells = []
    for word in split_line(line, SPACES):
        last = headings[-1] if headings else ""
        if last and (word[:1] in "([" or last.count("(") + last.count("[") > last.count(")") + last.count("]")):
            headings[-1] += " " + word
        else:
            headings.append(word)
    return headings


def _without_empty_end(headings: Cells, rows: list[Cells]) -> Cells:
    width = len(headings)
    while not headings[width - 1] and not any(any(row[width - 1 : width]) for row in rows):
        width -= 1
    return headings[:width]


def _with_units_row(header: Header, lines: list[str], rows: list[int], wanted: Wanted) -> Header:
    """Joins a row of units to the headings above it. It may be a comment, and must then not be lost."""
    index = next((i for i in range(header.line, len(lines)) if not EMPTY.fullmatch(lines[i])), None)
    if index is None:
        return header
    mark = COMMENT.match(lines[index])
    cells = split_line(lines[index][mark.end() if mark else 0 :], header.delimiter)
    width = len(header.headings)
    if len(cells) < width or any(cells[width:]):
        return header
    under = [(cells[match.index], match) for matches in header.matches.values() for match in matches]
    has_unit = any(plain(cell) and plain(cell) in match.column.factors for cell, match in under)
    is_dashes = all(map(_NO_UNIT.fullmatch, cells))
    if not (has_unit or is_dashes) or any(
        re.match(r"[-+]?[.,]?\d", cell) and not cell.startswith("1/") for cell, _ in under
    ):
        return header
    headings = []
    for heading, cell in zip(header.headings, cells, strict=False):
        unit = cell[1:-1] if _IN_BRACKETS.fullmatch(cell) else cell
        stated = not plain(unit) or re.search(rf"[\W_]{re.escape(unit)}\W*$", heading, re.IGNORECASE)
        headings.append(heading if stated else f"{heading} ({unit})")
    return replace(
        header,
        lines=[*header.lines, lines[index]],
        last_line=index + 1,
        headings=headings,
        matches=header.matches | wanted.matches(headings),
        sample=header.sample[index in rows :],
    )


def _not_found(name: str, nearest: Header | None, first_line: str, wanted: Wanted) -> TableError:
    missing = wanted.missing(nearest.matches if nearest else {}) or list(wanted.columns)
    keys = ", ".join(column.key for column in missing)
    if nearest is None:
        remedy = wanted.options.remedy("add a header that names them", "column", "KEY=HEADING for each")
        return HeaderError.at(
            name, None, f"no line names the columns {keys}; the first is {quoted(first_line)}. {remedy}"
        )
    present = quoted(", ".join(nearest.headings), 300)
    if chosen := [wanted.options.columns[column.key] for column in missing if column.key in wanted.options.columns]:
        return HeaderError.at(name, nearest.line, f"no column is headed {chosen[0]!r}. The header has {present}")
    first = missing[0]
    names = " or ".join((first.key, *first.synonyms)[:3])
    remedy = wanted.options.remedy(f"head a column {names}", "column", f"{first.key}=HEADING")
    return HeaderError.at(name, nearest.line, f"no column for {keys} among {present}. {remedy}")
