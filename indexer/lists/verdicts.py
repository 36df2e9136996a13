"""A name with what else is known of it, and how far to trust what it finds."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from indexer.finding import costs
from indexer.serial import Serial

if TYPE_CHECKING:
    from indexer.catalog import Catalog
    from indexer.finding import Found, FoundHit

SURE, LIKELY, NONE = VERDICTS = ("sure", "likely", "none")

LONGEST_NAME = 1000

_LIKELY_SCORE = costs.FULL_SCORE - costs.LIKELY
_NEAR_SCORE = costs.FULL_SCORE - costs.WORTH_A_LOOK
_HITS_FOR_NUMBERS = 20
_is_volume = re.compile("[0-9]{1,4}").fullmatch


class RowQuestion(NamedTuple):
    """A row of a list, or a query of a reconciliation."""

    name: str
    issns: tuple[str, ...] = ()
    year: int | None = None
    publisher: str | None = None
    carrier: str | None = None
    is_book: bool = False
    """Whether it has an ISBN and no ISSN. Many a book is named like a journal."""
    zdb_id: str | None = None
    volume: str | None = None
    issue: str | None = None
    doubt: str | None = None
    """Why the row itself cannot be trusted."""

    def ask(self, catalog: Catalog, limit: int) -> Found:
        return self.answer(catalog, limit)[0]

    def answer(self, catalog: Catalog, limit: int) -> tuple[Found, list[str]]:
        """What is found, and what else than the find itself forbids being sure of it."""
        record = catalog.get(self.zdb_id) if self.zdb_id else None
        numbered = Serial(record) if record else None
        name = self.name[:LONGEST_NAME]
        has_several_numbers = len(self.issns) + bool(numbered) > 1
        found = catalog.find(
            f"ZDB-ID {numbered.zdb_id} {name}" if numbered else name,
            max(limit, _HITS_FOR_NUMBERS) if numbered or has_several_numbers else limit,
            issn=self.issns or None,
            year=self.year,
            publisher=self.publisher and self.publisher[:LONGEST_NAME],
            carrier=self.carrier,
            volume=int(self.volume) if self.volume and _is_volume(self.volume) else None,
        )
        objections = list(self._own_objections())
        if numbered:
            objections += _with_first(found, numbered)
        elif self.zdb_id and not any(_has_one(hit, self.issns) for hit in found.hits[:1]):
            objections.append(f"no record has the ZDB-ID {self.zdb_id}")
        if has_several_numbers and not (self.name and found.sure):  # A sure title has settled it.
            objections += self._other_journals(found)
        found.sure &= not objections
        del found.hits[limit:]
        return found, objections

    def _own_objections(self) -> Iterator[str]:
        if self.doubt:
            yield f"the row {self.doubt}"
        elif self.is_book:
            yield "the row has an ISBN, so it may be a book"
        if len(self.name) > LONGEST_NAME:
            yield "the title is too long to be read whole"

    def _other_journals(self, found: Found) -> Iterator[str]:
        """The row's ISSNs that belong to another journal than its first hit."""
        own = {issn.upper() for serial in same_journal(found) for issn in _all_issns(serial)}
        for issn in self.issns:
            other = next((hit for hit in found.hits if _has_one(hit, [issn])), None)
            if other and issn not in own:
                yield f"the ISSN {issn} is that of another journal, “{other.serial.title}”"


def same_journal(found: Found) -> list[Serial]:
    """The first hit, and those that the find takes for its editions."""
    first = found.hits[:1]
    rest = (hit for hit in found.hits[1:] if hit.same_journal and first[0].same_journal)
    return [hit.serial for hit in (*first, *rest)]


def _with_first(found: Found, numbered: Serial) -> list[str]:
    """Put the record that has the row's ZDB-ID first, and say what speaks against it."""
    found.hits.sort(key=lambda hit: hit.id != numbered.id)
    if found.hits and found.hits[0].id == numbered.id and found.hits[0].same_journal and found.sure:
        return []
    return ["the rest of the row does not agree with the ZDB-ID"]


def _all_issns(serial: Serial) -> list[str]:
    editions = (link.issn for link in serial.links if link.kind in ("parallel", "reproduction"))
    return [*serial.issns, *serial.other_issns, *filter(None, editions)]


def _has_one(hit: FoundHit, issns: Collection[str]) -> bool:
    return any(issn.upper() in issns for issn in hit.serial.issns)


def verdict(found: Found, issns: Collection[str] = ()) -> str:
    if found.sure:
        return SURE
    return LIKELY if found.hits and is_likely(found.hits[0], issns) else NONE


def is_likely(hit: FoundHit, issns: Collection[str] = ()) -> bool:
    """A record with a number that was asked for is worth a look, whatever its title."""
    return hit.score >= _LIKELY_SCORE or _has_one(hit, issns) or hit.reason.startswith("ZDB-ID")


def is_near(hit: FoundHit, issns: Collection[str] = ()) -> bool:
    return hit.score >= _NEAR_SCORE or is_likely(hit, issns)


def particulars(serial: Serial) -> str:
    """What tells namesakes apart: ``print, 1933–1989, Lübeck : Möwen-Verlag``."""
    imprint = " : ".join(serial.places[:1] + serial.publishers[:1])
    return ", ".join(filter(None, [serial.carrier_name, str(serial.years), imprint]))
