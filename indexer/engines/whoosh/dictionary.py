"""A segment's terms and their documents, whichever of its files has them.

Terms are numbered field by field and in order, so a field or a prefix is a range of numbers.
Methods that take several terms expect them in order, and from one field.
"""

from __future__ import annotations

from bisect import bisect_left
from mmap import mmap

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.codec.postings import PostingsReader
from indexer.engines.whoosh.codec.terms import TermsReader
from indexer.engines.whoosh.lean import LeanReader

NO_DOCUMENTS = np.empty(0, np.intp)

_FEW = 24  # so many terms are quicker to read one by one than with NumPy
_TERMS_A_SAMPLE = 64
_AFTER_ALL = b"\xff"  # no UTF-8 holds it


class _WhooshReader(TermsReader):
    """Whoosh's two files, with the methods of a `LeanReader`."""

    def __init__(self, terms: mmap, postings: mmap) -> None:
        super().__init__(terms)
        self._postings = PostingsReader(terms, postings)

    def documents(self, field: str, text: bytes) -> Ints | None:
        description = self.find(field, text)
        return None if description is None else self._postings.documents(description)

    def documents_of(self, term: int) -> Ints:
        return self._postings.documents(self.description(term))

    def documents_of_many(self, terms: Ints) -> tuple[Ints, Ints]:
        return self._postings.documents_of_many(self.descriptions(terms))


class Dictionary:
    def __init__(self, terms: mmap, postings: mmap, lean: mmap | None) -> None:
        whoosh = _WhooshReader(terms, postings)
        self._lean_from = len(whoosh)
        self._readers: list[_WhooshReader | LeanReader] = [whoosh]
        if lean is not None:
            self._readers.append(LeanReader(lean, self._lean_from))
        self._of_field = {name: reader for reader in self._readers for name in reader.fields}
        self._samples: dict[str, list[bytes]] = {}
        """Some terms of a field, evenly spaced: to bisect these is ten times as quick."""

    def field(self, name: str) -> range:
        """The numbers of a field's terms."""
        return self._of_field[name].fields[name] if name in self._of_field else range(0)

    def first_from(self, field: str, text: bytes) -> int:
        """The number of the field's first term that is not less than `text`."""
        if not (terms := self.field(field)):
            return 0
        if (samples := self._samples.get(field)) is None:
            lines = self.lines(np.arange(terms.start, terms.stop, _TERMS_A_SAMPLE))[0]
            samples = self._samples[field] = lines.split(b"\n")[:-1]
        after = bisect_left(samples, text) * _TERMS_A_SAMPLE
        between = terms[max(after - _TERMS_A_SAMPLE, 0) : after]
        return between.start + bisect_left(between, text, key=self._of_field[field].text)

    def starting(self, field: str, prefix: bytes) -> range:
        if not (terms := self.field(field)) or not prefix:
            return terms
        if (first := self.first_from(field, prefix)) not in terms:
            return terms[first - terms.start :]
        text, reach = self._of_field[field].text, 1
        while first + reach < terms.stop and text(first + reach).startswith(prefix):
            reach *= 4  # most ranges are short, so the end is sought nearby
        near = range(first, min(first + reach, terms.stop))
        return near[: bisect_left(near, prefix + _AFTER_ALL, key=text)]

    def number(self, field: str, text: bytes) -> int | None:
        reader = self._of_field.get(field)
        return None if reader is None else reader.number(field, text)

    def documents(self, field: str, text: bytes) -> Ints:
        """The documents of one term, in order."""
        reader = self._of_field.get(field)
        docs = None if reader is None else reader.documents(field, text)
        return NO_DOCUMENTS if docs is None else docs

    def documents_of_many(self, terms: Ints) -> tuple[Ints, Ints]:
        """The documents of each term, one list after the other, and where each list starts."""
        if not len(terms):
            return NO_DOCUMENTS, NO_DOCUMENTS
        return self._of_term(terms.item(0)).documents_of_many(terms)

    def with_any(self, terms: Ints) -> Ints:
        """The documents of the terms, in any order and perhaps more than once."""
        if not 0 < len(terms) < _FEW:
            return self.documents_of_many(terms)[0]
        documents = self._of_term(terms.item(0)).documents_of
        return np.concatenate([*map(documents, terms.tolist())])

    def text(self, term: int) -> bytes:
        return self._of_term(term).text(term)

    def lines(self, terms: Ints) -> tuple[bytes, Ints]:
        """The terms as lines of one text, and the offset of each line's end."""
        return self._of_term(terms.item(0)).lines(terms) if len(terms) else (b"", NO_DOCUMENTS)

    def texts(self, terms: Ints) -> list[str]:
        if len(terms) < _FEW:
            return [self.text(term).decode() for term in terms.tolist()]
        return self.lines(terms)[0].decode().split("\n")[:-1]

    def only_terms(self, field: str, docs: Ints) -> dict[int, str]:
        """For a field in which each document has one term: those of these documents."""
        terms = np.array(self.field(field))
        all_docs, starts = self.documents_of_many(terms)
        places = np.flatnonzero(np.isin(all_docs, docs))
        own = terms[np.searchsorted(starts, places, side="right") - 1]
        return dict(zip(all_docs[places].tolist(), self.texts(own), strict=True))

    def _of_term(self, term: int) -> _WhooshReader | LeanReader:
        return self._readers[term >= self._lean_from]
