"""Which years of a title can the owner's readers have online?"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from analyzers import number_key
from indexer.collection.holders import holders_on
from indexer.engines.protocol import Request, Snapshot
from indexer.holdings import Holding
from indexer.locating import free_access
from indexer.locating.editions import editions_of, may_link_editions
from indexer.locating.titles import Titles
from indexer.query.masks import ANY, Pattern
from indexer.query.plan import Plan, Term, all_of, any_of, match
from indexer.record import unpack
from indexer.serial import Serial

_LINK_KEYS = ("vpa", "vso", "vvg", "vnf")


def online_access(
    snapshot: Snapshot, serials: Sequence[Serial], owner: Collection[str]
) -> list[list[Holding]]:
    """For each title, the owner's holdings of its online editions, and what is free of any edition.

    A title is an edition of itself.
    """
    titles, named = Titles(snapshot), _named_by_online_editions(snapshot, serials)
    editions = [
        editions_of(titles, serial)
        if any(map(may_link_editions, serial.links)) or named & _numbers(serial)
        else [serial]
        for serial in serials
    ]
    online = {each.id: each for own in editions for each in own if each.is_online}
    licences = {
        id: [stored.read(online[id].years, brief=True) for stored in holders_on(shelf, owner).own]
        for id, shelf, _ in (snapshot.shelves([*online]) if online else ())
    }
    return [
        [holding for each in own for holding in (*licences.get(each.id, ()), *free_access(each))]
        for own in editions
    ]


def _named_by_online_editions(snapshot: Snapshot, serials: Sequence[Serial]) -> set[str]:
    """The numbers in the links that may lead from an online edition to one of these titles.

    Most titles have no other edition, and this one search spares each of them its own.
    """
    keys = [*filter(None, map(snapshot.state.profile.keys.built_in, _LINK_KEYS))]
    numbers = sorted(number for serial in serials for number in _numbers(serial))
    linking = any_of(Term(key, number) for key in keys for number in numbers)
    plan = Plan(all_of([linking, match("bbg", Pattern(("o", ANY)))]))
    hits = snapshot.search(Request(plan, "title", limit=None)).hits if keys and numbers else ()
    links = (link for hit in hits for link in Serial(unpack(hit.record)).links)
    return {number_key(id) or "" for link in links if may_link_editions(link) for id in link.ids}


def _numbers(serial: Serial) -> set[str]:
    return {key for id in (serial.idn, serial.zdb_id) if id and (key := number_key(id))}
