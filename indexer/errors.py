"""Everything this package raises on purpose, and how its messages list things."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class ZetaError(Exception):
    """Base of all errors. The message is written for the person who has to mend the cause."""

    report: Any = None
    """If the error ended a job, the `Report` of how far that had come."""


class UsageError(ZetaError, ValueError):
    """An argument is out of range or names something that does not exist."""


class QueryError(UsageError):
    """A query cannot be understood.

    `position` counts characters of `query` from 0; `mend` is the likely way out.
    """

    def __init__(
        self, reason: str, *, query: str = "", position: int | None = None, mend: str = ""
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.query = query
        self.position = position
        self.mend = mend

    def __str__(self) -> str:
        place = "" if self.position is None else f" at position {self.position + 1}"
        return f"{self.reason}{place}" + (f": {self.mend}" if self.mend else "")


class QueryTooCostlyError(QueryError):
    """A search ran past the time it was given."""


class ProfileError(ZetaError):
    """A profile cannot be read or contradicts itself."""


class InputError(ZetaError):
    """A whole input is unusable: missing, in no known format, or cut off."""


class TruncatedInputError(InputError):
    """An input or its compressed stream ends in the middle."""


class RecordError(ZetaError):
    """One record is damaged. `line` counts from 0 within the record, where the format has lines."""

    def __init__(self, reason: str, *, id: str | None = None, line: int | None = None) -> None:
        super().__init__(reason)
        self.id = id
        self.line = line


class BadDeliveryError(ZetaError):
    """The input was read, but looks too wrong to publish. The message names the override."""


class StorageError(ZetaError):
    """An index is missing, damaged, foreign, unreachable or cannot be written."""


class MissingIndexError(StorageError):
    """There is no index yet, as opposed to one that cannot be read."""


class DamagedIndexError(StorageError):
    """An index is there, but its files are not as they were written."""


class IndexLockedError(StorageError):
    """Another process is writing the index."""


class HarvestError(ZetaError):
    """An OAI-PMH server did not deliver."""


class NightlyError(ZetaError):
    """Some steps of a nightly run failed. The others were taken, and `report` has them all."""

    def __str__(self) -> str:
        """Each of the `args` tells of one failed step."""
        return "; ".join(self.args)


def some_of(names: Sequence[str], most: int = 5) -> str:
    """
    >>> some_of(["DE-1", "DE-2", "DE-3"], most=2)
    'DE-1, DE-2 and 1 more'
    """
    more = len(names) - most
    return ", ".join(names[:most]) + (f" and {more:,} more" if more > 0 else "")
