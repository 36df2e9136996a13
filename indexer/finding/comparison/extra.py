"""What it costs that the name has words which the title lacks.

Each stretch of such words is explained in the mildest way that fits: as a qualifier in brackets,
the number of a section, something that the record says elsewhere, or else as unknown words.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.candidate import DESIGNATION, MAIN
from indexer.finding.comparison.match import Difference, NameMatch, runs, small_words
from indexer.finding.languages import likely_languages
from indexer.finding.likeness import known_share
from indexer.finding.words import (
    KINDS_OF_SERIAL,
    PAUSE,
    SECTION_LABELS,
    STOP,
    Word,
    Words,
    only_number_a_section,
    shown,
)

_SUPPLEMENT = ("suppl", "beih", "beil", "sonder", "monogr")
_SHORTEST_PART = 3  # of a compound, in letters


class _Extra(NamedTuple):
    """A stretch of the name that stands for nothing in the title."""

    places: range
    words: list[Word]
    """Those of its words that say something."""
    text: str
    set_off: int
    """How clearly it is divided from the rest: the smaller of the gaps at its ends."""
    leads: bool
    """Whether it comes before all words that the title has."""

    @property
    def is_supplement(self) -> bool:
        return self.words[0].text.startswith(_SUPPLEMENT)


def differences(match: NameMatch) -> Iterator[Difference]:
    for extra in _extras(match):
        if match.by_acronym:
            yield Difference(_letters_cost(match, extra))
        elif extra.words[0].aside:
            yield Difference(_qualifier_cost(match, extra), f"without ({extra.text})")
        elif only_number_a_section(extra.words):
            yield Difference(_designation_cost(match, extra), f"without “{extra.text}”")
        else:
            words = [word for word in extra.words if word.text not in SECTION_LABELS]
            yield _of_words(match, extra._replace(words=words))
    yield from small_words(match.name.words, match.used)


def _extras(match: NameMatch) -> Iterator[_Extra]:
    name = match.name
    for run in runs(name.words, range(len(name.words)), match.used):
        if words := [name.words[at] for at in run if _says_something(match, name.words[at])]:
            set_off = min(name.gap(name.words, at) for at in (run.start, run.stop))
            yield _Extra(run, words, shown(name.words, run), set_off, run.start < min(match.used))


def _says_something(match: NameMatch, word: Word) -> bool:
    """Whether it is more than a function word, as the A of Part A and the For of New For are."""
    if not word.minor:
        return True
    if word.is_capitals and len(word.text) == 1:
        return word.dotted or not (match.name.shouted or word is match.name.words[0])
    return word.may_be_cut and not word.shown.islower() and (word.dotted or match.abbreviated)


def _letters_cost(match: NameMatch, extra: _Extra) -> float:
    """Letters of an acronym that begin no word may begin the second part of a compound."""
    before = [pair.title[-1] for pair in match.pairs if pair.cited.stop == extra.places.start]
    letters = "".join(match.name.words[at].text for at in extra.places)
    middles = (match.title.words[at].text[_SHORTEST_PART:-_SHORTEST_PART] for at in before)
    if any(letters in middle for middle in middles):
        return costs.EXTRA_LETTER_IN_COMPOUND
    return costs.EXTRA_LETTER_OF_ACRONYM


def _qualifier_cost(match: NameMatch, extra: _Extra) -> float:
    words, candidate = extra.words, match.candidate
    if any(word.names_a_host for word in words):
        return costs.HOST
    if known := known_share(words, candidate.described + candidate.imprint):
        return costs.QUALIFIER_IN_RECORD.at(known)
    if extra.is_supplement:
        return costs.SUPPLEMENT_IN_BRACKETS
    if _repeats_title(match.title.words, words):
        return costs.QUALIFIER_REPEATS_TITLE
    if _title_is_short(match) or _has_label(words):
        return costs.QUALIFIER_OF_SHORT_TITLE
    return costs.QUALIFIER


def _designation_cost(match: NameMatch, extra: _Extra) -> float:
    """Part A is not Part B, but many records do not say which part they are."""
    if not any(word.is_designation for word in extra.words):
        return costs.EXTRA_LABEL
    words, parts = match.title.words, match.title.parts
    theirs = [at for role, places in parts if role == DESIGNATION for at in places]
    if any(words[at].is_designation and at not in match.met for at in theirs):
        return costs.OTHER_DESIGNATION
    if any(role != MAIN and not match.met.isdisjoint(places) for role, places in parts):
        return costs.EXTRA_LABEL
    if _has_label(extra.words) or extra.words == [match.name.plain[-1]]:
        return costs.EXTRA_DESIGNATION
    return costs.EXTRA_DESIGNATION_WITHIN


def _of_words(match: NameMatch, extra: _Extra) -> Difference:
    """The more of them the record has elsewhere, the less they cost."""
    candidate, text = match.candidate, extra.text
    if known_share(extra.words, candidate.described) == 1:
        slight = costs.SUBTITLE_IN_RECORD if extra.set_off >= PAUSE else costs.EXTRA_IN_RECORD
        return Difference(slight, f"“{text}” is in the record")
    if _repeats_title(match.title.words, extra.words):
        return Difference(costs.EXTRA_REPEATS_TITLE, f"without “{text}”")
    cost, is_subtitle = _unknown_cost(match, extra), _is_subtitle(match, extra)
    known = known_share(extra.words, candidate.described + candidate.imprint)
    if known == 1:
        cost = min(cost * costs.EXTRA_IN_IMPRINT, costs.MOST_FOR_IMPRINT)
        return Difference(
            cost, f"“{text}” is in the imprint", is_subtitle or _is_place(match, extra)
        )
    if known:
        cost = cost * (1 - costs.EXTRA_PARTLY_KNOWN * known**2) - costs.PARTLY_KNOWN_BONUS
    if _is_in_other_language(match, extra):
        cost += costs.OTHER_LANGUAGE
    return Difference(cost, f"without “{text}”", is_subtitle and not _title_is_short(match))


def _unknown_cost(match: NameMatch, extra: _Extra) -> float:
    """The less of the name it is, and the more clearly it is set off, the less."""
    plain, words = match.name.plain, extra.words
    share = min(len(words) / (sum(not word.minor for word in plain) or 1), 1)
    if extra.is_supplement:
        return costs.EXTRA_SUPPLEMENT
    if extra.set_off == STOP:
        return (costs.EXTRA_BEFORE_STOP if extra.leads else costs.EXTRA_SUBTITLE).at(share)
    if len(words) == 1 and words[0].text in KINDS_OF_SERIAL:
        return costs.KIND_OF_SERIAL
    if extra.set_off == PAUSE:
        return (costs.EXTRA_BEFORE_PAUSE if extra.leads else costs.EXTRA_AFTER_PAUSE).at(share)
    at_end = extra.places.stop >= len(plain)
    return (costs.EXTRA_WORDS_AT_END if at_end else costs.EXTRA_WORDS).at(share)


def _is_subtitle(match: NameMatch, extra: _Extra) -> bool:
    """What follows a full stop, or is a single word, would rather be a section."""
    if extra.set_off != STOP or extra.leads or extra.is_supplement:
        return False
    return len(extra.places) > 1 and not match.name.words[extra.places.start - 1].dotted


def _is_place(match: NameMatch, extra: _Extra) -> bool:
    """Whether it is where the serial appears, put after a comma or a name of several words."""
    follows = extra.places.start > max(match.used)
    is_clear = extra.set_off == PAUSE or not _title_is_short(match)
    return follows and is_clear and known_share(extra.words, match.candidate.places) == 1


def _is_in_other_language(match: NameMatch, extra: _Extra) -> bool:
    spoken = match.candidate.serial.languages
    cited = likely_languages(match.name.words[extra.places.start : extra.places.stop])
    return bool(spoken and cited) and cited.isdisjoint(spoken)


def _title_is_short(match: NameMatch) -> bool:
    return match.title.size <= 1


def _has_label(words: list[Word]) -> bool:
    return any(word.text in SECTION_LABELS for word in words)


def _repeats_title(title: Words, words: list[Word]) -> bool:
    """Whether the words say again what the title says, or one is the acronym of the other."""
    if len(words) > 1:
        initials = "".join(word.text[0] for word in words)
        acronyms = [word.text for word in title if word.is_capitals]
        spell_it_out = len(title) == 1 and len(initials) > _SHORTEST_PART and initials in acronyms
        return spell_it_out or known_share(words, title) == 1
    acronym, counted = words[0].text, sum(not word.minor for word in title)
    if words[0].shown[1:].islower() or not 1 < counted <= len(acronym) + 1:
        return False
    letters = iter("".join(word.text for word in title if word.text[0] in acronym))
    return all(letter in letters for letter in acronym)
