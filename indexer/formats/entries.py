"""What reading yields: batches of unparsed records, and what parsing makes of each.

Reading has two steps so that a build can use all cores. The first only finds where records
begin and end, in the process that holds the file. The second, `Batch.parse`, can run anywhere.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from indexer.record import Record

if TYPE_CHECKING:
    from indexer.profile import Profile

Kind = Literal["title", "authority", "holdings"]

FOLLOWS = 1
"""In place of a digest: the record belongs to the one before it, whose digest covers both."""


class Location(NamedTuple):
    """Where a record stands. `number` and `line` count from 1, `offset` in bytes from 0."""

    source: str
    number: int
    line: int | None = None
    offset: int | None = None

    def __str__(self) -> str:
        if self.line is not None:
            return f"{self.source}, line {self.line}"
        if self.offset is not None:
            return f"{self.source}, offset {self.offset}"
        return f"{self.source}, record {self.number}"


class Parsed(NamedTuple):
    """What a format's parser makes of one record. `lines` count from 0 within the record."""

    record: Record
    kind: Kind = "title"
    warnings: Sequence[str] = ()
    lines: Sequence[int] = ()


class Entry(NamedTuple):
    """A record that was read. `lines` has each field's line in the file, where that is known."""

    record: Record
    location: Location
    kind: Kind = "title"
    warnings: Sequence[str] = ()
    lines: Sequence[int] = ()


class Rejected(NamedTuple):
    """A record that could not be used, with its bytes as they were delivered."""

    location: Location
    id: str | None
    reason: str
    data: bytes

    def __str__(self) -> str:
        return f"{self.location}, record {self.id or 'without id'}: {self.reason}"


class Batch(Protocol):
    """Consecutive records of one input, not yet parsed. Cheap to pickle."""

    def __len__(self) -> int: ...

    def parse(self, profile: Profile) -> Iterator[Entry | Rejected]:
        """Yield exactly one result for each record, in order. Never raises on bad data."""
        ...

    def packed_holdings(self) -> list[str]:
        """A short way to the packed text of each MARC holdings record; empty for any other.

        The list is empty if the batch has no such way.
        """
        ...

    def data(self, index: int) -> bytes:
        """The bytes of one record as they were delivered."""
        ...

    def digests(self, salt: int) -> list[int]:
        """For each record a hash of all that parsing it depends on; 0 if there is none."""
        ...

    def only(self, indices: Sequence[int]) -> Batch:
        """Some of the records, each still with its own location."""
        ...
