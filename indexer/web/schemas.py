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
    last_year: str | None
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


class Problem(_Answer):
    code: Literal["bad-request", "bad-query", "too-costly", "not-found", "busy", "unavailable"]
    message: str
    query: str | None
    """The query or filter at fault."""
    position: int | None
    """Where in `query`, in code points from 0."""


class Error(_Answer):
    error: Problem
