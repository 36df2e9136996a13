"""Which years does a holding cover, and how surely?"""

from __future__ import annotations

from copy import copy
from datetime import date, timedelta
from functools import cached_property, lru_cache

from indexer.holdings.coverage import holes, witnesses
from indexer.holdings.coverage.evidence import Evidence, Extent, evidence_of
from indexer.holdings.coverage.notes import Ended
from indexer.holdings.coverage.plain import plain
from indexer.holdings.coverage.reasons import Limit, Reason, left_by, under, worst
from indexer.holdings.coverage.runs import OPEN, Run
from indexer.holdings.coverage.years import (
    ALWAYS,
    NEVER,
    UNKNOWN,
    UNLIMITED,
    Covers,
    YearSets,
    hull,
    stretches,
    years,
)
from indexer.holdings.ranges import Wall
from indexer.query.held import FIRST_YEAR, LAST_YEAR
from indexer.serial import Years

_PERIOD = Reason.OUTSIDE_PERIOD, Reason.AT_END_OF_PERIOD, Reason.MAY_BE_OUTSIDE_PERIOD
_WALL = Reason.BEHIND_WALL, Reason.AT_WALL, Reason.MAY_BE_BEHIND_WALL
_DAYS_A_YEAR = 365


class Coverage:
    """The evidence of one holding, weighed.

    `named` is what its runs say, and `years` what the rest of the record leaves of that, on any
    day. `open_from` is the first year that an open run has without naming it.
    """

    appeared = Years()
    _horizon, _may_go_on = LAST_YEAR, False

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self.walls = sorted({*evidence.walls, *evidence.worded_walls}, key=_strictness)
        self.named = self._named()
        self.open_from = self._last_named() + 1 if self.named.held & NEVER else None
        self._limits = evidence.limits + [self._after(end) for end in evidence.ends]
        self._year_limits: list[Limit] = []
        if evidence.periods:
            self._limits.append(Limit(witnesses.held_by(evidence.periods), *_PERIOD))
        if evidence.gaps:
            dated, numbered = holes.limits_of(evidence.gaps, self.runs, self.named.held)
            self._limits += dated
            self._year_limits.append(numbered)
        self._witnessed = UNKNOWN if evidence.failure else self.named
        if evidence.mentioned:
            self._witnessed = self._witnessed._replace(
                unsure=self._witnessed.unsure | evidence.mentioned
            )
        self.years = left_by(self._limits + self._year_limits, self._witnessed)

    @cached_property
    def runs(self) -> list[Run]:
        """Those of the statement, without supplements and indexes, and then the coded ones."""
        stated = [piece.run for piece in self.evidence.pieces if piece.unit == "basic"]
        return stated + self.evidence.coded

    def of_serial(self, appeared: Years) -> Coverage:
        """An open run ends with its serial. The years that the holding names stand."""
        if not (self.open_from and appeared.last and appeared.span):
            return self
        ended = copy(self)
        ended.appeared = appeared
        ended._horizon = max(appeared.span[1], self.open_from - 1)
        ended._may_go_on = not appeared.last.known
        return ended

    @property
    def has_extras(self) -> bool:
        """Whether it is, or includes, a supplement or an index."""
        return self.evidence.has_extras

    def begun(self, today: date) -> int:
        """The years in which something can have appeared."""
        return years(FIRST_YEAR, min(today.year, self._horizon))

    def limits(self, today: date) -> list[Limit]:
        """All that binds a volume as well as a year."""
        return self._limits_of(today) + self._limits

    def reason(self, year: int, today: date) -> Reason:
        """The answer for a year."""
        if year > today.year:
            return Reason.FUTURE
        if not (some := years(year, year)):
            return Reason.OUTSIDE
        limited = under(self.limits(today) + self._year_limits, some)
        if limited is Reason.UNPUBLISHED:
            return limited
        return worst([self._by_runs(some), limited])

    def on(self, today: date) -> YearSets:
        """The years as they stand on this day."""
        return left_by(self._limits_of(today), self.years)

    def timeline(self, today: date) -> list[tuple[int, int, Covers]]:
        """The answers for the years from the first that is named to the last."""
        answers = self.on(today)
        named = 0 if self.named.held == ALWAYS else self.named.held  # a wall alone names no years
        return stretches(answers, hull(answers.held | named & self.begun(today)))

    def _named(self) -> YearSets:
        if self.evidence.pieces or self.evidence.coded:
            return witnesses.witnessed(self.evidence.pieces, self.evidence.coded)
        return UNLIMITED if self.walls and self.walls[0].only_last else UNKNOWN

    def _last_named(self) -> int:
        runs = [piece.run for piece in self.evidence.pieces] + self.evidence.coded
        ends = [end for run in runs for end in (run.first, run.last) if end is not OPEN]
        return max((end.years[1] for end in ends if end.years), default=FIRST_YEAR - 1)

    def _after(self, end: Ended) -> Limit:
        """A run that names its last year may well agree with a note that it has ended."""
        if end.year:
            first = end.year if self.open_from or end.is_without_year else end.year + 1
        else:
            is_open = any(run.last is OPEN for run in self.runs)
            first = self.open_from or (FIRST_YEAR if is_open else LAST_YEAR)
        return Limit(UNKNOWN.only_in(years(first, LAST_YEAR)), unknown=Reason.MAY_HAVE_ENDED)

    def _limits_of(self, today: date) -> list[Limit]:
        """What depends on the day."""
        begun = YearSets(self.begun(today), unsure=years(0, today.year) if self._may_go_on else 0)
        is_over = self._horizon < today.year
        end = Reason.CEASED if is_over else Reason.FUTURE
        found = [Limit(begun, end, Reason.SOME_ISSUES, Reason.MAY_HAVE_ENDED)]
        for wall in self.walls:
            held, partial, unsure = _past(wall, today)
            if wall.only_last and wall in self.evidence.worded_walls:
                unsure |= self._last_years(wall, today)
            found.append(Limit(YearSets(held, partial, unsure), *_WALL))
        return found

    def _last_years(self, wall: Wall, today: date) -> int:
        """Of a run that has ended, `the last five years` may mean its own."""
        last = FIRST_YEAR + (self.named.held & self.begun(today)).bit_length() - 1
        return years(last - wall.reach // _DAYS_A_YEAR, last) if last < today.year else 0

    def _by_runs(self, some: int) -> Reason:
        covers = self._witnessed.covers(some)
        if covers == "unknown":
            return self.evidence.failure or self._why_unknown(some)
        if covers == "no":
            return Reason.OUTSIDE
        if covers == "yes":
            return Reason.HELD
        if any(run.partial & some for run in self.runs):
            return Reason.SOME_ISSUES
        pieces = self.evidence.pieces
        own = [piece for piece in pieces if piece.run.held & some]
        if own and all(piece.unit != "basic" for piece in own):
            return Reason.SUPPLEMENT
        is_shared = own or not pieces
        if is_shared and not any(piece.is_incomplete for piece in own):
            return Reason.SHARED_YEAR
        return Reason.SOME_ISSUES

    def _why_unknown(self, some: int) -> Reason:
        pieces = self.evidence.pieces
        if not self.named.unsure & some:
            return Reason.NOTE
        if any(piece.unit == "index" and piece.run.held & some for piece in pieces):
            return Reason.INDEX
        if any(piece.parallel and piece.parallel.held & some for piece in pieces):
            return Reason.SEVERAL_COUNTS
        if any(run.held & some for run in self.runs):
            return Reason.CONTRADICTION
        return Reason.NO_YEARS if self.runs else Reason.NO_STATEMENT


class _WholeRun(Coverage):
    """One run of whole volumes. Its evidence is read only for questions finer than a year."""

    has_extras = False

    def __init__(self, extent: Extent, held: int, open_from: int | None) -> None:
        self._extent, self.open_from = extent, open_from
        self.named = self._witnessed = self.years = YearSets(held)
        self.walls, self._limits, self._year_limits = [], [], []

    @cached_property
    def evidence(self) -> Evidence:  # type: ignore[override]
        return evidence_of(self._extent)

    def on(self, today: date) -> YearSets:
        return (
            super().on(today) if self._may_go_on else YearSets(self.years.held & self.begun(today))
        )


@lru_cache(8192)
def coverage_of(extent: Extent) -> Coverage:
    """The libraries that hold one title often say the very same."""
    if (found := plain(extent)) and found.is_whole:
        return _WholeRun(extent, found.held, found.open_from)
    return Coverage(evidence_of(extent))


def _strictness(wall: Wall) -> tuple[bool, int, Wall]:
    """The wall that leaves least comes first."""
    return not wall.only_last, wall.reach if wall.only_last else -wall.reach, wall


def _past(wall: Wall, today: date) -> YearSets:
    """The years on the open side of a wall. The year that it stands in is held in part."""
    edge, furthest = ((today - timedelta(days)).year for days in (wall.days, wall.reach))
    if wall.only_last:
        return YearSets(years(edge, LAST_YEAR), years(edge, edge), years(furthest, edge))
    return YearSets(years(FIRST_YEAR, edge), years(edge, edge), ALWAYS if wall.unit in "VI" else 0)
