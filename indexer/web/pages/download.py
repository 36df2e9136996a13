"""A hit list as a file, with the columns of ``zeta search --format csv``."""

from __future__ import annotations

from typing import NamedTuple

from starlette.responses import Response

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.searching.results import COLUMNS
from indexer.web import limits
from indexer.web.pages.facets import Narrowing
from indexer.web.pages.hit_list import HitList
from indexer.web.pages.view import View


class Format(NamedTuple):
    label: str
    media_type: str


FORMATS = {
    "csv": Format("CSV", "text/csv; charset=utf-8"),
    "xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


def file(view: View, catalog: Catalog) -> Response:
    """The file's name says so if it has only the first of the hits."""
    from indexer.tables.writing import to_bytes

    if (format := view.asked.get("format", "csv")) not in FORMATS:
        raise UsageError(f"format must be one of {', '.join(FORMATS)}")
    hit_list = HitList(view, catalog, limits.SEARCH_SECONDS, Narrowing(view, catalog).filters)
    result = hit_list.read(0, limits.MOST_DOWNLOADED).result
    content = to_bytes([COLUMNS, *(hit.cells() for hit in result.hits)], format, name="Titles")
    part = f"-first-{len(result.hits)}-of-{result.total}" * (len(result.hits) < result.total)
    headers = {
        "Content-Disposition": f'attachment; filename="titles{part}.{format}"',
        "X-Content-Type-Options": "nosniff",
    }
    return Response(content, headers=headers, media_type=FORMATS[format].media_type)
