"""Brings together all that a file says of its columns. It is used, refused, or pointed out with a remedy."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from pyatmo._base.constants import FRAMES
from pyatmo._base.messages import Message
from pyatmo._base.time_scales import AHEAD_OF_TAI
from pyatmo._base.units import units_like
from pyatmo._base.warnings import warn
from pyatmo._tabular.columns import CHOSEN, LOCAL, UNKNOWN, Column, Found, Match, Said, name_and_brackets, plain
from pyatmo._tabular.errors import TableError, quoted
from pyatmo._tabular.options import ReadOptions
from pyatmo._tabular.prose import Cue, cues_in
from pyatmo._tabular.remarks import Remark, Remarks
from pyatmo._tabular.time_columns import OWN_ZONE, UNNAMED, TimePlan
from pyatmo._tabular.titles import Grammar, Statement
from pyatmo._tabular.vocabulary import TIME_IN_TITLES
from pyatmo._tabular.wanted import Header

_HEADING = "its heading"  # the source of what no title and no option says
_SPLIT = ", if one holds for every row. Otherwise give each part as a file of its own"
_BEYOND_RADIANS = re.compile(r"[-+]?0*(?:[7-9]|[1-9]\d+)\b(?!.*[eEdD]-)")


class Resolver:
    """Completes the `said` of each column in use.

    matches: those columns, by key.
    subjects: those of which a title may speak. The columns of the time count as one.
    assumed: the caller's own reading of a topic, such as the frame, against which later remarks and prose are held.
    """

    def __init__(self, name: str, header: Header, options: ReadOptions, found: Found, plan: TimePlan | None) -> None:
        self.name, self.header, self.options, self.plan = name, header, options, plan
        self.matches = {key: self._sole(matches) for key, matches in found.items()}
        self.subjects = {m.column.key: m for key, m in self.matches.items() if not plan or key not in plan.matches}
        self._has_zone = bool(plan and plan.matches.keys() & {"unix", "gps_seconds", "timezone"})
        if plan:
            self.subjects["time"] = first = self.matches[plan.base[0]]
            for match in (self.matches[key] for key in plan.added if "clock" in self.matches[key].said):
                first.said.setdefault("clock", match.said["clock"])
            if options.date_order and any(re.match(r"(\d\d?[./-]){2}\d\d", row[first.index]) for row in header.sample):
                first.take("order", options.date_order, CHOSEN)
        self.assumed: dict[str, str] = {}
        self._prose: list[Remark] = []
        self._told: set[tuple[int, str]] = set()
        self._by_family: set[tuple[int, str]] = set()

    def read_titles(self, remarks: Remarks, lines: Sequence[tuple[int, str]], absent: Sequence[Column]) -> None:
        """`Distance in m` is of a column of distances, if the table has one, and not of the family."""
        present = {key: match for key, match in self.subjects.items() if key != "time"}
        columns = [*(match.column for match in present.values()), *absent]
        columns = [replace(column, families=set(column.families) - remarks.numeric) for column in columns]
        self._grammar = Grammar([*columns, TIME_IN_TITLES], {key: self._heading(m) for key, m in present.items()})
        self._has_rivals = bool(remarks.speaking)
        self.read_remarks(remarks.above(lines, self.subjects), is_late=False)
        for match in self.matches.values():
            self._check(match)

    def read_remarks(self, remarks: Iterable[Remark], is_late: bool = True) -> None:
        """A remark among the rows or below them comes too late to change how they are read, so it must agree."""
        stated = []
        for remark in remarks:
            if not (found := self._grammar.parse(remark.text)):
                found = self._grammar.labelled(remark.text)
                self._prose.append(remark)
            stated += [(one, remark) for one in found if one.key in self.subjects]
        stated.sort(key=lambda each: (not each[0].is_named, each[0].value == LOCAL))
        clashes = [(one, remark) for one, remark in stated if not self._take(one, remark, is_late)]
        for (topic, value), remark in dict.fromkeys(((one.topic, one.value), remark) for one, remark in clashes):
            matches = [self.subjects[one.key] for one, _ in clashes if (one.topic, one.value) == (topic, value)]
            self._tell_of_clash(matches, topic, value, remark, is_late)

    def point_out_prose(self) -> None:
        """Warn once for each topic and column."""
        for remark, cue in [(one, cue) for one in self._prose for cue in cues_in(one.text)]:
            matches = [self.subjects[key] for key in cue.keys.split() if key in self.subjects]
            if self._cells_allow(cue, matches) and (matches := [m for m in matches if self._is_open(m, cue)]):
                self._told |= {(match.index, cue.topic) for match in matches}
                held, names = self._usual(matches[0], cue.topic), (quoted(self._heading(match)) for match in matches)
                problem = f"{remark}, which is not obeyed: for {' and '.join(names)}, {held} is assumed. "
                warn(f"{self.name}: {problem}" + self._remedy(matches, cue.value, held))
        self._prose.clear()

    @property
    def account(self) -> str:
        """What was taken from elsewhere than the headings."""
        groups: dict[str, list[str]] = {}
        for match in self.matches.values():
            for topic, value in self._lacking(match, self._heading(match)).items():
                groups.setdefault(f"{value} ({match.sources[topic]})", []).append(quoted(self._heading(match))[1:-1])
        return "; ".join(f"{', '.join(headings)} as {said}" for said, headings in groups.items())

    def full_headings(self) -> list[str]:
        """The headings, with what is said elsewhere written into them, so that they need no title and no option."""
        headings = list(self.header.headings)
        for match in self.matches.values():
            if added := self._lacking(match, headings[match.index]):
                (stem, brackets), whole = name_and_brackets(headings[match.index]), " ".join(match.said.values())
                form = f"{stem} ({whole if brackets else ' '.join(added.values())})"
                is_true = plain(stem) not in UNNAMED and not self._lacking(match, form)
                headings[match.index] = form if is_true else f"{match.column.key} ({whole})"
        return headings

    def _take(self, one: Statement, remark: Remark, is_late: bool) -> bool:
        """False if it clashes. An option beats all else, and a heading or a name beats a family."""
        match, topic, value = self.subjects[one.key], one.topic, one.value
        held, earlier = match.said.get(topic), match.sources.get(topic, _HEADING)
        if topic == "clock" and self._has_zone and value.lower() not in AHEAD_OF_TAI:
            return True
        if not held and not is_late and (topic != "centre" or value == "Earth"):
            match.take(topic, value, str(remark).lower() if value == LOCAL else remark.source)
            self._by_family |= set() if one.is_named else {(match.index, topic)}
            return True
        if earlier == CHOSEN or match.agrees(topic, value, self.assumed.get(topic, "")):
            return True
        if held and value == LOCAL:  # the name of a zone suits any offset, but not a file in UTC that it is joined to
            return not (is_late and held == "UTC" and earlier != _HEADING)
        is_weak = not one.is_named or (topic, earlier) == ("flux", _HEADING)  # a title may be of another flux
        is_beaten = bool(held) and is_weak and (match.index, topic) not in self._by_family
        return is_beaten and topic in ("unit", "latitude", "flux", "kp")

    def _tell_of_clash(self, matches: list[Match], topic: str, value: str, remark: Remark, is_late: bool) -> None:
        held, earlier = matches[0].said.get(topic, UNKNOWN), matches[0].sources.get(topic, _HEADING)
        problem = f"{remark}, but {earlier} gives {self.header.place(matches[0].index)} as {held}"
        if topic == "centre":
            problem = f"{remark.source} gives the centre as {value}. The model is of the Earth's air. "
            raise TableError.at(self.name, None, problem + self._remedy(matches, "Earth") + ", if that is wrong")
        if held == UNKNOWN:
            problem = f"{remark}, but the rows before it are read otherwise"
        elif earlier == _HEADING and topic in ("clock", "equinox"):
            warn(f"{self.name}: {problem}, which is used. " + self._remedy(matches, held, value))
            return
        raise TableError.at(self.name, None, f"{problem}. " + self._remedy(matches, value, held) + _SPLIT * is_late)

    def _cells_allow(self, cue: Cue, matches: list[Match]) -> bool:
        """No angle is 30 radians, and a zone has no bearing on dates alone, nor on times that name their own."""
        cells = [row[match.index] for match in matches if not match.unit for row in self.header.sample]
        if cue.topic == "clock":
            has_zone = self._has_zone or all(map(OWN_ZONE.search, cells or [""]))
            return bool(self.plan and self.plan.has_clock) and not has_zone
        return cue.value != "rad" or not any(map(_BEYOND_RADIANS.match, cells))

    def _is_open(self, match: Match, cue: Cue) -> bool:
        """Whether nothing settles the topic. In a title, `observed` may mean no more than measured."""
        is_vague = match.said.get(cue.topic) == "observed" and match.sources.get(cue.topic, CHOSEN) != CHOSEN
        if (cue.topic in match.said and not is_vague) or (match.index, cue.topic) in self._told:
            return False
        return bool(usual := self._usual(match, cue.topic)) and not match.agrees(cue.topic, cue.value, usual)

    def _lacking(self, match: Match, heading: str) -> Said:
        """What titles and options say and a heading does not. The usual needs saying only against another column."""
        headed, lacking = Match(match.column, 0, match.column.as_headed(heading)), {}
        for topic, source in match.sources.items():
            is_needed = UNKNOWN in headed.said or not headed.agrees(topic, match.said[topic])
            is_needed |= self._has_rivals and source == CHOSEN and topic not in headed.said
            if is_needed and (value := match.said[topic]) != LOCAL and (topic != "frame" or value in FRAMES):
                lacking[topic] = value
        return lacking

    def _usual(self, match: Match, topic: str) -> str:
        return self.assumed.get(topic) or match.column.usual(topic)

    def _heading(self, match: Match) -> str:
        return self.header.headings[match.index]

    def _remedy(self, matches: list[Match], *values: str) -> Message:
        known = (value.replace(LOCAL, "UTC+N") for value in values if value != UNKNOWN)
        ways = ({match.column.key: f"{self._heading(match)}:{value}" for match in matches} for value in known)
        return self.options.remedy("put what holds in the heading", "columns", *ways)

    def _sole(self, matches: list[Match]) -> Match:
        if len(matches) > 1:
            key, places = matches[0].column.key, " and ".join(self.header.place(match.index) for match in matches[:3])
            remedy = self.options.column_remedy("rename all but one", key)
            raise TableError.at(self.name, self.header.line, f"{places} could each be {key}. " + remedy)
        return matches[0]

    def _check(self, match: Match) -> None:
        column, key, source = match.column, match.column.key, match.sources.get("unit", "")
        known = f" ({', '.join(units_like(column.unit)[:6] or [column.unit])})" * bool(column.unit)
        if UNKNOWN in match.said and key in ("time", "date"):
            problem = "the heading names no known time scale. Local times need their offsets from UTC"
            otherwise, ending = f"head it {key}, if the cells hold UTC or such offsets", ":utc"
        elif UNKNOWN in match.said or (math.isnan(match.scale) and match.unit.replace(" ", "").isalpha()):
            problem = f"{source}: the title gives {key} in {match.unit}, but it needs a known unit{known}"
            problem = problem if source.startswith("line") else f"the unit is not one known for {key}{known}"
            otherwise, ending = "mend the heading, and convert the cells if need be", ":UNIT" * bool(column.unit)
        elif math.isnan(match.scale):
            problem = "the heading's factor could multiply or divide, so state what a cell of 1 stands for"
            otherwise, ending = f"head it as in {key} ({f'1e-N {column.unit}'.strip()})", f":1e-N {column.unit}".strip()
        elif self.plan and self.plan.elapsed == "add" and key == "elapsed" and not match.unit:
            problem = "it seems to be time since the epoch, but has no unit"
            otherwise, ending = "head it elapsed_s, or with min, h or d", ":UNIT"
        else:
            return
        remedy = self.options.column_remedy(otherwise, key, heading=f"HEADING{ending}")
        raise TableError.at(self.name, self.header.line, f"{problem}. " + remedy, self.header.place(match.index))
