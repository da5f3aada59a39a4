"""Faults in a file, with their place."""


class TableError(ValueError):
    """`track.csv, line 7, column 4 (alt): problem`, with as much of the place as is known."""

    @classmethod
    def at(cls, file: str, line: int | None, problem: str, column: str = "") -> "TableError":
        place = [file, f"line {line}" if line else "", column]
        return cls(f"{', '.join(filter(None, place))}: {problem}")


class HeaderError(TableError):
    """No line names the columns that are needed, so the file may be of another kind."""


class CellError(Exception):
    """What a parser of a whole column raises. `Rows` adds the place and the cell."""

    def __init__(self, index: int, problem: str) -> None:
        super().__init__(index, problem)
        self.index, self.problem = index, problem


def quoted(text: str, limit: int = 60) -> str:
    """A file's own text, short and with control characters escaped, so that it is safe to show on a terminal."""
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")
