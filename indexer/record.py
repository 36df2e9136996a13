"""The one record model: PICA+ fields and subfields, in order."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

SUBFIELD_MARK = "\x1f"
FIELD_END = "\x1e"

_DELETED = frozenset({"d", "u", "zd", "zu"})
_NUMBERS = "003@", "006Z"
_subfields = re.compile("\x1f([^\x1f])([^\x1f]*)").findall
_with_number = re.compile(f"\x1e(?:{'|'.join(_NUMBERS)}) \x1f0[0-9A-Za-z]").search

Subfield = tuple[str, str]
"""A one-character code and its value."""


class Field(NamedTuple):
    """One field, such as ``036L/09 $aCompact memory``.

    `occurrence` is empty where there is none. A field that came from another format and has no
    PICA+ counterpart keeps the tag it had there.
    """

    tag: str
    occurrence: str
    subfields: tuple[Subfield, ...]

    @property
    def name(self) -> str:
        """The tag with its occurrence: ``036L/09``."""
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    def first(self, code: str) -> str | None:
        """The value of the first subfield with this code."""
        for own, value in self.subfields:
            if own == code:
                return value
        return None

    def values(self, codes: str) -> list[str]:
        """The values of all subfields with one of these codes, in order."""
        return [value for code, value in self.subfields if code in codes]


new_field = partial(tuple.__new__, Field)
"""Makes a `Field` of one tuple in half the time that its constructor takes."""


class Record:
    """A catalogue record. Whatever format it came in, it is PICA+ here.

    >>> record = Record([Field("003@", "", (("0", "800000048"),))])
    >>> record.id
    '800000048'
    """

    __slots__ = ("_by_tag", "_fields", "_kept", "_packed", "own")

    def __init__(self, fields: Iterable[Field], kept: str = "") -> None:
        """`kept` has more fields, packed, all with the three-character tags of another format.

        They are half of a MARC record, and most work never looks at them.
        """
        self.own = tuple(fields)
        """The start of `fields`, with all that have PICA+ tags, for loops that need no others."""
        self._kept = kept
        self._fields = None if kept else self.own
        self._by_tag: dict[str, list[Field]] | None = None
        self._packed: str | None = None

    @classmethod
    def of_tags(cls, by_tag: dict[str, list[Field]], kept: str) -> Record:
        """A record with its fields in the order of their tags. It takes `by_tag` over."""
        record = cls(chain.from_iterable(map(by_tag.__getitem__, sorted(by_tag))), kept)
        record._by_tag = by_tag
        return record

    @property
    def fields(self) -> tuple[Field, ...]:
        if self._fields is None:
            self._fields = self.own + tuple(map(_unpacked, self._kept.split(FIELD_END)[:-1]))
        return self._fields

    @property
    def tags(self) -> list[str]:
        """The tag of each field."""
        kept = self._kept.split(FIELD_END)[:-1]
        return [field[0] for field in self.own] + [line[:3] for line in kept]

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.fields == other.fields

    def __hash__(self) -> int:
        return hash(self.fields)

    def __repr__(self) -> str:
        return f"Record({list(self.fields)!r})"

    def all(self, tag: str) -> list[Field]:
        """The fields with this tag, whatever their occurrence."""
        return list(self._tagged(tag))

    def _tagged(self, tag: str) -> Sequence[Field]:
        by_tag = self._by_tag
        if by_tag is None:
            by_tag = {}
            for field in self.own:
                by_tag.setdefault(field[0], []).append(field)
            self._by_tag = by_tag
        if len(tag) == 3 and (self._kept.startswith(tag) or FIELD_END + tag in self._kept):
            # No tag has a field end in it, so this name is free for the unpacked fields.
            if (name := FIELD_END + tag) not in by_tag:
                lines = (FIELD_END + self._kept).split(name)[1:]
                kept = [_unpacked(tag + line.partition(FIELD_END)[0]) for line in lines]
                by_tag[name] = by_tag.get(tag, []) + kept
            return by_tag[name]
        return by_tag.get(tag, ())

    def first(self, tag: str, code: str) -> str | None:
        """The first value of this subfield in any field with this tag."""
        for field in self._tagged(tag):
            for own, value in field[2]:
                if own == code:
                    return value
        return None

    def values(self, tag: str, codes: str) -> list[str]:
        """The values of these subfields in all fields with this tag."""
        if not (fields := self._tagged(tag)):
            return []
        return [value for field in fields for code, value in field[2] if code in codes]

    @property
    def id(self) -> str:
        """The IDN, else the ZDB-ID, else a hash of the content."""
        for tag in _NUMBERS:
            if number := (self.first(tag, "0") or "").strip():
                return number
        content = unicodedata.normalize("NFC", pack(self)).encode(errors="replace")
        return "h" + hashlib.blake2b(content, digest_size=10).hexdigest()

    @property
    def deleted(self) -> bool:
        """Whether 009@ marks the record as deleted or redirected."""
        return self._deletion() is not None

    @property
    def redirect(self) -> str | None:
        """The id of the record that takes a deleted record's place."""
        mark = self._deletion()
        return (mark.first("9") or "").strip() or None if mark else None

    def _deletion(self) -> Field | None:
        for field in self._tagged("009@"):
            if (field.first("b") or "").strip() in _DELETED:
                return field
        return None


def pack(record: Record) -> str:
    """The record as an index stores it: normalized PICA+ without the line end."""
    if record._packed is not None:
        return record._packed
    parts: list[str] = []
    for tag, occurrence, subfields in record.own:
        parts.append(f"{tag}/{occurrence} " if occurrence else f"{tag} ")
        for code, value in subfields:
            parts.append(f"\x1f{code}{value}")
        parts.append(FIELD_END)
    record._packed = "".join(parts) + record._kept
    return record._packed


def unpack(packed: str) -> Record:
    """Undo `pack`. The text is trusted; input from outside goes through `indexer.formats`."""
    lines = packed.split(FIELD_END)[:-1]
    start = len(lines)
    while start and lines[start - 1][3:4] in ("/", " "):
        start -= 1
    record = Record(map(_unpacked, lines[:start]), FIELD_END.join([*lines[start:], ""]))
    record._packed = packed
    return record


def has_number(packed: str) -> bool:
    """Whether a packed record's id is no hash. It is quicker than unpacking, and may err to no."""
    return _with_number(FIELD_END + packed) is not None


def _unpacked(line: str) -> Field:
    tag, _, occurrence = line.partition(SUBFIELD_MARK)[0][:-1].partition("/")
    return new_field((tag, occurrence, tuple(_subfields(line))))
