"""The start page and the hit list."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.finding import Found
from indexer.query.highlights import Match
from indexer.searching.results import Hit
from indexer.serial.titles import MAIN_TITLE, SUB_SERIES
from indexer.web import limits
from indexer.web.pages import download, facets, located
from indexer.web.pages.hit_list import HitList
from indexer.web.pages.readings import PLAIN, as_typed
from indexer.web.pages.view import View

ORDERS = {"relevance": "Relevance", "title": "Title", "-year": "Newest", "year": "Oldest"}

_PAGE_SIZE = 20
_LAST_PAGE = limits.LARGEST_OFFSET // _PAGE_SIZE + 1
_MOST_OTHER_KEYS = 2
_MOST_MATCHES_OF_A_KEY = 3


def start_page(view: View, catalog: Catalog) -> Response:
    return view.render("start.html", records=len(catalog), keys=catalog.profile.keys.labels)


def page(view: View, catalog: Catalog, own: Sequence[str], timeout: float) -> Response:
    """`own` are the server's libraries."""
    number = view.page_number()
    if number > _LAST_PAGE:
        raise UsageError(f"page must be from 1 to {_LAST_PAGE}")
    catalog = catalog._pinned()
    narrowing = facets.Narrowing(view, catalog)
    search = HitList(view, catalog, timeout, narrowing.filters, narrowing.keys)
    result, mode, other_mode = search.read((number - 1) * _PAGE_SIZE, _PAGE_SIZE)
    found = search.found if mode == PLAIN else Found(search.text, [])
    reasons = {hit.id: hit.reason for hit in found.hits}
    cites_a_part = number == 1 and (found.year is not None or found.volume is not None)
    return view.render(
        "search.html",
        supply=located.above_hits(search.text, catalog, own) if cites_a_part else None,
        **located.LABELS,
        result=result,
        hits=[_shown(hit, reasons.get(hit.id)) for hit in result.hits],
        found=found,
        is_loose=mode == PLAIN and search.is_loose,
        mode=mode,
        other_mode=other_mode,
        suggestions=[as_typed(each) for each in result.suggestions],
        facets=narrowing.lists(result),
        histogram=narrowing.histogram(result),
        narrowed=narrowing.chosen(),
        APPEARANCE=facets.APPEARANCE,
        REPRODUCTION=facets.REPRODUCTION,
        downloads={format: kind.label for format, kind in download.FORMATS.items()},
        most_downloaded=limits.MOST_DOWNLOADED,
        orders=ORDERS,
        sort=search.sort,
        page=number,
        pages=min(-(-result.total // _PAGE_SIZE), _LAST_PAGE),
        keys=catalog.profile.keys.labels,
    )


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
