"""What an engine must do. Everything above this line is the same for all engines.

An engine never sees text to analyse or a query to parse: it stores `Document`s and runs `Plan`s.
Beside each title it may store a `Shelf`, whose keys count as the title's.
Whatever goes wrong inside it comes out as a `StorageError`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol

from indexer.engines.fingerprints import Fingerprints
from indexer.engines.state import State
from indexer.keys.document import Document
from indexer.profile import Profile
from indexer.query.plan import Plan

SORTS = ("relevance", "title", "-title", "year", "-year")
"""All end in `Document.order`, which only ``-title`` reverses. Records without a year come last."""

IDS_A_LOOKUP = 1000
"""So many ids are given to a `Snapshot` at once."""


class Request(NamedTuple):
    plan: Plan
    sort: str = "relevance"
    offset: int = 0
    limit: int | None = 0
    facets: Sequence[str] = ()
    facet_limit: int | None = None
    timeout: float | None = None
    """Seconds, after which the engine raises `QueryTooCostlyError`."""


class Stored(NamedTuple):
    """The fields of a `Document` that an engine gives back."""

    id: str
    title: str
    record: str


class Kept(NamedTuple):
    """A packed record, and the digest of the bytes that it was read from or 0."""

    record: str
    digest: int = 0


class Removal(NamedTuple):
    """What is remembered of a deleted title: where its id leads, and its last date of change."""

    redirect: str | None = None
    version: str = ""


class Shelf(NamedTuple):
    """All holdings of one title. Its id is the title's."""

    content: str
    size: int
    """The number of holdings."""
    waiting: bool
    """Whether the index lacks the title."""
    keys: dict[str, list[str]]
    fingerprints: bytes


class StoredShelf(NamedTuple):
    """The parts of a `Shelf` that an engine gives back."""

    id: str
    content: str
    waiting: bool


class HoldingsCount(NamedTuple):
    total: int = 0
    waiting: int = 0
    """Those of them whose title the index lacks."""


class KeyCount(NamedTuple):
    """A key and the number of records that have it."""

    key: str
    records: int


class Answer(NamedTuple):
    total: int
    hits: Iterable[Stored]
    """May be fetched as it is read, so that all hits need not fit into memory."""
    facets: Mapping[str, list[KeyCount]]
    """The most frequent keys first; keys of equal count in their own order."""


class Snapshot(Protocol):
    """The index as of one commit. Safe to share between threads."""

    @property
    def state(self) -> State: ...

    @property
    def size(self) -> int:
        """The number of live records."""

    def search(self, request: Request) -> Answer: ...

    def scan(
        self, fields: Sequence[str], start: str, limit: int, *, backwards: bool = False
    ) -> list[KeyCount]:
        """The keys of live records in any of `fields`, from `start` on, in code point order.

        `backwards` gives the keys before `start`, the nearest first.
        """

    def similar(self, fields: Sequence[str], word: str) -> Sequence[str]:
        """A few keys that are the fewest edits away from `word`, and at most two."""

    def fetch(self, ids: Sequence[str]) -> Mapping[str, Stored]:
        """Those of these records that exist."""

    def records(self) -> Iterator[Kept]:
        """All live records, in any order."""

    def removals(self, ids: Sequence[str] | None = None) -> Mapping[str, Removal]:
        """What is remembered of those of these ids that were deleted, or of all."""

    def fingerprints(self, of: Literal["titles", "shelves"]) -> Fingerprints: ...

    def shelves(self, ids: Sequence[str] | None = None) -> Iterator[StoredShelf]:
        """The shelves with these ids, or all."""

    def shelves_naming(self, names: Iterable[str]) -> set[str]:
        """The ids of the shelves that have a fingerprint for one of these names."""

    def holdings(self) -> HoldingsCount: ...

    def details(self) -> Mapping[str, Any]:
        """Facts for `zeta info`, as JSON values; at least ``engine`` and ``format``."""


class Contents(Protocol):
    """What an index stores, as far as that can be read. The rest of it may be damaged."""

    @property
    def state(self) -> State: ...

    @property
    def size(self) -> int:
        """The number of records that were committed."""

    def holdings(self) -> HoldingsCount: ...

    def records(self) -> Iterator[Kept]: ...

    def removals(self) -> Mapping[str, Removal]: ...

    def shelves(self) -> Iterator[StoredShelf]: ...

    def lost(self, *, holdings_only: bool = False) -> list[str]:
        """A name for each thing that the others cannot give back."""


class Change(NamedTuple):
    """A document or shelf to put in or, without one, an id to take out.

    Of two changes to one id in a transaction, the one with the higher `sequence` counts, no
    matter which sinks they reach and when. It also replaces any `Removal` of that id.
    """

    sequence: int
    id: str
    document: Document | Shelf | None
    removal: Removal = Removal()
    digest: int = 0


class Sink(Protocol):
    """Takes changes. It is pickled while still unused, and each worker process gets a copy."""

    def write(self, changes: Sequence[Change]) -> Mapping[int, str]:
        """Take the changes, and say for the sequence number of any that is refused why."""

    def close(self) -> Any:
        """Finish writing. The result, its output, is pickled and goes to `Transaction.stage`."""


class Transaction(Protocol):
    """One change of an index: `rebuild` or `update`, perhaps `shelve`, `stage`, then `commit`.

    Leaving its context without `commit` takes back all that the engine can take back.
    """

    @property
    def base(self) -> Snapshot | None:
        """The index as it is, if there is one that can be read."""

    @property
    def contents(self) -> Contents | None:
        """What is left of the index, if there is one, be it sound or not."""

    def verify(self) -> None:
        """Raise `StorageError` unless `base` is sound enough to build on."""

    def rebuild(self, profile: Profile, workers: int) -> Sink:
        """Start from nothing. Up to `workers` copies of the sink will run at once."""

    def update(self, changes: int) -> tuple[Sink, Iterator[Kept], int]:
        """Start from `base`, for about so many changes.

        With the sink come records that the engine wants to have written again, before the
        changes, and their number. That is how it merges segments.
        """

    def shelve(self, changes: int, workers: int) -> tuple[Sink, Iterator[StoredShelf]]:
        """The sink for shelves, and those to write again before the changes."""

    def stage(self, outputs: Sequence[Any], shelf_outputs: Sequence[Any] = ()) -> int:
        """Check what the sinks wrote, and say how many live records the index would have."""

    def commit(self, state: State, *, continued: bool = False) -> None:
        """Publish the changes together with `state`.

        `roll_back` will return to `base` or, if this commit is `continued`, to where it led before.
        """

    def roll_back(self) -> None:
        """In place of all else: publish the index as it was before the last job."""

    def copy_from(self, folder: Path) -> None:
        """In place of all else: publish the index that is in another folder."""


class Engine(Protocol):
    @property
    def location(self) -> str:
        """The index's place for messages; without credentials."""

    def snapshot(self) -> Snapshot:
        """The newest commit. Called for every search, so cheap while nothing has changed."""

    def transaction(
        self, *, create: bool, damaged: bool = False
    ) -> AbstractContextManager[Transaction]:
        """The sole right to write.

        Without `create`, `base` must be there or, if it may be `damaged`, at least `contents`.

        Raises `IndexLockedError` while another writer lives.
        """

    def locked(self) -> AbstractContextManager[None]:
        """Keep the right to write from one of this engine's transactions to the next."""

    def check(self) -> list[str]:
        """What is damaged, one sentence each."""

    def close(self) -> None: ...
