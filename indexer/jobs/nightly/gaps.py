"""Whether change files are missing, as the days in the names of the others tell."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from indexer.jobs.nightly import days

_WEEK, _MONTH = 7, 31
_LATE = 1.5  # a file may come half an interval late before one counts as missing
_FEWEST_INTERVALS = 2


class MissingFiles(NamedTuple):
    after: str
    before: str
    is_certain: bool
    """Rather than the rhythm being uneven, or not yet known."""

    def __str__(self) -> str:
        return f"between {days.shown(self.after)} and {days.shown(self.before)}"


def gap_before(
    day: str, reached: str, known: Collection[str], every_days: int | None
) -> MissingFiles | None:
    """For a file of `day` and an index that has `reached` a day. `known` are all files' days.

    >>> weekly = ["20260105", "20260112", "20260126"]
    >>> gap_before("20260112", "20260105", weekly, None)
    >>> gap_before("20260126", "20260112", weekly, None)
    MissingFiles(after='20260112', before='20260126', is_certain=True)
    >>> gap_before("20260126", "20260112", weekly[1:], None).is_certain
    False
    """
    intervals = [days.between(*pair) for pair in pairwise(sorted(set(known)))]
    usual = median_low(intervals) if len(intervals) >= _FEWEST_INTERVALS else None
    likely = every_days or usual or _WEEK
    longest = every_days or max(usual or _MONTH, _WEEK)
    distance = days.between(reached, day)
    return (
        MissingFiles(reached, day, distance > _LATE * longest)
        if distance > _LATE * likely
        else None
    )
