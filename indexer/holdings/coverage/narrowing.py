"""Finer questions: an issue, or a date within a year.

Where the record lists issues or dates, they may show that the one asked for is not held. Or they
show that some cut, gap or wall does not touch it. Those are taken out of the evidence, and the rest
is judged as for the whole volume or year. What cannot be told stays in, and leaves it at `partly`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from enum import Enum, auto

from indexer.holdings.coverage import fitting
from indexer.holdings.coverage.evidence import Evidence
from indexer.holdings.coverage.issues import day_number, named_days, named_issues
from indexer.holdings.coverage.question import Days, Question
from indexer.holdings.coverage.reasons import Reason
from indexer.holdings.coverage.runs import ENDLESS, End, Run, run_of
from indexer.holdings.coverage.years import Span, years
from indexer.holdings.ranges import Wall

_FURTHEST_ISSUE = 400
"""An issue that is further than this from those named belongs to another count."""
_WALL_MARGIN = {"D": 1, "M": 31, "Y": 31}
"""Walls move by the day at some hosts and by the month at others."""


class Place(Enum):
    """Where the issue or date lies with regard to one run."""

    INSIDE = auto()
    BESIDE = auto()
    """In one of its volumes, but not among the issues named."""
    UNSURE = auto()
    MISFIT = auto()
    """The issue says one thing and the date another."""
    ELSEWHERE = auto()


def narrowed(evidence: Evidence, question: Question, today: date) -> Evidence | Reason:
    """The evidence that touches the issue or date, or the answer if that is already plain."""
    stated = [piece.run for piece in evidence.pieces]
    kept = []
    for runs, denial in (
        (stated, Reason.OTHER_ISSUES),
        (evidence.coded, Reason.OTHER_ISSUES),
        (evidence.periods, Reason.OUTSIDE_PERIOD),
    ):
        places = {_place(run, question) for run in runs} - {Place.ELSEWHERE}
        if Place.MISFIT in places:
            return Reason.ISSUE_MISFIT
        if places == {Place.BESIDE}:
            return denial
        kept.append([_whole(run, question) if Place.INSIDE in places else run for run in runs])
    gaps = []
    for gap in evidence.gaps:
        place = _place(gap.run, question)
        if place is Place.INSIDE and gap.missing and _names_issues(gap.run, question):
            return Reason.UNPUBLISHED if gap.unpublished else Reason.MISSING
        if place is not Place.BESIDE:
            gaps.append(gap)
    walls = [(wall, _is_open(wall, question.days, today)) for wall in evidence.walls]
    if any(is_open is False for _, is_open in walls):
        return Reason.BEHIND_WALL
    has_runs = evidence.pieces or evidence.coded  # else the wall is all that names a run
    return replace(
        evidence,
        pieces=[own._replace(run=run) for own, run in zip(evidence.pieces, kept[0], strict=True)],
        coded=kept[1],
        periods=kept[2],
        gaps=gaps,
        walls=[wall for wall, is_open in walls if not (is_open and has_runs)],
    )


def _is_open(wall: Wall, days: Days | None, today: date) -> bool | None:
    """Whether the days lie on the open side of a wall; None if they are near it."""
    if not days or wall.unit not in _WALL_MARGIN:
        return None
    edge, margin = today - timedelta(wall.days), timedelta(_WALL_MARGIN[wall.unit])
    if days.last < edge - margin:
        return not wall.only_last
    is_rolling = wall.unit != "Y"  # a wall in years may stand at New Year, as KBART's do
    return wall.only_last if is_rolling and days.first > edge + margin else None


def _by_volume(run: Run, question: Question) -> int | None:
    """The volume to look for, if the question has one and the run counts them."""
    return question.volumes[0] if question.volumes and run.counts_volumes else None


def _is_at(end: End, run: Run, question: Question) -> bool:
    if (volume := _by_volume(run, question)) is not None and end.volumes:
        return end.has_volume(volume)
    return bool(end.years and question.year and end.years[0] <= question.year <= end.years[1])


def _names_issues(run: Run, question: Question) -> bool:
    return any(any(end.point[2:]) and _is_at(end, run, question) for end in (run.first, run.last))


def _whole(run: Run, question: Question) -> Run:
    first, last = (
        end._replace(cut=False, year_cut=False) if _is_at(end, run, question) else end
        for end in (run.first, run.last)
    )
    return run_of(first, last)


def _place(run: Run, question: Question) -> Place:
    volume, year = _by_volume(run, question), question.year
    if volume is not None and run.volumes:
        if not run.has_volume(volume) or (year and not fitting.nearly_fits(run, volume, year)):
            return Place.ELSEWHERE
    elif year is None or run.unsure & ~run.held & years(year, year):
        return Place.UNSURE
    elif not run.held & years(year, year):
        return Place.ELSEWHERE
    is_range = run.first is not run.last
    ends = [(run.first, -1), (run.last, 1)] if is_range else [(run.first, 0)]
    places = {_at_end(end, side, run, question) for end, side in ends if _is_at(end, run, question)}
    return next(
        (own for own in (Place.MISFIT, Place.BESIDE, Place.UNSURE) if own in places), Place.INSIDE
    )


def _at_end(end: End, side: int, run: Run, question: Question) -> Place:
    """`side` is -1 for the start of a range, 1 for its end, and 0 for a volume on its own."""
    if not any(end.point[2:]):
        return Place.INSIDE
    is_one_year = end.years == (question.year, question.year)
    is_one_volume = _by_volume(run, question) is not None or (is_one_year and not run.is_dense)
    verdicts = set()
    named = named_issues(end.point)
    if question.issues and named and is_one_volume:
        is_same_count = named[0][0] - _FURTHEST_ISSUE < question.issues[0]
        if is_same_count and question.issues[1] < named[-1][1] + _FURTHEST_ISSUE:
            verdicts.add(_among(question.issues, named, end, side))
    if question.days and is_one_year and (named := named_days(end.point)):
        first, last = (day_number(day.month, day.day) for day in question.days)
        verdicts.add(_among((first, last), named, end, side))
    verdicts.discard(Place.UNSURE)
    if len(verdicts) > 1:
        return Place.MISFIT
    return verdicts.pop() if verdicts else Place.UNSURE if end.cut or end.year_cut else Place.INSIDE


def _among(asked: Span, named: Sequence[Span], end: End, side: int) -> Place:
    """A range has all that follows the last issue named at its start, and likewise at its end."""
    spans = list(named)
    if side < 0:
        spans[-1] = spans[-1][0], ENDLESS
    elif side > 0 and asked[0] < spans[0][0]:
        if "-" in end.point.issue:
            return Place.UNSURE  # `- 14.1944,5-12` may or may not have 1 to 4
        spans[0] = 0, spans[0][1]
    if any(first <= asked[0] and asked[1] <= last for first, last in spans):
        return Place.INSIDE
    overlaps = any(first <= asked[1] and asked[0] <= last for first, last in spans)
    return Place.UNSURE if overlaps else Place.BESIDE
