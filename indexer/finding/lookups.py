"""The plans that fetch candidates, from the narrowest to the widest."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from indexer.engines.protocol import Snapshot
from indexer.finding.hints import Hints
from indexer.finding.name_keys import MOST_WORDS, initials_of, telling_words
from indexer.finding.names import Name
from indexer.finding.numerals import numerals
from indexer.finding.spelling import respellings
from indexer.finding.words import (
    AND,
    Word,
    Words,
)
from indexer.keys.title_words import ARTICLES, CONJUNCTIONS, MOST_INITIALS
from indexer.keys.titles import FIRST_WITH_INITIALS, INITIALS, TITLE_WORDS, WHOLE_TITLE
from indexer.profile.routines import variants_field
from indexer.query.masks import ANY, Pattern
from indexer.query.plan import NOTHING, KeyRange, Mask, Node, Term, Without, all_of, any_of

Boosts = list[tuple[Node, int]]

_MOST_FOR_ACRONYMS = 150
_MOST_SPELLINGS = 3  # as phrases
_MOST_STRETCHES = 5  # by their initials
_MOST_OF_A_KIND = 2  # words of a publisher, and contractions
_MOST_ALTERNATIVES = 3  # words, of which a title must have one
_PATIENCE, _PATIENCE_WITH_CUT_WORDS = 3, 6
_DOUBTFUL_ARTICLES = ("de", "den", "det", "i", "o", "al")
_STEM = 7
_SHORTEST_WITH_SLIP = 5
_SHORTEST_ACRONYM = 3

# Weights, by which the engine chooses the hits that are judged. They are no part of a score.
_STEP = 1000  # outweighs what all words add
_WORD = 10
_YEAR, _MOST_FOR_LENGTH, _CARRIER, _INITIAL = 8, 8, 5, 4


class Lookup(NamedTuple):
    where: Node
    boosts: Boosts
    narrowing: Callable[[], Boosts] = list
    """Further boosts, which are worth their time only where there are many hits."""
    most: int = 24
    """So many hits are judged at most."""
    patience: int = _PATIENCE
    """And no more once so many were far behind the best."""


class Lookups:
    """For the fields that one index has."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._keys = snapshot.state.profile.keys
        self._has_initials = snapshot.state.analysis >= FIRST_WITH_INITIALS
        self._titles = self.fields("tih", "tib")
        self._context = self.fields("tiz", "kti", "zkt", "kor", "vtw", "vlo", "vlg")

    def fields(self, *names: str) -> list[str]:
        """The fields of those of the built-in keys that the index has."""
        return [*filter(None, map(self._keys.built_in, names))]

    def whole(self, name: Name) -> Lookup:
        """Titles that equal the name, or a stretch of it."""
        boosts: Boosts = []
        stretches = name.stretches
        phrases = [field for key in self.fields("tst") for field in (key, variants_field(key))]
        for rank, words in enumerate(stretches):
            spellings = list(self._spellings(words))
            weight = 2 * _STEP * (len(stretches) - rank)
            boosts.append((_terms([WHOLE_TITLE], map("".join, spellings)), weight))
            boosts.append(
                (_terms(phrases, map(" ".join, spellings[:_MOST_SPELLINGS])), weight // 2)
            )
        if name.is_one_word:  # nothing else would tell a word in another spelling from a stranger
            word = name.plain[-1].text
            others = [*respellings(word), *(article + word for article in _DOUBTFUL_ARTICLES)]
            boosts.append((_terms([WHOLE_TITLE], others), _STEP))
        where = any_of(node for node, _ in boosts)
        rest = name.words if len(stretches) > 1 else ()
        return Lookup(where, boosts, lambda: self._by_words(rest, self._titles + self._context))

    def initials(self, name: Name, *, respelled: bool = False) -> Lookup:
        """Titles whose words begin with the same letters."""
        if not self._has_initials:
            return Lookup(NOTHING, [])
        keys = initials_of(name.stretches[0], respelled)
        keys += [
            key
            for words in name.stretches[1:_MOST_STRETCHES]
            for key in initials_of(words, respelled)
        ]
        fullest = max(map(len, keys), default=0)
        boosts: Boosts = []
        for length in range(min(fullest, 2) or 1, fullest + 1):
            some = _terms([INITIALS], (key for key in keys if len(key) == length))
            boosts.append((some, _INITIAL * length))
        if _SHORTEST_ACRONYM <= fullest < MOST_INITIALS:  # titles that have become their acronym
            boosts.append((Term(WHOLE_TITLE, keys[0]), _STEP))
        if fullest == MOST_INITIALS - 1 and not respelled:  # titles that go on
            boosts.append((_starting(INITIALS, keys[0]), 1))
        where = any_of(node for node, _ in boosts)

        def narrowing() -> Boosts:
            contracted = _contractions(name.plain) if respelled else []
            return self._by_words(name.words, self._titles, respelled) + contracted

        # Words in full rank the titles well. Cut ones fit many, so the right one may come later.
        patience = _PATIENCE if name.is_in_full else _PATIENCE_WITH_CUT_WORDS
        return Lookup(where, boosts, narrowing, patience=patience)

    def acronym(self, name: Name) -> Lookup:
        """As `initials`, where a letter may also come from a function word or within a compound."""
        letters = "".join(word.text[0] for word in name.words if not word.minor)
        if not self._has_initials or len(letters) < 2:
            return Lookup(NOTHING, [])
        fewer = (letters[:at] + letters[at + 1 :] for at in range(1, len(letters)))
        by_words = self._by_words(name.words, self._titles)
        goes_on = MOST_INITIALS - 1 - bool(by_words) <= len(letters) < MOST_INITIALS
        exact = Term(INITIALS, letters[:MOST_INITIALS])
        longer = _starting(INITIALS, letters) if goes_on else NOTHING
        shorter = _terms([INITIALS], (key[:MOST_INITIALS] for key in fewer if len(key) > 1))
        boosts = [(any_of([exact, longer]), _INITIAL), *by_words]
        return Lookup(
            any_of([exact, longer, shorter]),
            boosts,
            most=_MOST_FOR_ACRONYMS,
            patience=_MOST_FOR_ACRONYMS,
        )

    def beginning(self, name: Name) -> Lookup:
        """Titles that the name begins or ends with, though no punctuation says so."""
        words = tuple(word for word in name.words if not word.aside)[: 2 * MOST_WORDS]
        boosts: Boosts = []
        for size in range(1, len(words)):
            ends = [each for each in (words[:size], words[-size:]) if not each[-1].minor]
            keys = ("".join(spelling) for each in ends for spelling in self._spellings(each))
            boosts.append((_terms([WHOLE_TITLE], keys), _WORD * size))
        where = any_of(node for node, _ in boosts)
        return Lookup(where, boosts, lambda: self._by_words(name.words, self._context))

    def all_words(self, name: Name) -> Lookup:
        """Records that have every word somewhere: in a title, also in another spelling."""
        words = telling_words(name.words) or telling_words(name.words, shortest=1)
        if not words:
            return Lookup(NOTHING, [])
        elsewhere = self._context + self.fields("vti")
        where = all_of(
            any_of([self._word(word, self._titles, True), self._word(word, elsewhere, False)])
            for word in words
        )
        squeezed = "".join(word.text for word in name.words if not word.aside)
        whole = _terms([WHOLE_TITLE], respellings(squeezed))

        def narrowing() -> Boosts:
            return [(self._word(word, [TITLE_WORDS], respelled=True), 1) for word in words]

        return Lookup(any_of([whole, where]), [(whole, _STEP)], narrowing)

    def most_words(self, name: Name) -> Lookup:
        """Titles that have the most of the words, or of words that are a slip away."""
        words = telling_words(name.words)
        if not words:
            return Lookup(NOTHING, [])
        boosts: Boosts = []
        for word in words:
            node = any_of([self._word(word, self._titles, respelled=True), self._near(word)])
            boosts.append((node, min(len(word.text), _MOST_FOR_LENGTH)))
        where = any_of(node for node, _ in boosts[:_MOST_ALTERNATIVES])
        return Lookup(where, boosts)

    def hinted(self, hints: Hints) -> Boosts:
        """For titles with more namesakes than are fetched."""
        boosts = self._by_words(hints.publisher[:_MOST_OF_A_KIND], self.fields("vlg", "kor"))
        if hints.year and len(self.fields("ejb", "eje")) == 2:
            ended = KeyRange("eje", "0000", f"{hints.year - 1:04}")
            begun = KeyRange("ejb", "0000", f"{hints.year:04}")
            boosts.append((all_of([begun, Without(ended)]), _YEAR))
        if hints.carrier and self.fields("bbg"):
            boosts.append((_starting("bbg", hints.carrier.lower()), _CARRIER))
        return boosts

    def highlights(self, words: Words) -> Node:
        """The words of a title that are shown as matched."""
        return any_of(
            Term(field, word.keys[0]) if word.minor else _starting(field, word.keys[0])
            for word in words
            for field in self._titles
            if word.keys and not word.aside
        )

    def _near(self, word: Word) -> Node:
        key = word.keys[0]
        if len(key) < _SHORTEST_WITH_SLIP or word.dotted:
            return NOTHING
        known = self._snapshot.scan(self._titles[:1], key, 1)
        if known and known[0].key.startswith(key):
            return NOTHING
        return _terms(self._titles, self._snapshot.similar(self._titles[:1], key))

    def _by_words(self, words: Words, fields: Sequence[str], respelled: bool = False) -> Boosts:
        telling = telling_words(words, shortest=2, asides=True)
        return [(self._word(word, fields, respelled), _WORD + len(word.text)) for word in telling]

    def _word(self, word: Word, fields: Sequence[str], respelled: bool) -> Node:
        """Whatever word of these fields it may stand for."""
        keys = [*word.keys, word.text]
        if respelled:
            keys += respellings(word.text)
            keys += [word.text[:-1], word.text[:-2]] if word.text.endswith("s") else []
            keys += numerals(word.number) if word.number is not None else []
        stem = word.text if word.shown.isascii() else word.keys[0]
        stem = stem if word.dotted else stem[: max(_STEM, len(stem) - 2)]
        stems = [_starting(field, stem) for field in fields if len(stem) > 1]
        return any_of([*stems, _terms(fields, (key for key in keys if key))])

    def _spellings(self, words: Words) -> Iterator[list[str]]:
        """With and without an article, and with each word for "and"."""
        if len(words) > 1 and words[0].text in ARTICLES:
            yield from self._spellings(words[1:])
        ways = [
            [word.keys[0] for word in words if word.keys],
            [word.text for word in words if word.keys],
            [word.keys[-1] for word in words if word.keys],
        ]
        yield from map(list, dict.fromkeys(map(tuple, ways)))
        if any(AND in word.forms for word in words[1:-1]):
            signs = CONJUNCTIONS if any(word.text == AND for word in words) else ()
            for conjunction in ("", *sorted(signs)):
                texts = (conjunction if AND in word.forms else word.keys[0] for word in words)
                yield [text for text in texts if text]
        if not self._has_initials:
            yield from ([article, *ways[0]] for article in sorted(ARTICLES))


def _terms(fields: Sequence[str], keys: Iterable[str]) -> Node:
    return any_of([Term(field, key) for key in dict.fromkeys(keys) for field in fields])


def _starting(field: str, stem: str) -> Node:
    return Mask(field, Pattern((stem, ANY)))


def _contractions(words: Words) -> Boosts:
    """For Ztg or Dtsch. Such masks are slow, so they come late and few."""
    bare = [word.text for word in words if re.fullmatch("[a-z][b-df-hj-np-tv-z]{1,6}", word.text)]
    patterns = (Pattern.of(chain(*zip(text, repeat(ANY)))) for text in bare[:_MOST_OF_A_KIND])
    return [(Mask(TITLE_WORDS, pattern), _WORD) for pattern in patterns]
