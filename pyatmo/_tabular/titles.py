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
    "all|the|is|are|in|of|given|expressed|measured|referred to|note|satellite|spacecraft|columns?|cartesian|osculating"
    r"|orbital|reference epoch|mean(?= (?:ecliptic|equ))|heliocentric(?=.* elements)|все|в|по|указан\w*|дан[оыа]"
)
_SENTENCE_END = re.compile(r"[;|]|(?<!\b[A-Z])\. (?![а-я]\b|\d)|\. (?=[A-Z]{2})")  # but no initial, nor `eq. 1950`
_CLAUSE_END = re.compile(r",(?![^(\[]*[)\]])| and | и |(?<=[)\]]) (?=\w+ [(\[])| (?=\w+=)", re.IGNORECASE)
_BARE_OFFSET = re.compile(rf"({words(CLOCK_LABELS).pattern}[ :=(\[]+(?:is )?)([-+−]?)(?=\d)(?<!scale: )", re.IGNORECASE)
_TWO_CELLS = re.compile(r"^([^\d,;:=]+)[,;](?=[^,;]+[,; ]*$)")  # a spreadsheet has a label and its value apart
_NEEDS_NO_NAME = re.compile(r"(?:utc?|gmt) ?[-+−]|eclip|equi", re.IGNORECASE)
_NAME_AND_UNIT = re.compile(
    r"(?:(?:[^\W\d]+ ){0,2}[^\W\d]+(?: in |: ?| \())?([^\W\d][^\s)]*)\)?"
)  # such as `velocity in km/s`


class Statement(NamedTuple):
    key: str
    topic: str
    value: str
    is_named: bool = False  # and not merely one of a family


def sentences(line: str) -> list[str]:
    text = " ".join(line.strip()[:300].replace('"', " ").split())
    text = _TWO_CELLS.sub(lambda cell: f"{cell[1]}: " if _labelled(f"{cell[1]}: Sun") else cell[0], text)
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
        self._names = words(f"({'|'.join(sorted(spellings, key=len, reverse=True)) or '(?!)'})s?(?::? units?)?")

    def parse(self, sentence: str) -> list[Statement] | None:
        """What a sentence says of the columns. None if it is prose."""
        sentence = _BARE_OFFSET.sub(lambda label: f"{label[1]}UTC{label[2] or '+'}", sentence)
        if (found := self._clauses(sentence)) or not (label := _labelled(sentence)):
            return found
        return [Statement(c.key, *label) for c in self._columns if label[0] in (one[0] for one in c.qualifiers)] or None

    def _clauses(self, sentence: str) -> list[Statement] | None:
        found: list[Statement] = []
        subjects, waiting = list[tuple[Column, bool]](), 0  # how many clauses have given names alone
        for clause in _CLAUSE_END.split(sentence):
            text = _LINKS.sub(" ", clause)
            names = [one for name in self._names.findall(text) for one in self._subjects.get(plain(name), ())]
            value = " ".join(self._names.sub(" ", text).split())
            named = [one for one in names if one[1]] or names
            subjects = subjects * bool(waiting or not names) + named
            if not plain(value):
                waiting += bool(names)
                continue
            if waiting > 1 and (names[0][0].key == "time" if names else len(plain(value)) < 4):
                return None  # a list of columns, such as `lat, lon, rad, local time`
            anyone = [(column, False) for column in self._columns if _NEEDS_NO_NAME.search(value)]
            readings = [(column, is_named, column.read(value)) for column, is_named in subjects or anyone]
            readings = [one for one in readings if _is_sound(*one, clause)]
            if not readings and ({column.unit for column, _ in names} == {"deg"} or not _is_of_another_kind(clause)):
                return None
            found += [Statement(c.key, *pair, is_named) for c, is_named, said in readings for pair in said.items()]
            waiting = 0
        return found or None


def _labelled(sentence: str) -> tuple[str, str] | None:
    """The topic and the value of a label, which counts though the value be one that cannot be used."""
    label, *rest = re.split(r" ?[:=] ?| is ", sentence, maxsplit=1)
    for topic, value, labels, values in LABELS if rest else ():
        if words(labels).fullmatch(label) and (found := re.match(values, rest[0].strip(), re.IGNORECASE)):
            return topic, value or meaning_of(topic, found[0])
    return None


def _is_sound(column: Column, is_named: bool, said: Said, text: str) -> bool:
    """`Height 100 km` and `Position: 1e-6` give no unit, a year alone is no equinox, and `Units: s` is no side."""
    unit = said.get("unit", "")
    is_factor = has_factor(unit) and re.search(r"(?i)[(\[]|\bin |unit", text) and not math.isnan(column.scale_of(said))
    is_value = (unit[:1].isdigit() or has_factor(unit)) and not is_factor
    is_year = "equinox" in said and not re.search(r"(?i)equinox|[bj]\d", text)
    return not (UNKNOWN in said or is_value or is_year or ("side" in said and not is_named))


def _is_of_another_kind(clause: str) -> bool:
    measure = measure_of(found[1]) if (found := _NAME_AND_UNIT.fullmatch(clause.strip())) else None
    return measure is not None and dict(measure[1]) not in ({"m": 1}, {"rad": 1}, {})
