"""What each route answers. The docstrings of the handlers go into the OpenAPI description."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal

from fastapi import HTTPException
from fastapi import Query as Parameter
from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.engines.protocol import KeyCount
from indexer.errors import UsageError
from indexer.holdings import allowance
from indexer.keys.document import ordered_keys
from indexer.query.languages.cql import parse_sorted_cql
from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.query.tree import Query
from indexer.record import Record
from indexer.searching.results import summary
from indexer.serial import Serial
from indexer.web import ages, limits
from indexer.web.api.parameters import (
    Carrier,
    FacetLimit,
    Facets,
    Filters,
    Id,
    Issns,
    Libraries,
    Library,
    Limit,
    MaxAge,
    Mode,
    Name,
    Names,
    Offset,
    Sort,
    Start,
    Text,
    Words,
    Year,
)
from indexer.web.api.responses import error_response, json_response
from indexer.web.lanes import Lanes
from indexer.web.refusals import Refusal, checked_length

_FIELDS_A_COPY = 10


class Handlers:
    """Each handler makes its response itself, so that FastAPI does not check and copy it."""

    def __init__(self, catalog: Catalog, lanes: Lanes, libraries: Sequence[str]) -> None:
        self._catalog = catalog
        self._libraries = libraries
        self._lanes = lanes

    async def search(
        self,
        *,
        q: Text,
        mode: Mode = "winibw",
        limit: Limit = 10,
        offset: Offset = 0,
        sort: Sort = "relevance",
        facet: Facets,
        facet_limit: FacetLimit = 20,
        filter: Filters,
    ) -> Response:
        """One page of hits, with highlights, facets and suggestions."""
        length = checked_length(q[:MOST_CHARACTERS] if mode == "plain" else q, *filter)

        def job(timeout: float) -> Response:
            query, order = _read(q, mode, self._catalog)
            result = self._catalog.search(
                query,
                limit=limit,
                offset=offset,
                sort=order or sort,
                facets=facet,
                facet_limit=facet_limit,
                filters=filter,
                timeout=timeout,
            )
            return json_response(result.to_dict())

        return await self._lanes.search(job, length)

    async def find(
        self,
        *,
        text: Name = "",
        q: Annotated[Name, Parameter(description="Another name for `text`.")] = "",
        limit: Limit = 10,
        issn: Issns,
        year: Year = None,
        volume: Annotated[int | None, Parameter(ge=1)] = None,
        publisher: Words = None,
        carrier: Carrier = None,
        library: Library = None,
    ) -> Response:
        """The journals that a name may mean, the likeliest first, each with its reason.

        `issn`, `year`, `volume`, `publisher` and `carrier` settle namesakes. With `library`, each
        hit has that library's holdings.
        """
        name = text or q
        if not (name.strip() or issn):
            raise UsageError("give a text or an issn")

        def job(_: float) -> Response:
            found = self._catalog.find(
                name,
                limit,
                issn=issn,
                year=year,
                volume=volume,
                publisher=publisher or None,
                carrier=carrier or None,
                library=library or None,
            )
            return json_response(found.to_dict())

        return await self._lanes.search(job, len(name))

    async def locate(
        self,
        *,
        text: Name = "",
        q: Annotated[Name, Parameter(description="Another name for `text`.")] = "",
        year: Year = None,
        volume: Words = None,
        issue: Words = None,
        date: Words = None,
        library: Libraries,
        service: Literal["loan", "copy", ""] = "",
    ) -> Response:
        """Who can supply what a reference cites, in whichever edition and under whichever title.

        `service` leaves out the holdings whose loan code rules it out.
        """
        if not (reference := text or q).strip():
            raise UsageError("give a reference, a name, an ISSN or a ZDB-ID as text")
        libraries = [*filter(str.strip, library)] or self._libraries

        def job(_: float) -> Response:
            part = year, volume, issue
            located = self._catalog.locate(reference, *part, libraries, service, date=date)
            return json_response(located.to_dict())

        return await self._lanes.search(job, len(reference))

    async def holdings(
        self,
        id: Id,
        year: Year = None,
        volume: Words = None,
        library: Library = None,
        issue: Words = None,
        date: Words = None,
        limit: Annotated[int | None, Parameter(ge=0, le=limits.LARGEST_OFFSET)] = None,
        offset: Offset = 0,
    ) -> Response:
        """A title's holdings. Each says in `covers` whether it has what was asked for.

        `date` is a month or a day, such as `1997-03` or `1997-03-15`. Without `limit` and
        `offset`, all holdings are given.
        """

        def job() -> Response:
            record = self._record(id)
            found = self._catalog.holdings(
                record.id, year, volume or None, library or None, issue=issue, date=date
            )
            some = [each.to_dict() for each in found[offset:][:limit]]
            total = {"total": len(found)} if offset or limit is not None else {}
            return json_response({"id": record.id, **total, "holdings": some})

        return await self._lanes.look_up(job)

    async def collection(
        self,
        *,
        library: Annotated[Names, Parameter(examples=[["DE-1"]], description="The owner.")],
        q: Annotated[str, Parameter(description="A WinIBW query that narrows the titles.")] = "",
        copies: Annotated[
            int, Parameter(ge=1, description="How many others must keep a year.")
        ] = 1,
        among: Annotated[
            Names, Parameter(default_factory=list, description="The libraries or loan regions.")
        ],
        limit: Limit = 10,
        offset: Offset = 0,
    ) -> Response:
        """One page of a library's titles: who else has each, and which years are the last copy."""
        checked_length(q)

        def job() -> Response:
            found = self._catalog.collection(
                library,
                q.strip() or None,
                copies=copies,
                among=among,
                offset=offset,
                limit=limit,
                timeout=limits.SEARCH_SECONDS,
            )
            rows = [row.to_dict() for row in found]
            return json_response({"total": found.total, "warnings": found.warnings, "rows": rows})

        return await self._lanes.expensive(job)

    async def record(self, id: Id) -> Response:
        """A whole record. For a redirected id it is the record that took its place."""

        def job() -> Response:
            record = self._record(id)
            allowance.spend(len(record.fields) // _FIELDS_A_COPY)
            return json_response(
                {
                    "id": record.id,
                    "title": Serial(record).title,
                    **summary(record),
                    "fields": [field._asdict() for field in record],
                    "keys": ordered_keys(record, self._catalog.profile),
                }
            )

        return await self._lanes.look_up(job)

    async def scan(
        self,
        key: Annotated[str, Parameter(max_length=100, examples=["tst"])] = "tst",
        term: Start = "",
        limit: Limit = 20,
        before: Limit = 0,
    ) -> Response:
        """`limit` entries of a key's alphabetical list, `before` of them ahead of `term`."""
        entries = await self._lanes.look_up(
            lambda: self._catalog.scan(key, term, limit=limit, before=before)
        )
        return json_response({"entries": _counts(entries)})

    async def suggest(self, q: Start, limit: Limit = 10) -> Response:
        """Titles that start with `q`, with or without their article; the shortest first."""
        titles = await self._lanes.search(lambda _: self._catalog.complete(q, limit=limit), len(q))
        return json_response({"titles": titles})

    async def health(self, max_age: MaxAge = None) -> Response:
        """Whether the index can be read, its size, and how current it is."""
        info = await self._lanes.look_up(self._catalog.info)
        facts = {name: info[name] for name in ("records", "built", "updated", "current_to")}
        headers, time = {"Cache-Control": "no-store"}, info["current_to"] or info["updated"]
        if max_age and ages.is_older(time, max_age):
            reason = f"the data is of {time}, which is more than {max_age} ago"
            return error_response(Refusal(503, "stale", reason, headers))
        return json_response({"status": "ok", **facts}, headers=headers)

    def _record(self, id: str) -> Record:
        if (record := self._catalog.get(id)) is None:
            raise HTTPException(404, "there is no record with this id")
        return record


def _read(text: str, mode: str, catalog: Catalog) -> tuple[Query | str, str | None]:
    if mode == "cql":
        return parse_sorted_cql(text, catalog.profile.keys.labels)
    return Query.plain(text) if mode == "plain" else text, None


def _counts(entries: Iterable[KeyCount]) -> list[dict[str, Any]]:
    return [{"value": key, "count": records} for key, records in entries]
