"""Which years do the gaps of a holding take out?"""

from __future__ import annotations

from collections.abc import Iterable

from indexer.holdings.coverage.gaps import Gap
from indexer.holdings.coverage.runs import Run
from indexer.holdings.coverage.years import ALWAYS, Years


class Holes:
    """The years of gaps. A missing volume 1953/54 leaves half of 1953 to the volume before it."""

    def __init__(self) -> None:
        self.missing = self.first_halves = self.second_halves = self.partial = self.unsure = 0

    def add(
        self, gap: Gap, run: Run, some: int, *, shares_years: bool, split: bool = False
    ) -> None:
        if not gap.missing or not some:
            self.partial |= some
            return
        first, last = some & -some, 1 << some.bit_length() - 1
        cut = run.partial | (first if run.first.cut else 0) | (last if run.last.cut else 0)
        if shares_years:
            cut |= first | last
        self.partial |= cut
        starts = first if split or _is_split(run.first.years) else 0
        stops = last if split or _is_split(run.last.years) else 0
        self.second_halves |= starts & ~cut
        self.first_halves |= stops & ~cut
        self.missing |= some & ~(cut | starts | stops)

    def locate(self, gap: Gap, lacking: Run, runs: Iterable[Run]) -> bool:
        """Add a gap that names no years; False if no run has its volumes."""
        first, last = lacking.volumes or (0, 0)
        found = False
        for run in runs:
            if not run.volumes or last < run.volumes[0] or run.volumes[1] < first:
                continue
            found = True
            some, is_exact = run.years_of((max(first, run.volumes[0]), min(last, run.volumes[1])))
            if is_exact:
                split = _is_split(run.first.years) and some.bit_count() > 1
                self.add(gap, lacking, some, shares_years=run.is_dense, split=split)
                continue
            self.partial |= run.held
            is_long = last - first + 1 >= run.volumes_a_year
            if gap.missing and is_long and not (first == last and lacking.first.cut):
                self.unsure |= some
        return found

    def left_of(self, held: int) -> Years:
        missing = self.missing | self.first_halves & self.second_halves
        missing |= self.second_halves & ~(held << 1) | self.first_halves & ~(held >> 1)
        partial = self.partial | self.first_halves | self.second_halves
        return Years(ALWAYS & ~missing & ~self.unsure, partial, self.unsure & ~missing)


def _is_split(span: tuple[int, int] | None) -> bool:
    return bool(span and span[0] < span[1])
