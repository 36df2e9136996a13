"""A serial's predecessors and successors, followed from record to record through 039E."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from analyzers import year_key
from indexer import display
from indexer.catalog import Catalog
from indexer.record import Record
from indexer.web import description

_HISTORY = "039E"
_EARLIER, _LATER = "f", "s"
_MOST_LOOK_UPS = 20  # in each direction; mergers join some histories into very large ones

ROLES = {_EARLIER: "Predecessor", _LATER: "Successor", "z": "For a time", "": "Related title"}


class Stage(NamedTuple):
    title: str
    id: str | None
    """Only if the record is in this catalogue."""
    role: str | None
    """None for the serial whose history this is."""
    relation: str
    """The cataloguer's own words for the link."""
    first_year: str | None
    last_year: str | None


class Timeline(NamedTuple):
    stages: list[Stage]
    first: int
    last: int
    """The axis. It runs a little past the latest year, for the serials that still appear."""

    def bar(self, stage: Stage) -> tuple[float, float] | None:
        """Start and length in per cent of the axis."""
        if (first := _year(stage.first_year)) is None:
            return None
        last = max(_year(stage.last_year) or self.last, first)
        scale = 100 / (self.last - self.first + 1)
        return round((first - self.first) * scale, 1), round((last - first + 1) * scale, 1)


def timeline(record: Record, catalog: Catalog) -> Timeline | None:
    seen = {record.id}
    earlier = _follow(record, _EARLIER, catalog, seen)
    later = _follow(record, _LATER, catalog, seen)
    beside = _follow(record, None, catalog, seen)
    if not (earlier or later or beside):
        return None
    stages = [*_by_year(earlier[::-1]), _stage(record, None, ""), *_by_year(beside + later)]
    years = [y for s in stages for y in (_year(s.first_year), _year(s.last_year)) if y] or [0]
    goes_on = any(stage.first_year and not stage.last_year for stage in stages)
    margin = (max(years) - min(years)) // 4 + 1 if goes_on else 0
    return Timeline(stages, min(years), max(years) + margin)


def _follow(start: Record, direction: str | None, catalog: Catalog, seen: set[str]) -> list[Stage]:
    """The serials in one direction, the nearest first. Links with no direction lead no further."""
    stages: list[Stage] = []
    waiting = deque([start])
    while waiting and len(stages) < _MOST_LOOK_UPS:
        record = waiting.popleft()
        for field in record.all(_HISTORY):
            kind, link = field.first("b") or "", description.link(field)
            if (kind if kind in (_EARLIER, _LATER) else None) != direction:
                continue
            target = link.target(catalog) if len(stages) < _MOST_LOOK_UPS else None
            name = target.id if target else next(iter(link.ids), link.title)
            if not name or name in seen:
                continue
            seen.add(name)
            role, relation = ROLES.get(kind, ROLES[""]), link.relation if record is start else ""
            if target is None:
                years = link.first_year, link.last_year
                stages.append(Stage(link.title or name, None, role, relation, *years))
                continue
            stages.append(_stage(target, role, relation))
            if direction:
                waiting.append(target)
    return stages


def _stage(record: Record, role: str | None, relation: str) -> Stage:
    years = record.first("011@", "a"), record.first("011@", "b")
    return Stage(display.title(record) or record.id, record.id, role, relation, *years)


def _by_year(stages: list[Stage]) -> list[Stage]:
    """By first year if all have one; else the order of the links is the better guess."""
    if all(_year(stage.first_year) for stage in stages):
        return sorted(stages, key=lambda stage: stage.first_year or "")
    return stages


def _year(text: str | None) -> int | None:
    key = year_key(text or "")
    return int(key) or None if key else None
