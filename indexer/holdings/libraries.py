"""The optional table of libraries: ISIL, Sigel and name."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from indexer.errors import InputError, RecordError
from indexer.holdings.formats.texts import tidy
from indexer.holdings.holding import Holding
from indexer.query.held import library_key

_HEADER = re.compile(
    r'(?<![^\r\n])(?:[^\r\n]{0,500}[\t;,])?[" ]*(?:isil|sigel)[" ]*(?=[\t;,\r\n])', re.IGNORECASE
)
_FIRST_ISIL = re.compile(r'"?[A-Za-z]{1,4}-[^\s;,"]+"?([\t;,])')


class Library(NamedTuple):
    isil: str
    sigel: str
    name: str


class Libraries:
    """Fills in what the records leave out about a library."""

    def __init__(self, rows: Iterable[Library] = ()) -> None:
        self.rows = list(rows)
        self._by_isil = {library_key(row.isil): row for row in self.rows if row.isil}
        self._by_sigel = {library_key(row.sigel): row for row in self.rows if row.sigel}

    def __len__(self) -> int:
        return len(self.rows)

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Libraries:
        """From a table with tabs, commas or semicolons, which may be compressed.

        A row names the columns; without one they are ISIL, Sigel and name.
        """
        try:
            return cls.from_text(_text(path))
        except (RecordError, ValueError, csv.Error) as error:
            raise InputError(f"{os.fspath(path)}: not a table of libraries: {error}") from error

    @classmethod
    def from_text(cls, text: str) -> Libraries:
        return cls(_rows(text))

    def to_text(self) -> str:
        lines = io.StringIO()
        csv.writer(lines, "excel-tab", lineterminator="\n").writerows([Library._fields, *self.rows])
        return lines.getvalue()

    def complete(self, holding: Holding) -> Holding:
        """The holding with the ISIL, Sigel and name that it lacks."""
        if holding.isil:
            row = self._by_isil.get(library_key(holding.isil))
        else:
            key = library_key(holding.sigel)
            row = self._by_sigel.get(key) or self._by_isil.get(key)
        own = holding.isil, holding.sigel, holding.name
        if not row or all(own):
            return holding
        isil, sigel, name = (given or known for given, known in zip(own, row, strict=True))
        return replace(holding, isil=isil, sigel=sigel, name=name)


def _rows(text: str) -> list[Library]:
    """Rows above the one that names the columns, such as a title, are passed over."""
    header = _HEADER.search(text, 0, 10_000)
    text = text[header.start() :] if header else text.lstrip()
    lines = io.StringIO(text, newline=None).readlines()
    delimiter = max("\t;,", key=lines[0].count) if header else _first_delimiter(text)
    rows = list(csv.reader(lines, delimiter=delimiter))
    names = [tidy(cell).lower() for cell in rows.pop(0)] if header else list(Library._fields)
    cells = [dict(zip(names, row, strict=False)) for row in rows]
    found = [Library(*(tidy(row.get(name)) for name in Library._fields)) for row in cells]
    return [library for library in found if library.isil or library.sigel]


def _first_delimiter(text: str) -> str:
    if not (found := _FIRST_ISIL.match(text)):
        raise ValueError("a row must name the columns isil, sigel and name")
    return found[1]


def _text(path: str | os.PathLike[str]) -> str:
    from indexer.formats.stream.decoding import Decoding
    from indexer.formats.stream.opening import Opener

    for source in Opener(lambda message: None, False, lambda count: None).sources(path):
        decoding = Decoding(source, None)
        decoding.watch()
        data = b"".join(source.chunks)
        return decoding.charset.decode(data)
    return ""
