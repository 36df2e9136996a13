"""Whose holdings an index keeps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from indexer.engines.fingerprints import id_hash
from indexer.engines.state import Settings
from indexer.holdings import Holding, only, read
from indexer.holdings.shelf import ShelfLine, libraries_of
from indexer.query.held import library_key
from indexer.record import Record, unpack


class Selection:
    def __init__(self, settings: Settings) -> None:
        self._table = settings.library_table
        self._wanted = frozenset(map(library_key, settings.libraries))

    @cached_property
    def salt(self) -> int:
        """For digests: under another selection, the same bytes give another document."""
        return id_hash("\n".join([*sorted(self._wanted), self._table]))

    def kept(self, sources: Iterable[Record]) -> list[Holding]:
        return [*filter(None, map(self.kept_of, sources))]

    def kept_of(self, source: Record) -> Holding | None:
        holding = self._completed(read(source, brief=True))
        return holding if not self._wanted or self._wants(holding) else None

    def library(self, isil: str, sigel: str) -> tuple[str, str] | None:
        """Both numbers, as far as the table completes them; None if the library is not kept."""
        own = self._completed(Holding("", isil, sigel))
        return (own.isil, own.sigel) if self._wants(own) else None

    def trimmed(self, title: Record) -> Record:
        """A title without the copies of other libraries."""
        if not self._wanted:
            return title
        return only(title, lambda holding: self._wants(self._completed(holding)))

    def renewed(self, stored: Sequence[ShelfLine]) -> list[ShelfLine]:
        """Lines with today's keys and libraries. No delivered record will pass as one of them."""
        return [
            ShelfLine.of(
                line.id,
                (line.idn, line.zdb_id),
                line.version,
                0,
                self.kept(map(unpack, line.records().values())),
            )
            for line in stored
        ]

    def _completed(self, holding: Holding) -> Holding:
        return libraries_of(self._table).complete(holding) if self._table else holding

    def _wants(self, holding: Holding) -> bool:
        names = holding.isil, holding.sigel
        return not self._wanted or not self._wanted.isdisjoint(map(library_key, names))
