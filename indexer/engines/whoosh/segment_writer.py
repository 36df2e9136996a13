"""Collecting documents in memory and writing them as one segment."""

from __future__ import annotations

import secrets
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analyzers.quiet import silence_whoosh
from indexer.document import Document
from indexer.engines.whoosh import positions
from indexer.engines.whoosh.codec import columns
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.codec.postings import MAGIC, write_postings
from indexer.engines.whoosh.codec.terms import TermsWriter
from indexer.engines.whoosh.files import NewFiles
from indexer.engines.whoosh.inversion import FieldBuffer
from indexer.engines.whoosh.manifest import INDEX_NAME, SegmentInfo
from indexer.engines.whoosh.segment import LENGTH, ORDER, YEAR
from indexer.record import FIELD_END

silence_whoosh()

# What a document costs in memory until its segment is written, measured on ZDB titles.
_BYTES_A_DOCUMENT, _BYTES_A_KEY = 500, 40


class Written(NamedTuple):
    """A new segment, with each document's id and sequence number."""

    info: SegmentInfo
    joined_ids: str
    sequences: Ints

    @property
    def ids(self) -> list[str]:
        return self.joined_ids.split(FIELD_END)


class SegmentWriter:
    def __init__(self, fields: Iterable[str]) -> None:
        self._fields = {name: FieldBuffer() for name in fields}
        self._ids: list[str] = []
        self._orders: list[bytes] = []
        self._stored: list[bytes] = []
        self._sequences, self._years, self._lengths = array("q"), array("H"), array("B")
        self.memory = 0
        """An estimate, in bytes."""

    def __len__(self) -> int:
        return len(self._ids)

    def add(self, sequence: int, document: Document) -> None:
        doc, fields, count = len(self._ids), self._fields, 0
        for name, keys in document.keys.items():
            field = fields[name]
            field.keys += keys
            field.docs.append(doc)
            field.ends.append(len(field.keys))
            count += len(keys)
        for name, places in document.positions.items():
            fields[name].positions.fromlist(places)
        stored = {"id": document.id, "title": document.title, "record": document.record}
        self._stored.append(columns.encode_stored(stored))
        self._ids.append(document.id)
        self._orders.append(document.order)
        self._sequences.append(sequence)
        self._years.append(document.year)
        self._lengths.append(document.length)
        self.memory += _BYTES_A_DOCUMENT + _BYTES_A_KEY * count + len(self._stored[-1])

    def write(self, folder: Path) -> Written:
        """Documents are numbered in title order, so that sorting within a segment is free."""
        name, files = f"{INDEX_NAME}_{secrets.token_hex(8)}", NewFiles(folder)
        order = sorted(range(len(self)), key=self._orders.__getitem__)
        for column, values in ((columns.STORED, self._stored), (ORDER, self._orders)):
            with files.create(name + columns.suffix(column)) as write:
                columns.write_bytes_column([values[doc] for doc in order], write)
            values.clear()
        arrivals = np.array(order)
        for column, numbers, kind in ((YEAR, self._years, ">u2"), (LENGTH, self._lengths, "u1")):
            files.put(name + columns.suffix(column), np.array(numbers, kind)[arrivals].tobytes())
        field_lengths = self._write_fields(name, files, np.argsort(arrivals))
        return Written(
            SegmentInfo(name, len(self), field_lengths, files.seals),
            FIELD_END.join([self._ids[doc] for doc in order]),
            np.asarray(self._sequences)[arrivals],
        )

    def _write_fields(self, name: str, files: NewFiles, numbers: Ints) -> dict[str, int]:
        word_fields, field_lengths = [], {}
        with files.create(f"{name}.trm") as write_terms, files.create(f"{name}.pst") as write:
            terms = TermsWriter(write_terms)
            write(MAGIC)  # a file of no bytes cannot be mapped
            for field_name in [each for each, buffer in self._fields.items() if buffer.keys]:
                field = self._fields.pop(field_name).invert(numbers)
                lengths = np.zeros(len(self), np.uint8)
                if field.positions is not None:
                    word_fields.append(field._replace(terms=[]))
                    field_lengths[field_name] = len(field.positions)
                    words = np.bincount(field.docs, field.frequencies, minlength=len(self))
                    lengths = columns.length_codes(words)
                    column = columns.suffix(columns.lengths_column(field_name))
                    files.put(name + column, lengths.tobytes())
                offset = files.seals[f"{name}.pst"][0]
                terms.add_field(
                    field_name, field.terms, write_postings(field, lengths, write, offset)
                )
            terms.finish()
        with files.create(name + positions.SUFFIX) as write:
            positions.write_positions(word_fields, len(self), write)
        return field_lengths
