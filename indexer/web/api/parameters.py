"""The parameters that the handlers share, each with its limits and its description."""

from typing import Annotated, Literal

from fastapi import Path
from fastapi import Query as Parameter
from pydantic import Field, StringConstraints

from indexer.query.languages.plain import MOST_CHARACTERS
from indexer.web import ages, limits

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
