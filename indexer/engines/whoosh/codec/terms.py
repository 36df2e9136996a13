"""The term dictionary, ``.trm``: entries in key order, which a hash table and an index point to.

    "HSH3"  hash function  0  0
    entries      key length, value length, field number + term, description (see `postings`)
    256 tables   (hash, entry's offset) in the order of their home slots, linear probing
    directory    (offset, slots) of each table
    extras       a pickled dict, then each entry's offset, then the length of both

Terms are numbered by their place in the file.
"""

from __future__ import annotations

import math
import pickle
import struct
from bisect import bisect_left
from collections.abc import Callable
from mmap import mmap
from zlib import crc32

import numpy as np

from indexer.engines.whoosh.codec.layout import (
    Ints,
    at_any_byte,
    interleaved,
    ranges,
    records,
    unpickle,
)

_CRC32 = 1
_HEADER = b"HSH3" + struct.pack("!Bii", _CRC32, 0, 0)
_TABLES = 256
_ENTRIES_A_FREE_SLOT = 7  # Whoosh leaves half of them free, which is a quarter of the file
_LENGTHS = struct.Struct("!ii")
_HASH, _SLOT = struct.Struct("!I"), struct.Struct("!Iq")
_SLOT_SIZE = _SLOT.size
_NEAR_SLOTS = 12  # nearly all terms stand so near their home slot
_TABLE = struct.Struct("!qi")
_FIELD_SIZE = 2
_TEXT_AT = _LENGTHS.size + _FIELD_SIZE


class TermsWriter:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._fields: dict[str, int] = {}
        self._bounds = [0]
        self._hashes, self._offsets = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
        self._size = len(_HEADER)
        write(_HEADER)

    def add_field(self, name: str, terms: list[bytes], descriptions: list[bytes]) -> None:
        """Add all terms of a field, in order."""
        count, number = len(terms), len(self._fields)
        self._fields[name] = number
        self._bounds.append(self._bounds[-1] + count)
        prefix = number.to_bytes(_FIELD_SIZE, "big")
        key_sizes = np.fromiter(map(len, terms), np.int64, count) + _FIELD_SIZE
        value_sizes = np.fromiter(map(len, descriptions), np.int64, count)
        heads = records(count, (">i4", key_sizes), (">i4", value_sizes), (">u2", number))
        self._write(interleaved(heads, terms, descriptions))

        sizes = _LENGTHS.size + key_sizes + value_sizes
        self._offsets.append(self._size + np.cumsum(sizes) - sizes)
        self._hashes.append(
            np.fromiter(map(crc32, terms, [crc32(prefix)] * count), np.int64, count)
        )
        self._size += int(sizes.sum())

    def finish(self) -> None:
        hashes, offsets = np.concatenate(self._hashes), np.concatenate(self._offsets)
        tables = (hashes % _TABLES).astype(np.uint8)
        by_table = np.split(
            np.argsort(tables, kind="stable"), np.bincount(tables, minlength=_TABLES).cumsum()[:-1]
        )
        directory = b""
        for entries in by_table:
            table = _hash_table(hashes[entries], offsets[entries])
            directory += _TABLE.pack(self._size, len(table))
            self._write(table.tobytes())
            self._size += table.nbytes
        wide = self._size >= 2**32
        extras = {
            "fieldmap": self._fields,
            "indextype": "q" if wide else "I",
            "indexlen": len(offsets),
            "bounds": self._bounds,  # ours; Whoosh passes over it
        }
        tail = pickle.dumps(extras, 2) + offsets.astype(">i8" if wide else ">u4").tobytes()
        self._write(directory + tail + struct.pack("!i", len(tail)))


def _hash_table(hashes: Ints, offsets: Ints) -> Ints:
    """What inserting the entries in the order of their home slots would give."""
    size = len(hashes) + math.ceil(len(hashes) / _ENTRIES_A_FREE_SLOT)
    table = np.zeros(size, [("hash", ">u4"), ("offset", ">i8")])
    if len(hashes):
        first_slots = (hashes >> 8) % len(table)
        order, steps = np.argsort(first_slots), np.arange(len(hashes))
        slots = np.maximum.accumulate(first_slots[order] - steps) + steps
        beyond = slots >= len(table)  # these wrap round to the first free slots
        free = np.ones(len(table), bool)
        free[slots[~beyond]] = False
        slots[beyond] = np.flatnonzero(free)[: beyond.sum()]
        table["hash"][slots], table["offset"][slots] = hashes[order], offsets[order]
    return table


class TermsReader:
    def __init__(self, data: mmap) -> None:
        self._data = data
        (length,) = struct.unpack_from("!i", data, len(data) - 4)
        extras_at = len(data) - 4 - length
        extras = unpickle(data[extras_at : extras_at + min(length, 1 << 16)])
        kind = np.dtype(">" + extras["indextype"])
        index_at = len(data) - 4 - extras["indexlen"] * kind.itemsize
        self._offsets = np.frombuffer(data, kind, extras["indexlen"], index_at)
        self._tables = [*_TABLE.iter_unpack(data[extras_at - _TABLES * _TABLE.size : extras_at])]
        self._sizes = at_any_byte(data, ">i4")
        bounds = extras["bounds"]
        numbers = extras["fieldmap"].items()
        self.fields = {name: range(bounds[number], bounds[number + 1]) for name, number in numbers}
        self._prefixes = {name: number.to_bytes(_FIELD_SIZE, "big") for name, number in numbers}

    def __len__(self) -> int:
        return len(self._offsets)

    def find(self, field: str, text: bytes) -> int | None:
        """Where the term's description stands, if the term is there."""
        key, data = self._prefixes[field] + text, self._data
        wanted = crc32(key)
        table, slots = self._tables[wanted % _TABLES]
        home = (wanted >> 8) % (slots or 1)
        # The nearest slots are searched as bytes. The loop begins at the hash, or at their last.
        slot = home + _NEAR_SLOTS if home + _NEAR_SLOTS < slots else slots - 1
        at = data.find(_HASH.pack(wanted), table + home * _SLOT_SIZE, table + slot * _SLOT_SIZE)
        if at >= 0:
            slot = (at - table) // _SLOT_SIZE
        for _ in range(slots):
            found, entry = _SLOT.unpack_from(data, table + slot * _SLOT_SIZE)
            if not entry or home < (found >> 8) % slots <= slot:  # it would have come by now
                break
            if found == wanted:
                end: int = entry + _LENGTHS.size + _LENGTHS.unpack_from(data, entry)[0]
                if data[entry + _LENGTHS.size : end] == key:
                    return end
            slot = (slot + 1) % slots
        return None

    def number(self, field: str, text: bytes) -> int | None:
        if (description := self.find(field, text)) is None:
            return None
        terms = self.fields[field]
        return bisect_left(self._offsets, description, terms.start, terms.stop, key=int) - 1

    def text(self, term: int) -> bytes:
        entry = self._offsets.item(term)
        end = entry + _LENGTHS.size + _LENGTHS.unpack_from(self._data, entry)[0]
        return self._data[entry + _TEXT_AT : end]

    def lines(self, terms: Ints) -> tuple[bytes, Ints]:
        """The terms as lines of one text, and the offset of each line's end."""
        entries = self._offsets[terms].astype(np.intp)
        sizes = self._sizes[entries] - _FIELD_SIZE + 1
        text = np.frombuffer(self._data, np.uint8)[ranges(entries + _TEXT_AT, sizes)]
        ends = np.cumsum(sizes) - 1
        text[ends] = ord("\n")
        return text.tobytes(), ends

    def description(self, term: int) -> int:
        """Where the term's description stands."""
        entry = self._offsets.item(term)
        end: int = entry + _LENGTHS.size + _LENGTHS.unpack_from(self._data, entry)[0]
        return end

    def descriptions(self, terms: Ints) -> Ints:
        """Where the terms' descriptions stand."""
        entries = self._offsets[terms].astype(np.intp)
        return entries + _LENGTHS.size + self._sizes[entries].astype(np.intp)
