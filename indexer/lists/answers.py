"""The cells that a row gains. Workers make them, each with the index open for itself."""

from __future__ import annotations

from collections.abc import Sequence

from indexer.catalog import Catalog
from indexer.engines import Location
from indexer.errors import UsageError
from indexer.lists import held
from indexer.lists.headings import OWN
from indexer.lists.verdicts import NONE, SURE, Question, is_likely, is_near, particulars, verdict
from indexer.serial import Serial

_HEADINGS = ("verdict", "zdb_id", "title", "reason", "others")
_MOST_OTHERS = 4
_TIE = 3  # points of score
_HITS_FOR_EDITIONS = 10


class Answering:
    """A task for `indexer.jobs.steps.workers`."""

    def __init__(self, index: Location, library: str | None) -> None:
        self._index = index
        self._library = library
        self._catalog: Catalog | None = None
        self.headings = [OWN + name for name in _HEADINGS + (held.HEADINGS if library else ())]

    def run(self, questions: Sequence[Question]) -> list[list[str]]:
        self._catalog = self._catalog or Catalog.open(self._index)
        return [self._cells(question, self._catalog) for question in questions]

    def finish(self) -> None:
        if self._catalog:
            self._catalog.close()

    def _cells(self, question: Question, catalog: Catalog) -> list[str]:
        if not (question.name or question.issns):
            return self._unanswered("the row has no title and no ISSN")
        limit = _HITS_FOR_EDITIONS if self._library else 1 + _MOST_OTHERS
        try:
            found = question.ask(catalog, limit, self._library)
        except UsageError as error:  # One odd row must not cost the thousands around it.
            return self._unanswered(str(error))
        judged = verdict(found, question.issns)
        # Beside a sure hit, only its other editions and its namesakes are of interest.
        is_close = is_likely if judged == SURE else is_near
        rest = found.hits if judged == NONE else found.hits[1:]
        others = [hit.serial for hit in rest if is_close(hit, question.issns)][:_MOST_OTHERS]
        if judged == NONE:
            reason = "nothing is close enough" if others else "nothing found"
            return self._unanswered(reason, _listed(others))
        serial, reasons = found.hits[0].serial, [found.hits[0].reason]
        if question.is_book:
            reasons.append("the row has an ISBN, so it may be a book")
        elif judged != SURE and rest and rest[0].score + _TIE >= found.hits[0].score:
            reasons.append("another fits as well")
        if not serial.zdb_id:
            reasons.append(f"record {serial.id} has no ZDB-ID")
        cells = [judged, serial.zdb_id or "", serial.title, "; ".join(reasons), _listed(others)]
        return cells + held.cells(found, question) if self._library else cells

    def _unanswered(self, reason: str, others: str = "") -> list[str]:
        cells = [NONE, "", "", reason, others]
        return cells + [""] * (len(self.headings) - len(cells))


def _listed(serials: list[Serial]) -> str:
    return " | ".join(
        f"{serial.zdb_id or serial.id} {serial.title} ({particulars(serial)})".removesuffix(" ()")
        for serial in serials
    )
