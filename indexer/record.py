"""The one record model: PICA+ fields and subfields, in order."""

from __future__ import annotations

import hashlib
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

SUBFIELD_MARK = "\x1f"
FIELD_END = "\x1e"

_DELETED = frozenset({"d", "u", "zd", "zu"})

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


class Record:
    """A catalogue record. Whatever format it came in, it is PICA+ here.

    >>> record = Record([Field("003@", "", (("0", "800000048"),))])
    >>> record.id
    '800000048'
    """

    __slots__ = ("fields",)

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = tuple(fields)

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
        return [field for field in self.fields if field[0] == tag]

    def first(self, tag: str, code: str) -> str | None:
        """The first value of this subfield in any field with this tag."""
        for field in self.fields:
            if field[0] == tag and (value := field.first(code)) is not None:
                return value
        return None

    def values(self, tag: str, codes: str) -> list[str]:
        """The values of these subfields in all fields with this tag."""
        return [value for field in self.all(tag) for value in field.values(codes)]

    @property
    def id(self) -> str:
        """The IDN, else the ZDB-ID, else a hash of the content."""
        for tag in ("003@", "006Z"):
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
        for field in self.fields:
            if field[0] == "009@" and (field.first("b") or "").strip() in _DELETED:
                return field
        return None


def pack(record: Record) -> str:
    """The record as an index stores it: normalized PICA+ without the line end."""
    parts: list[str] = []
    for tag, occurrence, subfields in record.fields:
        parts.append(f"{tag}/{occurrence} " if occurrence else f"{tag} ")
        for code, value in subfields:
            parts.append(f"\x1f{code}{value}")
        parts.append(FIELD_END)
    return "".join(parts)


def unpack(packed: str) -> Record:
    """Undo `pack`. The text is trusted; input from outside goes through `indexer.formats`."""
    fields = []
    for line in packed.split(FIELD_END)[:-1]:
        name, *subfields = line.split(SUBFIELD_MARK)
        tag, _, occurrence = name[:-1].partition("/")
        fields.append(Field(tag, occurrence, tuple([(s[0], s[1:]) for s in subfields])))
    return Record(fields)
