"""An index as records again, from which an equal one can be built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal

from more_itertools import chunked

from indexer.engines.protocol import Snapshot
from indexer.holdings import as_record, only, read, sources
from indexer.holdings.shelf import holdings_on, libraries_of, sources_on
from indexer.jobs.steps.versions import deletion
from indexer.record import Record
from indexer.serial import Serial

Family = Literal["marc", "pica"]

_TITLES_A_LOOKUP = 500


def titles_with_holdings(
    snapshot: Snapshot, titles: Iterable[Record], family: Family
) -> Iterator[Record]:
    """Each title, followed by those of its holdings that are not written as a part of it."""
    table = snapshot.state.settings.library_table
    for some in chunked(titles, _TITLES_A_LOOKUP):
        shelves = {each.id: each.content for each in snapshot.shelves([t.id for t in some])}
        for title in some:
            holdings = holdings_on(shelves[title.id], table) if title.id in shelves else []
            inside = sources(title) if snapshot.state.keeps_holdings else []
            kept = {read(source) for source in inside if _is_carried(source, family)} & {*holdings}
            yield title if len(kept) == len(inside) else only(title, kept.__contains__)
            numbers = title.id, Serial(title).zdb_id or ""
            yield from (as_record(each, *numbers, family) for each in holdings if each not in kept)


def leftovers(snapshot: Snapshot, family: Family) -> Iterator[Record]:
    """What belongs to no title: redirects, and holdings that wait."""
    for record_id, removal in sorted(snapshot.removals().items()):
        if removal.redirect:
            yield deletion(record_id, *removal)
    libraries = libraries_of(snapshot.state.settings.library_table)
    for shelf in snapshot.shelves() if snapshot.holdings().waiting else ():
        for line, source in sources_on(shelf.content) if shelf.waiting else ():
            yield as_record(libraries.complete(read(source)), line.idn, line.zdb_id, family)


def _is_carried(source: Record, family: Family) -> bool:
    """Whether the family's formats have a place for a holding as it stands in its title."""
    return (len(source.fields[-1].tag) == 3) == (family == "marc")
