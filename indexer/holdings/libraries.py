"""The optional table of libraries: ISIL, Sigel and name."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from indexer.errors import InputError
from indexer.holdings.holding import Holding
from indexer.query.held import library_key

_STORED_HEADINGS = "isil\tsigel\tname\n"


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
    def read(
        cls, path: str | os.PathLike[str], on_warning: Callable[[str], None] | None = None
    ) -> Libraries:
        """From a table in any form that a title list may have.

        A row names the columns; without one they are ISIL, Sigel and name.
        """
        from indexer.holdings.library_table import LIBRARY_TABLE, rows_of
        from indexer.tables import reading

        name, warn = reading.name_of(path), on_warning or _ignore
        sheet = reading.read(path, LIBRARY_TABLE, warn=warn)
        try:
            return cls(map(Library._make, rows_of(sheet, lambda text: warn(f"{name}: {text}"))))
        except ValueError as error:
            raise InputError(f"{name}: not a table of libraries: {error}") from error

    @classmethod
    def from_text(cls, text: str) -> Libraries:
        """What `to_text` wrote is read back exactly, and any other text as a file would be."""
        if text.startswith(_STORED_HEADINGS):
            rows = list(csv.reader(io.StringIO(text, newline=None), "excel-tab"))[1:]
            if all(len(row) == len(Library._fields) for row in rows):
                return cls(map(Library._make, rows))
        from indexer.holdings.library_table import LIBRARY_TABLE, rows_of
        from indexer.tables import delimited

        return cls(map(Library._make, rows_of(delimited.read(text, None, LIBRARY_TABLE), _ignore)))

    def to_text(self) -> str:
        lines = io.StringIO()
        csv.writer(lines, "excel-tab", lineterminator="\n").writerows([Library._fields, *self.rows])
        return lines.getvalue()

    def name(self, isil: str) -> str:
        """Empty for a library that the table lacks."""
        return row.name if (row := self._by_isil.get(library_key(isil))) else ""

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


def _ignore(warning: str) -> None:
    pass
