"""Writing CSV: UTF-8, commas and decimal points, whatever form the input had."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import fspath
from typing import Any

import numpy as np

from pyatmo._files import replacing
from pyatmo._tabular.columns import plain
from pyatmo._tabular.errors import TableError
from pyatmo._tabular.splitting import Cells
from pyatmo._tabular.table import Rows
from pyatmo._tabular.text import FilePath

# Cells are searched joined, each after a zero byte, which no file that was read can hold.
_NO_NUMBER = r"(?!(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?\0|-?\0)"
_FORMULAS = {sign: re.compile(rf"\0\{sign}" + (_NO_NUMBER if sign in "+-" else "")) for sign in "=@+-"}
_COMMA_NUMBER = re.compile(r"[-+]?\d*,\d+(?:[eE][-+]?\d+)?")
_NEEDS_QUOTES = re.compile(r'[,;\t"\n\r]')


@contextmanager
def write_table(path: FilePath | None = None) -> Iterator["Writer"]:
    """A writer to standard output (None or "-"), or to a file that appears only if the block ends well."""
    if path is None or path == "-":
        writer = Writer(_to_standard_output)
        try:
            yield writer
        except TableError as error:
            if not writer.rows_written:
                raise
            raise TableError(
                f"{error}\nStandard output is incomplete: it ends after {writer.rows_written} rows"
            ) from None
    else:
        with replacing(fspath(path)) as file:
            yield Writer(lambda text: file.write(text.encode()))


def _to_standard_output(text: str) -> None:
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):  # UTF-8 under any locale
        data = memoryview(text.encode())
        while data:  # when unbuffered, a write may take only a part
            data = data[sys.stdout.buffer.write(data) :]
    else:
        sys.stdout.write(text)


class Writer:
    """The first `write` also writes the header.

    names: the heading that each added column got. It ends in `_2` if the input has that heading already.
    """

    def __init__(self, emit: Callable[[str], object]) -> None:
        self.names: dict[str, str] = {}
        self.rows_written = 0
        self._emit = emit

    def write(self, added: Mapping[str, Any], rows: Rows | None = None, *, number_format: str = "%.10g") -> None:
        """Write `rows` as they were read, if any, and then the added columns.

        An added column is a list of str, or an array of numbers or times. NaN and NaT become empty cells.
        """
        columns = [_as_text(values, number_format) for values in added.values()]
        if rows is not None:
            has_commas = rows.table.number_reader.mark == ","
            columns[:0] = [_safe(_with_points(cells) if has_commas else cells) for cells in rows.columns]
        lines = list(map(",".join, zip(*columns, strict=True)))
        self.rows_written += len(lines)
        if not self.names:
            lines.insert(0, ",".join(_safe(self._header(rows.table.headings if rows else [], list(added)))))
        self._emit("\n".join([*lines, ""]))

    def _header(self, present: Sequence[str], added: Sequence[str]) -> Cells:
        taken = set(map(plain, present))
        for name in added:
            choices = [name, *(f"{name}_{number}" for number in range(2, len(taken) + 3))]
            self.names[name] = next(choice for choice in choices if plain(choice) not in taken)
            taken.add(plain(self.names[name]))
        return [*present, *self.names.values()]


def _as_text(values: Any, number_format: str) -> Cells:
    if isinstance(values, list) and all(isinstance(value, str) for value in values[:1]):
        return _safe(values)
    values = np.asarray(values)
    if values.dtype.kind == "f":
        text = (f"{number_format}\0" * len(values)) % tuple(values.tolist())
        return text.replace("nan", "").split("\0")[:-1]
    if values.dtype.kind == "M":
        return [text.replace("NaT", "") for text in np.datetime_as_string(values).tolist()]
    return _safe(list(map(str, values.tolist())))


def _with_points(cells: Cells) -> Cells:
    text = "\0".join(cells)
    if "," not in text:
        return cells
    others = text.encode().translate(None, b"0123456789+-eE")
    if b",," not in others and not others.strip(b"\0,"):
        return text.replace(",", ".").split("\0")
    return [cell.replace(",", ".") if _COMMA_NUMBER.fullmatch(cell) else cell for cell in cells]


def _safe(cells: Cells) -> Cells:
    """Quotes where CSV needs them, and an apostrophe before text that a spreadsheet would run as a formula."""
    text = "\0".join(["", *cells, ""])
    for sign, formula in _FORMULAS.items():
        if sign in text and formula.search(text):
            text = formula.sub(f"\0'{sign}", text)
            cells = text.split("\0")[1:-1]
    if any(sign in text for sign in ',;\t"\n\r'):
        cells = ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]
    return cells
