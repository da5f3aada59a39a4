"""Finding the header among titles and comments, and with it the delimiter."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from pyatmo._base.messages import message_of
from pyatmo._tabular.aligned import Layout, find_layouts
from pyatmo._tabular.blanks import choose_place, choose_reading
from pyatmo._tabular.columns import UNKNOWN, Match, plain
from pyatmo._tabular.errors import HeaderError, TableError, quoted
from pyatmo._tabular.options import DELIMITERS, ReadOptions
from pyatmo._tabular.splitting import (
    COMMENT,
    EMPTY,
    SPACES,
    SPACES_BUT_CLOCKS,
    WIDE_GAPS,
    Cells,
    split_line,
    whole_rows,
)
from pyatmo._tabular.time_columns import index_as_date
from pyatmo._tabular.wanted import Header, Wanted, without_mark

MAX_LINES_ABOVE_HEADER = 1000
MAX_CHARACTERS_ABOVE_HEADER = 200_000
MAX_COLUMNS = 2000
SAMPLE_ROWS = 20
LAYOUT_ROWS, LAYOUT_CHARACTERS = 200, 100_000

_SEARCHED = (
    f"The limit for text above the header is {MAX_LINES_ABOVE_HEADER:,} lines "
    f"and {MAX_CHARACTERS_ABOVE_HEADER:,} characters"
)
_EXCEL_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*', re.IGNORECASE)
_LETTER = re.compile(r"(?<!\d)[^\W\d_]")
_NO_UNIT = re.compile(r"[(\[]?[-–—−]*[)\]]?")
_POWER = re.compile(r"1[eE]|10[-^*⁻]")
_IN_BRACKETS = re.compile(r"[(\[].*[)\]]")


def find_header(name: str, lines: list[str], wanted: Wanted) -> Header:
    """The line that names the most of what is wanted, split in the way that also fits the rows below it."""
    filled = [index for index, line in enumerate(lines[: 2 * MAX_LINES_ABOVE_HEADER]) if not EMPTY.fullmatch(line)]
    if not filled:
        is_empty = len(lines) <= 2 * MAX_LINES_ABOVE_HEADER
        raise HeaderError.at(name, None, "the file is empty" if is_empty else f"the file starts empty. {_SEARCHED}")
    rows = [index for index in filled if not COMMENT.match(lines[index])]
    with_quotes = _with_quoted_ends(lines, rows)
    delimiters = _delimiters(lines[filled[0]], wanted.options)

    def rank(header: Header) -> tuple[int, ...]:
        lacking, is_comment = len(wanted.missing(header.matches)), COMMENT.match(header.lines[0])
        has_sign = not header.delimiter[0].isspace() and len(header.matches) > 1
        return -lacking, bool(header.sample), not is_comment, len(header.sample), has_sign, len(header.matches)

    best: Header | None = None
    characters, is_cut_short = 0, False
    for index in filled:
        if is_cut_short := index > MAX_LINES_ABOVE_HEADER or characters > MAX_CHARACTERS_ABOVE_HEADER:
            break
        characters += len(lines[index])
        below = [lines[row] for row in with_quotes[bisect(with_quotes, index) :][:LAYOUT_ROWS]]
        for header in _candidates(index + 1, lines, below, delimiters, wanted):
            best = max(best or header, header, key=rank)
        # A title or a comment may name the columns too, so look a little further.
        if best and rank(best)[:2] == (0, True) and bisect(rows, index) - bisect(rows, best.line - 1) > 3:
            break
    if best is None or wanted.missing(best.matches):
        error = _not_found(name, best, lines[(rows or filled)[0]], wanted)
        is_header = best and best.sample and len(best.matches) > 1
        raise HeaderError(message_of(error) + f". {_SEARCHED}") if is_cut_short and not is_header else error
    if len(best.headings) > MAX_COLUMNS:
        problem = f"the table has {len(best.headings):,} columns, which is over the limit of {MAX_COLUMNS:,}"
        raise TableError.at(name, best.line, problem)
    if best.doubt:
        problem = "a space may part two columns here, or stand inside a heading or a cell"
        raise TableError.at(name, best.line, f"{problem}. Part the columns with commas, or with two blanks or more")
    return _with_units_row(best, lines, rows, wanted)


def refuse_rows_above(name: str, header: Header, lines: list[str], used: list[int]) -> None:
    """Sorting a file can move its header down, and the rows above it must not pass for a title."""
    for number, line in enumerate(lines[: header.line - 1] if len(used) > 1 else (), 1):
        cells = [] if COMMENT.match(line) else header.split(line)
        if len(cells) == len(header.headings) and all(cells[index].lstrip("+-")[:1].isdigit() for index in used):
            raise TableError.at(name, number, f"a row stands above the header (line {header.line})")


def _with_quoted_ends(lines: list[str], rows: list[int]) -> list[int]:
    """The rows, and any line that closes a quoted cell, though it may look empty or like a comment."""
    kept, is_open, is_row = [], False, set(rows)
    for index, line in enumerate(lines[: 2 * MAX_LINES_ABOVE_HEADER]):
        is_odd = line.count('"') % 2 == 1
        if index in is_row or (is_open and is_odd):
            kept.append(index)
            is_open ^= is_odd
    return kept


def _delimiters(first_line: str, options: ReadOptions) -> list[str]:
    hint = _EXCEL_HINT.fullmatch(first_line)
    stated = DELIMITERS[options.delimiter] if options.delimiter else hint and hint[1]
    return [stated] if stated else list(DELIMITERS.values())


def _candidates(
    number: int, lines: list[str], below: list[str], delimiters: list[str], wanted: Wanted
) -> Iterator[Header]:
    """Each way to split one line that finds something wanted in it. Of the ways with blanks, there is one."""
    line, first_rows = lines[number - 1], below[:SAMPLE_ROWS]

    def reading(text: str, delimiter: str, layout: Layout | None = None) -> Header | None:
        headings = split_line(text, delimiter, layout) if layout else _headings(text, delimiter)
        if not any(map(_LETTER.search, headings)) or not (found := wanted.matches(headings)):
            return None
        rows = [split_line(row, delimiter, layout) for row in whole_rows(first_rows, delimiter)]
        headings = _without_empty_end(headings, rows)
        sample = [row for row in rows if len(row) >= len(headings) and not any(row[len(headings) :])]
        if wanted.one_of:
            found = index_as_date(headings, found, sample) | found
        return Header(number, [line], number, delimiter, headings, found, sample, layout)

    def best_of(*readings: Header | None) -> Header | None:
        return max(filter(None, readings), key=lambda h: (len(h.sample), len(h.matches)), default=None)

    for text in dict.fromkeys([without_mark(line), line]):
        readings = {sign: reading(text, sign) for sign in delimiters}
        if SPACES in readings and len(text.split()) > 1:
            by_words = best_of(readings[SPACES], reading(text, SPACES_BUT_CLOCKS))
            by_gaps = best_of(readings.get("\t") if "\t" in text else None, reading(text, WIDE_GAPS))
            sizes = accumulate(map(len, below))
            data = [row for row, size in zip(below, sizes, strict=True) if row != line and size < LAYOUT_CHARACTERS]
            layouts = find_layouts(text, "".join(lines[number : number + 1]), data if by_words or by_gaps else [])
            close, wide = (reading(text, WIDE_GAPS, layout) if layout else None for layout in layouts)
            by_place = choose_place(close, wide, wanted)
            readings[SPACES] = choose_reading(by_words, by_gaps, by_place, first_rows, wanted)
        yield from filter(None, readings.values())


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
    cells = header.split(without_mark(lines[index]))
    width = len(header.headings)
    if len(cells) < width or any(cells[width:]):
        return header
    under = [(cells[match.index], match) for matches in header.matches.values() for match in matches]
    has_unit = any(_is_unit(cell, match) for cell, match in under)
    is_dashes = all(map(_NO_UNIT.fullmatch, cells))
    numbers = [(cell, match) for cell, match in under if re.match(r"[-+]?[.,]?\d", cell) and not cell.startswith("1/")]
    has_factors = len(numbers) < len(under) and all(_POWER.match(cell) and _is_unit(cell, m) for cell, m in numbers)
    if not (has_unit or is_dashes) or (numbers and not has_factors):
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


def _is_unit(cell: str, match: Match) -> bool:
    has_words = match.column.unit or match.column.qualifiers
    return bool(has_words and plain(cell)) and UNKNOWN not in match.column.read(cell)


def _not_found(name: str, nearest: Header | None, first_line: str, wanted: Wanted) -> TableError:
    missing = wanted.missing(nearest.matches if nearest else {}) or list(wanted.columns)
    keys = ", ".join(column.key for column in missing)
    if nearest is None:
        remedy = wanted.options.column_remedy("add a header that names them", "KEY")
        return HeaderError.at(
            name, None, f"no line names the columns {keys}; the first is {quoted(first_line)}. " + remedy
        )
    present = quoted(", ".join(nearest.headings), 300)
    if chosen := [wanted.options.columns[column.key] for column in missing if column.key in wanted.options.columns]:
        return HeaderError.at(name, nearest.line, f"no column is headed {chosen[0]!r}. The header has {present}")
    first = missing[0]
    names = " or ".join((first.key, *first.synonyms)[:3])
    remedy = wanted.options.column_remedy(f"head a column {names}", first.key)
    return HeaderError.at(name, nearest.line, f"no column for {keys} among {present}. " + remedy)
