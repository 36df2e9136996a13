"""The sure rows of a list as MARC holdings records of one library."""

from __future__ import annotations

import hashlib
import io
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import urlsplit

from analyzers import number_key
from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError
from indexer.formats import Writer
from indexer.holdings import Holding, as_record
from indexer.holdings.library_table import is_isil
from indexer.holdings.ranges import YEAR, Point, Range
from indexer.lists.answers import RowAnswer
from indexer.lists.offers import Offer
from indexer.lists.verdicts import SURE, RowQuestion
from indexer.outputs import refuse_overwriting, replacing
from indexer.profile import Profile
from indexer.query.held import library_key
from indexer.record import Record
from indexer.serial import Serial
from indexer.tables.cells import safe
from indexer.tables.sheet import rows_named

_ID_DIGITS = 16
_names_a_limit = re.compile(
    r"\b(?:miss|lack|gaps?\b|exc[el]|only\b|not?\b|without|unavail|incompl|partial|select|embargo"
    r"|fehl|lück|nur\b|nicht|kein|ohne\b|außer\b|unvollst|teilw|ausw|ausgew"
    rf"|(?<!open.)(?<!free.)(?:access|availab|zug[aä]ng|zugriff|verfügbar).*{YEAR})",
    re.IGNORECASE,
).search


class AnsweredRow(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    question: RowQuestion
    offer: Offer
    answer: RowAnswer


class LeftOut(NamedTuple):
    row: int
    title: str
    """As the row has it, or else the row's first number."""
    reason: str

    def __str__(self) -> str:
        return f"row {self.row} ({self.title}) is left out: {self.reason}"


@dataclass
class ListedHoldings:
    records: list[Record]
    left_out: list[LeftOut]
    """The rows that are in none of the records."""
    _profile: Profile = field(repr=False)
    _path: str | os.PathLike[str] = field(repr=False)
    _index: Location = field(repr=False)
    _warn: Callable[[str], None] = field(repr=False)

    def to_bytes(self, format: str = "marcxml") -> bytes:
        """As ``marcxml``, or as ``marc`` for ISO 2709."""

        def lost(record: Record, what: str) -> None:
            self._warn(f"record {record.id}: {format} cannot carry {what}")

        with Writer(format, stream := io.BytesIO(), self._profile, lost) as writer:
            for record in self.records:
                writer.write(record)
        return stream.getvalue()

    def save(self, path: str | os.PathLike[str]) -> None:
        """In ISO 2709 if the name ends in ``.mrc``, else in MARCXML."""
        refuse_overwriting(path, [self._path], self._index, "saving", noun="list")
        with replacing(path) as stream:
            stream.write(self.to_bytes(format_of(path)))


def format_of(path: str | os.PathLike[str]) -> str:
    return "marc" if PurePath(path).suffix.lower() in (".mrc", ".marc") else "marcxml"


def holdings_from(
    rows: Iterable[AnsweredRow],
    library: str,
    index: Location,
    path: str | os.PathLike[str],
    warn: Callable[[str], None],
) -> ListedHoldings:
    left_out, misplaced = [], []
    dropped_notes: dict[int, str] = {}
    titles: dict[str, tuple[Serial, list[Offer]]] = {}
    with Catalog.open(index) as catalog:
        owner, profile = _owner(library, catalog), catalog.profile
        for row in rows:
            if reason := _why_not(row):
                name = row.question.name or row.question.zdb_id or "".join(row.question.issns[:1])
                left_out.append(LeftOut(row.number, name or "no title", reason))
                warn(str(left_out[-1]))
                continue
            carrier, offer = _carrier(row), row.offer
            edition = _edition(row.answer, carrier, catalog)
            if carrier and edition.carrier_name != carrier:
                misplaced.append(row.number)
                offer = _outliving(edition, offer)
            if _would_mislead(offer):
                dropped_notes[row.number], offer = offer.note, offer._replace(note="")
            titles.setdefault(edition.id, (edition, []))[1].append(offer)
    if misplaced:
        warn(f"{rows_named(misplaced)}: the index lacks that edition, so another gets the holding")
    if dropped_notes:
        warn(
            f"{rows_named([*dropped_notes])}: the note is not copied, as it is not known to limit "
            f"the run and would put it in doubt; the first is {dropped_notes[min(dropped_notes)]!r}"
        )
    records = [
        as_record(holding, serial.id, serial.zdb_id or "", "marc")
        for serial, offers in titles.values()
        for holding in _holdings(owner, serial, offers)
    ]
    return ListedHoldings(records, left_out, profile, path, index, warn)


def _owner(library: str, catalog: Catalog) -> Holding:
    """A holding that has nothing but its library."""
    library = library.strip()
    named = Holding("", isil=library) if is_isil(library) else Holding("", sigel=library)
    if not (owner := catalog.libraries.complete(named)).isil:
        raise UsageError(
            f"holdings records name their library by its ISIL, and {library!r} is none"
        )
    return Holding("", owner.isil)


def _why_not(row: AnsweredRow) -> str:
    answer, offer = row.answer, row.offer
    if answer.verdict != SURE:
        hit = f"likely {answer.zdb_id} {answer.title}; " if answer.title else ""
        return hit + answer.reason
    if not offer.says_when and (row.question.year or row.question.volume):
        return "the row names a year or a volume, and no run"
    return offer.shortcoming


def _carrier(row: AnsweredRow) -> str | None:
    """None where any will do, since the row's ZDB-ID names an edition and nothing says "online"."""
    cited = row.question.zdb_id
    if cited and number_key(cited) == number_key(row.answer.zdb_id) and not row.offer.is_online:
        return None
    if row.offer.depth == "print":
        return "print"
    return row.question.carrier or ("online" if row.offer.url else None)


def _edition(answer: RowAnswer, carrier: str | None, catalog: Catalog) -> Serial:
    """The record that was found, unless only another edition has the carrier."""
    found = [Serial(record) for record in map(catalog.get, answer.record_ids) if record]
    if not found:
        raise UsageError(f"{answer.title} has left the index since the list was matched")
    if not carrier or found[0].carrier_name == carrier:
        return found[0]
    editions = (each for serial in found for each in [serial, *catalog.editions(serial)])
    return next((each for each in editions if each.carrier_name == carrier), found[0])


def _outliving(edition: Serial, offer: Offer) -> Offer:
    """An open run would end with a print edition that has ceased, so it names its years."""
    if not edition.years.last or any(link.kind == "successor" for link in edition.links):
        return offer
    end = Point(year=str(date.today().year))
    return offer._replace(ranges=tuple(Range(each.start, each.end or end) for each in offer.ranges))


def _holdings(owner: Holding, serial: Serial, offers: Sequence[Offer]) -> Iterator[Holding]:
    """One for each platform; more where its rows differ in what applies to a whole holding."""
    for host in sorted({_host(offer.url) for offer in offers}):
        alike: dict[Hashable, list[Offer]] = {}
        for offer in sorted(set(offers), key=_oldest_first):
            if _host(offer.url) == host:
                alike.setdefault(_what_binds_all(offer), []).append(offer)
        for number, same in enumerate(alike.values()):
            yield replace(
                same[0].holding(),
                id=_stable_id(
                    library_key(owner.isil), serial.zdb_id or serial.id, host, str(number)
                ),
                isil=owner.isil,
                coded=tuple(dict.fromkeys(each for offer in same for each in offer.ranges)),
                urls=tuple(dict.fromkeys(safe(offer.url) for offer in same if offer.url)),
                comment=". - ".join(dict.fromkeys(filter(None, map(_comment, same)))),
            )


def _what_binds_all(offer: Offer) -> Hashable:
    """Rows can share a record if they agree in this. The copies in a collection stay apart."""
    copy = offer.note if _is_from_collection(offer.note) else ""
    return offer.walls, offer.depth, offer.statement, bool(offer.ranges), copy


def _comment(offer: Offer) -> str:
    return "" if _is_from_collection(offer.note) else safe(offer.note)


def _would_mislead(offer: Offer) -> bool:
    """Whether its note would pass for a limit and names none: "formerly Kelp notes, until 1999"."""
    note, plain = _comment(offer), offer.holding()
    if not note or _names_a_limit(note):
        return False
    return replace(plain, comment=note).timeline() != plain.timeline()


def _is_from_collection(note: str) -> bool:
    """There it has carrier, library and the old statement, which the ranges have taken in."""
    return any(map(is_isil, note.split("; ")[1:2]))


def _oldest_first(offer: Offer) -> tuple[list[str], str]:
    """The order of the rows must not show in the records."""
    return [each.start.year for each in offer.ranges], repr(offer)


def _host(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").removeprefix("www.")
    except ValueError:
        return ""


def _stable_id(*parts: str) -> str:
    return "list-" + hashlib.sha256("\0".join(parts).encode()).hexdigest()[:_ID_DIGITS]
