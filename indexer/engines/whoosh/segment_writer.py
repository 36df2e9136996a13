"""Collecting documents in memory and writing them as one segment."""

from __future__ import annotations

import secrets
from array import array
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analyzers.quiet import silence_whoosh
from indexer.engines.fingerprints import FINGERPRINT, fingerprint, id_hash
from indexer.engines.protocol import Change, Shelf
from indexer.engines.whoosh import lean, positions
from indexer.engines.whoosh.codec import columns
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.codec.postings import MAGIC, write_postings
from indexer.engines.whoosh.codec.terms import TermsWriter
from indexer.engines.whoosh.files import NewFiles
from indexer.engines.whoosh.inversion import FieldBuffer, Inverted
from indexer.engines.whoosh.manifest import INDEX_NAME, SHELVES_NAME, SegmentInfo
from indexer.engines.whoosh.segment import FINGERPRINTS, ORDER, RANK, SHELF_SIZES, SIZES, YEAR
from indexer.keys.document import ID, Document
from indexer.record import FIELD_END

silence_whoosh()

_BYTES_A_DOCUMENT = 500  # in memory until its segment is written, beside its keys and stored fields


class Written(NamedTuple):
    """A new segment, with each document's id and sequence number."""

    info: SegmentInfo
    joined_ids: str
    sequences: Ints

    @property
    def ids(self) -> list[str]:
        return self.joined_ids.split(FIELD_END)


class SegmentWriter:
    """What the writers of titles and of shelves have in common."""

    def __init__(self, fields: Iterable[str], lean_fields: Collection[str]) -> None:
        self._fields = {name: FieldBuffer() for name in fields}
        self._lean_fields = lean_fields
        self._ids: list[str] = []
        self._stored: list[bytes] = []
        self._fingerprints = bytearray()
        self._sequences = array("q")
        self._stored_bytes = 0

    def __len__(self) -> int:
        return len(self._ids)

    def add(self, change: Change) -> None:
        raise NotImplementedError

    def write(self, folder: Path) -> Written:
        raise NotImplementedError

    def end_batch(self) -> None:
        for field in self._fields.values():
            field.number_keys()

    @property
    def memory(self) -> int:
        """An estimate of the bytes that it would take to `write`, at the end of a batch."""
        documents = _BYTES_A_DOCUMENT * len(self) + self._stored_bytes + len(self._fingerprints)
        fields = self._fields.values()
        inverting = max(field.memory_to_invert for field in fields)  # one field at a time
        return documents + sum(field.memory for field in fields) + inverting

    def _add(self, change: Change, keys: Mapping[str, list[str]], stored: dict[str, str]) -> None:
        doc, fields = len(self._ids), self._fields
        for name, own in keys.items():
            field = fields[name]
            field.keys += own
            field.docs.append(doc)
            field.sizes.append(len(own))
        self._stored.append(columns.encode_stored(stored))
        self._ids.append(change.id)
        self._sequences.append(change.sequence)
        self._stored_bytes += len(self._stored[-1])

    def _write(
        self, name: str, files: NewFiles, order: Sequence[int]
    ) -> tuple[Written, list[Inverted]]:
        """Write stored fields and terms, with the documents in this order. Give the word fields."""
        _write_column(files, name + columns.suffix(columns.STORED), self._stored, order)
        numbers = np.argsort(order)
        word_fields: dict[str, Inverted] = {}

        def inverted(names: Iterable[str]) -> Iterator[tuple[str, Inverted]]:
            """One at a time, so that each field's memory is given back."""
            for each in names:
                if any((buffer := self._fields.pop(each)).sizes):
                    field = buffer.invert(numbers)
                    if field.positions is not None:
                        word_fields[each] = field._replace(terms=[])
                    yield each, field

        with files.create(name + lean.SUFFIX) as write:
            lean.write_lean(inverted(self._lean_fields), len(self), write)
        _write_whoosh_terms(files, name, inverted(list(self._fields)), len(self))
        field_lengths = {each: field.occurrences.item(-1) for each, field in word_fields.items()}
        info = SegmentInfo(name, len(self), field_lengths, files.seals)
        ids = FIELD_END.join([self._ids[doc] for doc in order])
        return Written(info, ids, np.asarray(self._sequences)[order]), [*word_fields.values()]


class TitleWriter(SegmentWriter):
    def __init__(self, fields: Iterable[str], lean_fields: Collection[str]) -> None:
        super().__init__(fields, lean_fields)
        self._orders: list[bytes] = []
        self._years, self._title_ranks = array("H"), array("B")

    def add(self, change: Change) -> None:
        document = change.document
        assert isinstance(document, Document)
        stored = {"id": document.id, "title": document.title, "record": document.record}
        self._add(change, document.keys, stored)
        for name, places in document.positions.items():
            self._fields[name].positions.fromlist(places)
        self._fingerprints += fingerprint(change.id, change.digest)
        self._orders.append(document.order)
        self._years.append(document.year)
        self._title_ranks.append(document.rank)

    def write(self, folder: Path) -> Written:
        """Documents are numbered in title order, so that sorting within a segment is free."""
        name, files = f"{INDEX_NAME}_{secrets.token_hex(8)}", NewFiles(folder)
        order = sorted(range(len(self)), key=self._orders.__getitem__)
        _write_column(files, name + columns.suffix(ORDER), self._orders, order)
        for suffix, values in (
            (columns.suffix(YEAR), np.array(self._years, ">u2")),
            (columns.suffix(RANK), np.array(self._title_ranks, "u1")),
            (FINGERPRINTS, np.frombuffer(self._fingerprints, FINGERPRINT)),
        ):
            files.put(name + suffix, values[order].tobytes())
        written, word_fields = self._write(name, files, order)
        with files.create(name + positions.SUFFIX) as write:
            positions.write_positions(word_fields, len(self), write)
        return written


class ShelfWriter(SegmentWriter):
    def __init__(self, fields: Iterable[str], lean_fields: Collection[str]) -> None:
        self._names = list(fields)
        super().__init__([*self._names, ID], lean_fields)
        self._sizes: list[Any] = []

    def add(self, change: Change) -> None:
        shelf = change.document
        assert isinstance(shelf, Shelf)
        stored = {"id": change.id, "content": shelf.content}
        keys = dict(zip(self._names, shelf.keys.values(), strict=True))
        self._add(change, keys | {ID: [change.id]}, stored)
        self._fingerprints += shelf.fingerprints
        self._sizes.append(
            (id_hash(change.id), len(shelf.fingerprints) // FINGERPRINT.itemsize, shelf.size)
        )

    def write(self, folder: Path) -> Written:
        name, files = f"{SHELVES_NAME}_{secrets.token_hex(8)}", NewFiles(folder)
        files.put(name + FINGERPRINTS, bytes(self._fingerprints))
        files.put(name + SIZES, np.array(self._sizes, SHELF_SIZES).tobytes())
        return self._write(name, files, list(range(len(self))))[0]


def _write_whoosh_terms(
    files: NewFiles, name: str, fields: Iterable[tuple[str, Inverted]], size: int
) -> None:
    with files.create(f"{name}.trm") as write_terms, files.create(f"{name}.pst") as write:
        terms = TermsWriter(write_terms)
        write(MAGIC)  # a file of no bytes cannot be mapped
        for field_name, field in fields:
            lengths = np.zeros(size, np.uint8)
            if field.positions is not None:
                lengths = columns.length_codes(np.bincount(field.docs, field.frequencies, size))
                column = columns.suffix(columns.lengths_column(field_name))
                files.put(name + column, lengths.tobytes())
            offset = files.seals[f"{name}.pst"][0]
            terms.add_field(field_name, field.terms, write_postings(field, lengths, write, offset))
        terms.finish()


def _write_column(files: NewFiles, name: str, values: list[bytes], order: Sequence[int]) -> None:
    with files.create(name) as write:
        columns.write_bytes_column([values[doc] for doc in order], write)
    values.clear()
