"""What a rule is, and what it may know about the record around its field."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeVar

from indexer.record import Field, Record

Severity = Literal["error", "warning", "notice"]

_Fact = TypeVar("_Fact")

ANY_WITH_SCRIPT = "$T/$U"
"""In place of a tag: every field that has $T or $U."""

WHOLE_RECORD = "*"
"""In place of a tag: once for each record, with an empty title field."""


class Subject:
    """A record under validation. Most rules ask nothing of it, so facts are found on demand.

    A rule runs for each of a record's fields, so it must ask `once` for whatever looks at others.
    """

    def __init__(self, record: Record) -> None:
        self.record = record
        self.position = 0
        """The index of the field that is being checked."""
        self._facts: dict[tuple[object, ...], Any] = {}

    def once(self, find: Callable[..., _Fact], *arguments: str) -> _Fact:
        """What `find` says of the record and the arguments, kept for the fields that follow."""
        if (key := (find, *arguments)) not in self._facts:
            self._facts[key] = find(self.record, *arguments)
        return self._facts[key]  # type: ignore[no-any-return]

    def has(self, tag: str, code: str, value: str) -> bool:
        return value in self.once(_values, tag, code)

    def count(self, tag: str) -> int:
        return self.once(_count, tag)

    def positions(self, tag: str) -> list[int]:
        return self.once(_positions, tag)

    @cached_property
    def type(self) -> str:
        """0500, such as ``Abvz``; empty if it is missing."""
        return (self.record.first("002@", "0") or "").strip()

    @cached_property
    def is_converted(self) -> bool:
        """Whether the record came as MARC or MAB2, which show in the fields kept from there."""
        return any(len(tag) == 3 for tag in self.record.tags)

    @cached_property
    def is_zdb(self) -> bool:
        """Typed records count as the ZDB's; those from a system have to show that they are."""
        if self.type[3:4] != "z":
            return not (self.is_converted or self.record.all("001A"))
        # Other catalogues pass on ZDB titles in MARC with their own changes, and say so in 003.
        # MAB2's 003 is a date, and has an indicator.
        sources = [field.first("_") for field in self.record.all("003") if not field.occurrence]
        return not sources or sources[0] in (None, "DE-101", "DE-600")


def _values(record: Record, tag: str, code: str) -> set[str]:
    return {value.strip() for value in record.values(tag, code)}


def _count(record: Record, tag: str) -> int:
    return len(record.all(tag))


def _positions(record: Record, tag: str) -> list[int]:
    return [position for position, field in enumerate(record.own) if field[0] == tag]


Check = Callable[[Field, Subject], str | None]
"""Says what is wrong with a field, if anything."""


@dataclass(frozen=True, slots=True)
class Rule:
    """`zdb_only` rules state the ZDB's conventions, which do not bind other catalogues."""

    name: str
    severity: Severity
    tags: tuple[str, ...]
    mend: str
    zdb_only: bool
    check: Check


def rule(
    severity: Severity, tags: str, mend: str, *, zdb_only: bool = True
) -> Callable[[Check], Rule]:
    """Make a function the rule of the same name, for the fields with these PICA+ tags."""

    def define(check: Check) -> Rule:
        name = check.__name__.replace("_", "-")
        return Rule(name, severity, tuple(tags.split()), mend, zdb_only, check)

    return define


def quoted(text: str) -> str:
    """A record's text for a message: short, and with control characters spelt out."""
    return repr(text if len(text) <= 60 else text[:59] + "…")
