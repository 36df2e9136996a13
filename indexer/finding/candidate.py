"""A record that may be the one meant, with the names that it goes by."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from analyzers import display_text
from indexer.engines.protocol import Stored
from indexer.finding import costs
from indexer.finding.volumes import Volumes
from indexer.finding.words import Words, words_of
from indexer.record import Field, unpack
from indexer.serial import Link, Serial
from indexer.serial.titles import MAIN_TITLE, title_fields

MAIN, DESIGNATION, SECTION, REMARK = "main", "designation", "section", "remark"

_MOST_NAMES = 12
_RELATIONS = {
    "predecessor": "successor of",
    "successor": "predecessor of",
    "parallel": "other edition of",
    "main": "supplement to",
}


class Title(NamedTuple):
    """One name of a record, and for each of its parts the role and the places of its words."""

    words: Words
    parts: tuple[tuple[str, range], ...]
    cost: float = 0
    """Of being called by this name and not by the title proper."""
    note: str = ""

    @property
    def size(self) -> int:
        """The number of its words that say something."""
        return sum(not word.minor for word in self.words)


class Candidate:
    def __init__(self, stored: Stored) -> None:
        self.stored = stored
        self.serial = Serial(unpack(stored.record))

    @cached_property
    def title(self) -> Title:
        return _title(title_fields(self.serial.record))

    @cached_property
    def letters(self) -> str:
        """Equal for namesakes."""
        return "".join(word.text for word in self.title.words if not word.minor)

    @cached_property
    def volumes(self) -> Volumes:
        return Volumes.of(self.serial)

    @cached_property
    def links(self) -> list[Link]:
        return self.serial.links

    @cached_property
    def numbers(self) -> frozenset[str]:
        """Its IDN and ZDB-ID, by which others link to it."""
        return frozenset(filter(None, (self.serial.idn, self.serial.zdb_id)))

    @cached_property
    def all_issns(self) -> frozenset[str]:
        return frozenset([*self.serial.issns, *self.serial.other_issns])

    def links_to(self, other: Candidate) -> set[str]:
        """The kinds of its links to that one."""
        return {kind for kind, ids in self._linked if not other.numbers.isdisjoint(ids)}

    @cached_property
    def _linked(self) -> list[tuple[str, Sequence[str]]]:
        return [(link.kind, link.ids) for link in self.links]

    def other_titles(self) -> Iterator[Title]:
        """The nearest to the title proper first. Those of linked serials are the last resort."""
        serial = self.serial
        shown, original = (title_fields(serial.record, original=way) for way in (False, True))
        if original != shown:
            yield _title(original)
        parallel = [display_text(text) for field in shown for text in field.values("f")]
        for texts, cost, label in (
            (serial.abbreviated_titles, costs.ABBREVIATED_TITLE, "abbreviated title"),
            (serial.key_titles, costs.KEY_TITLE, "key title"),
            (parallel, costs.PARALLEL_TITLE, "parallel title"),
            (serial.work_titles, costs.WORK_TITLE, "work title"),
            (serial.other_titles, costs.OTHER_TITLE, "other title"),
        ):
            for text in texts[:_MOST_NAMES]:
                yield _plain(text, cost, f"{label} “{text}”")
        for link in self.links[:_MOST_NAMES]:
            if link.title:
                note = f"{relation(link.kind)} “{link.title}”"
                yield _plain(link.title, costs.TITLE_OF_LINKED_SERIAL, note)

    @cached_property
    def described(self) -> Words:
        """The words of its subtitles, bodies and other titles: all that may be cited with it."""
        serial, fields = self.serial, title_fields(self.serial.record)
        texts = [display_text(text) for field in fields for text in field.values("defn")]
        for more in (serial.responsibility, serial.bodies, serial.editions, serial.other_titles):
            texts += more[:_MOST_NAMES]
        return _all_words(texts + serial.key_titles + serial.work_titles)

    @cached_property
    def places(self) -> Words:
        return _all_words(self.serial.places[:_MOST_NAMES])

    @cached_property
    def imprint(self) -> Words:
        return self.places + _all_words(self.serial.publishers[:_MOST_NAMES])


def relation(kind: str) -> str:
    """What a serial is to one that it links to."""
    return _RELATIONS.get(kind, "linked to")


def _title(fields: list[Field]) -> Title:
    words: Words = ()
    parts = []
    for field in fields[:_MOST_NAMES]:
        for code, value in field.subfields[:_MOST_NAMES]:
            if code in "alr" and (more := words_of(display_text(value))):
                role = MAIN if field.tag == MAIN_TITLE else DESIGNATION if code == "l" else SECTION
                if role == SECTION and all(word.aside for word in more):
                    role = REMARK
                parts.append((role, range(len(words), len(words) + len(more))))
                words += more
    return Title(words, tuple(parts))


def _plain(text: str, cost: float, note: str) -> Title:
    words = words_of(text)
    return Title(words, ((MAIN, range(len(words))),), cost, note)


def _all_words(texts: list[str]) -> Words:
    return tuple(word for text in texts for word in words_of(text) if not word.minor)
