"""What every grammar makes of a statement."""

from __future__ import annotations

from typing import Literal, NamedTuple

from indexer.holdings.coverage.runs import OPEN, Run, run_in, run_of
from indexer.holdings.ranges import Range

Unit = Literal["basic", "supplement", "index"]


class NotUnderstood(Exception):
    """The text is not, or not wholly, in this notation."""


class Piece(NamedTuple):
    """What stands between two breaks."""

    range: Range
    run: Run
    series: str = ""
    unit: Unit = "basic"
    counts_issues: bool | None = None
    """Whether its numbers are those of issues rather than volumes. None without a caption."""
    is_incomplete: bool = False
    parallel: Run | None = None
    """The same volumes as another count has them."""
    is_far_fetched: bool = False
    """The grammar allows this reading, but any other is likelier."""


def checked_run(given: Range, printed: tuple[str, str] = ("", "")) -> Run:
    """The run of a range whose ends make sense together."""
    run = run_in(given, printed)
    first, last = run.first, run.last
    if (first.point.year and not first.years) or (last.point.year and not last.years):
        raise NotUnderstood
    if last is OPEN:
        if not (first.years or first.volumes):
            raise NotUnderstood
    elif first.years and last.years:
        if not run.held or first.years[0] > last.years[0]:
            raise NotUnderstood
    elif not run.volumes and (first.years or first.volumes or not last.years):
        raise NotUnderstood
    return run


def of_issues(run: Run) -> Run:
    """A run of issues may start and stop within a year, unless it has one a year at most."""
    first, last = run.first, run.last
    if last is not OPEN and run.held.bit_count() > 1 and not run.is_dense:
        return run
    if first.volumes and first.volumes[0] > 1 and not first.point.month:
        first = first._replace(year_cut=True)
    if last is not OPEN and last.volumes and not last.point.month:
        last = last._replace(year_cut=True)
    return run_of(first, last)


def series_name(mark: str) -> str:
    return "".join(filter(str.isalnum, mark.lower()))
