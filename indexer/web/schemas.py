"""The API's answers, for its OpenAPI description. Answers are not passed through them."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Highlights = Annotated[
    list[tuple[int, int]],
    Field(description="Start and end of each matching stretch, in Unicode code points."),
]


class _Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Count(_Answer):
    value: str
    count: int
    """The number of records."""


class Summary(_Answer):
    id: str
    title: str
    original_title: str | None
    """The title in its original script, if `title` is a romanisation."""
    zdb_id: str | None
    issn: list[str]
    type: str | None
    """The record type of 0500, such as `Abxz`."""
    first_year: str | None
    """Digits that are not known are `X`, as in `19XX`."""
    last_year: str | None
    """`?` if the serial has ceased in an unknown year."""
    place: str | None
    publisher: str | None


class Match(_Answer):
    field: str
    """The PICA+ tag."""
    key: str
    text: str
    highlights: Highlights


class Hit(Summary):
    highlights: Highlights
    matches: list[Match]
    """The subfields that the query matched, in the title or elsewhere."""


class SearchResult(_Answer):
    query: str
    """The query as it was understood, in the WinIBW language."""
    total: int
    offset: int
    facets: dict[str, list[Count]]
    suggestions: list[str]
    """If nothing was found, queries in the WinIBW language that do find something."""
    hits: list[Hit]


class Point(_Answer):
    """One end of a range. Each part is as written, such as `1929/30`."""

    volume: str | None
    year: str | None
    issue: str | None
    month: str | None
    day: str | None


class Range(_Answer):
    """Without an `end`, and unless it is `open`, a range is the one volume `start`."""

    start: Point
    end: Point | None
    open: bool


class MovingWall(_Answer):
    only_last: bool
    """Whether only the latest so many units are held, or all but those."""
    length: int
    unit: Literal["years", "months", "days", "volumes", "issues"]


class Holding(_Answer):
    id: str
    isil: str | None
    sigel: str | None
    name: str | None
    """The library's."""
    shelf_mark: str | None
    location: str | None
    loan: str | None
    """The code for interlibrary loan, as in MARC 924 $d."""
    url: str | None
    urls: list[str]
    prefix: str | None
    """The text before the statement, such as `N.F.`."""
    statement: str | None
    gaps: str | None
    comment: str | None
    ranges: list[Range]
    """Gaps are not taken out of them."""
    moving_wall: MovingWall | None
    covers: Literal["yes", "partly", "no", "unknown"]
    """`unknown` also if nothing was asked for."""
    reason: str | None
    """Why `covers` is what it is, in a few words. Null if nothing was asked for."""
    notes: list[str]
    """What the record remarks. Show them with the answer."""
    loan_region: str | None


class Holdings(_Answer):
    id: str
    """The title's, after any redirect."""
    total: int | None = None
    """The number of all holdings, where `limit` or `offset` asks for a part."""
    holdings: list[Holding]


class CollectionRow(_Answer):
    """Years are written as `1950-1959, 1962`."""

    zdb_id: str
    title: str
    issns: list[str]
    carrier: str
    shelf_marks: list[str]
    statements: list[str]
    years: str
    current: Literal["yes", "unknown", "no"]
    other_libraries: int
    other_current: int
    last_copy_years: str
    online_years: str
    archived_by: list[str]
    doubts: list[str]
    keep: list[Literal["last copy", "own promise", "doubt"]]
    """What speaks against discarding it."""
    locations: list[str]
    id: str


class Collection(_Answer):
    total: int
    warnings: list[str]
    """To be shown with the rows."""
    rows: list[CollectionRow]


class Edition(_Answer):
    id: str
    title: str
    zdb_id: str | None
    type: str | None


class LocatedHolding(Holding):
    free: bool
    """Whether it is no library's holding, but a link that anybody can follow."""
    own: bool
    """Whether it is at one of the libraries that were named."""
    edition: Edition


class Located(_Answer):
    text: str
    name: str | None
    """The part of the text that was read as the journal's name."""
    year: int | None
    """Like `volume` and `issue`: as given, or else as the text cites it."""
    volume: int | str | None
    issue: int | str | None
    sure: bool
    """Without it there are no `holdings`, but there may be `candidates`."""
    outcome: Literal[
        "named", "other_title", "not_appeared", "unsure_title", "unsure_journal", "not_found"
    ]
    reason: str | None
    """How the text led to `named`."""
    named: Summary | None
    """The title that the text names."""
    title: Summary | None
    """The title that carried the year or volume."""
    editions: list[Summary]
    candidates: list[Summary]
    holdings: list[LocatedHolding]
    """The most useful first, and those that say `no` last."""
    libraries: list[str]
    """Those that were named, or else the server's."""
    unknown_libraries: list[str]
    """Those among them of which the index has no holdings of any title."""


class FoundHit(Hit):
    reason: str
    """How the text was read to arrive here."""
    score: int
    """From 0 to 100. It orders the hits of one find, and is no probability."""
    holdings: list[LocatedHolding] = []
    """Only if a library was named: its holdings, in all editions."""


class Found(_Answer):
    text: str
    sure: bool
    """Whether the first hit is the journal meant, in whichever edition."""
    loose: bool
    """Whether the first hit took more than reading the text letter for letter."""
    year: int | None
    """As given, or as the text cites it."""
    volume: int | None
    issue: int | None
    name: str
    """The part of the text that was read as the journal's name."""
    hits: list[FoundHit]


class RecordField(_Answer):
    tag: str
    occurrence: str
    subfields: list[tuple[str, str]]
    """Code and value."""


class Record(Summary):
    fields: list[RecordField]
    """The whole record in PICA+."""
    keys: dict[str, list[str]]
    """The search keys that it is found under."""


class ScanResult(_Answer):
    entries: list[Count]


class Completions(_Answer):
    titles: list[str]


class Health(_Answer):
    status: Literal["ok"]
    records: int
    built: str
    updated: str
    current_to: str | None
    """The time up to which it has its sources' changes; null if it does not know its sources."""


class Problem(_Answer):
    code: Literal[
        "bad-request", "bad-query", "too-costly", "not-found", "busy", "unavailable", "stale"
    ]
    message: str
    query: str | None
    """The query or filter at fault."""
    position: int | None
    """Where in `query`, in code points from 0."""


class Error(_Answer):
    error: Problem
