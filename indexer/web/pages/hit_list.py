"""The hits for what was typed into the search box, for the page and for the download."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from indexer.catalog import Catalog
from indexer.errors import QueryError, QueryTooCostlyError
from indexer.finding import Found
from indexer.query.tree import Query
from indexer.searching.results import Hit, Result
from indexer.web import limits
from indexer.web.pages import finds
from indexer.web.pages.readings import PLAIN, WINIBW, readings
from indexer.web.pages.view import View
from indexer.web.refusals import checked_length


class ReadHits(NamedTuple):
    result: Result
    mode: str
    other_mode: str | None
    """Another way to read the text, which has not been tried."""


class HitList:
    """The `facets` are counted in one search, whatever else it takes to put the hits in order."""

    def __init__(
        self,
        view: View,
        catalog: Catalog,
        timeout: float,
        filters: Sequence[Query],
        facets: Sequence[str] = (),
    ) -> None:
        self.text = view.asked.get("q", "").strip()
        self.sort = view.asked.get("sort", "relevance")
        self.found = Found(self.text, [])
        self.is_loose = False
        """Whether some find lacks the words as they were typed."""
        self._view = view
        self._filters = filters
        self._facets = facets
        self._catalog = catalog
        self._timeout = timeout

    def read(self, offset: int, limit: int) -> ReadHits:
        """Some hits under the first reading of the text that has any."""
        forced = self._view.asked.get("mode")
        modes = readings(self.text, self._catalog, self._timeout) if forced != WINIBW else [WINIBW]
        may_be_command = WINIBW in modes  # also where words are forced, so that all pages agree
        modes = [PLAIN] if forced == PLAIN else modes
        outcomes: dict[str, Result | QueryError] = {}
        for mode in modes:
            try:
                if mode == PLAIN:
                    answer = self._words(may_be_command, offset, limit)
                else:
                    answer = self._command(offset, limit)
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
        if len(modes) > 1:
            self._view.asked["mode"] = mode  # so that narrowing or paging never changes the reading
        return ReadHits(result, mode, next((each for each in modes if each not in outcomes), None))

    def _command(self, offset: int, limit: int) -> Result:
        checked_length(self.text)
        return self._result(self.text or Query.everything(), offset, limit)

    def _words(self, may_be_command: bool, offset: int, limit: int) -> Result:
        words = Query.plain(self.text) if self.text else Query.everything()
        if finds.is_wanted(self.text) and not self._view.asked.get("exact"):
            has_rivals = may_be_command or self._has_hits(words)
            self.found = finds.best(self.text, self._catalog, has_rivals=has_rivals)
        if not self.found.hits:
            return self._result(words, offset, limit)
        named = finds.query_for(self.found, self._catalog.profile)
        self.is_loose = self._has_hits(named - words)
        if self.sort != "relevance":
            return self._result(words | named, offset, limit)
        hits = finds.leading(self.found, named, words, self._hits, offset, limit)
        return replace(self._result(words | named, offset, 0), hits=hits)

    def _has_hits(self, query: Query) -> bool:
        return self._catalog.search(query, limit=0, timeout=self._timeout).total > 0

    def _hits(
        self, query: Query, filters: Sequence[Query], offset: int, limit: int | None
    ) -> list[Hit]:
        filters = [*self._filters, *filters]
        return self._catalog.search(
            query, limit=limit, offset=offset, filters=filters, timeout=self._timeout
        ).hits

    def _result(self, query: Query | str, offset: int, limit: int) -> Result:
        return self._catalog.search(
            query,
            limit=limit,
            offset=offset,
            sort=self.sort,
            facets=self._facets,
            facet_limit=limits.MOST_FACET_VALUES,
            filters=self._filters,
            timeout=self._timeout,
        )
