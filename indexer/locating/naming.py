"""Which records does a text name? `finding` answers that; here the title history helps it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from indexer.engines.protocol import Snapshot
from indexer.finding import Found, FoundHit, find
from indexer.locating.editions import are_kept_apart, editions_of
from indexer.locating.question import Part
from indexer.locating.titles import Titles, are_namesakes
from indexer.serial import Serial

_MOST_CANDIDATES = 10
_RELATED = frozenset({"predecessor", "successor", "temporary", "history"})


class Named(NamedTuple):
    found: Found
    records: Sequence[Serial] = ()
    """Those of one journal, the likeliest first. None unless the journal is sure."""
    reason: str = ""
    needs_history: bool = False
    """Whether it is sure only if a title of its history turns out to have the part."""


def named_by(snapshot: Snapshot, titles: Titles, text: str, given: Part) -> Named:
    volume = given.volume if isinstance(given.volume, int) else None
    found = find(snapshot, text, limit=_MOST_CANDIDATES, year=given.year, volume=volume)
    if not found.hits:
        return Named(found)
    if found.sure:
        return Named(found, _one_journal(titles, found.hits), found.hits[0].reason)
    if not found.name and not found.loose:
        return Named(found, _sharing_an_issn(titles, found), found.hits[0].reason)
    if found.name and (found.year is not None or found.volume is not None):
        # A year or volume outside its run has spoken against the title.
        by_name = find(snapshot, found.name, limit=_MOST_CANDIDATES)
        first = by_name.hits[0] if by_name.sure else None
        if first and any(hit.id == first.id for hit in found.hits):
            return Named(found, _one_journal(titles, by_name.hits), first.reason, True)
    return Named(found)


def _one_journal(titles: Titles, hits: Sequence[FoundHit]) -> list[Serial]:
    """The first hit, and those of its editions that the catalogue has no link to."""
    first = hits[0].serial
    namesakes = [hit.serial for hit in hits[1:] if hit.same_journal]
    namesakes = [each for each in namesakes if are_namesakes(first, each)]
    return [first, *(each for each in namesakes if not are_kept_apart(titles, first, each))]


def _sharing_an_issn(titles: Titles, found: Found) -> list[Serial]:
    """A journal may keep its ISSN through a change of title. Strangers share one by mistake."""
    issns = set(found.hits[0].serial.issns)
    sharing = [hit.serial for hit in found.hits if issns.intersection(hit.serial.issns)]
    if found.year is not None:
        sharing = [each for each in sharing if each.years.includes(found.year)] or sharing
    related, strangers = sharing[:1], sharing[1:]
    for serial in related:
        neighbours = [each.serial for each in titles.neighbours(serial, _RELATED)]
        ids = {each.id for each in [*neighbours, *editions_of(titles, serial)] if each}
        joining = [each for each in strangers if each.id in ids or are_namesakes(each, serial)]
        related += joining
        strangers = [each for each in strangers if each not in joining]
    return [] if strangers else related
