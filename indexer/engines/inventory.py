"""What an index notes of its contents, so that the guards can judge a job without reading them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

LibraryKeys = tuple[str, str]
"""The keys of a library's ISIL and Sigel. Either may be empty."""


class Dated(NamedTuple):
    """A record's date of change, and the digest by which a sync knows it without parsing it."""

    version: str
    digest: int = 0


@dataclass(frozen=True)
class Inventory:
    holdings: Mapping[LibraryKeys, int] = field(default_factory=dict)
    """How many each library has."""
    newest: Mapping[str, list[Dated]] = field(default_factory=dict)
    """Of ``titles`` and of ``holdings``, a few of each of the last days, the newest last."""

    def to_json(self) -> dict[str, Any]:
        return {
            "holdings": [[*library, count] for library, count in sorted(self.holdings.items())],
            "newest": {kind: [*map(list, records)] for kind, records in self.newest.items()},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Inventory:
        return cls(
            {(isil, sigel): count for isil, sigel, count in data["holdings"]},
            {kind: [*map(Dated._make, records)] for kind, records in data["newest"].items()},
        )
