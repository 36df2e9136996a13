"""A name laid against one title."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.candidate import Candidate, Title
from indexer.finding.comparison.alignment import align
from indexer.finding.likeness import ABBREVIATION, ACRONYM, SMALL_WORDS
from indexer.finding.names import Name
from indexer.finding.words import STOP, Words
from indexer.keys.title_words import ARTICLES


class Difference(NamedTuple):
    cost: float
    note: str = ""
    harmless: bool = False
    """Whether names of one serial often differ so, and those of two serials seldom do."""


class NameMatch:
    def __init__(self, name: Name, candidate: Candidate, title: Title) -> None:
        self.name = name
        self.candidate = candidate
        self.title = title
        self.pairs = align(name.words, title.words)
        self.used = {at for pair in self.pairs for at in pair.cited}
        """The places of the name's words that stand for something."""
        self.met = {at for pair in self.pairs for at in pair.title}
        """The places of the title's words that they stand for."""

    @property
    def by_acronym(self) -> bool:
        return self.name.note == ACRONYM

    @property
    def abbreviated(self) -> bool:
        """Whether the name is an abbreviation, of the kind that leaves out function words."""
        return not self.name.spelled_out and any(pair.note == ABBREVIATION for pair in self.pairs)


def runs(words: Words, places: range, paired: set[int]) -> Iterator[range]:
    """The stretches of words without a pair. Brackets and a "via" begin a new one."""
    start = None
    for at in (*places, places.stop):
        over = at == places.stop or at in paired
        if start is not None and (
            over
            or words[at - 1].aside != words[at].aside
            or (words[at].names_a_host and words[at].gap == STOP)
        ):
            yield range(start, at)
            start = None
        if start is None and not over:
            start = at


def small_words(words: Words, paired: set[int]) -> Iterator[Difference]:
    """Function words without a pair among words with one. Others go with the words around them."""
    for at, word in enumerate(words):
        if word.minor and at not in paired and at + 1 in paired and (not at or at - 1 in paired):
            cost = costs.SMALL_WORD if at else costs.LEADING_SMALL_WORD
            yield Difference(costs.ARTICLE if word.text in ARTICLES else cost, SMALL_WORDS)
