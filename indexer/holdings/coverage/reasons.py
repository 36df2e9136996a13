"""Why an answer is what it is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from indexer.holdings.coverage.years import UNLIMITED, Covers, YearSets


class Reason(Enum):
    """Each reason belongs to one answer."""

    HELD = "yes", "within the run"

    SOME_ISSUES = "partly", "only some issues are held"
    SHARED_YEAR = "partly", "a volume of that year is not held"
    SOME_VOLUMES = "partly", "only one of the volumes is held"
    INCOMPLETE = "partly", "marked as incomplete"
    SUPPLEMENT = "partly", "only a supplement is held"
    AT_WALL = "partly", "at the moving wall"
    AT_END_OF_PERIOD = "partly", "at an end of the period of keeping or licence"

    OUTSIDE = "no", "outside the run"
    OTHER_ISSUES = "no", "not among the issues held"
    MISSING = "no", "listed as missing"
    UNPUBLISHED = "no", "never published"
    BEHIND_WALL = "no", "behind the moving wall"
    OUTSIDE_PERIOD = "no", "outside the period of keeping or licence"
    FUTURE = "no", "in the future"
    CEASED = "no", "after the serial ceased"

    NO_STATEMENT = "unknown", "the record names no run"
    NOT_UNDERSTOOD = "unknown", "the statement is not understood"
    AMBIGUOUS = "unknown", "the statement can be read in two ways"
    CONTRADICTION = "unknown", "the record contradicts itself"
    NOTE = "unknown", "a note may limit the run"
    NOT_KEPT = "unknown", "not kept for good"
    MAY_HAVE_ENDED = "unknown", "the run may have ended"
    MAY_BE_MISSING = "unknown", "it may lie in a gap"
    MAY_BE_BEHIND_WALL = "unknown", "it may lie behind the moving wall"
    MAY_BE_OUTSIDE_PERIOD = "unknown", "it may lie outside the period of keeping or licence"
    MAY_NOT_BE_OUT = "unknown", "it may not have appeared"
    INDEX = "unknown", "only an index is named"
    NO_YEARS = "unknown", "the record does not say which years"
    NO_VOLUMES = "unknown", "the record does not say which volumes"
    SEVERAL_COUNTS = "unknown", "the volumes are counted in several ways"
    MISFIT = "unknown", "year and volume do not fit"
    ISSUE_MISFIT = "unknown", "issue and date do not fit"
    ODD_VOLUME = "unknown", "the volume asked for is no number"
    ISSUE_ALONE = "unknown", "an issue needs its year or volume"

    def __init__(self, covers: Covers, words: str) -> None:
        self.covers: Covers = covers
        self.words = words


_WORST_FIRST = ("no", "unknown", "partly", "yes")


def worst(reasons: Iterable[Reason]) -> Reason:
    return min(reasons, key=lambda reason: _WORST_FIRST.index(reason.covers))


class Limit(NamedTuple):
    """What something in the record leaves of all years, and the reasons that it gives."""

    years: YearSets
    no: Reason = Reason.MISSING
    partly: Reason = Reason.INCOMPLETE
    unknown: Reason = Reason.MAY_BE_MISSING

    def reason(self, some: int) -> Reason:
        covers = self.years.covers(some)
        return {"no": self.no, "partly": self.partly, "unknown": self.unknown}.get(
            covers, Reason.HELD
        )


def left_by(limits: Iterable[Limit], years: YearSets = UNLIMITED) -> YearSets:
    for limit in limits:
        years = years.within(limit.years)
    return years


def under(limits: Sequence[Limit], some: int) -> Reason:
    """What the limits say of one year, or of the years of one volume."""
    return worst([Reason.HELD, *(limit.reason(some) for limit in limits)])
