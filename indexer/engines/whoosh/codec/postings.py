"""Posting lists: the ``.pst`` file, and the description of each list in the term dictionary.

Whoosh cuts a list into compressed blocks of 128 postings. Here a list is one uncompressed block:

    "W3Bl"  -length  pickle(count, last id, top weight, 0, shortest, longest)
                     pickle(gaps between the ids, weights, positions)

The pickles are spelled out opcode by opcode, so that the gaps are an ``array("I")`` whose bytes
start at the same place in every block. (That ties an index to little-endian machines.) A term
that occurs once has no block: its posting is inlined in the dictionary.
"""

from __future__ import annotations

import pickle
import struct
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from mmap import mmap
from pickle import BINBYTES, BININT, BININT1, MARK, NONE, STOP, TUPLE, TUPLE1, TUPLE3
from typing import TYPE_CHECKING

import numpy as np

from indexer.engines.whoosh.codec.layout import Column, Ints, at_any_byte, ranges, records

if TYPE_CHECKING:
    from indexer.engines.whoosh.inversion import Inverted

MAGIC = b"W3Bl"

_ARRAY_START = pickle.GLOBAL + b"array\narray\n" + pickle.SHORT_BINUNICODE + b"\x01I" + BINBYTES
_ARRAY_END = pickle.TUPLE2 + pickle.REDUCE
_SUMMARY_SIZE = 21
_GAPS_AT = len(MAGIC) + 4 + _SUMMARY_SIZE + len(_ARRAY_START) + 4
_HEAVIEST = 255  # weights are kept as bytes

# A description: inlined?, total weight, documents, shortest and longest field, top weight, first
# and last id. Then either the inlined posting, or the block's offset and size.
_DOCUMENTS_AT, _FIRST_ID_AT, _OFFSET_AT = 5, 15, 23
_DESCRIPTION = struct.Struct("!?4xI6xI4xq")


def write_postings(
    field: Inverted, lengths: Ints, write: Callable[[bytes], None], offset: int
) -> list[bytes]:
    """Write a field's blocks, which start at `offset`, and give each term's description.

    `lengths` has the field's length in each document, in Whoosh's one-byte code.
    """
    firsts, ends = field.starts[:-1], field.starts[1:]
    weights = np.minimum(field.frequencies, _HEAVIEST).astype(np.uint8)
    facts = {
        "weight": np.add.reduceat(weights.astype(np.int64), firsts),
        "count": ends - firsts,
        "shortest": np.minimum.reduceat(lengths[field.docs], firsts),
        "longest": np.maximum.reduceat(lengths[field.docs], firsts),
        "top": np.maximum.reduceat(weights, firsts),
        "first": field.docs[firsts],
        "last": field.docs[ends - 1],
    }
    once = facts["weight"] == 1
    blocked = {name: values[~once] for name, values in facts.items()}
    bodies = list(_bodies(field, weights, np.flatnonzero(~once), blocked["top"]))
    sizes = _GAPS_AT + np.fromiter(map(len, bodies), np.int64, len(bodies))
    write(
        b"".join(
            [part for pair in zip(_heads(blocked, sizes), bodies, strict=True) for part in pair]
        )
    )

    descriptions = np.empty(len(firsts), object)
    descriptions[~once] = _descriptions(
        blocked, False, (">i8", offset + np.cumsum(sizes) - sizes), (">i4", sizes)
    )
    inlined = {name: values[once] for name, values in facts.items()}
    descriptions[once] = _descriptions(inlined, True, *_inlined(field, firsts[once]))
    return list(descriptions)


def _descriptions(facts: dict[str, Ints], inlined: bool, *tail: Column) -> list[bytes]:
    kinds = (">f4", ">u4", "u1", "u1", ">f4", ">u4", ">u4")
    head = zip(kinds, facts.values(), strict=True)
    return records(len(facts["count"]), ("u1", inlined), *head, *tail)


def _inlined(field: Inverted, postings: Ints) -> list[Column]:
    """The pickle of ``((id,), None, (positions,))``."""
    values: list[Column] = [NONE]
    if field.positions is not None:
        position = field.positions[field.occurrences[postings]]
        value_start = pickle.SHORT_BINBYTES + b"\x0b" + struct.pack("!I", 1) + BININT
        values = [value_start, ("<i4", position), TUPLE1 + STOP + TUPLE1]
    return [BININT, ("<i4", field.docs[postings]), TUPLE1 + NONE, *values, TUPLE3 + STOP]


def _heads(facts: dict[str, Ints], sizes: Ints) -> list[bytes]:
    return records(
        len(sizes),
        *(MAGIC, (">i4", len(MAGIC) + 4 - sizes)),  # a negative length marks the last block
        *(MARK + BININT, ("<i4", facts["count"]), BININT, ("<i4", facts["last"])),
        *(BININT1, ("u1", facts["top"]), BININT1, ("u1", 0)),
        *(BININT1, ("u1", facts["shortest"]), BININT1, ("u1", facts["longest"]), TUPLE + STOP),
        *(_ARRAY_START, ("<u4", 4 * facts["count"])),
    )


def _bodies(field: Inverted, weights: Ints, terms: Ints, tops: Ints) -> Iterator[bytes]:
    gaps = np.diff(field.docs, prepend=0)
    gaps[field.starts[:-1]] = field.docs[field.starts[:-1]]
    gap_bytes, weight_bytes = gaps.astype("<u4").tobytes(), weights.tobytes()
    values = _position_values(field)
    spans = field.starts[terms].tolist(), field.starts[terms + 1].tolist(), tops.tolist()
    for start, end, top in zip(*spans, strict=True):
        yield b"".join(
            (
                gap_bytes[4 * start : 4 * end],
                _ARRAY_END,
                NONE if top == 1 else BINBYTES + struct.pack("<I", end - start),
                b"" if top == 1 else weight_bytes[start:end],
                pickle.dumps(values[start:end], 3)[2:-1] if values else NONE,
                TUPLE3 + STOP,
            )
        )


def _position_values(field: Inverted) -> list[bytes]:
    """Each posting's positions. Equal ones are one object, which a pickle then holds once."""
    if field.positions is None:
        return []
    distinct, which = np.unique(field.positions[field.occurrences[:-1]], return_inverse=True)
    values = np.array([_positions((first,)) for first in distinct.tolist()], object)[which].tolist()
    for posting in np.flatnonzero(field.frequencies > 1).tolist():
        start, end = field.occurrences[posting : posting + 2]
        values[posting] = _positions(tuple(field.positions[start:end].tolist()))
    return list(values)


@lru_cache(1 << 14)
def _positions(positions: tuple[int, ...]) -> bytes:
    gaps = tuple(after - before for before, after in pairwise((0, *positions)))
    return struct.pack("!I", len(gaps)) + pickle.dumps(gaps, 2)[2:]


class PostingsReader:
    """Finds documents by where their terms' descriptions stand in the dictionary."""

    def __init__(self, dictionary: mmap, blocks: mmap) -> None:
        self._dictionary = dictionary
        self._blocks = blocks
        self._numbers = at_any_byte(dictionary, ">u4")
        self._offsets = at_any_byte(dictionary, ">i8")
        self._gaps = at_any_byte(blocks, "<u4")

    def documents(self, description: int) -> Ints:
        """The documents of one term, in order."""
        _, count, first, offset = _DESCRIPTION.unpack_from(self._dictionary, description)
        if count == 1:
            return np.array([first])
        return np.frombuffer(self._blocks, "<u4", count, offset + _GAPS_AT).cumsum(dtype=np.intp)

    def documents_of_many(self, descriptions: Ints) -> tuple[Ints, Ints]:
        """The documents of each term, one list after the other, and where each list starts."""
        counts = self._numbers[descriptions + _DOCUMENTS_AT].astype(np.intp)
        starts = np.cumsum(counts) - counts
        if len(descriptions) * 256 < counts.sum():  # a few long lists are quicker one by one
            return np.concatenate(list(map(self.documents, descriptions.tolist()))), starts
        offsets = np.where(counts > 1, self._offsets[descriptions + _OFFSET_AT] + _GAPS_AT, 0)
        gaps = self._gaps[ranges(offsets, counts, step=4)].astype(np.intp)
        gaps[starts] = self._numbers[descriptions + _FIRST_ID_AT]
        if len(starts) > 1:  # make the running sum start anew with each term
            gaps[starts[1:]] -= np.add.reduceat(gaps, starts)[:-1]
        return np.cumsum(gaps), starts
