"""Terms that Whoosh need not see, with their documents, in a file of our own: ``.key``.

Whoosh's dictionary costs about 60 bytes for each term beside its text, and this one about 20.

    the terms, each a line    the documents of all terms    where each term's line starts
    where each term's documents start    the terms' hashes, in order    each hash's term
    JSON: the fields and the sizes    its length
"""

from __future__ import annotations

import json
from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import repeat
from mmap import mmap
from zlib import crc32

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints, ranges
from indexer.engines.whoosh.inversion import Inverted
from indexer.keys.titles import TITLE_FIELDS
from indexer.profile import Profile

SUFFIX = ".key"

_LINKED = ("vti", "vsn")


def lean_fields(profile: Profile) -> list[str]:
    """The fields of titles that go here: those for ranking, and the keys of linked titles."""
    linked = [*map(profile.keys.built_in, _LINKED)]
    links = [key.name for key in profile.keys.keys.values() if key.links or key.name in linked]
    return [*links, *TITLE_FIELDS]


def write_lean(
    fields: Iterable[tuple[str, Inverted]], size: int, write: Callable[[bytes], None]
) -> None:
    """`size` is the segment's number of documents."""
    kind, bounds, count = "<u2" if size <= 1 << 16 else "<u4", {}, 0
    docs, hashes = bytearray(), [np.empty(0, np.uint32)]
    sizes, counts = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)]
    for name, field in fields:
        terms = field.terms
        write(b"\n".join([*terms, b""]))
        docs += field.docs.astype(kind).tobytes()
        sizes.append(np.fromiter(map(len, terms), np.int64, len(terms)) + 1)
        counts.append(np.diff(field.starts))
        hashes.append(np.fromiter(map(crc32, terms, repeat(count)), np.uint32, len(terms)))
        bounds[name] = count, count + len(terms)
        count += len(terms)

    lines, starts, all_hashes = (np.concatenate(each) for each in (sizes, counts, hashes))
    order = np.argsort(all_hashes, kind="stable")
    write(bytes(-int(lines.sum()) % 4) + docs + bytes(-len(docs) % 4))  # numbers are aligned
    for numbers in (lines.cumsum(), starts.cumsum(), all_hashes[order], order):
        write(numbers.astype("<u4").tobytes())
    about = json.dumps([bounds, count, kind]).encode()
    write(about + len(about).to_bytes(4, "little"))


class LeanReader:
    """Its terms are numbered from `first` on, field by field and in order."""

    def __init__(self, data: mmap | bytes, first: int) -> None:
        self._data, self._first = data, first
        end = len(data) - 4 - int.from_bytes(data[-4:], "little")
        fields, count, kind = json.loads(data[end:-4])
        self.fields = {name: range(first + a, first + b) for name, (a, b) in fields.items()}
        numbers = np.frombuffer(data, "<u4", 4 * count + 2, end - 4 * (4 * count + 2))
        self._lines, self._starts, hashes, self._by_hash = np.split(
            numbers, [count + 1, 2 * count + 2, 3 * count + 2]
        )
        self._hashes = hashes.data.cast("B").cast("I") if count else memoryview(b"")  # to bisect
        docs_at = -(-self._lines.item(-1) // 4) * 4
        self._docs = np.frombuffer(data, kind, self._starts.item(-1), docs_at)

    def number(self, field: str, text: bytes) -> int | None:
        terms, hashes = self.fields[field], self._hashes
        wanted = crc32(text, terms.start - self._first)
        place = bisect_left(hashes, wanted)
        while place < len(hashes) and hashes[place] == wanted:
            term: int = self._first + self._by_hash.item(place)
            if term in terms and self.text(term) == text:
                return term
            place += 1
        return None

    def documents(self, field: str, text: bytes) -> Ints | None:
        return None if (term := self.number(field, text)) is None else self.documents_of(term)

    def documents_of(self, term: int) -> Ints:
        own = term - self._first
        return self._docs[self._starts.item(own) : self._starts.item(own + 1)].astype(np.intp)

    def documents_of_many(self, terms: Ints) -> tuple[Ints, Ints]:
        docs, counts = self._gathered(self._docs, self._starts, terms)
        return docs.astype(np.intp), np.cumsum(counts) - counts

    def text(self, term: int) -> bytes:
        own = term - self._first
        return self._data[self._lines.item(own) : self._lines.item(own + 1) - 1]

    def lines(self, terms: Ints) -> tuple[bytes, Ints]:
        text, sizes = self._gathered(np.frombuffer(self._data, np.uint8), self._lines, terms)
        return text.tobytes(), np.cumsum(sizes) - 1

    def _gathered(self, values: Ints, bounds: Ints, terms: Ints) -> tuple[Ints, Ints]:
        """The terms' runs of values one after the other, and the length of each run."""
        own = terms - self._first
        starts, ends = bounds[own].astype(np.intp), bounds[own + 1]
        if own[-1] - own[0] + 1 == len(own):
            return values[starts[0] : ends[-1]], ends - starts
        return values[ranges(starts, ends - starts)], ends - starts
