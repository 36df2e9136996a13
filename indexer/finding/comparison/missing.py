"""What it costs that the title has words which the name lacks."""

from __future__ import annotations

from collections.abc import Iterator

from indexer.finding import costs
from indexer.finding.candidate import DESIGNATION, MAIN, REMARK, SECTION
from indexer.finding.comparison.match import Difference, NameMatch, runs, small_words
from indexer.finding.words import KINDS_OF_SERIAL, STOP, Word, only_number_a_section, shown

_POSSESSIVES = frozenset(
    "its their ihre ihrer ihren seine seiner ses leurs sus sue suas ale din".split()  # noqa: SIM905
)
"""Abbreviations leave them out as they do function words."""
_MOST_OF_A_SHORT_NAME = 3  # words


def differences(match: NameMatch) -> Iterator[Difference]:
    words = match.title.words
    for role, places in match.title.parts:
        if not _is_named(match, role, places):
            yield _of_part(match, role, places)
            continue
        size = sum(not words[at].minor for at in places)
        for run in runs(words, places, match.met):
            if left := [words[at] for at in run if not words[at].minor]:
                cost = _run_cost(match, run, places, left, len(left) / size)
                yield Difference(cost, f"record adds “{shown(words, run)}”")
            elif run.stop == places.stop and words[run[-1]].is_capitals:  # Series A
                yield Difference(costs.MISSING_DESIGNATION, f"record adds “{shown(words, run)}”")
    if not match.abbreviated:
        yield from small_words(words, match.met)


def _is_named(match: NameMatch, role: str, places: range) -> bool:
    """Whether the name has a word of this part that says something."""
    words = [match.title.words[at] for at in places if at in match.met]
    if len(words) == len(places):
        return True
    if role == DESIGNATION:
        return any(word.is_designation for word in words)
    return any(not word.minor for word in words)


def _of_part(match: NameMatch, role: str, places: range) -> Difference:
    """A section is named well enough by either its designation or its title."""
    text, parts = shown(match.title.words, places), match.title.parts
    if role == MAIN:
        cost = costs.SECTION_BY_ONE_WORD if len(match.met) == 1 else costs.SECTION_ALONE
        return Difference(cost, f"section of “{text}”")
    if role == DESIGNATION and any(each == SECTION for each, _ in parts):
        return Difference(0)
    designated = any(each == DESIGNATION and _is_named(match, each, at) for each, at in parts)
    if role == REMARK:
        cost = costs.MISSING_REMARK
    elif role == SECTION and designated:
        cost = costs.MISSING_TITLE_OF_DESIGNATED_SECTION
    else:
        cost = costs.MISSING_SECTION
    return Difference(cost, f"record adds “{text}”")


def _run_cost(match: NameMatch, run: range, part: range, left: list[Word], share: float) -> float:
    first, at_end = match.title.words[run.start], run.stop == part.stop
    if match.abbreviated and all(word.text in _POSSESSIVES for word in left):
        return costs.MISSING_POSSESSIVE
    if left[0].aside:
        return costs.MISSING_QUALIFIER
    if only_number_a_section(left):
        labels_only = not any(word.is_designation for word in left)
        return costs.MISSING_LABEL if labels_only and part.start else costs.MISSING_DESIGNATION
    if at_end and first.gap == STOP:
        return costs.MISSING_SUBTITLE
    if (
        at_end
        and len(left) == 1
        and any(match.title.words[at].text == left[0].text for at in match.met)
    ):
        return costs.MISSING_REPEATED_WORD
    if len(left) == 1 and left[0].text in KINDS_OF_SERIAL:
        return costs.KIND_OF_SERIAL
    if at_end and first.minor and len(match.met) > _MOST_OF_A_SHORT_NAME:
        # An acronym leaves out "… of the United States of America", and a citation may.
        return costs.ACRONYM_WITHOUT_TAIL if match.by_acronym else costs.MISSING_LONG_TAIL.at(share)
    return costs.MISSING_WORDS.at(share)
