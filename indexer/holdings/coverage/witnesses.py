"""Which years do the runs of a holding give, before anything limits them?

The ZDB's coded ranges and its statement are two witnesses. A year is wholly held only where
neither speaks against it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from indexer.holdings.coverage.notations import Piece
from indexer.holdings.coverage.runs import End, Run
from indexer.holdings.coverage.years import YearSets, hull, years


def witnessed(pieces: Sequence[Piece], coded_runs: Sequence[Run]) -> YearSets:
    if not pieces:
        return held_by(coded_runs)
    stated = _stated(pieces)
    if not coded_runs:
        return stated
    coded = held_by(coded_runs)
    partial = stated.partial | coded.partial
    if stated.held == coded.held:
        return YearSets(coded.held, partial, stated.unsure & coded.unsure | _parallel(pieces))
    held = coded.held & (stated.held | stated.unsure) | stated.held & coded.unsure
    for piece in pieces:  # the coded form may shorten 1898/99 to 1898
        for end in (piece.run.first, piece.run.last):
            if end.years and (both := years(*end.years) & piece.run.held) & coded.held:
                held |= both & stated.held
    if len(pieces) != len(coded_runs) or not all(map(_is_whole, pieces)):
        partial |= held & ~stated.held
    bridged = hull(stated.held) & ~stated.held & ~stated.unsure
    disputed = stated.held | coded.held | stated.unsure & coded.unsure | _parallel(pieces)
    indexed = _of_unit(pieces, "index") & ~stated.held
    return YearSets(held & ~indexed, partial, disputed & ~bridged)


def held_by(runs: Sequence[Run]) -> YearSets:
    if len(runs) == 1:
        return YearSets(*runs[0][2:])
    held = partial = unsure = 0
    for run in runs:
        held |= run.held
        partial |= run.partial
        unsure |= run.unsure
    return YearSets(held, partial | shared_years(runs), unsure)


def shared_years(runs: Sequence[Run]) -> int:
    """The years beside a break that a lacking volume has, or may have, a share in."""
    shared = 0
    dated = sorted((run for run in runs if run.held), key=lambda run: run.held & -run.held)
    for before, after in pairwise(dated):
        shared |= _shared_at_break(before.last, after.first)
    return shared


def _shared_at_break(last: End, first: End) -> int:
    if not (last.years and first.years):
        return 0
    stop, start = last.years[1], first.years[0]
    if last.volumes and first.volumes:
        left_out = first.volumes[0] - last.volumes[1] - 1
        if left_out == 0:
            return 0
        if left_out > 0 and start - stop <= 1:  # volumes are left out, but no year is
            return years(stop, start)
    if start <= stop:
        return 0
    halves = [(last.years, stop), (first.years, start)]  # 2003/04; 2005/06 lacks 2004/05
    return sum(years(year, year) for span, year in halves if span[1] - span[0] == 1)


def _stated(pieces: Sequence[Piece]) -> YearSets:
    """A supplement is a part of its year. An index may come with the volumes or without."""
    held, partial, unsure = held_by([piece.run for piece in pieces if piece.unit == "basic"])
    for piece in pieces:
        if piece.is_incomplete:
            partial |= piece.run.held
    supplements = _of_unit(pieces, "supplement") & ~held
    unsure |= _of_unit(pieces, "index") | _parallel(pieces)
    if not any(piece.unit == "basic" or piece.run.held for piece in pieces):
        unsure |= pieces[0].run.unsure
    return YearSets(held | supplements, partial | supplements, unsure)


def _of_unit(pieces: Sequence[Piece], unit: str) -> int:
    found = 0
    for piece in pieces:
        if piece.unit == unit:
            found |= piece.run.held
    return found


def _parallel(pieces: Sequence[Piece]) -> int:
    """``1985=1983/84`` may be asked for by either."""
    found = 0
    for piece in pieces:
        if piece.parallel:
            found |= piece.parallel.held
    return found


def _is_whole(piece: Piece) -> bool:
    return not (piece.is_incomplete or piece.run.first.cut or piece.run.last.cut)
