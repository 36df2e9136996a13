"""What the text under one key asks for, routine by routine."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, product

from analyzers import code_key, number_key, phrase_keys
from analyzers.addresses import address_key
from analyzers.codes import country_key
from analyzers.numbers import closed_up
from analyzers.splitting import chunks
from analyzers.words import Compound, query_words
from indexer.errors import QueryError
from indexer.profile import Profile
from indexer.profile.keys import Key, KeyTable
from indexer.profile.routines import variants_field
from indexer.query.masks import ANY, OPTIONAL, Pattern
from indexer.query.placeholders import MaskedText
from indexer.query.plan import Node, all_of, any_of, match
from indexer.query.planning import early, years
from indexer.query.planning.libraries import library_node
from indexer.query.tree import Text

Slots = tuple[str | Pattern, ...]

_MOST_MIXED_COMPOUNDS = 3
_OPEN = (Pattern((ANY,)), Pattern((OPTIONAL,)))
_NUMBER = re.compile(r"[0-9][0-9x]*")


def resolve_key(name: str, keys: KeyTable, *, built_in: bool = False) -> str:
    if resolved := keys.built_in(name) if built_in else keys.resolve(name):
        return resolved
    mend = f"use one of {', '.join(keys.labels)}"
    if Profile.load().keys.resolve(name):
        mend = "this index is older than the key; run 'zeta reindex'"
    raise QueryError(f"there is no key {name!r}", mend=mend)


class TextAnalysis:
    """One `Text` of a query, analysed for each key type behind its key."""

    def __init__(self, text: Text, table: KeyTable) -> None:
        name = resolve_key(text.key, table, built_in=text.built_in)
        self.keys = table.members(name)
        self.masked = MaskedText(text.pieces)
        self._span = table.spans.get(name)
        self._quoted = text.quoted
        self._early = table.early_folding
        self._by_routine = table.fields_by_routine(name)
        self._word_fields = self._fields("words")
        self.words: list[list[Slots]] = []
        """Each word or word phrase that is asked for, as its alternative readings."""
        self.phrase: str | Pattern | None = None
        """What is asked of the phrase keys."""
        held = any(key.holdings for key in self.keys)
        self.node = library_node(name, self.masked, table) if held else self._either_node()
        """None if the text is all punctuation."""

    def _either_node(self) -> Node | None:
        text = self.masked.text
        texts = dict.fromkeys([early.acronyms_apart(text), text] if self._early else [text])
        nodes = [node for node in map(self._node, texts) if node is not None]
        return any_of(nodes) if nodes else None

    def _node(self, text: str) -> Node | None:
        only_years = len(self._fields("year")) == len(self.keys)
        words = chunks(years.close_up_ranges(text) if only_years else text)
        if self._quoted and words:
            words = [" ".join(words)]
        each = [node for word in words if (node := self._word(word, only_years)) is not None]
        readings = [all_of(each)] if each else []
        if len(words) > 1:
            readings += self._numbers(text)
        if (fields := self._fields("phrase")) and (spellings := phrase_keys(text)):
            self.phrase = self._key(spellings[0])
            fields = [*fields, *map(variants_field, fields)]
            readings += [match(field, self.phrase) for field in fields]
        return any_of(readings) if readings else None

    def _word(self, word: str, only_years: bool) -> Node | None:
        if self._span:
            return years.span_node(self._span, word, self.masked)
        found = [years.year_node(field, word, self.masked) for field in self._fields("year")]
        nodes = [node for node in found if node is not None]
        if only_years and not nodes:
            raise years.not_a_year()
        if (fields := self._fields("code") + self._fields("script")) and (code := code_key(word)):
            nodes += [match(field, self.masked.unmask(code)) for field in fields]
        if (fields := self._fields("country")) and (country := country_key(word)):
            nodes += [match(field, self.masked.unmask(country)) for field in fields]
        if (fields := self._fields("address")) and (address := address_key(word)):
            nodes += [match(field, self.masked.unmask(address)) for field in fields]
        nodes += self._numbers(word)
        if self._word_fields and (wanted := list(self._readings(word))):
            self.words += wanted
            nodes.append(all_of(in_fields(self._word_fields, readings) for readings in wanted))
        return any_of(nodes) if nodes else None

    def _numbers(self, text: str) -> list[Node]:
        fields = self._fields("number")
        # Among words, what follows a number is a word that is asked for, and no qualifier.
        routine = closed_up if self._word_fields else number_key
        if not fields or not (number := routine(text)):
            return []
        if self._word_fields and not _NUMBER.fullmatch(self.masked.literal(number)):
            return []  # among words, only what looks like a number is looked up as one
        return [match(field, self.masked.unmask(number)) for field in fields]

    def _readings(self, text: str) -> Iterator[list[Slots]]:
        compounds = query_words(text)
        if self._quoted and compounds:
            yield self._phrase_readings(compounds)
            return
        for compound in compounds:
            if compound.joined or len(compound.parts) == 1:
                yield self._spellings(compound)
                continue
            # Han is found by any run of characters, so a ? beside it only ends the run.
            for is_open, run in groupby(self._spellings(compound)[0], _OPEN.__contains__):
                if not is_open:
                    yield [tuple(run)]

    def _phrase_readings(self, compounds: Sequence[Compound]) -> list[Slots]:
        """Each compound may be split or joined; where there are many, all go the same way."""
        choices = [self._spellings(compound) for compound in compounds]
        if not compounds[-1].joined and len(last := choices[-1][0]) > 1 and last[-1] in _OPEN:
            choices[-1] = [last[:-1]]
        if sum(len(choice) > 1 for choice in choices) > _MOST_MIXED_COMPOUNDS:
            mixes = [tuple(choice[way] for choice in choices) for way in (0, -1)]
        else:
            mixes = list(product(*choices))
        return [tuple(slot for slots in mix for slot in slots) for mix in mixes]

    def _spellings(self, compound: Compound) -> list[Slots]:
        split = tuple(map(self._key, compound.parts))
        return [split, (self._key(compound.joined),)] if compound.joined else [split]

    def _key(self, folded: str) -> str | Pattern:
        key = self.masked.unmask(folded)
        return early.in_any_form(key) if self._early and not folded.isascii() else key

    def _fields(self, routine: str) -> list[str]:
        return self._by_routine.get(routine, [])

    def weighted_keys(self) -> list[Key]:
        """The word keys whose matches count towards relevance."""
        return [key for key in self.keys if key.routine == "words" and key.weight]


def in_fields(fields: Sequence[str], readings: Sequence[Slots]) -> Node:
    return any_of([match(field, *slots) for field in fields for slots in readings])
