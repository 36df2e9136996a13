"""From the records that a text names to the holdings that can supply a part of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from indexer.locating.editions import editions_of
from indexer.locating.history import Carriers, carriers
from indexer.locating.located import Located, LocatedHolding, Outcome
from indexer.locating.online import free_access
from indexer.locating.question import Part, Suppliers
from indexer.locating.titles import Titles
from indexer.serial import Serial

_BEST_FIRST = ("yes", "partly", "unknown", "no")


def gather(titles: Titles, records: Sequence[Serial], part: Part, suppliers: Suppliers) -> Located:
    """`records` are one journal, and the first is the one that was named."""
    named = records[0]
    own_editions = _with_editions(titles, records)
    carrying, sure = _carriers(titles, own_editions, part)
    located = Located(named.title, Outcome.NAMED, named=named)
    located.year, located.volume, located.issue = part.year, part.volume, part.issue
    if not sure:
        return replace(located, outcome=Outcome.UNSURE_TITLE, candidates=list(carrying))

    if not carrying:
        located.outcome, carrying = Outcome.NOT_APPEARED, own_editions
    elif all(each.id != carrying[0].id for each in own_editions):
        located.outcome = Outcome.OTHER_TITLE
    else:
        carrying = [*carrying, *own_editions] if len(records) > 1 else [*own_editions, *carrying]
    moved_to = _without(carrying, own_editions)
    editions = _distinct([*carrying, *_with_editions(titles, moved_to)])
    holdings = list(holdings_of(titles, editions, part, suppliers))
    # Some libraries keep the whole history under one title.
    left_behind = holdings_of(titles, _without(own_editions, editions), part, suppliers)
    holdings += (each for each in left_behind if each.covers in ("yes", "partly"))
    located.title = editions[0]
    located.editions = _distinct([*editions, *(each.edition for each in holdings)])
    located.holdings = sorted(holdings, key=_uselessness)
    return located


def merged(results: Sequence[Located]) -> Located:
    """As one, for a source that names each edition of a journal by its own number."""
    editions = _distinct(edition for each in results for edition in each.editions)
    holdings = {(held.edition.id, held.id): held for each in results for held in each.holdings}
    ordered = sorted(holdings.values(), key=_uselessness)
    unknown = [
        library
        for library in results[0].unknown_libraries
        if all(library in each.unknown_libraries for each in results)
    ]
    return replace(results[0], editions=editions, holdings=ordered, unknown_libraries=unknown)


def holdings_of(
    titles: Titles, editions: Iterable[Serial], part: Part, suppliers: Suppliers
) -> Iterator[LocatedHolding]:
    for edition in editions:
        for link in free_access(edition):
            yield LocatedHolding.of(part.judge(link), edition, free=True, own=False)
        for held in filter(suppliers.admit, titles.holdings(edition)):
            yield LocatedHolding.of(part.judge(held), edition, free=False, own=suppliers.owns(held))


def _carriers(titles: Titles, editions: Sequence[Serial], part: Part) -> Carriers:
    """Each edition has a history of its own: online, one record may stand for several titles."""
    followed = [carriers(titles, edition, part) for edition in editions]
    settled = _distinct(title for each in followed if each.sure for title in each.titles)
    # An online edition that has the year does not tell which of two printed titles had it.
    settles_all = any(title.id == editions[0].id or not title.is_online for title in settled)
    if settles_all or all(each.sure for each in followed):
        return Carriers(settled)
    return Carriers(_distinct(title for each in followed for title in each.titles), sure=False)


def _uselessness(holding: LocatedHolding) -> tuple[bool, bool, bool, bool, int]:
    is_at_hand = holding.free or holding.own
    covers = holding.covers
    rank = _BEST_FIRST.index(covers)
    return covers == "no", not is_at_hand, covers == "unknown", not holding.free, rank


def _with_editions(titles: Titles, serials: Iterable[Serial]) -> list[Serial]:
    return _distinct(edition for serial in serials for edition in editions_of(titles, serial))


def _distinct(serials: Iterable[Serial]) -> list[Serial]:
    return list({serial.id: serial for serial in serials}.values())


def _without(serials: Iterable[Serial], others: Iterable[Serial]) -> list[Serial]:
    ids = {other.id for other in others}
    return [serial for serial in serials if serial.id not in ids]
