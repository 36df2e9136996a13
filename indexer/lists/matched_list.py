"""A list with its answers."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from indexer.engines import Location
from indexer.errors import UsageError
from indexer.lists.holdings_records import AnsweredRow, ListedHoldings, holdings_from
from indexer.outputs import refuse_overwriting, replacing
from indexer.tables import writing

HOLDINGS = "holdings"
FORMATS = (*writing.FORMATS, HOLDINGS)


@dataclass(frozen=True)
class Origin:
    """What a list was matched from, and with what."""

    path: str | os.PathLike[str]
    index: Location
    libraries: Sequence[str]
    rows: Sequence[AnsweredRow]


@dataclass
class MatchedList:
    rows: list[list[str]]
    """Every row of the list, all of one length, with the new cells at their end."""
    header: int
    """Which of them has the headings."""
    counts: dict[str, int]
    """The rows that are ``sure``, ``likely`` and ``none``; with a library, also those ``held``."""
    _sheet_name: str = field(repr=False)
    _warn: Callable[[str], None] = field(repr=False)
    _origin: Origin = field(repr=False, compare=False)

    def holdings(self, library: str | None = None) -> ListedHoldings:
        """The sure rows as holdings of this library, or else of the one that was matched with."""
        libraries = [library] if library else self._origin.libraries
        if len(libraries) != 1:
            raise UsageError("holdings records are those of one library: name it, by its ISIL")
        origin = self._origin
        return holdings_from(origin.rows, libraries[0], origin.index, origin.path, self._warn)

    def to_bytes(self, format: str) -> bytes:
        """As ``csv``, ``tsv`` or ``xlsx``, or as ``holdings`` in MARCXML."""
        if format == HOLDINGS:
            return self.holdings().to_bytes()
        return writing.to_bytes(self.rows, format, self.header, self._sheet_name, self._warn)

    def save(self, path: str | os.PathLike[str]) -> None:
        """In the format that the name ends in."""
        refuse_overwriting(path, [self._origin.path], self._origin.index, "saving", noun="list")
        data = self.to_bytes(writing.format_of(path))
        with replacing(path) as stream:
            stream.write(data)
