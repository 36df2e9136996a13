"""Under which title of a journal's history did this year or volume appear?

The links are followed backwards or forwards, never to and fro: that would lead to the other half
of a split or merger. A title that only ran beside the journal, until one absorbed the other or
after it broke away, is no former or later title of it. It counts only if volume and year both fit.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from indexer.locating.editions import editions_of
from indexer.locating.question import Part
from indexer.locating.runs import Appeared, TitleRun
from indexer.locating.titles import Neighbour, Titles, are_namesakes
from indexer.serial import Serial

_EARLIER, _LATER = "predecessor", "successor"
_UNDIRECTED = frozenset({"temporary", "history"})
_MOST_TITLES = 60
"""In each direction. Mergers join some histories into very large ones."""
_YEARS_OF_CHANGE = 1
"""The old title may still be in print after the new one has begun."""

_says_beside = re.compile(r"aufgeg|absor|daraus hervorgeg|abgespalt|separated", re.I).search


class Carriers(NamedTuple):
    """The titles under which a part appeared. Without any, the history does not have it."""

    titles: Sequence[Serial] = ()
    sure: bool = True
    """If so, they are editions of one title. If not, they are the candidates."""


class _Reached(NamedTuple):
    run: TitleRun
    has_part: Appeared
    in_line: bool
    """Whether every step to it was a change of title."""
    through: frozenset[str]
    """The ids of the titles on the way."""


def carriers(titles: Titles, serial: Serial, part: Part) -> Carriers:
    """Follow the history of one record."""
    return _Walk(titles, serial, part).carriers() if part else Carriers([serial])


class _Walk:
    def __init__(self, titles: Titles, serial: Serial, part: Part) -> None:
        self._titles, self._part = titles, part
        self._start = TitleRun(serial, titles.holdings)
        self._has_loose_end = False
        """Whether a branch that may have the part could not be followed."""

    def carriers(self) -> Carriers:
        start, part = self._start, self._part
        has_part = start.has(part)
        if has_part == "yes":
            return Carriers([self._title_for_a_time() or start.serial])
        reached = [each for way in self._ways() for each in self._follow(way)]
        if has_part == "maybe":
            better = [each for each in reached if each.in_line and each.has_part == "yes"]
            return self._choose(better) if better else Carriers([start.serial])
        if start.has_volume(part.volume) == "yes":  # then the year may be that of printing
            reached = [each for each in reached if each.run.has_volume(part.volume) != "no"]
        return self._choose(reached) if reached else Carriers()

    def _choose(self, reached: Sequence[_Reached]) -> Carriers:
        passed = {id for each in reached if each.has_part == "yes" for id in each.through}
        reached = [each for each in reached if each.run.serial.id not in passed]
        confirmed = [each for each in reached if each.run.confirms(self._part)]
        in_line = [each for each in reached if each.in_line]
        plausible = [each for each in in_line if each.run.has_volume(self._part.volume) != "no"]
        best = [each for each in confirmed if each.in_line] or confirmed or plausible
        serials = list({each.run.serial.id: each.run.serial for each in best or reached}.values())
        is_settled = bool(confirmed) or (bool(plausible) and not self._has_loose_end)
        return Carriers(serials, is_settled and self._are_one_title(serials))

    def _are_one_title(self, serials: Sequence[Serial]) -> bool:
        first, *rest = serials
        editions = {each.id for each in editions_of(self._titles, first)} if rest else set()
        return all(
            each.id in editions or (each.carrier != first.carrier and are_namesakes(each, first))
            for each in rest
        )

    def _ways(self) -> Iterator[str]:
        year, (first, last) = self._part.year, self._start.serial.years
        if year is None or not last or year <= last.latest:
            yield _EARLIER
        if year is None or not first or year >= first.earliest:
            yield _LATER

    def _follow(self, way: str) -> Iterator[_Reached]:
        """The titles in one direction that may have the part. One that has it ends its branch."""
        seen = {(self._start.serial.id, True), (self._start.serial.id, False)}
        waiting = deque([_Reached(self._start, "no", True, frozenset())])
        while waiting:
            if len(seen) > _MOST_TITLES:
                self._has_loose_end = True
                return
            for reached in self._next(waiting.popleft(), way):
                id = reached.run.serial.id
                if (id, True) in seen or (id, reached.in_line) in seen:
                    continue
                seen.add((id, reached.in_line))
                if reached.has_part != "no":
                    yield reached
                if reached.has_part != "yes" and not self._is_past(reached.run.serial, way):
                    waiting.append(reached)

    def _next(self, here: _Reached, way: str) -> Iterator[_Reached]:
        serial = here.run.serial
        neighbours = self._titles.neighbours(serial, _UNDIRECTED | {way})
        others = {each.serial.id: each.serial for each in neighbours if each.serial}
        if here.in_line and any(self._is_loose_end(each, way) for each in neighbours):
            self._has_loose_end = True
        for other in others.values():
            run = TitleRun(other, self._titles.holdings)
            links = [each for each in neighbours if each.serial and each.serial.id == other.id]
            earlier, later = (run, here.run) if way == _EARLIER else (here.run, run)
            in_line = here.in_line and self._is_change_of_title(earlier, later, links)
            yield _Reached(run, run.has(self._part), in_line, here.through | {serial.id})

    def _is_change_of_title(
        self, earlier: TitleRun, later: TitleRun, links: Sequence[Neighbour]
    ) -> bool:
        if any(_says_beside(each.link.relation) for each in links):
            return False
        if any(each.kind == "temporary" for each in links):
            return True
        if self._part.year is None:  # a volume alone means nothing in another count
            return earlier.is_counted_on_by(later)
        if self._went_back(earlier.serial, later.serial):
            return True
        return not _ran_side_by_side(earlier.serial, later.serial)

    def _went_back(self, earlier: Serial, later: Serial) -> bool:
        """Whether the journal went back to a title that it had had.

        Then each follows the other. So do the partners of a merger in MARC, but they end together.
        """
        before = self._titles.neighbours(earlier, frozenset({_EARLIER}))
        is_mutual = any(each.serial and each.serial.id == later.id for each in before)
        return is_mutual and not _ended_together(earlier, later)

    def _is_loose_end(self, neighbour: Neighbour, way: str) -> bool:
        kind, link, serial = neighbour
        if serial or kind != way or _says_beside(link.relation) or self._part.year is None:
            return False
        return not link.years or link.years.includes(self._part.year)

    def _is_past(self, serial: Serial, way: str) -> bool:
        """Whether the year lies behind one who has come this far."""
        year, (first, last) = self._part.year, serial.years
        if year is None:
            return False
        if way == _EARLIER:
            return last is not None and last.latest < year
        return first is not None and year < first.earliest

    def _title_for_a_time(self) -> Serial | None:
        """The title that interrupts this one, whose record may not show the break."""
        year, serial = self._part.year, self._start.serial
        if year is None or self._start.states(year) or not (outer := serial.years.span):
            return None
        for _, _, other in self._titles.neighbours(serial, frozenset({"temporary"})):
            inner = other.years.span if other else None
            if inner and outer[0] < inner[0] <= year <= inner[1] < outer[1]:
                return other
        return None


def _ended_together(one: Serial, other: Serial) -> bool:
    end, other_end = one.years.last, other.years.last
    return bool(end and other_end and abs(end.latest - other_end.latest) <= _YEARS_OF_CHANGE)


def _ran_side_by_side(earlier: Serial, later: Serial) -> bool:
    begin, end = later.years.first, earlier.years.last
    if not begin or are_namesakes(earlier, later):
        return False
    return earlier.years.running or (
        end is not None and end.earliest > begin.latest + _YEARS_OF_CHANGE
    )
