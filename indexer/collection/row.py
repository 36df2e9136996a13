"""One title of a collection, and the totals of many."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from indexer.collection.years import Current

LAST_COPY, OWN_PROMISE, DOUBT = "last copy", "own promise", "doubt"


class CollectionRow(NamedTuple):
    """The fields are the columns of the list. Years are written as ``1950-1959, 1962``."""

    zdb_id: str
    title: str
    issns: list[str]
    carrier: str
    shelf_marks: list[str]
    statements: list[str]
    years: str
    """Those that the owner holds, wholly or in part."""
    current: Current
    """Whether the owner still receives it."""
    other_libraries: int
    other_current: int
    last_copy_years: str
    """Those of `years` that too few other libraries keep whole."""
    online_years: str
    """Those of `years` that the owner has online, or that are free there."""
    archived_by: list[str]
    doubts: list[str]
    keep: list[str]
    """What speaks against discarding it: ``last copy``, ``own promise``, ``doubt``."""
    locations: list[str]
    id: str

    def to_dict(self) -> dict[str, Any]:
        return self._asdict()


@dataclass
class Totals:
    """Numbers of titles."""

    titles: int = 0
    current: int = 0
    held_by_no_other: int = 0
    with_last_copy_years: int = 0
    with_online_years: int = 0
    archived: int = 0
    with_doubts: int = 0
    to_keep: int = 0

    def add(self, row: CollectionRow) -> None:
        self.titles += 1
        self.current += row.current == "yes"
        self.held_by_no_other += not row.other_libraries
        self.with_last_copy_years += bool(row.last_copy_years)
        self.with_online_years += bool(row.online_years)
        self.archived += bool(row.archived_by)
        self.with_doubts += bool(row.doubts)
        self.to_keep += bool(row.keep)

    def describe(self) -> dict[str, int]:
        return {
            "Titles": self.titles,
            "Still received": self.current,
            "Held by no other library": self.held_by_no_other,
            "With last-copy years": self.with_last_copy_years,
            "With years online": self.with_online_years,
            "With a promise to keep them": self.archived,
            "With doubts": self.with_doubts,
            "With a reason to keep them": self.to_keep,
        }
