"""The cells that a row gains. Workers make them, each with the index open for itself."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError
from indexer.finding import Found
from indexer.lists import held
from indexer.lists.headings import OWN
from indexer.lists.offers import Offer
from indexer.lists.verdicts import (
    NONE,
    SURE,
    RowQuestion,
    is_likely,
    is_near,
    particulars,
    same_journal,
    verdict,
)
from indexer.locating import Part
from indexer.serial import Serial

_HEADINGS = ("verdict", "zdb_id", "title", "reason", "others")
_MOST_OTHERS = 4
_TIE = 3  # points of score
_HITS_FOR_EDITIONS = 10


class Asked(NamedTuple):
    question: RowQuestion
    offer: Offer | None = None
    """If the libraries' holdings are to be compared with one."""


class RowAnswer(NamedTuple):
    verdict: str
    reason: str
    others: str = ""
    zdb_id: str = ""
    title: str = ""
    record_ids: tuple[str, ...] = ()
    """Of the best hit, and of the other editions that were found with it."""
    held: held.Held | None = None

    def cells(self) -> list[str]:
        return [*(getattr(self, name) for name in _HEADINGS), *(self.held or ())]


class Answering:
    """A task for `indexer.jobs.steps.workers`."""

    def __init__(self, index: Location, libraries: Sequence[str]) -> None:
        self._index = index
        self._libraries = libraries
        self._catalog: Catalog | None = None
        names = _HEADINGS + (held.Held._fields if libraries else ())
        self.headings = [OWN + name for name in names]

    def run(self, rows: Sequence[Asked]) -> list[RowAnswer]:
        self._catalog = self._catalog or Catalog.open(self._index)
        return [self._answer(row, self._catalog) for row in rows]

    def finish(self) -> None:
        if self._catalog:
            self._catalog.close()

    def _answer(self, asked: Asked, catalog: Catalog) -> RowAnswer:
        question, offer = asked
        if not (question.name or question.issns or question.zdb_id):
            return RowAnswer(NONE, f"the row {question.doubt or 'has no title and no ISSN'}")
        try:
            found, objections = question.answer(catalog, _HITS_FOR_EDITIONS)
        except UsageError as error:  # One odd row must not cost the thousands around it.
            return RowAnswer(NONE, str(error))
        answer = _judged(question, found, objections)
        if not self._libraries or answer.verdict == NONE:
            return answer
        journal = held.HeldJournal(catalog, _editions(question, found), self._libraries)
        part = Part.of(found.year, question.volume or found.volume, question.issue or found.issue)
        reasons = filter(None, [answer.reason, offer and offer.shortcoming])
        return answer._replace(held=journal.cells(part, offer), reason="; ".join(reasons))


def _judged(question: RowQuestion, found: Found, objections: list[str]) -> RowAnswer:
    judged = verdict(found, question.issns)
    # Beside a sure hit, only its other editions and its namesakes are of interest.
    is_close = is_likely if judged == SURE else is_near
    rest = found.hits if judged == NONE else found.hits[1:]
    others = _listed([hit.serial for hit in rest if is_close(hit, question.issns)][:_MOST_OTHERS])
    if judged == NONE:
        reason = "nothing is close enough" if others else "nothing found"
        return RowAnswer(NONE, "; ".join([reason, *objections]), others)
    first = found.hits[0]
    serial, reasons = first.serial, [first.reason, *objections]
    if judged != SURE and not objections and rest and rest[0].score + _TIE >= first.score:
        reasons.append("another fits as well")
    if not serial.zdb_id:
        reasons.append(f"record {serial.id} has no ZDB-ID")
    ids = tuple(edition.id for edition in _editions(question, found))
    return RowAnswer(judged, "; ".join(reasons), others, serial.zdb_id or "", serial.title, ids)


def _editions(question: RowQuestion, found: Found) -> list[Serial]:
    """The best hit, and the records that are the same journal though no link may say so."""
    editions, issns = same_journal(found), set(question.issns if found.sure else ())
    other_carriers = (hit.serial for hit in found.hits if hit.serial.carrier != editions[0].carrier)
    editions += [serial for serial in other_carriers if issns.intersection(serial.issns)]
    return list({serial.id: serial for serial in editions}.values())


def _listed(serials: list[Serial]) -> str:
    return " | ".join(
        f"{serial.zdb_id or serial.id} {serial.title} ({particulars(serial)})".removesuffix(" ()")
        for serial in serials
    )
