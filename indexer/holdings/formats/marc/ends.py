"""The ZDB's 859 (held) and 869 (kept or licensed): one field for each end of a range."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from indexer.formats.marc.fields import subfields_of
from indexer.holdings.formats.texts import Row, tidy
from indexer.holdings.ranges import NOWHERE, Point, Range, new_range

_POINT = "aibjk"
"""The codes of a `Point`'s parts."""

_split = re.compile("(8.9)/(.)(.) (?:\x1f8([^.\x1f]*)[^\x1f]*)?(.*)", re.DOTALL).findall


class Content(NamedTuple):
    """What a field says: a point, or a moving wall. The same comes again in many holdings."""

    point: Point
    walls: tuple[str, ...]
    shelf_mark: str
    """The number of the shelf mark that a period or wall is for."""
    is_period: bool
    """Exports of release 1a81f33 have their periods in 859, with ``$x period``."""
    number: str
    """Of its range, where $8 does not come first."""


End = tuple[str, bool, bool, Content]
"""The number of a range, whether this is its last end and whether it is open, and the content."""


def read(fields: Iterable[str]) -> tuple[list[End], list[End]]:
    """From packed fields: the ends of what is held, and the fields that limit it."""
    held, limiting = [], []
    for field in fields:
        for tag, side, form, number, rest in _split(field):
            content = _content(rest)
            end = number or content.number, side == "1", form == "1", content
            if tag == "869" or content.is_period:
                limiting.append(end)
                continue
            held.append(end)
            if content.walls:
                limiting.append((*end[:3], content._replace(point=NOWHERE)))
    return held, limiting


@lru_cache(32768)
def _content(packed: str) -> Content:
    subfields = subfields_of(packed)
    parts = dict(subfields)
    point = Point._make([tidy(parts[code]) if code in parts else "" for code in _POINT])
    return Content(
        point if any(point) else NOWHERE,
        tuple(value for code, value in subfields if code == "y") if "y" in parts else (),
        parts.get("9", "").strip(),
        parts.get("x") == "period",
        parts.get("8", "").partition(".")[0],
    )


def ranges(ends: Iterable[End]) -> tuple[Range, ...]:
    """$8 says which ends belong together."""
    found: list[Range] = []
    halves: dict[tuple[str, bool], int] = {}
    for number, is_last, is_open, content in ends:
        if (point := content.point) is NOWHERE:
            continue
        at = halves.pop((number, not is_last), None)
        if at is None:
            halves[number, is_last] = len(found)
            found.append(
                new_range((NOWHERE, point, is_open) if is_last else (point, None, is_open))
            )
        elif is_last:
            found[at] = new_range((found[at].start, point, is_open))
        else:
            found[at] = found[at]._replace(start=point)
    return tuple(found)


def rows(tag: str, given: Sequence[Range]) -> Iterator[Row]:
    """Undo `ranges`."""
    for number, (start, end, is_open) in enumerate(given, 1):
        for side, point in enumerate((start, end or NOWHERE)):
            if point != NOWHERE:
                link = "8", f"{number}.{side + 1}\\x"
                yield tag, f"{side}{is_open:d}", [link, *zip(_POINT, point, strict=True)]
