"""The grammar of titles and comments. A sentence counts whole or not at all.

sentence = clause {("," | "and") clause} | LABEL ":" value
clause   = names of columns or of their families, and a value as in a heading, with link words such as "is" and "in".
           A name alone shares the next value, and a value alone the last names.
"""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pyatmo._base.units import has_factor, measure_of
from pyatmo._tabular.columns import UNKNOWN, Column, Said, meaning_of, name_and_brackets, plain, words
from pyatmo._tabular.vocabulary import CLOCK_LABELS, LABELS

_LINKS = words(
    "all|the|is|are|in|of|given|expressed|measured|referred to|note|columns?|type|kind|convention|satellite|spacecraft"
    "|cartesian|osculating|orbital|reference epoch|mean(?= (?:ecliptic|equ))|heliocentric(?=.* elements)"
    r"|все|в|по|указан\w*|дан[оыа]"
)
_SENTENCE_END = re.compile(r"[;|]|(?<!\b[A-Z])\. (?![а-я]\b|\d)|\. (?=[A-Z]{2})")  # but no initial, nor `eq. 1950`
_CLAUSE_END = re.compile(r",(?![^(\[]*[)\]])| and | и |(?<=[)\]]) (?=\w+ [(\[])| (?=\w+=)", re.IGNORECASE)
_BARE_OFFSET = re.compile(rf"(?i)({words(CLOCK_LABELS).pattern}[ :=(\[]+(?:is )?)([-+−]?)(?=\d)")
# A spreadsheet has a label and its value in two cells.
_TWO_CELLS = re.compile(rf"(?i)^({words('|'.join(label[2] for label in LABELS)).pattern})[,;](?=[^,;]+[,; ]*$)")
_NEEDS_NO_NAME = re.compile(r"(?:utc?|gmt) ?[-+−]|eclip|equi", re.IGNORECASE)
_NAME_AND_UNIT = re.compile(r"(?:(?:[^\W\d]+ ){0,2}[^\W\d]+(?: in |: ?| \())?([^\W\d][^\s)]*)\)?")


class Statement(NamedTuple):
    key: str
    topic: str
    value: str
    is_named: bool = False  # and not merely one of a family


def sentences(line: str) -> list[str]:
    text = _TWO_CELLS.sub(r"\1: ", " ".join(line.replace('"', " ").split()))
    return [part for part in (part.strip(" ,.*!") for part in _SENTENCE_END.split(text)) if plain(part)]


class Grammar:
    """Of some columns. `headings` has the heading that each key has in the file, which is a name of it too."""

    def __init__(self, columns: Sequence[Column], headings: Mapping[str, str]) -> None:
        self._columns, spellings = columns, set()
        self._subjects: dict[str, list[tuple[Column, bool]]] = {}
        for column in (column for column in columns if column.unit or column.qualifiers):
            own = [column.key, *column.synonyms, *(name for name in column.fallbacks if len(name) > 3)]
            for name in filter(plain, (*own, name_and_brackets(headings.get(column.key, ""))[0], *column.families)):
                spellings.add(re.sub(r"[\W_]+|(?<=10)(?=7)", " ", name).strip())
                self._subjects.setdefault(plain(name), []).append((column, name not in column.families))
        self._names = words(f"({'|'.join(sorted(spellings, key=len, reverse=True)) or '(?!)'})(?:e?s)?(?::? units?)?")

    def labelled(self, sentence: str) -> list[Statement]:
        """What a label says, though its value be one that cannot be used, or prose follow it."""
        label = _labelled(_with_offsets(sentence))
        return [Statement(c.key, *label) for c in self._columns if label and label[0] in (q[0] for q in c.qualifiers)]

    def parse(self, sentence: str) -> list[Statement]:
        """What a sentence says of the columns. It says nothing if it is prose."""
        found: list[Statement] = []
        subjects, waiting = list[tuple[Column, bool]](), 0  # how many clauses have given names alone
        for clause in _CLAUSE_END.split(_with_offsets(sentence)) if len(sentence) < 300 else ():
            text = _LINKS.sub(" ", clause)
            names = [one for name in self._names.findall(text) for one in self._subjects.get(plain(name), ())]
            value = " ".join(self._names.sub(" ", text).split())
            named = [one for one in names if one[1]] or names
            is_of_time = bool(names) and names[0][0].key == "time"  # whose value no other column shares
            subjects = subjects * (not names or (waiting > 0 and not is_of_time)) + named
            if not plain(value):
                waiting += bool(names)
                continue
            if waiting > 1 and (is_of_time or (not names and len(plain(value)) < 4)):
                return []  # a list of columns, such as `lat, lon, rad, local time`
            anyone = [(column, False) for column in self._columns if _NEEDS_NO_NAME.search(value)]
            readings = [(column, is_named, column.read(value)) for column, is_named in subjects or anyone]
            readings = [one for one in readings if _is_sound(*one, clause)]
            if not readings and ({column.unit for column, _ in names} == {"deg"} or not _is_of_another_kind(clause)):
                return []
            found += [Statement(c.key, *pair, is_named) for c, is_named, said in readings for pair in said.items()]
            waiting = 0
        return found


def _with_offsets(sentence: str) -> str:
    """`Time zone: 3` is UTC+3, but `Time scale: 1` is a factor."""
    if re.search(r"(?i)scale(?:[ :=(\[]|is)*\d", sentence):
        return sentence
    return _BARE_OFFSET.sub(lambda label: f"{label[1]}UTC{label[2] or '+'}", sentence)


def _labelled(sentence: str) -> tuple[str, str] | None:
    label, *rest = re.split(r" ?[:=] ?| is ", sentence, maxsplit=1)
    for topic, value, labels, values in LABELS if rest else ():
        if words(labels).fullmatch(label) and (found := re.match(values, rest[0].strip(), re.IGNORECASE)):
            return topic, value or meaning_of(topic, found[found.lastindex or 0])
    return None


def _is_sound(column: Column, is_named: bool, said: Said, text: str) -> bool:
    """`Height 100 km` and `Data type: M` give no unit, a year alone is no equinox, and `Units: s` is no side."""
    unit = said.get("unit", "")
    is_factor = has_factor(unit) and re.search(r"(?i)[(\[]|\bin |unit", text) and not math.isnan(column.scale_of(said))
    is_value = (unit[:1].isdigit() or has_factor(unit)) and not is_factor
    is_year = "equinox" in said and not re.search(r"(?i)equinox|[bj]\d", text)
    is_name = unit and re.search(rf"(?i)type|kind|(?<!\bin )\b{re.escape(unit)} +(?:data|value|pos|coord)", text)
    return not (UNKNOWN in said or is_value or is_name or is_year or ("side" in said and not is_named))


def _is_of_another_kind(clause: str) -> bool:
    """Such as `velocity in km/s`. A length or an angle might be meant for a column."""
    measure = measure_of(found[1]) if (found := _NAME_AND_UNIT.fullmatch(clause.strip())) else None
    return measure is not None and dict(measure[1]) not in ({"m": 1}, {"rad": 1}, {})
