"""The alphabetical list of titles."""

from __future__ import annotations

from collections.abc import Iterator
from string import ascii_uppercase
from typing import NamedTuple

from starlette.responses import Response

from analyzers import display_text, phrase_keys
from indexer.catalog import Catalog
from indexer.engines.protocol import KeyCount
from indexer.profile.keys import KeyTable
from indexer.query.tree import Query
from indexer.record import Record
from indexer.web.pages.readings import WINIBW
from indexer.web.pages.view import View

_KEY = "tst"
_PAGE_SIZE = 20


class _Entry(NamedTuple):
    title: str
    records: int
    url: str


def page(view: View, catalog: Catalog, timeout: float) -> Response:
    start = view.asked.get("from", "")
    keys = catalog.scan(_KEY, start, limit=_PAGE_SIZE + 1)
    earlier = catalog.scan(_KEY, start, limit=_PAGE_SIZE, before=_PAGE_SIZE)[:1]
    return view.render(
        "browse.html",
        start=start,
        letters=ascii_uppercase,
        keys=catalog.profile.keys.labels,
        entries=[_entry(view, catalog, key, timeout) for key in keys[:_PAGE_SIZE]],
        previous=earlier[0].key if earlier and earlier != keys[:1] else None,
        following=keys[-1].key if len(keys) > _PAGE_SIZE else None,
    )


def _entry(view: View, catalog: Catalog, entry: KeyCount, timeout: float) -> _Entry:
    """A key has lost its capitals and accents, so a record is asked how the title is written."""
    query = Query.phrase(entry.key, key=_KEY)
    found = catalog.search(query, limit=1, timeout=timeout)
    url = view.url(q=query, mode=WINIBW)
    if not found.hits:
        return _Entry(entry.key, entry.records, url)
    hit = found.hits[0]
    written = (
        " / ".join(map(display_text, parts))
        for parts in _titles(hit.record, catalog.profile.keys)
        if entry.key in phrase_keys(*parts)
    )
    url = view.record_url(hit.id) if found.total == 1 else url
    return _Entry(next(written, hit.title), found.total, url)


def _titles(record: Record, keys: KeyTable) -> Iterator[tuple[str, ...]]:
    """Each title that the record is listed under, alone and with its corporate complement."""
    for field in record:
        rules, title = keys.fields.get(field.tag, keys.unknown_field), None
        for code, value in field.subfields:
            if code == rules.complement and title:
                yield title, value
            elif any(key.name == _KEY for key in rules.by_code.get(code, ())):
                yield (title := value,)
