"""The start page and the hit list."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.errors import QueryError, QueryTooCostlyError, UsageError
from indexer.finding import Found
from indexer.query.highlights import Match
from indexer.query.tree import Query
from indexer.searching.results import Hit, Result
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES
from indexer.web import limits
from indexer.web.pages import facets, finds, located
from indexer.web.pages.readings import PLAIN, WINIBW, as_typed, readings
from indexer.web.pages.view import View
from indexer.web.refusals import checked_length

ORDERS = {"relevance": "Relevance", "title": "Title", "-year": "Newest", "year": "Oldest"}

_PAGE_SIZE = 20
_LAST_PAGE = limits.LARGEST_OFFSET // _PAGE_SIZE + 1
_MOST_OTHER_KEYS = 2
_MOST_MATCHES_OF_A_KEY = 3


def start_page(view: View, catalog: Catalog) -> Response:
    return view.render("start.html", records=len(catalog), keys=catalog.profile.keys.labels)


def page(view: View, catalog: Catalog, own: Sequence[str], timeout: float) -> Response:
    """`own` are the server's libraries."""
    search = _Search(view, catalog, timeout)
    forced = view.asked.get("mode")
    modes = readings(search.text, catalog, timeout) if forced != WINIBW else [WINIBW]
    may_be_command = WINIBW in modes  # also where words are forced, so that all pages agree
    modes = [PLAIN] if forced == PLAIN else modes
    outcomes: dict[str, Result | QueryError] = {}
    for mode in modes:
        try:
            answer = search.words(may_be_command) if mode == PLAIN else search.command()
        except QueryTooCostlyError:
            raise
        except QueryError as error:
            outcomes[mode] = error
        else:
            outcomes[mode] = answer
            if answer.total:
                break
    else:
        mode = modes[0]
    if isinstance(result := outcomes[mode], QueryError):
        raise result
    untried = [other for other in modes if other not in outcomes]
    if len(modes) > 1:
        view.asked["mode"] = mode  # so that narrowing or paging never changes the reading
    found = search.found if mode == PLAIN else Found(search.text, [])
    reasons = {hit.id: hit.reason for hit in found.hits}
    cites_a_part = search.page == 1 and (found.year is not None or found.volume is not None)
    return view.render(
        "search.html",
        supply=located.above_hits(search.text, catalog, own) if cites_a_part else None,
        **located.LABELS,
        result=result,
        hits=[_shown(hit, reasons.get(hit.id)) for hit in result.hits],
        found=found,
        is_loose=mode == PLAIN and search.is_loose,
        mode=mode,
        other_mode=untried[0] if untried else None,
        suggestions=[as_typed(each) for each in result.suggestions],
        facets=facets.lists(view, catalog.libraries, result),
        histogram=facets.histogram(result),
        narrowed=facets.chosen(view, catalog.libraries),
        orders=ORDERS,
        sort=search.sort,
        page=search.page,
        pages=min(-(-result.total // _PAGE_SIZE), _LAST_PAGE),
        keys=catalog.profile.keys.labels,
    )


class _Search:
    """The page that was asked for, under either reading of the text."""

    def __init__(self, view: View, catalog: Catalog, timeout: float) -> None:
        self.text = view.asked["q"].strip()
        self.page = _page_number(view)
        self.sort = view.asked.get("sort", "relevance")
        self.found = Found(self.text, [])
        self.is_loose = False
        """Whether some find lacks the words as they were typed."""
        self._is_exact = bool(view.asked.get("exact"))
        self._offset = (self.page - 1) * _PAGE_SIZE
        self._filters = facets.filters(view.asked)
        self._catalog = catalog
        self._timeout = timeout

    def command(self) -> Result:
        checked_length(self.text)
        return self._run(self.text or Query.everything(), [], self._offset, _PAGE_SIZE)

    def words(self, may_be_command: bool) -> Result:
        words = Query.plain(self.text) if self.text else Query.everything()
        if finds.is_wanted(self.text) and not self._is_exact:
            has_rivals = may_be_command or self._has_hits(words)
            self.found = finds.best(self.text, self._catalog, has_rivals=has_rivals)
        if self.found.hits:
            named = finds.query_for(self.found, self._catalog.profile)
            self.is_loose = self._has_hits(named - words)
            if self.sort == "relevance":
                return finds.leading(self.found, named, words, self._run, self._offset, _PAGE_SIZE)
            words |= named
        return self._run(words, [], self._offset, _PAGE_SIZE)

    def _has_hits(self, query: Query) -> bool:
        return self._catalog.search(query, limit=0, timeout=self._timeout).total > 0

    def _run(
        self, query: Query | str, filters: Sequence[Query], offset: int, limit: int | None
    ) -> Result:
        return self._catalog.search(
            query,
            limit=limit,
            offset=offset,
            sort=self.sort,
            facets=facets.keys(self._catalog),
            facet_limit=limits.MOST_FACET_VALUES,
            filters=[*self._filters, *filters],
            timeout=self._timeout,
        )


def _page_number(view: View) -> int:
    text = view.asked.get("page", "1")
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= _LAST_PAGE:
        raise UsageError(f"page must be from 1 to {_LAST_PAGE}")
    return int(text)


def _shown(hit: Hit, reason: str | None) -> dict[str, Any]:
    """The hit, with only those matches that explain it and are not in view anyway."""
    shown: dict[str, Any] = hit.to_dict() | {"years": hit.serial.years, "reason": reason}
    original, in_view = shown["original_title"] or "", (MAIN_TITLE, SUB_SERIES)
    shown["original_highlights"] = sorted(
        (at + start, at + end)
        for match in hit.matches
        if match.field in in_view and (at := original.find(match.text)) >= 0
        for start, end in match.highlights
    )
    others: dict[str, list[Match]] = {}
    for match in hit.matches:
        is_own_number = reason and match.key in ("idn", "zdb")  # which finds are asked for by
        if not is_own_number and match.text not in hit.title and match.text not in original:
            others.setdefault(match.key, []).append(match)
    shown["matches"] = [(key, matches[:_MOST_MATCHES_OF_A_KEY]) for key, matches in others.items()][
        :_MOST_OTHER_KEYS
    ]
    return shown
