"""The JSON API. The docstrings of its handlers go into the OpenAPI description."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal

from fastapi import FastAPI, HTTPException, Path
from fastapi import Query as Parameter
from pydantic import Field, StringConstraints
from starlette.responses import JSONResponse, Response

from indexer.catalog import Catalog
from indexer.engines.protocol import KeyCount
from indexer.errors import QueryError, UsageError
from indexer.holdings import allowance
from indexer.keys.document import ordered_keys
from indexer.query.languages.cql import parse_sorted_cql
from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.query.tree import Query
from indexer.record import Record
from indexer.searching.results import summary
from indexer.serial import Serial
from indexer.web import ages, limits, schemas
from indexer.web.lanes import Lanes
from indexer.web.refusals import Refusal, checked_length

Text = Annotated[str, Parameter(examples=["tit zeitung"], description="The query.")]
Mode = Annotated[
    Literal["winibw", "plain", "cql"],
    Parameter(description="How `q` is read. `plain` takes any text and never fails on syntax."),
]
Sort = Annotated[
    Literal["relevance", "title", "-title", "year", "-year"],
    Parameter(description="The order, unless a CQL query has `sortby`."),
]
Limit = Annotated[int, Parameter(ge=0, le=limits.LARGEST_PAGE)]
Offset = Annotated[int, Parameter(ge=0, le=limits.LARGEST_OFFSET)]
FacetLimit = Annotated[int, Parameter(ge=0, le=limits.MOST_FACET_VALUES)]
Facets = Annotated[
    list[str],
    Parameter(
        default_factory=list,
        max_length=limits.MOST_FACETS,
        examples=[["spr"]],
        description="Keys whose values are counted over all hits.",
    ),
]
Filters = Annotated[
    list[str],
    Parameter(
        default_factory=list,
        max_length=limits.MOST_FILTERS,
        examples=[["spr ger"]],
        description="WinIBW queries that hits must match too, without effect on their order.",
    ),
]
Start = Annotated[str, Parameter(max_length=limits.LONGEST_QUERY, examples=["freie"])]
MaxAge = Annotated[
    str | None,
    Parameter(
        pattern=ages.PATTERN,
        description="Answer with status 503 if the data is older than this: `36h`, `9d`.",
    ),
]
Id = Annotated[str, Path(description="IDN or ZDB-ID.")]
Name = Annotated[
    str,
    Parameter(
        max_length=MOST_CHARACTERS,
        examples=["J. Biol. Chem."],
        description="A title, abbreviation, citation or number. It may be empty beside an `issn`.",
    ),
]
Issns = Annotated[list[str], Parameter(default_factory=list, max_length=limits.MOST_ISSNS)]
Year = Annotated[int | None, Parameter(ge=1, le=9999)]
Words = Annotated[str | None, Parameter(max_length=limits.LONGEST_NAME)]
Carrier = Annotated[
    str | None,
    Parameter(max_length=limits.LONGEST_NAME, description="`print`, `online` or a letter of 0500."),
]
Library = Annotated[
    str | None, Parameter(max_length=limits.LONGEST_NAME, description="An ISIL or a Sigel.")
]
Names = Annotated[
    list[Annotated[str, StringConstraints(max_length=limits.LONGEST_NAME)]],
    Field(max_length=limits.MOST_LIBRARIES),
]
Libraries = Annotated[
    Names,
    Parameter(
        default_factory=list,
        description="ISILs or Sigel, whose holdings come first. By default the server's.",
    ),
]

_FIELDS_A_COPY = 10


class _Api:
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
            return _json(result.to_dict())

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
            return _json(found.to_dict())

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
            return _json(located.to_dict())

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
            return _json({"id": record.id, **total, "holdings": some})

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
            return _json({"total": found.total, "warnings": found.warnings, "rows": rows})

        return await self._lanes.expensive(job)

    async def record(self, id: Id) -> Response:
        """A whole record. For a redirected id it is the record that took its place."""

        def job() -> Response:
            record = self._record(id)
            allowance.spend(len(record.fields) // _FIELDS_A_COPY)
            return _json(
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
        return _json({"entries": _counts(entries)})

    async def suggest(self, q: Start, limit: Limit = 10) -> Response:
        """Titles that start with `q`, with or without their article; the shortest first."""
        titles = await self._lanes.search(lambda _: self._catalog.complete(q, limit=limit), len(q))
        return _json({"titles": titles})

    async def health(self, max_age: MaxAge = None) -> Response:
        """Whether the index can be read, its size, and how current it is."""
        info = await self._lanes.look_up(self._catalog.info)
        facts = {name: info[name] for name in ("records", "built", "updated", "current_to")}
        headers, time = {"Cache-Control": "no-store"}, info["current_to"] or info["updated"]
        if max_age and ages.is_older(time, max_age):
            reason = f"the data is of {time}, which is more than {max_age} ago"
            return error_response(Refusal(503, "stale", reason, headers))
        return _json({"status": "ok", **facts}, headers=headers)

    def _record(self, id: str) -> Record:
        if (record := self._catalog.get(id)) is None:
            raise HTTPException(404, "there is no record with this id")
        return record


def add_routes(app: FastAPI, catalog: Catalog, lanes: Lanes, libraries: Sequence[str]) -> None:
    api = _Api(catalog, lanes, libraries)
    for path, handler, model in (
        ("/api/search", api.search, schemas.SearchResult),
        ("/api/find", api.find, schemas.Found),
        ("/api/locate", api.locate, schemas.Located),
        ("/api/collection", api.collection, schemas.Collection),
        ("/api/records/{id:path}/holdings", api.holdings, schemas.Holdings),
        ("/api/records/{id:path}", api.record, schemas.Record),
        ("/api/scan", api.scan, schemas.ScanResult),
        ("/api/suggest", api.suggest, schemas.Completions),
        ("/health", api.health, schemas.Health),
    ):
        responses: dict[int | str, dict[str, Any]] = {
            200: {"model": model, "description": "The answer."},
            "4XX": {"model": schemas.Error, "description": "The request is refused."},
            503: {"model": schemas.Error, "description": "The index cannot be read."},
        }
        app.add_api_route(path, handler, operation_id=handler.__name__, responses=responses)
    # Load balancers and monitors often ask with HEAD.
    app.add_api_route("/health", api.health, methods=["HEAD"], include_in_schema=False)


def error_response(refusal: Refusal) -> Response:
    fault = refusal.query or QueryError("")
    problem = {
        "code": refusal.code,
        "message": refusal.message,
        "query": fault.query or None,
        "position": fault.position,
    }
    return _json({"error": problem}, refusal.status, refusal.headers)


def _read(text: str, mode: str, catalog: Catalog) -> tuple[Query | str, str | None]:
    if mode == "cql":
        return parse_sorted_cql(text, catalog.profile.keys.labels)
    return Query.plain(text) if mode == "plain" else text, None


def _counts(entries: Iterable[KeyCount]) -> list[dict[str, Any]]:
    return [{"value": key, "count": records} for key, records in entries]


def _json(content: Any, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return JSONResponse(content, status, {"X-Content-Type-Options": "nosniff", **(headers or {})})
