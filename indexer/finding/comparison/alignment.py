"""Which words of a cited name stand for which words of a title."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.likeness import ABBREVIATION, ACRONYM, ORDER, SPACING, likeness
from indexer.finding.words import LONGEST_ACRONYM, Word, Words

# These only choose among the ways to pair the words. What the chosen way costs is in `costs`.
_WORTH, _FURTHER_WORTH, _MINOR_WORTH = 16, 2, 2
_WEIGHT_OF_COST = 1.5

_SHORTEST_PIECE = 3  # fewer letters fit by chance
_SHARED_END = 4  # letters, by which a word with a slip at its start is known


class Pair(NamedTuple):
    """Words of the name and the words of the title that they stand for."""

    cited: range
    title: range
    cost: float = 0
    note: str = ""


def align(cited: Words, title: Words) -> list[Pair]:
    """The best pairs that keep the order of both sides, and then any that do not."""
    pairs = list(_pairs(cited, title))
    chain = _best_chain(pairs, cited, title)
    taken_cited = {at for pair in chain for at in pair.cited}
    taken_title = {at for pair in chain for at in pair.title}
    for pair in sorted(pairs, key=lambda pair: pair.cost):
        free = taken_cited.isdisjoint(pair.cited) and taken_title.isdisjoint(pair.title)
        word = cited[pair.cited.start]
        telling = not word.minor and len(word.text) >= _SHORTEST_PIECE
        if free and telling and not title[pair.title.start].minor:
            chain.append(pair._replace(cost=pair.cost + costs.OUT_OF_ORDER, note=ORDER))
            taken_cited.update(pair.cited)
            taken_title.update(pair.title)
    return chain


def _best_chain(pairs: list[Pair], cited: Words, title: Words) -> list[Pair]:
    chains: list[tuple[float, list[Pair]]] = []
    for pair in pairs:
        gain, chain = 0.0, list[Pair]()
        for each_gain, each in chains:
            last = each[-1]
            fits = last.cited.stop <= pair.cited.start and last.title.stop <= pair.title.start
            if fits and each_gain > gain:
                gain, chain = each_gain, each
        gain += _worth(cited, pair.cited) + _worth(title, pair.title)
        chains.append((gain - _WEIGHT_OF_COST * pair.cost, [*chain, pair]))
    return max(chains, key=lambda each: each[0], default=(0, []))[1]


def _worth(words: Words, places: range) -> float:
    """Several words in one pair add little, so that an equal word wins against a loose join."""
    counted = sum(not words[at].minor for at in places)
    return _WORTH + _FURTHER_WORTH * (counted - 1) if counted else _MINOR_WORTH


def _pairs(cited: Words, title: Words) -> Iterator[Pair]:
    for i, ours in enumerate(cited):
        text, lead = ours.text, ours.sound[:1]
        for j, theirs in enumerate(title):
            if not ours.forms.isdisjoint(theirs.forms):
                yield Pair(range(i, i + 1), range(j, j + 1))
            elif (
                text[0] == theirs.text[0]
                or lead == theirs.sound[:1]
                or (len(text) > _SHARED_END and theirs.text.endswith(text[-_SHARED_END:]))
            ):
                yield from _unequal(cited, i, title, j)


def _unequal(cited: Words, i: int, title: Words, j: int) -> Iterator[Pair]:
    ours, theirs = cited[i], title[j]
    one, other = range(i, i + 1), range(j, j + 1)
    if theirs.minor:
        if ours.dotted and theirs.text.startswith(ours.text):  # "f." for "für"
            yield Pair(
                one, other, 0 if ours.shown.islower() else costs.SMALL_WORD_CUT, ABBREVIATION
            )
    elif ours.may_be_cut:
        for spelling in (theirs.text, *theirs.keys[:1]):  # with the e of an umlaut, if need be
            if like := likeness(ours.text, spelling, ours.dotted):
                yield Pair(one, other, *like)
                break
    if joined := _joined(cited, i, title, j):
        yield joined
    if _may_be_acronym(ours) and (end := _spelled_by(ours, title, j)):
        yield Pair(one, range(j, end), costs.ACRONYM_IN_NAME, ACRONYM)
    elif theirs.is_capitals and _may_be_acronym(theirs) and (end := _spelled_by(theirs, cited, i)):
        yield Pair(range(i, end), other, costs.TITLE_HAS_THE_ACRONYM, ACRONYM)


def _joined(cited: Words, i: int, title: Words, j: int) -> Pair | None:
    """Words on both sides that have the same letters and other blanks. The last may be cut."""
    ours, theirs, cited_end, title_end = cited[i].text, title[j].text, i + 1, j + 1
    while ours != theirs:
        if ours.startswith(theirs) and title_end < len(title):
            theirs += title[title_end].text
            title_end += 1
        elif not theirs.startswith(ours):
            return None
        elif cited_end < len(cited) and _agree(ours + cited[cited_end].text, theirs):
            ours += cited[cited_end].text
            cited_end += 1
        else:
            rest = len(ours) - len(theirs) + len(title[title_end - 1].text)
            nothing_joined = (cited_end, title_end) == (i + 1, j + 1)
            if nothing_joined or min(rest, len(cited[cited_end - 1].text)) < _SHORTEST_PIECE:
                return None
            return Pair(
                range(i, cited_end), range(j, title_end), costs.CUT_AND_JOINED, ABBREVIATION
            )
    return Pair(range(i, cited_end), range(j, title_end), costs.JOINED_OR_SPLIT, SPACING)


def _agree(one: str, other: str) -> bool:
    return one.startswith(other) or other.startswith(one)


def _may_be_acronym(word: Word) -> bool:
    short = word.dotted and len(word.text) <= _SHORTEST_PIECE  # the Zf of ZfBB
    return 1 < len(word.text) <= LONGEST_ACRONYM and (short or not word.shown[1:].islower())


def _spelled_by(acronym: Word, words: Words, start: int) -> int | None:
    """Where the words end whose initials it is. Function words may give a letter or not."""

    @cache
    def end(letter: int, at: int) -> int | None:
        if letter == len(acronym.text):
            return at
        if at == len(words):
            return None
        word, small = words[at], acronym.shown[letter : letter + 1].islower()
        fits = word.text[0] == acronym.text[letter] and (word.minor or not small)
        found = end(letter + 1, at + 1) if fits else None
        return found or (end(letter, at + 1) if word.minor and letter else None)

    return end(0, start)
