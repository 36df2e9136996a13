"""Which years do the gaps of a holding take out?"""

from __future__ import annotations

from collections.abc import Sequence

from indexer.holdings.coverage.gaps import Gap
from indexer.holdings.coverage.reasons import Limit, Reason
from indexer.holdings.coverage.runs import Run
from indexer.holdings.coverage.years import ALWAYS, DOUBTFUL, UNKNOWN, YearSets

_MOST_PAIRS = 20_000


def limits_of(gaps: Sequence[Gap], runs: Sequence[Run], held: int) -> tuple[list[Limit], Limit]:
    """The limits from gaps that go by years, and the one from gaps that name volumes.

    The last is for questions about years only: a volume is looked up in the gaps themselves.
    """
    runs = [run for run in runs if run.volumes]
    if len(runs) * len(gaps) > _MOST_PAIRS:
        return [Limit(UNKNOWN)], Limit(UNKNOWN)
    dated, numbered, limits = _Holes(), _Holes(), []
    is_dense = any(run.is_dense for run in runs)
    numbers = [number for run in runs for number in run.volumes or ()]
    lowest, highest = min(numbers, default=0), max(numbers, default=0)
    for gap in gaps:
        run = gap.run
        if run.held and not run.unsure:
            holes = numbered if run.volumes else dated
            holes.add(gap, run.held, shares_years=is_dense and bool(run.volumes))
        elif not run.volumes:
            limits.append(Limit(UNKNOWN if gap.missing else DOUBTFUL))
        elif not numbered.locate(gap, runs):
            is_in_break = lowest < run.volumes[0] < highest
            if not (is_in_break or gap.wanted):  # it counts otherwise than the ranges do
                limits.append(Limit(DOUBTFUL))
    no = Reason.UNPUBLISHED if all(gap.unpublished for gap in gaps) else Reason.MISSING
    return [*limits, Limit(dated.left_of(held), no)], Limit(numbered.left_of(held), no)


def is_counted_twice(run: Run, volume: int, runs: Sequence[Run]) -> bool:
    """Whether another series has a volume of that number too, so that a gap may mean either."""
    others = (other for other in runs if other.held and not other.held & run.held)
    return bool(run.held) and any(other.has_volume(volume) for other in others)


class _Holes:
    """The years of gaps. A missing volume 1953/54 leaves half of 1953 to the volume before it."""

    def __init__(self) -> None:
        self.missing = self.first_halves = self.second_halves = self.partial = self.unsure = 0

    def add(self, gap: Gap, some: int, *, shares_years: bool, split: bool = False) -> None:
        if not gap.missing or not some:
            self.partial |= some
            return
        run = gap.run
        first, last = some & -some, 1 << some.bit_length() - 1
        cut = run.partial | (first if run.first.cut else 0) | (last if run.last.cut else 0)
        if shares_years:
            cut |= first | last
        self.partial |= cut
        starts = first if split or run.first.is_split else 0
        stops = last if split or run.last.is_split else 0
        self.second_halves |= starts & ~cut
        self.first_halves |= stops & ~cut
        self.missing |= some & ~(cut | starts | stops)

    def locate(self, gap: Gap, runs: Sequence[Run]) -> bool:
        """Add a gap that names no years; False if no run has its volumes."""
        first, last = gap.run.volumes or (0, 0)
        overlaps = [
            (run, (max(first, run.volumes[0]), min(last, run.volumes[1])))
            for run in runs
            if run.volumes and first <= run.volumes[1] and run.volumes[0] <= last
        ]
        for run, volumes in overlaps:
            some, is_exact = run.years_of(volumes)
            if is_exact and gap.missing and is_counted_twice(run, volumes[0], runs):
                self.unsure |= some
                continue
            if is_exact:
                split = run.first.is_split and some.bit_count() > 1
                self.add(gap, some, shares_years=run.is_dense, split=split)
                continue
            self.partial |= run.held
            is_long = last - first + 1 >= run.volumes_a_year
            if gap.missing and is_long and not (first == last and gap.run.is_cut_at(first)):
                self.unsure |= some
        return bool(overlaps)

    def left_of(self, held: int) -> YearSets:
        missing = self.missing | self.first_halves & self.second_halves
        missing |= self.second_halves & ~(held << 1) | self.first_halves & ~(held >> 1)
        partial = self.partial | self.first_halves | self.second_halves
        return YearSets(ALWAYS & ~missing & ~self.unsure, partial, self.unsure & ~missing)
