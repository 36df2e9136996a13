"""What a search gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from indexer.engines.protocol import KeyCount, Stored
from indexer.query.highlights import Highlighter, Match, Span, in_title
from indexer.record import Record, unpack
from indexer.serial import Serial

COLUMNS = (
    *("id", "title", "original_title", "zdb_id", "issn", "type"),
    *("first_year", "last_year", "place", "publisher"),
)
"""Of a hit list as a table."""


class Hit:
    """A record that was found. All but `id` and `title` is worked out when first asked for."""

    def __init__(self, stored: Stored, highlighter: Highlighter) -> None:
        self.id = stored.id
        self.title = stored.title
        self._packed = stored.record
        self._highlighter = highlighter

    def __repr__(self) -> str:
        return f"Hit(id={self.id!r}, title={self.title!r})"

    @cached_property
    def record(self) -> Record:
        return unpack(self._packed)

    @cached_property
    def serial(self) -> Serial:
        """The record in cataloguers' words."""
        return Serial(self.record)

    @cached_property
    def matches(self) -> list[Match]:
        """The subfields that the query matched, in the title or elsewhere."""
        return self._highlighter.matches(self.record)

    @property
    def highlights(self) -> list[Span]:
        """The slices of `title` that the query matched, counted in code points."""
        return in_title(self.matches, self.title)

    def cells(self) -> list[str]:
        """The texts under `COLUMNS`."""
        facts = {"id": self.id, "title": self.title, **summary(self.record)}
        values = (facts[name] or "" for name in COLUMNS)
        return [" ".join(value) if isinstance(value, list) else value for value in values]

    def to_dict(self) -> dict[str, Any]:
        """The hit as the JSON output has it."""
        return {
            "id": self.id,
            "title": self.title,
            **summary(self.record),
            "highlights": [list(span) for span in self.highlights],
            "matches": [
                match._asdict() | {"highlights": [list(span) for span in match.highlights]}
                for match in self.matches
            ],
        }


def summary(record: Record) -> dict[str, Any]:
    """What a hit list shows of a record beside its title."""
    serial = Serial(record)
    years = serial.years
    return {
        "original_title": serial.original_title,
        "zdb_id": serial.zdb_id,
        "issn": serial.issns,
        "type": serial.type,
        "first_year": str(years.first) if years.first else None,
        "last_year": str(years.last) if years.last else None,
        "place": next(iter(serial.places), None),
        "publisher": next(iter(serial.publishers), None),
    }


@dataclass
class Result:
    query: str
    """The query as it was understood, in the WinIBW language."""
    total: int
    offset: int
    hits: list[Hit]
    facets: Mapping[str, list[KeyCount]]
    _suggest: Callable[[], list[str]] = field(repr=False, compare=False)

    @property
    def suggestions(self) -> list[str]:
        """If nothing was found, queries that do find something. Worked out when first asked for."""
        return [] if self.total else self._suggest()

    def to_dict(self) -> dict[str, Any]:
        """The result as the JSON output has it."""
        return {
            "query": self.query,
            "total": self.total,
            "offset": self.offset,
            "facets": {
                name: [{"value": key, "count": records} for key, records in counts]
                for name, counts in self.facets.items()
            },
            "suggestions": self.suggestions,
            "hits": [hit.to_dict() for hit in self.hits],
        }
