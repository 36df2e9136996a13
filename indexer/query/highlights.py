"""Which words of a hit made it one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from analyzers import WordToken, display_text, phrase_keys, word_tokens
from analyzers.words import append_words
from indexer.profile.keys import Key, KeyTable
from indexer.profile.routines import VALUE_ROUTINES
from indexer.query.masks import Pattern
from indexer.query.plan import KeyRange, Leaf, Mask, Node, Phrase, Term, wanted_leaves
from indexer.record import Record
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES
from indexer.serial.years import Years

Span = tuple[int, int]

_MOST_SEEN = 1000


class Match(NamedTuple):
    """A subfield that matched, as it is displayed. `highlights` are slices of `text`."""

    field: str
    key: str
    text: str
    highlights: list[Span]


class Highlighter:
    def __init__(self, where: Node, keys: KeyTable) -> None:
        self._where, self._keys = where, keys
        self._asked: dict[str, dict[str, list[Key]]] = {}
        self._seen: dict[tuple[str, str], list[Span]] = {}
        """By key and text: the hits of a page share their titles, places and publishers."""

    @cached_property
    def _leaves(self) -> dict[str, list[Leaf]]:
        """By field. Many searches are only counted, and never ask."""
        leaves: dict[str, list[Leaf]] = {}
        for leaf in wanted_leaves(self._where):
            leaves.setdefault(leaf.field, []).append(leaf)
        return leaves

    @cached_property
    def _begun(self) -> dict[str, list[Leaf]]:
        """What is asked of the first year of each span that counts uncertain years, by its key."""
        return {
            span.first: leaves
            for span in self._keys.spans.values()
            if span.fields and (leaves := self._leaves.get(span.fields[0]))
        }

    def matches(self, record: Record) -> list[Match]:
        """Each subfield that matched, once."""
        found: dict[tuple[str, str], Match] = {}
        for field in self._keys.keyed_fields(record):
            if not (by_code := self._asked_of(field.tag)):
                continue
            for code, value in field.subfields:
                for key in by_code.get(code, ()):
                    if spans := self._first_year(key, value) or self._spans(key, value):
                        match = Match(field.name, key.name, display_text(value), _merged(spans))
                        found.setdefault((match.field, match.text), match)
        return list(found.values())

    def _asked_of(self, tag: str) -> dict[str, list[Key]]:
        """By subfield code, those of a field's keys that the query asks about."""
        if (found := self._asked.get(tag)) is None:
            by_code = self._keys.fields.get(tag, self._keys.unknown_field).by_code
            found = self._asked[tag] = {
                code: asked
                for code, keys in by_code.items()
                if (asked := [k for k in keys if k.name in self._leaves or k.name in self._begun])
            }
        return found

    def _first_year(self, key: Key, value: str) -> list[Span]:
        if key.name not in self._begun or not (years := Years.read(value, None).span):
            return []
        had_begun = any(_accepts(leaf, f"{years[0]:04}") for leaf in self._begun[key.name])
        return [(0, len(display_text(value)))] if had_begun else []

    def _spans(self, key: Key, value: str) -> list[Span]:
        if key.name not in self._leaves:
            return []
        if (spans := self._seen.get((key.name, value))) is None:
            if len(self._seen) > _MOST_SEEN:
                self._seen.clear()
            spans = self._seen[key.name, value] = self._spans_in(key, value)
        return spans

    def _spans_in(self, key: Key, value: str) -> list[Span]:
        leaves, text = self._leaves[key.name], display_text(value)
        if key.routine == "words":
            if not (leaves := _possible(leaves, text)):
                return []
            tokens = word_tokens(text)
            return [span for leaf in leaves for span in _word_spans(leaf, tokens)]
        keys: Sequence[str | None]
        if key.routine == "phrase":
            keys = phrase_keys(value)
        else:
            keys = [VALUE_ROUTINES[key.routine](value)]
        whole = any(_accepts(leaf, each) for leaf in leaves for each in keys if each)
        return [(0, len(text))] if whole else []


def in_title(matches: Sequence[Match], title: str) -> list[Span]:
    """The highlights of the title's own subfields, as slices of the title."""
    spans: list[Span] = []
    searched = 0
    for match in matches:
        if match.field.startswith((MAIN_TITLE, SUB_SERIES)) and match.text.strip() in title:
            at = title.find(match.text.strip(), searched)
            if at >= 0:
                searched = at + len(match.text.strip())
                at -= len(match.text) - len(match.text.lstrip())
                spans += [(max(at + a, 0), min(at + b, searched)) for a, b in match.highlights]
    return spans


def _possible(leaves: Sequence[Leaf], text: str) -> list[Leaf]:
    """Most subfields match nothing, and their words are quicker to get than their places."""
    words: list[str] = []
    append_words(text, words, [])
    return [
        leaf
        for leaf in leaves
        if (leaf.text in words if isinstance(leaf, Term) else _may_match(leaf, words))
    ]


def _may_match(leaf: Mask | Phrase | KeyRange, words: Sequence[str]) -> bool:
    if isinstance(leaf, Phrase):
        return any(_fits(leaf.slots[0], word) for word in words)
    return any(_accepts(leaf, word) for word in words)


def _word_spans(leaf: Leaf, tokens: Sequence[WordToken]) -> Iterator[Span]:
    if not isinstance(leaf, Phrase):
        yield from ((token.start, token.end) for token in tokens if _accepts(leaf, token.text))
        return
    found = [{t.position: t for t in tokens if _fits(slot, t.text)} for slot in leaf.slots]
    for position, first in found[0].items():
        if all(position + step in slot for step, slot in enumerate(found)):
            yield first.start, found[-1][position + len(found) - 1].end


def _accepts(leaf: Leaf, key: str) -> bool:
    if isinstance(leaf, Term):
        return key == leaf.text
    if isinstance(leaf, KeyRange):
        return leaf.first <= key <= leaf.last
    return isinstance(leaf, Mask) and leaf.pattern.matches(key)


def _fits(slot: str | Pattern, key: str) -> bool:
    return slot == key if isinstance(slot, str) else slot.matches(key)


def _merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged
