"""Who can supply a reference: a page of its own, and a short list above the hits of a search."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from starlette.exceptions import HTTPException
from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.holdings import LOANS
from indexer.locating import Located, LocatedHolding, Outcome, library_names
from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.serial import Serial
from indexer.web import limits
from indexer.web.pages.runs import ANSWERS
from indexer.web.pages.view import View

SERVICES = {"": "Any holding", "loan": "For loan", "copy": "For a copy"}

_MOST_ON_PAGE = 100
_MOST_ABOVE_HITS = 3


class Supply(NamedTuple):
    located: Located
    shown: list[LocatedHolding]
    """The best of those that may have the part."""
    total: int
    """The number of those that may have it."""
    lacks_own: bool
    """Whether libraries were named, and none of them has it."""
    index_has_holdings: bool
    libraries: Sequence[str] = ()
    """Those that the visitor named, which links pass on."""

    @property
    def remark(self) -> str:
        return "" if self.located.outcome is Outcome.NAMED else self.located.outcome.value

    @property
    def part(self) -> dict[str, object]:
        """As parameters of a link."""
        return {name: getattr(self.located, name) for name in ("year", "volume", "issue")}

    def url(self, view: View, serial: Serial) -> str:
        """The page for the same part of this title."""
        service = view.asked.get("service") or None
        return view.url(
            "locate", id=serial.id, **self.part, service=service, library=self.libraries
        )


def page(view: View, catalog: Catalog, own: Sequence[str]) -> Response:
    """For a text in ``q``, or the record with an ``id``. `own` are the server's libraries."""
    wanted: str | Serial = view.asked.get("q", "").strip()[:MOST_CHARACTERS]
    if "id" in view.asked:
        if (record := catalog.get(view.asked["id"])) is None:
            raise HTTPException(404, "there is no record with this id")
        wanted = Serial(record)
    year, volume, issue, service = (
        view.asked.get(name, "").strip() for name in ("year", "volume", "issue", "service")
    )
    named = library_names(view.all_of("library"))
    if not re.fullmatch("[0-9]{4}|", year):
        raise UsageError("a year has four digits")
    if max(map(len, (volume, issue, service, *named))) > limits.LONGEST_NAME:
        raise UsageError(f"a volume, issue or library has at most {limits.LONGEST_NAME} characters")
    if len(named) > limits.MOST_LIBRARIES:
        raise UsageError(f"a request can name {limits.MOST_LIBRARIES} libraries at most")
    libraries = named or own
    located = catalog.locate(wanted, int(year) if year else None, volume, issue, libraries, service)
    return render(view, located, catalog, named)


def render(view: View, located: Located, catalog: Catalog, named: Sequence[str]) -> Response:
    supply = _supply(located, catalog, _MOST_ON_PAGE)._replace(libraries=named)
    return view.render("locate.html", supply=supply, **LABELS)


def above_hits(text: str, catalog: Catalog, own: Sequence[str]) -> Supply | None:
    """Only if the journal is sure: else the hits are the candidates."""
    located = catalog.locate(text[:MOST_CHARACTERS], libraries=own)
    if located.named is None or not located.is_judged:
        return None
    supply = _supply(located, catalog, _MOST_ABOVE_HITS)
    return supply if supply.index_has_holdings or supply.shown or supply.remark else None


def _supply(located: Located, catalog: Catalog, most: int) -> Supply:
    useful = [holding for holding in located.holdings if holding.covers != "no"]
    knows_own = len(located.unknown_libraries) < len(located.libraries)
    lacks_own = knows_own and not any(holding.own for holding in useful)
    return Supply(located, useful[:most], len(useful), lacks_own, catalog.has_holdings)


LABELS: dict[str, Any] = {"ANSWERS": ANSWERS, "LOANS": LOANS, "SERVICES": SERVICES}
"""What the templates need beside a `Supply`."""
