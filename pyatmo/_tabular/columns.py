"""How words name a quantity: one of its names, with qualifiers before or after it, and then a unit."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TypeAlias

from pyatmo._base.constants import frame_named
from pyatmo._base.time_scales import zone_named
from pyatmo._base.units import factor_of, has_factor, measure_of
from pyatmo._tabular.reports import respelled

# What is said of a column, by topic: {"unit": "rad", "side": "west"}. Words that are not understood are under UNKNOWN.
Said: TypeAlias = dict[str, str]
# A topic, its value, and a pattern of `words`. The first value of a topic is the usual one. With no value the words are
# their own, and with no topic they only confirm what is assumed.
Qualifier: TypeAlias = tuple[str, str, str]
Found: TypeAlias = dict[str, list["Match"]]  # the candidates for each key
UNKNOWN = "unknown"
CHOSEN = "as chosen"  # the source of what the caller says
LOCAL = "local"  # a clock that has a name, but no one offset from UTC

_BRACKETED = re.compile(r"([^,]+?|.+?(?=\s*[(\[{]))\s*(?:[(\[{](.*)[)\]}]|,([^,;]*))")
_ROUND = str.maketrans("[{<]}>", "((()))")
_IN = re.compile(r"(?<![^\W_])in(?:[ _]+(?=[^\s)\]])|(?=k?m$))", re.IGNORECASE)  # the word, and not the inch
_AROUND_A_UNIT = re.compile(r"^(?:[^\w°º%×*.]|_|\.(?!\d)|\*(?!\W*\d))+|(?:[^\w°º%]|_)+$")
# Among columns of one name, these come first and last.
_RANKS = {"geodetic": -1, "observed": -1}
_RANKS |= dict.fromkeys(["south", "west", "geocentric", "adjusted", "tenths", "frame", "plane"], 1)


@dataclass(frozen=True)
class Column:
    """A quantity to look for. Case, spaces and punctuation in a name count for nothing: `F10.7` is `f107`.

    key: the name by which the caller and `columns` know it. It is a heading too.
    synonyms: other headings. It is an error if two columns of a file match.
    unit: that of `Rows.numbers`. Any of its kind may follow the name, as in `alt (m)`, or a number, as in `400 km`.
    required: if not, ask `key in table`.
    fallbacks: headings that count only if no synonym is present, such as `h`.
    qualifiers: other words that may go with it. With neither these nor a unit, brackets are ignored.
    families: the words by which a title may mean it among others, such as `angles`.
    unlike: a pattern of plain headings that look like its own, and hold something else.
    plausible: its name in `constants.PLAUSIBLE`.
    """

    key: str
    synonyms: Sequence[str] = ()
    unit: str = ""
    required: bool = True
    fallbacks: Sequence[str] = ()
    qualifiers: Sequence[Qualifier] = ()
    families: Collection[str] = ()
    unlike: str = "(?!)"
    plausible: str = ""

    @cached_property
    def names(self) -> dict[str, bool]:
        """Each name, and whether it is a fallback."""
        return {plain(n): True for n in self.fallbacks} | {plain(n): False for n in (*self.synonyms, self.key)}

    @cached_property
    def _any_qualifier(self) -> re.Pattern[str]:
        return words("|".join(pattern for *_, pattern in self.qualifiers) or "(?!)")

    def usual(self, topic: str) -> str:
        return self.unit if topic == "unit" else next((value for t, value, _ in self.qualifiers if t == topic), "")

    def scale_of(self, said: Said) -> float:
        """From a cell to `unit`. NaN if a power of ten could multiply or divide."""
        factor = factor_of(said["unit"], self.unit) if "unit" in said else 1.0
        return (math.nan if factor is None else factor) * (-1 if said.get("side") in ("south", "west") else 1)

    def read(self, text: str) -> Said:
        """What qualifiers and a unit say, as in `degrees west`."""
        said: Said = {}
        rest = _IN.sub(" ", text[:300]).translate(_ROUND)
        for topic, value, pattern in self.qualifiers if self._any_qualifier.search(rest) else ():
            while found := words(pattern).search(rest):
                meant = value or meaning_of(topic, found[0])
                if topic and said.setdefault(topic, meant) != meant and meant != LOCAL:  # MSK may go with UTC+3
                    return {UNKNOWN: text}
                rest = f"{rest[: found.start()]} {rest[found.end() :]}"
        if plain(rest := _AROUND_A_UNIT.sub("", rest)):
            first, _, again = rest.partition("(")  # as in `alt_km (km)`
            rest = again if again and factor_of(first.strip(" _"), again) == 1 else rest
            rest += ")" * (rest.count("(") - rest.count(")"))
            said["unit" if factor_of(rest, self.unit) is not None and "unit" not in said else UNKNOWN] = rest
        return said

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list["Match"]:
        """The best candidates among a file's headings. `chosen` is the user's own `HEADING[:UNIT]`."""
        if chosen is not None:
            return self._chosen(headings, chosen)
        ranked: dict[tuple[int, bool, int, bool], list[Match]] = {}
        for index, heading in enumerate(headings):
            name, said = self._named(heading)
            if not name or re.fullmatch(self.unlike, plain(heading)):
                continue
            is_other = UNKNOWN in said and (self.names[name] or (self.unit and measure_of(said[UNKNOWN])))
            if self.required or not is_other:  # `flux (W/m2)` is no F10.7
                place = max((_RANKS[word] for pair in said.items() for word in pair if word in _RANKS), default=0)
                is_wordy = any(words(pattern).search(heading) for topic, _, pattern in self.qualifiers if not topic)
                rank = self.names[name] or place, UNKNOWN in said, place, is_wordy and not said
                ranked.setdefault(rank, []).append(Match(self, index, said))
        return ranked[min(ranked)] if ranked else []

    def as_headed(self, heading: str) -> Said:
        """What the heading says of a column that the user chose, whatever name it has."""
        name, said = self._named(heading)
        if name and UNKNOWN not in said:
            return said
        stem, brackets = name_and_brackets(respelled(heading))
        said = self.read(re.sub(r"(?<![^\s_])[^\s_]{1,2}(?![^\s_])", "", stem))  # `w` in a name may be no side
        said = {topic: value for topic, value in said.items() if topic not in (UNKNOWN, "unit")}
        endings = (
            self.read(stem[gap.end() :])
            for gap in re.finditer(r"[\s_/-]+(?!s$)" if "deg" in self.unit else r"[\s_/-]+", stem)
        )
        said |= next((one for one in endings if UNKNOWN not in one), {})
        return said | self.read(brackets) | ({"unit": "x1e1"} if has_factor(stem) and "kp" not in said else {})

    def _named(self, heading: str) -> tuple[str, Said]:
        """Which of its names a heading is, if any, and what goes with it. Only brackets may hold the unknown."""
        readings = []
        for name, before, after in _names_in(heading, self.names):
            if (first := self.read(before)).keys() & {UNKNOWN, "unit"}:
                continue
            if UNKNOWN in (lead := self.read(re.split(r"[(\[{,]", after)[0])):
                continue
            said = self.read(after) | first
            # `alt_in`, `alt100m`, `lats` and `rho_1e-12` have no unit, no side and no factor.
            is_word = (
                plain(after) == "in"
                or (after[:1].isdigit() and "unit" in lead)
                or (plain(before + after) == "s" and "unit" not in said)
            )
            is_scaled = has_factor(lead.get("unit", "")) and factor_of(lead["unit"], self.unit) != 1
            is_doubtful = (is_word or UNKNOWN in said) and not name_and_brackets(respelled(heading))[1]
            if not (is_scaled or is_doubtful):
                readings.append((name, said if self.unit or self.qualifiers or has_factor(after) else {}))
        return min(readings, key=lambda one: (UNKNOWN in one[1], -len(one[0])), default=("", {}))

    def _chosen(self, headings: Sequence[str], chosen: str) -> list["Match"]:
        for cut in len(chosen), *(colon.start() for colon in re.finditer(":", chosen)):
            name, stated = chosen[:cut], self.read(chosen[cut + 1 :])
            for spelling in str, plain, lambda heading: plain(name_and_brackets(heading)[0]):
                wanted = name if spelling is str else plain(name)
                found = {i: self.as_headed(h) for i, h in enumerate(headings) if wanted and spelling(h) == wanted}
                for said in found.values() if stated or not (self.unit or self.key in ("time", "date")) else ():
                    said.pop(UNKNOWN, "")
                if found:
                    return [Match(self, i, said | stated, dict.fromkeys(stated, CHOSEN)) for i, said in found.items()]
        return []


@dataclass
class Match:
    """Where a quantity stands in a file, and what is said of it. `sources` has what is not said by its heading."""

    column: Column
    index: int
    said: Said = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)

    def take(self, topic: str, value: str, source: str) -> None:
        self.said[topic], self.sources[topic] = value, source

    def agrees(self, topic: str, value: str, assumed: str = "") -> bool:
        """Whether it is read so already. B1950.0 is 1950, and J2000 is 2000."""
        if topic == "unit":
            return math.isclose(self.column.scale_of(self.said | {topic: value}), self.scale)
        both = value, self.said.get(topic) or assumed or self.column.usual(topic)
        return len({re.sub(r"^(b|j(?=2000))|\.0$", "", one.lower()) for one in both}) == 1

    @property
    def unit(self) -> str:
        return self.said.get("unit", "")

    @property
    def scale(self) -> float:
        return self.column.scale_of(self.said)

    def scale_with(self, suffix: str) -> float:
        """The scale of a cell that has a unit or a side of its own."""
        said = self.column.read(suffix)
        scale = self.column.scale_of(self.said | said)
        if not self.column.unit or said.keys() - {"unit", "side", "flux"} or not plain(suffix) or math.isnan(scale):
            raise ValueError("is not a number")
        is_firm = self.unit and self.sources.get("unit", CHOSEN) == CHOSEN  # a cell's unit beats a title's
        if (is_firm and not math.isclose(abs(scale), abs(self.scale))) or self.scale < 0 < scale:
            raise ValueError("is not in the unit of its heading")
        return scale


def _names_in(heading: str, names: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    """Each name that a heading holds, with what stands before and after it. One letter is no word before a name."""
    text, flat, places = _letters(heading)
    for name in filter(flat.__contains__, names):
        if (start := flat.find(name)) != 1 or not text[places[1] - 1].isalnum():
            yield name, text[: places[start]], text[places[start + len(name) - 1] + 1 :]


@lru_cache(maxsize=4096)
def _letters(heading: str) -> tuple[str, str, list[int]]:
    """The heading respelled, that made plain, and where each of its letters stands. A sentence is no heading."""
    text = respelled(heading) if len(heading) < 200 and heading.partition("(")[0].count(" ") < 12 else ""
    places = [place for place, sign in enumerate(text) for _ in plain(sign)]
    return text, plain(text) * (len(places) == len(plain(text))), places


def meaning_of(topic: str, text: str) -> str:
    """Words that are their own value, in their one spelling if they have one."""
    spelt = zone_named(text) if topic == "clock" else frame_named(text) if topic == "frame" else None
    return spelt or (text.lower() if topic in ("form", "order") else text)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Letters and digits alone, in lower case."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().replace("°", "deg")
    return re.sub(r"[\W_]+", "", text)


@lru_cache(maxsize=4096)
def name_and_brackets(heading: str) -> tuple[str, str]:
    parts = _BRACKETED.fullmatch(heading) if len(heading) < 200 else None
    return (parts[1], parts[2] or parts[3] or "") if parts else (heading, "")


@lru_cache(maxsize=256)
def words(pattern: str) -> re.Pattern[str]:
    """Whole words, in any case. A space in the pattern is any gap, or none."""
    return re.compile(rf"(?:(?<![^\W_])|(?<=deg))(?:{pattern.replace(' ', '[ _.-]*')})(?![^\W_])", re.IGNORECASE)
