"""Which years does a holding cover, and how surely?

The coded ranges and the statement are two witnesses. A year is wholly held only where neither
speaks against it, and no gap, comment, licence period or moving wall does.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from copy import copy
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from indexer.holdings.coverage import gaps as gap_texts
from indexer.holdings.coverage.gaps import Gap, speaks_of_gaps
from indexer.holdings.coverage.holes import Holes
from indexer.holdings.coverage.runs import OPEN, Run, run_in
from indexer.holdings.coverage.statements import Piece, has_year, parse
from indexer.holdings.coverage.years import (
    ALWAYS,
    DOUBTFUL,
    UNKNOWN,
    UNLIMITED,
    Covers,
    Years,
    hull,
    spans,
    years,
)
from indexer.holdings.ranges import Range, Wall, worded_wall
from indexer.query.held import FIRST_YEAR, LAST_YEAR
from indexer.serial import Years as Appearance

_MOST_PAIRS = 20_000
_NEVER = years(LAST_YEAR, LAST_YEAR)  # only an open run gets there
_is_index = re.compile(r"\bind(?:ex|ices)\b|reg(?:\.|ister)|inhaltsverz", re.IGNORECASE).search
_is_supplement = re.compile(
    r"^\s*-|\bzu\s*$|\b(?:suppl|beil|beih|anh|sonder|erg(?:\.|änz))", re.IGNORECASE
).search


class Extent(NamedTuple):
    """All that a holding says about what it has."""

    prefix: str
    statement: str
    gaps: str
    comment: str
    coded: tuple[Range, ...]
    periods: tuple[Range, ...]
    walls: tuple[Wall, ...]


class Coverage:
    """The evidence of one holding, weighed.

    `witnessed` is what the ranges say. `years` is what the rest of the record leaves of it, on any
    day. `limits` is the part of that rest which binds a volume as well as a year.
    `open_from` is the first year that an open run has without naming it.
    """

    __slots__ = (
        *("coded", "limits", "numbered_gaps", "open_from", "pieces", "walls", "witnessed", "years"),
        *("_horizon", "_may_go_on"),
    )

    def __init__(self, extent: Extent) -> None:
        prefix, statement, listed, comment, coded, periods, walls = extent
        worded, statement = worded_wall(statement, is_enough=not has_year(statement))
        if not worded and (prefix or listed or comment):
            worded, _ = worded_wall(f"{prefix} {listed} {comment}")
        self.walls = sorted(walls, reverse=True) if walls or not worded else [worded]
        if not coded:
            coded, periods = periods, ()
        self.pieces, inline, remarks = parse(statement)
        self.coded = [run_in(given) for given in coded]
        self.numbered_gaps: list[Gap] = []
        self.limits = UNLIMITED
        self.years = self.witnessed = self._witnessed()
        self.open_from = self._last_named() + 1 if self.years.held & _NEVER else None
        self._horizon, self._may_go_on = LAST_YEAR, False
        if periods:
            self._limit(_held_by([run_in(given) for given in periods]))
        if prefix:
            if _is_index(prefix):
                self._limit(UNKNOWN)
            elif _is_supplement(prefix) or speaks_of_gaps(prefix):
                self._limit(DOUBTFUL)
        if listed or inline or remarks or comment:
            gaps = [gap for text in (listed, *inline) for gap in gap_texts.listed(text)]
            gaps += [gap for text in (comment, *remarks) for gap in gap_texts.mentioned(text)]
            if gaps:
                self._take_out(gaps)

    @property
    def runs(self) -> list[Run]:
        return [piece.run for piece in self.pieces] + self.coded

    def of_serial(self, appeared: Appearance) -> Coverage:
        """An open run ends with its serial. The years that the holding names stand."""
        if not (self.open_from and appeared.last and appeared.span):
            return self
        ended = copy(self)
        ended._horizon = max(appeared.span[1], self.open_from - 1)
        ended._may_go_on = not appeared.last.known
        return ended

    def begun(self, today: date) -> int:
        """The years in which something can have appeared."""
        return years(FIRST_YEAR, min(today.year, self._horizon))

    def on(self, today: date) -> Years:
        """The years as they stand on this day."""
        return self.years.within(self.reachable(today))

    def timeline(self, today: date) -> list[tuple[int, int, Covers]]:
        """The answers for the years from the first that is held, or in a gap, to the last."""
        held, partial, unsure = self.on(today)
        stated = self.witnessed.held
        if self.walls and self.walls[0].only_last and stated == ALWAYS:
            stated = 0
        shown = hull(held | stated & self.begun(today))
        sets: dict[Covers, int] = {
            "yes": held & ~partial,
            "partly": held & partial,
            "unknown": shown & ~held & unsure,
            "no": shown & ~held & ~unsure,
        }
        return sorted((*span, covers) for covers, some in sets.items() for span in spans(some))

    def reachable(self, today: date) -> Years:
        """The years that have begun and are not behind a wall.

        Search keys carry the first wall alone, so further ones only turn `yes` into `partly`.
        """
        found = Years(self.begun(today), unsure=years(0, today.year) if self._may_go_on else 0)
        for wall in self.walls[:1]:
            found = found.within(_past(wall, today))
        for wall in self.walls[1:]:
            limit = _past(wall, today)
            found = found.within(Years(ALWAYS, limit.partial | (ALWAYS & ~limit.held)))
        return found

    def _limit(self, limit: Years) -> None:
        self.limits = self.limits.within(limit)
        self.years = self.years.within(limit)

    def _last_named(self) -> int:
        ends = [end for run in self.runs for end in (run.first, run.last) if end is not OPEN]
        return max((end.years[1] for end in ends if end.years), default=FIRST_YEAR - 1)

    def _witnessed(self) -> Years:
        if not self.pieces:
            if self.coded:
                return _held_by(self.coded)
            return UNLIMITED if self.walls and self.walls[0].only_last else UNKNOWN
        stated = _stated(self.pieces)
        if not self.coded:
            return stated
        coded = _held_by(self.coded)
        partial = stated.partial | coded.partial
        if stated.held == coded.held:
            return Years(coded.held, partial, stated.unsure & coded.unsure)
        held = coded.held & (stated.held | stated.unsure) | stated.held & coded.unsure
        for piece in self.pieces:  # the coded form may shorten 1898/99 to 1898
            for end in (piece.run.first, piece.run.last):
                if end.years and (both := years(*end.years) & piece.run.held) & coded.held:
                    held |= both
        if len(self.pieces) != len(self.coded) or not all(map(_is_whole, self.pieces)):
            partial |= held & ~stated.held
        bridged = hull(stated.held) & ~stated.held & ~stated.unsure
        disputed = stated.held | coded.held | stated.unsure & coded.unsure
        return Years(held, partial, disputed & ~bridged)

    def _take_out(self, gaps: list[Gap]) -> None:
        """Apply the gaps. Those that only name volumes are looked for in each run."""
        runs = [run for run in self.runs if run.volumes]
        if len(runs) * len(gaps) > _MOST_PAIRS:
            self._limit(UNKNOWN)
            return
        dated, placed = Holes(), Holes()
        is_dense = any(run.is_dense for run in runs)
        numbers = [number for run in runs for number in run.volumes or ()]
        lowest, highest = min(numbers, default=0), max(numbers, default=0)
        for gap in gaps:
            run = gap.run
            if run and run.volumes:
                self.numbered_gaps.append(gap)
            if run and run.held and not run.unsure:
                holes = placed if run.volumes else dated
                holes.add(gap, run, run.held, shares_years=is_dense and bool(run.volumes))
            elif not (run and run.volumes):
                self._limit(UNKNOWN if gap.missing and not run else DOUBTFUL)
            elif not placed.locate(gap, run, runs):
                is_in_break = lowest < run.volumes[0] < highest
                if not (is_in_break or gap.wanted):  # it counts otherwise than the ranges do
                    self._limit(DOUBTFUL)
        held = self.years.held
        self._limit(dated.left_of(held))
        self.years = self.years.within(placed.left_of(held))


@lru_cache(8192)
def coverage_of(*extent: Any) -> Coverage:
    """For the parts of an `Extent`. The libraries that hold one title often say the very same."""
    return Coverage(Extent(*extent))


def _held_by(runs: Sequence[Run]) -> Years:
    if len(runs) == 1:
        return Years(*runs[0][2:])
    held = partial = unsure = 0
    for _, _, own, own_partial, own_unsure in runs:
        held |= own
        partial |= own_partial
        unsure |= own_unsure
    for before, after in pairwise(runs):  # volumes are left out, but no year is
        (volumes, stop, _), (next_volumes, start, _) = before.last, after.first
        if stop and start and 0 <= start[0] - stop[1] <= 1 and volumes and next_volumes:
            is_shared = start[0] == stop[1] or stop[0] < stop[1] or start[0] < start[1]
            if is_shared and next_volumes[0] - volumes[1] > 1:
                partial |= years(stop[1], start[0])
    return Years(held, partial, unsure)


def _is_whole(piece: Piece) -> bool:
    return piece.clear and not (piece.run.first.cut or piece.run.last.cut)


def _stated(pieces: Sequence[Piece]) -> Years:
    found = _held_by([piece.run for piece in pieces])
    for piece in pieces:
        if not piece.clear:
            found = Years(found.held, found.partial | piece.run.held, ALWAYS)
    return found


def _past(wall: Wall, today: date) -> Years:
    """The years on the open side of a wall. The year that it stands in is held in part."""
    edge, furthest = ((today - timedelta(days)).year for days in (wall.days, wall.reach))
    if wall.only_last:
        return Years(years(edge, LAST_YEAR), years(edge, edge), years(furthest, edge))
    return Years(years(FIRST_YEAR, edge), years(edge, edge), ALWAYS if wall.unit in "VI" else 0)
