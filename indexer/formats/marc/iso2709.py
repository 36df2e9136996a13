"""MARC 21 in its exchange form, ISO 2709.

Fields are found by their terminators. The directory gives only their tags and their order, so a
record whose lengths went stale in a change of encoding is still read, with a warning.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING

from indexer.errors import RecordError
from indexer.formats.entries import Parsed
from indexer.formats.marc import charsets
from indexer.formats.marc.fields import LEADER, MarcField, has_bare_mark, packed_start
from indexer.formats.marc.from_pica import Lost, from_record
from indexer.formats.marc.to_pica import to_record
from indexer.record import FIELD_END, Record

if TYPE_CHECKING:
    from indexer.profile import Profile

MAX_FIELD, MAX_RECORD = 9_999, 99_999
_ENTRY = 12  # the characters that a field has in the directory

_START = re.compile(rb"[0-9 ]{5}[a-z ][ -~]{18}(?:[0-9A-Za-z]{3}[0-9]{9})+(?:\x1e|[0-9A-Za-z]*\Z)")
_is_directory = re.compile("(?:[0-9A-Za-z]{3}[0-9]{9})+").fullmatch
_holdings_head = re.compile("[0-9]{5}[a-z][uvxy][ -~]{2}a[ -~]{14}(001[0-9]*)").fullmatch
_cut_at_fields = re.compile("\x1e([^\x1e\x1f]{2}\x1f|)").split
_LEADER_START = packed_start(LEADER, "")


def sniff(head: bytes) -> bool:
    """Whether the bytes start with a leader and a directory."""
    return bool(_START.match(head))


def parse(data: bytes, profile: Profile, encoding: str | None) -> Parsed:
    """Read one record, given without its terminator."""
    head, _, rest = data.partition(b"\x1e")
    leader, directory = head[:24].decode("latin-1"), head[24:].decode("latin-1")
    if not (_is_directory(directory) and leader.isprintable()):
        raise RecordError("the leader or directory of the MARC record is damaged")
    entries = _entries(len(directory))(directory)
    tags, starts = entries[::2], entries[1::2]
    try:
        declared = "UTF-8" if leader[9] == "a" else charsets.MARC_8
        text, warnings = charsets.decode(rest, declared, encoding)
        fields = _fields(tags, starts, text)
    except RecordError as error:
        if tags[starts.index(min(starts))] == "001":
            error.id = rest.partition(b"\x1e")[0].decode("latin-1").strip()[:40] or None
        raise
    if leader[:5] != f"{len(data) + 1:05}":
        warnings.append("the length in the leader is wrong; read by the field terminators")
    return to_record(leader, fields, profile.marc, warnings)


def packed_holdings_record(data: bytes) -> str:
    """A short way to `pack` what `parse` gives, for a flawless holdings record in UTF-8.

    `data` has its terminator. The result is empty for all other records.
    """
    try:
        head, *parts, _, terminator = _cut_at_fields(data.decode())
    except ValueError:
        return ""
    openings = parts[::2]  # each field has two parts: how it begins, and the rest
    is_whole = terminator == "\x1d" and head[:5] == f"{len(data):05}"
    if not (is_whole and (tags := _tags_in_order(head, len(openings)))):
        return ""
    if openings[0] or not (number := parts[1]).isalnum():
        return ""
    parts[::2] = map(packed_start, tags, openings)
    text = f"003@ \x1f0{number}{_LEADER_START}{head[:24]}{''.join(parts)}{FIELD_END}"
    return "" if has_bare_mark(text) else text


def _tags_in_order(head: str, fields: int) -> Sequence[str]:
    """Those of a holdings record that begins with 001 and lists its fields as they stand."""
    if not (found := _holdings_head(head)) or len(directory := found[1]) != _ENTRY * fields:
        return ()
    entries = _entries(len(directory))(directory)
    return entries[::2] if sorted(starts := entries[1::2]) == [*starts] else ()


@lru_cache(256)
def _entries(length: int) -> Callable[[str], tuple[str, ...]]:
    """Cuts a directory of this length into each field's tag and start, in turn."""
    places = [(slice(at, at + 3), slice(at + 7, at + 12)) for at in range(0, length, _ENTRY)]
    return itemgetter(*chain.from_iterable(places))


def _fields(tags: Sequence[str], starts: Sequence[str], text: str) -> list[MarcField]:
    bodies = text.removesuffix(FIELD_END).split(FIELD_END)
    if len(bodies) != len(tags):
        raise RecordError(f"the directory lists {len(tags)} fields, the record has {len(bodies)}")
    if (ascending := sorted(starts)) != list(starts):
        by_start = dict(zip(ascending, bodies, strict=True))
        if len(by_start) != len(bodies):
            raise RecordError("the directory gives two fields the same place")
        bodies = [by_start[start] for start in starts]
    return list(zip(tags, bodies, strict=True))


def write(record: Record, profile: Profile, lost: Lost) -> bytes:
    """The record in UTF-8, with its terminator."""
    leader, fields = from_record(record, profile.marc, lost)
    encoded = _fitting([(tag, _encode(body, lost)) for tag, body in fields], lost)
    directory, start = [], 0
    for tag, body in encoded:
        directory.append(f"{tag}{len(body):04}{start:05}")
        start += len(body)
    base = 24 + _ENTRY * len(encoded) + 1
    head = f"{base + start + 1:05}{leader[5:12]}{base:05}{leader[17:]}{''.join(directory)}\x1e"
    return b"".join([head.encode("ascii", "replace"), *(body for _, body in encoded), b"\x1d"])


def _encode(body: str, lost: Lost) -> bytes:
    body, count = re.subn("[\x1d\x1e\ud800-\udfff]", "\ufffd", body)
    if count:
        lost("separators and lone surrogates in text, which become U+FFFD")
    return (body + FIELD_END).encode()


def _fitting(fields: list[tuple[str, bytes]], lost: Lost) -> list[tuple[str, bytes]]:
    """Leave out what the fixed widths of the lengths have no room for, the longest first."""
    room = MAX_RECORD - 26 - sum(_ENTRY + len(body) for _, body in fields)
    dropped = set()
    for index in sorted(range(len(fields)), key=lambda index: -len(fields[index][1])):
        tag, body = fields[index]
        if len(body) > MAX_FIELD:
            lost(f"a field {tag} of over {MAX_FIELD:,} bytes, unlike marcxml")
        elif room >= 0:
            break
        elif tag.startswith("00") or tag in ("016", "245"):
            continue
        else:
            lost(f"field {tag} in a record of over {MAX_RECORD:,} bytes, unlike marcxml")
        dropped.add(index)
        room += _ENTRY + len(body)
    kept = [field for index, field in enumerate(fields) if index not in dropped]
    while room < 0:
        lost(f"the end of a record of over {MAX_RECORD:,} bytes, unlike marcxml")
        room += _ENTRY + len(kept.pop()[1])
    return kept
