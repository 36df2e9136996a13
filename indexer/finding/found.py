"""What a find gives back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from indexer.engines.protocol import Stored
from indexer.query.highlights import Highlighter
from indexer.searching.results import Hit


class FoundHit(Hit):
    """A serial that may be the one meant."""

    def __init__(
        self,
        stored: Stored,
        highlighter: Highlighter,
        reason: str,
        score: int,
        same_journal: bool = False,
    ) -> None:
        super().__init__(stored, highlighter)
        self.reason = reason
        """How the text was read to arrive here, in a few words."""
        self.score = score
        """From 0 to 100. It orders the hits of one find, and is no probability."""
        self.same_journal = same_journal
        """Whether it is the first hit, or another edition of that."""
        self.holdings: Sequence[Any] | None = None
        """The holdings of the library that was asked for, if one was."""

    def to_dict(self) -> dict[str, Any]:
        shown = super().to_dict() | {"reason": self.reason, "score": self.score}
        if self.holdings is not None:
            shown["holdings"] = [holding.to_dict() for holding in self.holdings]
        return shown


@dataclass
class Found:
    text: str
    hits: list[FoundHit]
    """The likeliest first."""
    sure: bool = False
    """Whether the first hit is the journal meant, in whichever edition."""
    loose: bool = False
    """Whether the first hit took more than reading the text letter for letter."""
    year: int | None = None
    """As given, or as the text cites it."""
    volume: int | None = None
    issue: int | None = None
    """The first, if the text cites a double issue."""
    name: str = ""
    """The part of the text that was read as the journal's name. A number alone has none."""

    def to_dict(self) -> dict[str, Any]:
        """The result as the JSON output has it."""
        return vars(self) | {"hits": [hit.to_dict() for hit in self.hits]}
