"""What a library holds of a journal that was found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, takewhile
from typing import TYPE_CHECKING, NamedTuple

from indexer.lists import comparing
from indexer.locating import Located, LocatedHolding, Outcome, Part
from indexer.query.tree import Query

if TYPE_CHECKING:
    from indexer.catalog import Catalog
    from indexer.holdings import Covers, Holding
    from indexer.lists.offers import Offer
    from indexer.serial import Serial


class Held(NamedTuple):
    """The cells that a row gains with a library, by their headings."""

    held: str
    covers: str
    holdings: str
    adds: str


class HeldJournal:
    """Other editions count too: a vendor offers the online one, and the shelves have the print."""

    def __init__(
        self, catalog: Catalog, records: Sequence[Serial], libraries: Sequence[str]
    ) -> None:
        """`records` are one journal, whether or not they are linked."""
        self._catalog, self._libraries = catalog, libraries
        self._unlinked: list[Serial] = []
        self._under_this_title: list[LocatedHolding] = []
        reached: set[str] = set()
        for record in records:
            if record.id not in reached:
                located = catalog.locate(record, libraries=libraries, others=False)
                reached.update(edition.id for edition in located.editions)
                self._unlinked.append(record)
                self._under_this_title += _own([located])

    def cells(self, part: Part, offer: Offer | None) -> Held:
        """For the whole of an offer, or else for the part that the row names."""
        if offer and offer.says_when:
            return self._compared_with(offer)
        if not part:
            return self._cells((), "")
        located = [
            self._catalog.locate(
                record, part.year, part.volume, part.issue, self._libraries, others=False
            )
            for record in self._unlinked
        ]
        holdings = self._judged(located, part)
        covers = comparing.best(each.covers for each in holdings)
        return self._cells(holdings, _doubted(covers, located))

    def _compared_with(self, offer: Offer) -> Held:
        offered = offer.holding()
        years = [] if offer.fault else comparing.offered_years(offered)
        located = self._by_year(years)
        judged = {year: self._judged(located[year], Part(year)) for year in years}
        answers = {
            year: _doubted(comparing.covers_year(offered, year, judged[year]), located[year])
            for year in years
        }
        is_open = any(each.open for each in offered.ranges)
        too_late = [year for year in _after_the_end(located) if is_open and answers[year] == "no"]
        answers = {year: covers for year, covers in answers.items() if year not in too_late}
        covers = comparing.overall(answers.values()) if answers or self._under_this_title else "no"
        if too_late and not _is_online(located[too_late[0]]):  # Many a journal outlives its print.
            answers |= dict.fromkeys(too_late, "unknown")
            covers = "unknown" if covers == "yes" else covers
        adds = "" if offer.depth == "abstracts" else comparing.years_added(answers)
        return self._cells(chain.from_iterable(judged.values()), covers, adds)

    def _by_year(self, years: Sequence[int]) -> dict[int, list[Located]]:
        libraries = self._libraries
        found = [self._catalog.locate_years(each, years, libraries) for each in self._unlinked]
        return {year: [each[year] for each in found] for year in years}

    def _judged(self, located: Sequence[Located], part: Part) -> list[LocatedHolding]:
        """Where the history leaves a doubt, the holdings of the title itself must do."""
        is_sure = all(each.sure for each in located)
        return [*_own(located), *(() if is_sure else map(part.judge, self._under_this_title))]

    def _cells(self, holdings: Iterable[LocatedHolding], covers: str, adds: str = "") -> Held:
        distinct = {
            (each.edition.id, each.id, each.isil, each.sigel): each
            for each in [*self._under_this_title, *holdings]
        }
        listed = " | ".join(map(self._line, distinct.values()))
        return Held("yes" if distinct else "no", covers, listed, adds)

    def _line(self, holding: LocatedHolding) -> str:
        serial = holding.edition
        library = (holding.isil or holding.sigel) if len(self._libraries) > 1 else ""
        where = filter(None, [library, serial.carrier_name, serial.zdb_id or serial.id])
        return f"{' '.join(where)}: {described(holding)}"


def _own(located: Iterable[Located]) -> Iterator[LocatedHolding]:
    return (holding for each in located for holding in each.holdings if holding.own)


def _doubted(covers: Covers, located: Sequence[Located]) -> Covers:
    """The part may stand under a title that could not be told."""
    return "unknown" if covers == "no" and not all(each.sure for each in located) else covers


def _after_the_end(located: dict[int, list[Located]]) -> list[int]:
    """The last years, in which the index has the journal under none of its titles."""

    def is_over(year: int) -> bool:
        return all(each.outcome is Outcome.NOT_APPEARED for each in located[year])

    return list(takewhile(is_over, reversed(located)))


def _is_online(located: Iterable[Located]) -> bool:
    return any(edition.is_online for each in located for edition in each.editions)


def doubt(catalog: Catalog, library: str) -> str | None:
    """A mistyped ISIL must not pass for a library that holds none of the titles."""
    if catalog.has_holdings and catalog.search(Query.held(library), limit=0).total:
        return None
    return f"the index has no holdings of {library!r}, so nothing counts as held"


def described(holding: Holding) -> str:
    """
    >>> from indexer.holdings import Holding
    >>> described(Holding("1", statement="1.1920 - 21.1940", gaps="[N=11]", shelf_mark="Z 12"))
    '1.1920 - 21.1940 [N=11]; shelf mark Z 12'
    """
    parts = [" ".join(filter(None, [holding.prefix, holding.period, holding.gaps]))]
    parts += [holding.wall.describe() if holding.wall else "", *holding.notes]
    if holding.shelf_mark:
        parts.append(f"shelf mark {holding.shelf_mark}")
    return "; ".join(filter(None, parts)) or "held, without particulars"
