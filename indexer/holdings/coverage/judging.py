"""The answer to a question."""

from __future__ import annotations

from datetime import date

from indexer.holdings.coverage import fitting, volumes
from indexer.holdings.coverage.narrowing import narrowed
from indexer.holdings.coverage.question import Question
from indexer.holdings.coverage.reasons import Reason, worst
from indexer.holdings.coverage.weighing import Coverage
from indexer.holdings.coverage.words import year_span
from indexer.holdings.coverage.years import years

_MOST_VOLUMES_IN_ONE = 12
_LONGEST_PRINTING = 2


def judge(coverage: Coverage, question: Question, today: date) -> Reason | None:
    """None if nothing is asked."""
    question = _in_terms_of(coverage, question)
    if question.year is None and not question.volumes:
        if question.has_odd_volume:
            return Reason.ODD_VOLUME
        return Reason.ISSUE_ALONE if question.issues else None
    found = _coarsely(coverage, question, today)
    if found.covers in ("yes", "partly") and (question.issues or question.days):
        rest = narrowed(coverage.evidence, _with_volume(coverage, question), today)
        if isinstance(rest, Reason):
            return rest
        if question.days and question.days.first > today:
            return Reason.MAY_NOT_BE_OUT
        finer = _coarsely(Coverage(rest).of_serial(coverage.appeared), question, today)
        return finer if finer is Reason.HELD else found
    return found


def _in_terms_of(coverage: Coverage, question: Question) -> Question:
    """The question as the record counts: by issues, by years alone, or by years of printing."""
    year, asked = question.year, question.volumes
    if question.issues and coverage.evidence.counts_issues:
        by_issue = question._replace(volumes=question.issues, issues=None)
        if not asked or not any(run.has_volume(asked[0]) for run in coverage.runs):
            return _in_terms_of(coverage, by_issue)
    if not asked:
        return question
    if not any(run.counts_volumes for run in coverage.runs):
        if year_span(str(asked[0])) and abs((year or asked[0]) - asked[0]) <= _LONGEST_PRINTING:
            own = asked[0]
            return question._replace(
                year=own, volumes=None, days=question.days if own == year else None
            )
    elif year is not None and (own := volumes.own_year(coverage, asked[0], year)) != year:
        return question._replace(year=own, days=None)
    return question


def _with_volume(coverage: Coverage, question: Question) -> Question:
    """Gaps may name the volume of an issue that is asked for by its year."""
    if question.volumes or question.year is None:
        return question
    own = [run for run in coverage.runs if run.held & years(question.year, question.year)]
    match [*{fitting.only_volume(run, question.year) for run in own}]:
        case [int(volume)] if not coverage.evidence.counts_issues:
            return question._replace(volumes=(volume, volume))
    return question


def _coarsely(coverage: Coverage, question: Question, today: date) -> Reason:
    """The answer for the whole year or volume."""
    if not question.volumes:
        assert question.year is not None
        return coverage.reason(question.year, today)
    first, last = question.volumes
    if last - first >= _MOST_VOLUMES_IN_ONE:
        return Reason.ODD_VOLUME
    found = [volumes.reason(coverage, own, question.year, today) for own in range(first, last + 1)]
    is_mixed = {"yes", "no"} <= {reason.covers for reason in found}
    is_mixed |= {"partly", "no"} <= {reason.covers for reason in found}
    return Reason.SOME_VOLUMES if is_mixed else worst(found)
