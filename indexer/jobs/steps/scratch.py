"""A job's scratch space: what it must have seen all of before it can write, kept out of memory.

It is a temporary SQLite database, which sorts on disk and vanishes with its process. It touches
the disk only once it has outgrown its cache. All SQL stands here. The questions can be asked in
any order: each makes the index that it needs.
"""

from __future__ import annotations

import pickle
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

from more_itertools import chunked

from indexer.engines.inventory import LibraryKeys
from indexer.errors import StorageError
from indexer.holdings.shelf import ShelfLine, attached_id
from indexer.record import Record
from indexer.serial import Serial

EARLIER, GONE = -1, -2
"""In place of a stored line's sequence number: any delivered one is later; it is to be dropped."""

_SCHEMA = """
    PRAGMA journal_mode = OFF;
    PRAGMA page_size = 32768;
    PRAGMA cache_size = -100000;
    CREATE TABLE records (sequence INTEGER PRIMARY KEY, id TEXT, packed BLOB);
    CREATE TABLE unlisted_titles (rows BLOB);
    CREATE TABLE titles (id TEXT PRIMARY KEY, zdb_id TEXT, live, redirect) WITHOUT ROWID;
    CREATE TABLE lines (id TEXT, sequence, is_new, shelf TEXT, idn TEXT, zdb_id TEXT, size);
    CREATE TABLE texts (text TEXT);
    CREATE TABLE moves (idn TEXT, zdb_id TEXT, shelf TEXT, UNIQUE (idn, zdb_id));
"""
_VALUES_A_QUERY = 500
_CAME_WITH_TITLE = f"id >= '{attached_id('')}' AND id < '{chr(ord(attached_id('')) + 1)}'"
_LINES = "lines CROSS JOIN texts ON texts.rowid = lines.rowid"  # CROSS keeps this order of tables
_SCRATCH_LINE = "lines.rowid, sequence, is_new, text"
_UNTOUCHED = "\t"  # starts an id that no line can have


class TitleRow(NamedTuple):
    """What holdings need to know of a title that a job puts in or takes out."""

    id: str
    zdb_id: str
    live: bool
    redirect: str | None


LineRow = tuple[tuple[str, int, int, str, str, str, int], str, list[LibraryKeys]]
"""What `line_row` makes: a plain tuple, as millions go from the workers to the main process."""


class ScratchLine(NamedTuple):
    """A line of a shelf, as it comes back from the scratch space."""

    row: int
    sequence: int
    is_new: bool
    """Whether it was delivered, rather than loaded from the index."""
    line: ShelfLine


def title_row(record: Record) -> TitleRow:
    zdb_id = (Serial(record).zdb_id or "").upper()
    return TitleRow(record.id, zdb_id, not record.deleted, record.redirect)


def line_row(line: ShelfLine, sequence: int, *, is_new: bool = True) -> LineRow:
    """Until it is moved, a line is on the shelf of the title that it names."""
    shelf = line.idn or line.zdb_id
    facts = line.id, sequence, int(is_new), shelf, line.idn, line.zdb_id, line.size
    return facts, line.text, line.libraries


def failure(error: sqlite3.Error) -> StorageError:
    return StorageError(
        f"cannot write temporary files ({error}): set TMPDIR to a folder with more room"
    )


class Scratch:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.executescript(_SCHEMA)
        self.records = Records(self._database)
        self.titles = ChangedTitles(self._database)
        self.lines = Lines(self._database)

    def close(self) -> None:
        self._database.close()


class _Table:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._run, self._run_each = database.execute, database.executemany

    def _among(self, sql: str, values: Iterable[object]) -> Iterator[Any]:
        """The rows of a query that ends in ``IN``."""
        for some in chunked(values, _VALUES_A_QUERY):
            yield from self._run(f"{sql} ({','.join('?' * len(some))})", some)


class Records(_Table):
    """The delivered titles and deletions, pickled, until they are compared with the index."""

    def add(self, rows: Iterable[tuple[int, str, bytes]]) -> None:
        self._run_each("INSERT INTO records VALUES (?, ?, ?)", rows)

    def by_id(self) -> Iterator[tuple[str, list[tuple[int, Any]]]]:
        """Each id, with the sequence numbers and records that have it, in order."""
        self._run("CREATE INDEX IF NOT EXISTS records_by_id ON records (id)")
        rows = self._run("SELECT id, sequence, packed FROM records ORDER BY id, sequence")
        for record_id, own in groupby(rows, itemgetter(0)):
            yield record_id, [(sequence, pickle.loads(packed)) for _, sequence, packed in own]

    def numbered(self, sequences: Iterable[int]) -> Iterator[Any]:
        rows = self._among("SELECT packed FROM records WHERE sequence IN", sequences)
        return (pickle.loads(packed) for (packed,) in rows)


class ChangedTitles(_Table):
    """The titles that the job puts in or takes out, for their holdings to follow."""

    def add(self, rows: Sequence[TitleRow]) -> None:
        """Of two with one id the later counts. They cost next to nothing until someone asks."""
        if rows:
            pickled = pickle.dumps([*map(tuple, rows)])
            self._run("INSERT INTO unlisted_titles VALUES (?)", [pickled])

    def names(self) -> set[str]:
        """Their ids and ZDB-IDs."""
        self._list()
        return {name for row in self._run("SELECT id, zdb_id FROM titles") for name in row if name}

    def live_ids(self) -> Iterator[str]:
        """They need no listing, so one may come twice, or though it was deleted further on."""
        yield from map(itemgetter(0), self._run("SELECT id FROM titles WHERE live"))
        for (rows,) in self._run("SELECT rows FROM unlisted_titles"):
            yield from (title_id for title_id, _, live, _ in pickle.loads(rows) if live)

    def with_ids(self, ids: Iterable[str]) -> Iterator[TitleRow]:
        self._list()
        return map(TitleRow._make, self._among("SELECT * FROM titles WHERE id IN", ids))

    def live_with_zdb_ids(self, zdb_ids: Iterable[str]) -> Iterator[TitleRow]:
        self._list()
        self._run("CREATE INDEX IF NOT EXISTS titles_by_zdb_id ON titles (zdb_id)")
        rows = self._among("SELECT * FROM titles WHERE live AND zdb_id IN", zdb_ids)
        return map(TitleRow._make, rows)

    def _list(self) -> None:
        for (rows,) in self._run("SELECT rows FROM unlisted_titles ORDER BY rowid"):
            self._run_each("REPLACE INTO titles VALUES (?, ?, ?, ?)", pickle.loads(rows))
        self._run("DELETE FROM unlisted_titles")


class Lines(_Table):
    """The lines of the shelves that the job may change: delivered ones, and stored ones.

    Their texts are nine tenths of the bytes. They stand apart, so that most questions skip them.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        super().__init__(database)
        self.added = 0
        """The number of rows that have been added."""
        self.by_library: Counter[LibraryKeys] = Counter()
        """The holdings in the rows that there are, but for the untouched ones."""

    def add(self, rows: Sequence[LineRow]) -> None:
        numbered = list(enumerate(rows, self.added))
        columns = "rowid, id, sequence, is_new, shelf, idn, zdb_id, size"
        self._run_each(
            f"INSERT INTO lines ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            [(number, *facts) for number, (facts, _, _) in numbered],
        )
        self._run_each(
            "INSERT INTO texts (rowid, text) VALUES (?, ?)",
            [(number, text) for number, (_, text, _) in numbered],
        )
        self.by_library.update(chain.from_iterable([libraries for _, _, libraries in rows]))
        self.added += len(rows)

    def add_untouched(self, shelf: str, text: str) -> None:
        """Stored lines that stay as they are, all in one row."""
        self.add([((_UNTOUCHED + shelf, EARLIER, False, shelf, "", "", 0), text, [])])

    def remove(self, lines: Iterable[ScratchLine]) -> None:
        rows = []
        for each in lines:
            rows.append((each.row,))
            self.by_library.subtract(each.line.libraries)
        self._run_each("DELETE FROM lines WHERE rowid = ?", rows)

    def remove_delivered(self, sequences: Iterable[int]) -> None:
        for some in chunked(sequences, _VALUES_A_QUERY):
            self.remove(self._where(f"sequence IN ({','.join(map(str, some))})"))

    def remove_gone_and_unlinked(self) -> None:
        self.remove(self._where(f"sequence = {GONE} OR shelf = ''"))

    def move(self, moves: Iterable[tuple[str, str, str]]) -> None:
        """Each move has an IDN and a ZDB-ID, and the shelf for the lines that name these."""
        if self._run_each("INSERT INTO moves VALUES (?, ?, ?)", moves).rowcount > 0:
            target = "SELECT shelf FROM moves WHERE idn = lines.idn AND zdb_id = lines.zdb_id"
            self._run(f"UPDATE lines SET shelf = ({target}) WHERE EXISTS ({target})")
            self._run("DELETE FROM moves")

    def ids(self) -> Iterator[str]:
        return map(itemgetter(0), self._run("SELECT id FROM lines"))

    def links(self) -> Iterator[tuple[str, str]]:
        """Each pair of IDN and ZDB-ID by which a title is named, once."""
        return self._run("SELECT DISTINCT idn, zdb_id FROM lines")

    def shelves(self) -> Iterator[str]:
        return map(itemgetter(0), self._run("SELECT DISTINCT shelf FROM lines"))

    def new_holdings(self) -> int:
        return self._holdings("is_new")

    def gone_holdings(self) -> int:
        return self._holdings(f"sequence = {GONE}")

    def rivals(self) -> Iterator[list[ScratchLine]]:
        """For each id that several lines have, these lines from the earliest to the latest."""
        self._index_ids()
        repeated = "SELECT id FROM lines GROUP BY id HAVING count(*) > 1"
        lines = self._where(f"id IN ({repeated}) ORDER BY id, sequence, lines.rowid")
        return (list(own) for _, own in groupby(lines, lambda each: each.line.id))

    def attached(self) -> Iterator[ScratchLine]:
        """The lines of the holdings that came with a title."""
        self._index_ids()
        return self._where(_CAME_WITH_TITLE)

    def attached_with_shelves(self) -> Iterator[tuple[str, ScratchLine]]:
        self._index_ids()
        sql = f"SELECT shelf, {_SCRATCH_LINE} FROM {_LINES} WHERE {_CAME_WITH_TITLE}"
        return ((shelf, _scratch_line(*rest)) for shelf, *rest in self._run(sql))

    def unlinked(self) -> Iterator[ScratchLine]:
        """The lines that name no title: deletions that give nothing but the holding's id."""
        return self._where("shelf = ''")

    def delivered_without_holdings(self) -> Iterator[ScratchLine]:
        return self._where("is_new AND size = 0")

    def by_shelf(self) -> Iterator[tuple[str, str]]:
        """Each shelf's id and content, in order."""
        self._run("CREATE INDEX IF NOT EXISTS lines_by_shelf ON lines (shelf, id)")
        rows = self._run(f"SELECT shelf, text FROM {_LINES} ORDER BY shelf, id")
        for shelf, own in groupby(rows, itemgetter(0)):
            yield shelf, "\n".join([text for _, text in own])

    def _index_ids(self) -> None:
        self._run("CREATE INDEX IF NOT EXISTS lines_by_id ON lines (id)")

    def _holdings(self, condition: str) -> int:
        return int(self._run(f"SELECT total(size) FROM lines WHERE {condition}").fetchone()[0])

    def _where(self, condition: str) -> Iterator[ScratchLine]:
        rows = self._run(f"SELECT {_SCRATCH_LINE} FROM {_LINES} WHERE {condition}")
        return (_scratch_line(*row) for row in rows)


def _scratch_line(row: int, sequence: int, is_new: int, text: str) -> ScratchLine:
    return ScratchLine(row, sequence, bool(is_new), ShelfLine.from_text(text))
