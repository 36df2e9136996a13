"""The start page and the hit list."""

from __future__ import annotations

import re
from typing import Any

from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.errors import QueryError, QueryTooCostlyError, UsageError
from indexer.query.highlights import Match
from indexer.query.tree import Query
from indexer.results import Hit, Result
from indexer.web import limits
from indexer.web.pages import facets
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


def page(view: View, catalog: Catalog, timeout: float) -> Response:
    text, number = view.asked["q"].strip(), _page_number(view)
    sort = view.asked.get("sort", "relevance")
    filters = facets.filters(view.asked)

    def search(mode: str) -> Result:
        query: Query | str = text
        if not text:
            query = Query.everything()
        elif mode == PLAIN:
            query = Query.plain(text)
        else:
            checked_length(text)
        return catalog.search(
            query,
            limit=_PAGE_SIZE,
            offset=(number - 1) * _PAGE_SIZE,
            sort=sort,
            facets=facets.KEYS,
            facet_limit=limits.MOST_FACET_VALUES,
            filters=filters,
            timeout=timeout,
        )

    forced = view.asked.get("mode")
    modes = [forced] if forced in (PLAIN, WINIBW) else readings(text, catalog, timeout)
    outcomes: dict[str, Result | QueryError] = {}
    for mode in modes:
        try:
            outcomes[mode] = found = search(mode)
        except QueryTooCostlyError:
            raise
        except QueryError as error:
            outcomes[mode] = error
        else:
            if found.total:
                break
    else:
        mode = modes[0]
    if isinstance(result := outcomes[mode], QueryError):
        raise result
    untried = [other for other in modes if other not in outcomes]
    if len(modes) > 1:
        view.asked["mode"] = mode  # so that narrowing or paging never changes the reading
    return view.render(
        "search.html",
        result=result,
        hits=[_shown(hit) for hit in result.hits],
        mode=mode,
        other_mode=untried[0] if untried else None,
        suggestions=[as_typed(each) for each in result.suggestions],
        facets=facets.lists(view, result),
        histogram=facets.histogram(result),
        narrowed=facets.chosen(view),
        orders=ORDERS,
        sort=sort,
        page=number,
        pages=min(-(-result.total // _PAGE_SIZE), _LAST_PAGE),
        keys=catalog.profile.keys.labels,
    )


def _page_number(view: View) -> int:
    text = view.asked.get("page", "1")
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= _LAST_PAGE:
        raise UsageError(f"page must be from 1 to {_LAST_PAGE}")
    return int(text)


def _shown(hit: Hit) -> dict[str, Any]:
    """The hit, with only those matches that explain it and are not in view anyway."""
    shown = hit.to_dict()
    original, in_view = shown["original_title"] or "", {"021A", "021C"}
    shown["original_highlights"] = sorted(
        (at + start, at + end)
        for match in hit.matches
        if match.field in in_view and (at := original.find(match.text)) >= 0
        for start, end in match.highlights
    )
    others: dict[str, list[Match]] = {}
    for match in hit.matches:
        if match.text not in hit.title and match.text not in original:
            others.setdefault(match.key, []).append(match)
    shown["matches"] = [(key, matches[:_MOST_MATCHES_OF_A_KEY]) for key, matches in others.items()][
        :_MOST_OTHER_KEYS
    ]
    return shown
