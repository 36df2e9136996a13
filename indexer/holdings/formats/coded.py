"""Ranges in subfields, as PICA+ 231@ and 231L and MARC 924 have them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from indexer.holdings.ranges import NOWHERE, Point, Range
from indexer.record import Subfield


class Codes(NamedTuple):
    """The codes of volume, year, issue, month and day at both ends, and of the two signs."""

    start: str
    end: str
    next: str
    open: str


def groups(subfields: Iterable[Subfield], codes: Codes) -> list[tuple[Range, ...]]:
    """The ranges. A new group begins where one follows another without the sign for that."""
    found: list[list[Range]] = [[]]
    parts: dict[str, str] = {}

    def finish() -> None:
        start, end = (Point(*(parts.get(code, "") for code in own)) for own in codes[:2])
        if start != NOWHERE or end != NOWHERE:
            found[-1].append(Range(start, None if end == NOWHERE else end, codes.open in parts))
        parts.clear()

    known = codes.start + codes.end + codes.open
    for code, value in subfields:
        if code == codes.next:
            finish()
        elif code in known:
            has_ended = code in codes.start and any(seen not in codes.start for seen in parts)
            if code in parts or has_ended:
                finish()
                found.append([])
            parts[code] = value.strip()
    finish()
    return [tuple(group) for group in found if group]


def subfields(ranges: Sequence[Range], codes: Codes) -> Iterator[Subfield]:
    """Undo `groups`, for one group."""
    for number, (start, end, is_open) in enumerate(ranges):
        if number:
            yield codes.next, " "
        for own, point in ((codes.start, start), (codes.end, end or NOWHERE)):
            yield from ((code, value) for code, value in zip(own, point, strict=True) if value)
        if is_open:
            yield codes.open, ""
