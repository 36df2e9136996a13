"""Whether the first hit is surely the journal meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from indexer.finding import costs
from indexer.finding.likeness import ABBREVIATION
from indexer.finding.ranking import Judged, editions_of_first, years_lasted
from indexer.finding.words import words_of

_MOST_WORDS_OF_A_SHORT_TITLE = 2
_TELLING_LENGTH = 7  # letters
_SHORT_LIFE = 10  # years


def is_sure(ranked: Sequence[Judged], *, has_year: bool, is_crowded: bool) -> bool:
    """The first must be near, raise no doubt, and have no other journal as a rival.

    `is_crowded` says whether more titles fitted a look-up than were judged.
    """
    if not ranked or (first := ranked[0]).name.cost > costs.SURE or first.name.doubtful:
        return False
    rivals = [*_close_behind(ranked), *_of_longer_readings(ranked)]
    if ABBREVIATION in first.name.notes and not has_year:
        # Only its letters speak for the record, and they fit other titles as well.
        editions = [each.candidate.serial for each in editions_of_first(rivals)]
        has_issn = any(serial.issns for serial in editions)
        says_little = is_crowded and first.candidate.title.size <= _MOST_WORDS_OF_A_SHORT_TITLE
        if says_little and not (has_issn and _is_the_usual_reading(first)):
            return False
        if has_issn:  # abbreviations are given out with the ISSN
            rivals = [each for each in rivals if each is first or each.candidate.serial.issns]
        if years_lasted(editions) < _SHORT_LIFE:
            rivals += _with_longer_titles(ranked)
    return len(editions_of_first(rivals)) == len(rivals)


def _is_the_usual_reading(first: Judged) -> bool:
    """Whether a word is long enough to tell, or both are cut as usual in a well-known title."""
    if any(len(word.text) >= _TELLING_LENGTH for word in words_of(first.reading.name)):
        return True
    return first.name.cost + (first.obscurity or 0) <= costs.SURE_OF_SHORT_ABBREVIATION


def _close_behind(ranked: Sequence[Judged]) -> Iterator[Judged]:
    """The first too. Of two that fit, the one with an ISSN is cited more."""
    first = ranked[0]
    for each in ranked:
        behind = each.cost - first.cost
        is_better_known = each.candidate.serial.issns and not first.candidate.serial.issns
        if min(behind, first.score - each.score) < costs.MARGIN or (
            is_better_known and behind < costs.WIDE_MARGIN
        ):
            yield each


def _of_longer_readings(ranked: Sequence[Judged]) -> Iterator[Judged]:
    """If more of the text comes near another title, the first may have only the name's end."""
    for each in ranked:
        is_longer = len(each.reading.name) > len(ranked[0].reading.name)
        is_near = each.name.cost <= costs.SURE and each.candidate.title.size > 1
        if is_longer and is_near and not each.reading.has_rival:
            yield each


def _with_longer_titles(ranked: Sequence[Judged]) -> Iterator[Judged]:
    """People leave the end off a well-known title more often than they cite a short-lived one."""
    letters = ranked[0].candidate.letters
    for each in ranked:
        goes_on = each.candidate.letters.startswith(letters) and each.candidate.letters != letters
        if goes_on and each.name.cost <= costs.LIKELY:
            yield each
