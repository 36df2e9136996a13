"""What locating gives back."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from enum import Enum
from typing import Any

from indexer.holdings import Holding
from indexer.record import Record
from indexer.searching.results import summary
from indexer.serial import Serial


class Outcome(Enum):
    """How far locating came. Each value says it in a sentence."""

    NAMED = "The journal was found."
    OTHER_TITLE = "This part of the journal appeared under another title."
    NOT_APPEARED = "Neither this title nor an earlier or later one in the index has that part."
    UNSURE_TITLE = "It is not sure under which title this part of the journal appeared."
    UNSURE_JOURNAL = "It is not sure which journal is meant."
    NOT_FOUND = "No journal was found."


@dataclass(frozen=True)
class LocatedHolding(Holding):
    """A library's holding or, if it is `free`, a link that anybody can follow."""

    edition: Serial = field(default=Serial(Record([])), compare=False)
    """The record that it belongs to."""
    free: bool = False
    own: bool = False
    """Whether it is at one of the libraries that were named."""

    @classmethod
    def of(cls, holding: Holding, edition: Serial, *, free: bool, own: bool) -> LocatedHolding:
        given = {each.name: getattr(holding, each.name) for each in fields(Holding) if each.init}
        return cls(**given, edition=edition, free=free, own=own)

    def to_dict(self) -> dict[str, Any]:
        more = {"free": self.free, "own": self.own, "edition": _named(self.edition)}
        return super().to_dict() | more


@dataclass
class Located:
    text: str
    outcome: Outcome
    name: str = ""
    """The part of the text that was read as the journal's name."""
    year: int | None = None
    """Like `volume` and `issue`: as given, or else as the text cites it."""
    volume: int | str | None = None
    issue: int | str | None = None
    reason: str = ""
    """How the text led to `named`, in a few words."""
    named: Serial | None = None
    """The title that the text names, if that is sure."""
    title: Serial | None = None
    """The title that carried the year or volume, if that is sure."""
    editions: list[Serial] = field(default_factory=list)
    """All records whose holdings were gathered, `title` first."""
    candidates: list[Serial] = field(default_factory=list)
    """The titles to choose from, if `title` is not sure. There are no `holdings` then."""
    holdings: list[LocatedHolding] = field(default_factory=list)
    """The most useful first, and those that say `no` last."""
    libraries: list[str] = field(default_factory=list)
    """Those that were named."""
    unknown_libraries: list[str] = field(default_factory=list)
    """Those among them of which the index has no holdings of any title."""

    @property
    def sure(self) -> bool:
        return self.title is not None

    @property
    def is_judged(self) -> bool:
        """Whether there was a year or volume for `covers` to answer."""
        return self.year is not None or self.volume is not None

    def to_dict(self) -> dict[str, Any]:
        """The result as the JSON output has it."""
        return {
            "text": self.text,
            "name": self.name or None,
            "year": self.year,
            "volume": self.volume,
            "issue": self.issue,
            "sure": self.sure,
            "outcome": self.outcome.name.lower(),
            "reason": self.reason or None,
            "named": _described(self.named) if self.named else None,
            "title": _described(self.title) if self.title else None,
            "editions": [*map(_described, self.editions)],
            "candidates": [*map(_described, self.candidates)],
            "holdings": [holding.to_dict() for holding in self.holdings],
            "libraries": self.libraries,
            "unknown_libraries": self.unknown_libraries,
        }


def _named(serial: Serial) -> dict[str, Any]:
    return {"id": serial.id, "title": serial.title, "zdb_id": serial.zdb_id, "type": serial.type}


def _described(serial: Serial) -> dict[str, Any]:
    return _named(serial) | summary(serial.record)
