"""The page of one record."""

from __future__ import annotations

from starlette.exceptions import HTTPException
from starlette.responses import Response

from indexer import display
from indexer.catalog import Catalog
from indexer.document import ordered_keys
from indexer.formats import to_text
from indexer.query.tree import Query
from indexer.record import Record
from indexer.results import summary
from indexer.web import description
from indexer.web.description import BODY, IMPRINT, NOTE, NUMBER, REPRODUCTION, SERIES, texts
from indexer.web.pages import history
from indexer.web.pages.language import Language
from indexer.web.pages.readings import WINIBW
from indexer.web.pages.view import View

Rows = dict[str, list[str]]

# Each row's label, its fields and their subfields.
DESCRIPTION = {
    "Responsibility": ("021A", {"h": " ; "}),
    "Corporate body": ("029A 029F", BODY),
    "Place and publisher": ("033A", IMPRINT),
    "Earlier place and publisher": ("033B", IMPRINT),
    "Numbering": ("031@", NOTE),
    "Other titles": ("027A 046C 046D", NOTE),
    "Series": ("036E 036G", SERIES),
    "Notes": ("037A 046P", NOTE),
    "Cumulative indexes": ("047P", NOTE),
    "DDC subject group": ("045U", {"e": ", "}),
    "ISSN": ("005A", NUMBER),
    "ZDB-ID": ("006Z", NUMBER),
    "IDN": ("003@", NUMBER),
}
CODES = {
    "Language": ("spr", "010@"),
    "Country of publication": ("lce", "019@"),
    "Frequency": ("erf", "018@"),
}
REPRODUCTIONS = {
    "Reproduction": ("037J", REPRODUCTION),
    "Note": ("037G", {"a": ". ", "b": " : "}),
    "Place and publisher": ("033N", IMPRINT),
    "Series": ("036L", SERIES),
}
_RELATED = ("039B", "039C", "039D", "039H", "039I", "039X")
_MOST_RELATED = 50


def page(view: View, catalog: Catalog) -> Response:
    if (record := catalog.get(view.record_id)) is None:
        raise HTTPException(404, "there is no record with this id")
    profile = catalog.profile
    related = [description.link(field) for field in record if field.tag in _RELATED]
    keys = {
        key: {value: view.url(q=Query.phrase(value, key=key), mode=WINIBW) for value in values}
        for key, values in ordered_keys(record, profile).items()
    }
    return view.render(
        "record.html",
        id=record.id,
        title=display.title(record),
        summary=summary(record),
        rows=_description(record, view.language),
        addresses=list(dict.fromkeys(record.values("009Q", "u"))),
        reproductions=_reproductions(record),
        related=[
            (link, link.target(catalog) if n < _MOST_RELATED else None)
            for n, link in enumerate(related)
            if link.title
        ],
        history=history.timeline(record, catalog),
        found_under=keys,
        keys=profile.keys.labels,
        pica3=to_text(record, "pica3", profile),
        pica=to_text(record, "pica", profile),
    )


def _description(record: Record, language: Language) -> Rows:
    rows = list(_rows(record, DESCRIPTION).items())
    codes = [
        (label, [", ".join(dict.fromkeys(language.name(key, code) for code in found))])
        for label, (key, tag) in CODES.items()
        if (found := record.values(tag, "a"))
    ]
    numbers = [row for row in rows if DESCRIPTION[row[0]][1] is NUMBER]
    return dict([row for row in rows if row not in numbers] + codes + numbers)


def _reproductions(record: Record) -> Rows:
    years = [description.years(field.first("a"), field.first("b")) for field in record.all("011B")]
    return ({"Years": [", ".join(years)]} if any(years) else {}) | _rows(record, REPRODUCTIONS)


def _rows(record: Record, table: dict[str, tuple[str, dict[str, str]]]) -> Rows:
    return {label: found for label, source in table.items() if (found := texts(record, *source))}
