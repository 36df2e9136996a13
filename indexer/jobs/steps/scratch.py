"""A job's scratch space: what it must have seen all of before it can write, kept out of memory.

It is a temporary SQLite database, which sorts on disk and vanishes with its process. It touches
the disk only once it has outgrown its cache.
"""

from __future__ import annotations

import pickle
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from indexer.errors import StorageError
from indexer.holdings.shelf import Item
from indexer.record import Record
from indexer.serial import Serial

_SCHEMA = """
    PRAGMA journal_mode = OFF;
    PRAGMA page_size = 32768;
    PRAGMA cache_size = -100000;
    CREATE TABLE records (sequence INTEGER PRIMARY KEY, id TEXT, packed BLOB);
    CREATE TABLE waiting_titles (rows BLOB);
    CREATE TABLE titles (id TEXT PRIMARY KEY, zdb_id TEXT, live, redirect) WITHOUT ROWID;
    CREATE TABLE holdings (id TEXT, sequence, is_new, home TEXT, idn TEXT, zdb_id TEXT, size, line);
"""
_IDS_A_QUERY = 500


class TitleRow(NamedTuple):
    """What holdings need to know of a title that a job puts in or takes out."""

    id: str
    zdb_id: str
    live: bool
    redirect: str | None


HoldingRow = tuple[str, int, bool, str, str, str, int, str]


def title_row(record: Record) -> TitleRow:
    zdb_id = (Serial(record).zdb_id or "").upper()
    return TitleRow(record.id, zdb_id, not record.deleted, record.redirect)


def holding_row(item: Item, sequence: int, *, is_new: bool = True) -> HoldingRow:
    """An item's home is the id of its shelf; for a start, the title that it names."""
    home = item.idn or item.zdb_id
    return item.id, sequence, is_new, home, item.idn, item.zdb_id, item.size, item.line


def failure(error: sqlite3.Error) -> StorageError:
    return StorageError(
        f"cannot write temporary files ({error}): set TMPDIR to a folder with more room"
    )


class Scratch:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.executescript(_SCHEMA)
        self.holdings = 0
        """The number of rows that have been added."""

    def close(self) -> None:
        self._database.close()

    def query(self, sql: str, *values: object) -> Iterator[Any]:
        return self._database.execute(sql, values)

    def each(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        self._database.executemany(sql, rows)

    def among(self, sql: str, values: Iterable[object]) -> Iterator[Any]:
        """The rows of a query that ends in ``IN``."""
        values = list(values)
        for start in range(0, len(values), _IDS_A_QUERY):
            some = values[start : start + _IDS_A_QUERY]
            yield from self.query(f"{sql} ({','.join('?' * len(some))})", *some)

    def add_records(self, rows: Iterable[tuple[int, str, bytes]]) -> None:
        self.each("INSERT INTO records VALUES (?, ?, ?)", rows)

    def records_by_id(self) -> Iterator[tuple[str, list[tuple[int, Any]]]]:
        """Each id, with the sequence numbers and records that have it, in order."""
        self.query("CREATE INDEX IF NOT EXISTS records_by_id ON records (id)")
        rows = self.query("SELECT id, sequence, packed FROM records ORDER BY id, sequence")
        for record_id, own in groupby(rows, itemgetter(0)):
            yield record_id, [(sequence, pickle.loads(packed)) for _, sequence, packed in own]

    def records(self, sequences: Iterable[int]) -> Iterator[Any]:
        rows = self.among("SELECT packed FROM records WHERE sequence IN", sequences)
        return (pickle.loads(packed) for (packed,) in rows)

    def add_titles(self, rows: Sequence[TitleRow]) -> None:
        """Of two with one id the later counts. They cost next to nothing until `list_titles`."""
        if rows:
            self.query("INSERT INTO waiting_titles VALUES (?)", pickle.dumps([*map(tuple, rows)]))

    def list_titles(self) -> None:
        for (rows,) in self.query("SELECT rows FROM waiting_titles ORDER BY rowid"):
            self.each("REPLACE INTO titles VALUES (?, ?, ?, ?)", pickle.loads(rows))
        self.query("CREATE INDEX titles_by_zdb_id ON titles (zdb_id)")

    def add_holdings(self, rows: Sequence[HoldingRow]) -> None:
        self.each("INSERT INTO holdings VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
        self.holdings += len(rows)
