"""What STK and GMAT reports do in ways of their own: titles, headings and footers."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

_OBJECT = r"(?!(?:Sun|Luna|Moon)\.)[A-Za-z]\w*\."
_SPAN = "(s|secs?|seconds|mins?|minutes|h|hrs?|hours|d|days)"
# GMAT heads a column Object.Parameter or Object.Dependency.Parameter, and gives no unit.
_HEADINGS = (
    (rf"{_OBJECT}(?:Earth\.)?(Latitude|Longitude|Altitude|Elapsed(?:Secs|Days))", r"\1"),
    (rf"{_OBJECT}(?:\w+\.)?AtmosDensity", "AtmosDensity (kg/km3)"),
    (r"(?:\w+\.)*(UTC|TAI|TT|TDB|A1)Gregorian", r"time (\1)"),
    (r"(?:\w+\.)*(UTC|TAI|TT|TDB|A1)ModJulian", r"gmat_mjd (\1)"),
    (r"Time \((TAI|TDT|TDB|GPS)G\)", r"time (\1)"),
    (r"Time \(ModJDate\)", "mjd"),
    (r"Time \(JDate\)", "jd"),
    (r"Time \(Ep(Sec|Min|Hr|Day)\)", r"elapsed (\1)"),
    (rf"{_OBJECT}EarthMJ2000Ec\.([XYZ])", r"\1 (J2000 ecliptic)"),
    (rf"{_OBJECT}(?:(\w+)\.)?([XYZ])", r"\2 (\1)"),
    # And other headings in which the words do not stand as a name and then a unit.
    (rf"(?i){_SPAN}[ _](?:elapsed|(?:since|from|after)[ _](?:epoch|start|t0))", r"elapsed (\1)"),
    (rf"(?i)(?:t|time) ?[(\[]{_SPAN}[)\]]", r"elapsed (\1)"),
    ("(?i)(tai|gpst|tdb)", r"t (\1)"),
    ("(?i)days", "dt (days)"),
)

_STATISTICS = re.compile(r'[ "]*(?:Global |Section )?Statistics[ ",]*')
_STATISTIC = re.compile(r'[ "]*(?:Min|Max|Mean|Total|Std|Standard|Percent|Number)\b')


@lru_cache(maxsize=4096)
def respelled(heading: str) -> str:
    found = ((re.fullmatch(pattern, heading[:200]), words) for pattern, words in _HEADINGS)
    return next((parts.expand(words) for parts, words in found if parts), heading)


def respelled_title(line: str) -> str:
    """STK names the frame as in `Satellite-Sat1:  J2000 Position & Velocity`, and SPICE as in ECLIPJ2000."""
    line = re.sub(r"\bECLIP(?=[BJ]\d)", "ecliptic ", line)
    return re.sub(r"^\w+-\S+:\s+(?!Cartesian|LL[AR])(\w+) Position\b.*", r"frame: \1", line)


def without_statistics(blocks: Iterable[list[str]]) -> Iterator[list[str]]:
    """Empties the lines of a footer such as STK's "Global Statistics", which look like rows."""
    in_footer = False
    for block in blocks:
        if in_footer or "Statistics" in "".join(block):
            block = block.copy()
            for index, line in enumerate(block):
                if _STATISTICS.fullmatch(line) or (in_footer and _STATISTIC.match(line)):
                    block[index], in_footer = "", True
                elif re.search(r"\d", line):
                    in_footer = False
        yield block
