"""What it costs that a word of the name is not quite the word that it stands for."""

from __future__ import annotations

from collections.abc import Iterator

from indexer.finding import costs
from indexer.finding.comparison.alignment import Pair
from indexer.finding.comparison.match import Difference, NameMatch
from indexer.finding.likeness import ABBREVIATION, ACRONYM, SMALL_WORDS, SPELLING
from indexer.finding.names import Name
from indexer.finding.words import Word

_SHORTEST_ACRONYM = 3  # two capitals say too little


def differences(match: NameMatch) -> Iterator[Difference]:
    name, lone = match.name, len(match.pairs) == 1
    for pair in match.pairs:
        word = name.words[pair.cited.start]
        if match.by_acronym:
            in_section = pair.title.start not in match.title.parts[0][1]
            cost = pair.cost * costs.PAIR_IN_ACRONYM
            yield Difference(cost + costs.ACRONYM_OF_SECTION if in_section else cost)
        elif not pair.note:
            yield _of_equals(name, word, match.title.words[pair.title.start])
        elif pair.note == ACRONYM and lone:  # nothing but letters in common
            yield Difference(costs.GUESS + costs.LONE_ACRONYM * pair.cost, ACRONYM)
        elif pair.note == ABBREVIATION and name.may_be_acronym:
            yield Difference(costs.ACRONYM_AS_CUT, ABBREVIATION)
        elif pair.note in (ABBREVIATION, SPELLING) and _is_acronym(name, word):  # EHS is not Ethics
            yield Difference(costs.GUESS, pair.note)
        elif pair.note == ABBREVIATION:
            yield _of_abbreviation(name, pair, lone)
        elif pair.note == SPELLING and lone:
            yield Difference(pair.cost + costs.ONLY_WORD_RESPELLED, SPELLING)
        else:
            yield Difference(pair.cost, pair.note)


def _of_equals(name: Name, cited: Word, word: Word) -> Difference:
    if name.may_be_acronym:
        same = cited.shown == word.shown and len(word.text) >= _SHORTEST_ACRONYM
        return Difference(0 if same else costs.CAPITALS_FOR_WORD)
    if cited.text != word.text and set(cited.keys[:1]).isdisjoint(word.keys):
        return Difference(costs.SAME_WORD_OTHER_FORM, SMALL_WORDS if cited.minor else SPELLING)
    if cited.shown.lower() != word.shown.lower():
        added = cited.text.isascii() and not cited.shown.isascii()
        return Difference(costs.ADDED_ACCENT if added else costs.DROPPED_ACCENT)
    return Difference(0)


def _of_abbreviation(name: Name, pair: Pair, lone: bool) -> Difference:
    at = pair.cited.start
    word, around = name.words[at], name.words[max(at - 1, 0) : at + 2]
    if all(len(each.text) == 1 for each in name.plain):
        return Difference(costs.LETTERS_ONLY, ACRONYM)
    if len(word.text) == 1 and sum(len(each.text) == 1 for each in around) > 1:
        return Difference(costs.SPACED_LETTER, ABBREVIATION)
    if word.dotted:
        return Difference(pair.cost, ABBREVIATION)
    return Difference(pair.cost + (costs.GUESS if lone else name.spelled_out), ABBREVIATION)


def _is_acronym(name: Name, word: Word) -> bool:
    stands_out = word.is_capitals and not name.shouted
    return name.may_be_acronym or (stands_out and len(word.text) >= _SHORTEST_ACRONYM)
