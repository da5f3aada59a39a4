"""Which heading means which quantity, and in what unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

_BRACKETED = re.compile(r"(.+?)\s*(?:[(\[{](.*)[)\]}]|,(.*))")


@dataclass(frozen=True)
class Column:
    """A quantity to look for. Case, spaces and punctuation in a heading count for nothing: `F10.7` is `f107`.

    key: the name by which the caller and `--column` know it. It is a heading too.
    synonyms: other headings. It is an error if two columns of a file match.
    units: each unit that may follow the name, as in `alt (m)` or `alt_m`, or a number, as in `400 km`, and the factor
        that `Rows.numbers` applies for it. No unit means 1. The sign ° is "deg". A unit in brackets that is not listed
        is an error; if none is listed, brackets are ignored.
    required: if not, ask `key in table`.
    fallbacks: headings that count only if no synonym is present, such as `h`.
    """

    key: str
    synonyms: Sequence[str] = ()
    units: Mapping[str, float] = field(default_factory=dict)
    required: bool = True
    fallbacks: Sequence[str] = ()

    @cached_property
    def factors(self) -> dict[str, float]:
        return {"": 1.0} | {plain(unit): factor for unit, factor in self.units.items()}

    @cached_property
    def _headings(self) -> dict[str, tuple[bool, str]]:
        """Every name with every unit: whether it is a fallback, and the unit."""
        names = [(True, name) for name in self.fallbacks] + [(False, name) for name in (*self.synonyms, self.key)]
        return {
            plain(name) + joint + unit: (is_fallback, unit)
            for unit in reversed(self.factors)
            if self.factors[unit] > 0  # `lats` is no latitude south
            for joint in (("in", "") if unit else ("",))
            for is_fallback, name in names
        }

    def matches(self, headings: Sequence[str], chosen: str | None = None) -> list["Match"]:
        """The best candidates among a file's headings. `chosen` is the user's own `HEADING[:UNIT]`."""
        if chosen is not None:
            return self._chosen(headings, chosen)
        ranked: dict[tuple[bool, bool], list[Match]] = {}
        for index, heading in enumerate(headings):
            name, unit = _name_and_unit(heading)
            if known := self._headings.get(plain(heading)):
                ranked.setdefault((known[0], False), []).append(Match(self, index, known[1]))
            elif known := self._headings.get(plain(name)):
                agrees = not self.units or (known[1] and self.factors.get(plain(unit)) == self.factors[known[1]])
                ranked.setdefault((known[0], True), []).append(Match(self, index, known[1] if agrees else plain(unit)))
        return ranked[min(ranked)] if ranked else []

    def _chosen(self, headings: Sequence[str], chosen: str) -> list["Match"]:
        stem, _, stated_unit = chosen.rpartition(":")
        for name, unit in (chosen, None), (stem, plain(stated_unit)):
            for spelling in str, plain, lambda heading: plain(_name_and_unit(heading)[0]):
                wanted = name if spelling is str else plain(name)
                if found := [index for index, heading in enumerate(headings) if wanted and spelling(heading) == wanted]:
                    return [Match(self, i, self._unit_in(headings[i]) if unit is None else unit) for i in found]
        return []

    def _unit_in(self, heading: str) -> str:
        if known := self._headings.get(plain(heading)):
            return known[1]
        if self.units and (unit := _name_and_unit(heading)[1]):
            return plain(unit)
        _, *words = re.split(r"[\s_/-]+", heading)
        endings = (plain("".join(words[start:])) for start in range(len(words)))
        return next((unit for unit in endings if self.factors.get(unit, 0) > 0), "")


@dataclass(frozen=True)
class Match:
    """Where a quantity stands in a file. The unit may be one that the column does not know."""

    column: Column
    index: int
    unit: str


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Letters and digits alone, in lower case."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().replace("°", "deg")
    return re.sub(r"[\W_]+", "", text)


@lru_cache(maxsize=4096)
def _name_and_unit(heading: str) -> tuple[str, str]:
    parts = _BRACKETED.fullmatch(heading) if len(heading) < 200 else None
    return (parts[1], parts[2] or parts[3] or "") if parts else (heading, "")
