"""The properties of a serial, to refine a query with and to add as columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from indexer.serial import Serial, Year


class Property(NamedTuple):
    id: str
    name: str
    values: Callable[[Serial], Sequence[str | None]]
    refines: bool = False
    """Whether a query may give it."""

    def to_dict(self) -> dict[str, Any]:
        use = "Settles namesakes, and can be" if self.refines else "Can only be"
        return {"id": self.id, "name": self.name, "description": f"{use} added as a column."}


def _year(year: Year | None) -> list[str]:
    return [str(year)] if year else []


def _linked(kind: str) -> Callable[[Serial], list[str]]:
    return lambda serial: [link.title for link in serial.links if link.kind == kind]


ALL = {
    each.id: each
    for each in (
        Property("issn", "ISSN", lambda serial: serial.issns, refines=True),
        Property("year", "Year", lambda serial: [str(serial.years)], refines=True),
        Property("publisher", "Publisher", lambda serial: serial.publishers, refines=True),
        Property("carrier", "Carrier", lambda serial: [serial.carrier_name], refines=True),
        Property("zdb_id", "ZDB-ID", lambda serial: [serial.zdb_id]),
        Property("id", "Record number (IDN)", lambda serial: [serial.id]),
        Property("title", "Title", lambda serial: [serial.title]),
        Property("original_title", "Original title", lambda serial: [serial.original_title]),
        Property("abbreviation", "Abbreviated title", lambda serial: serial.abbreviated_titles),
        Property("first_year", "First year", lambda serial: _year(serial.years.first)),
        Property("last_year", "Last year", lambda serial: _year(serial.years.last)),
        Property("place", "Place", lambda serial: serial.places),
        Property("body", "Corporate body", lambda serial: serial.bodies),
        Property("language", "Language", lambda serial: serial.languages),
        Property("country", "Country", lambda serial: serial.countries),
        Property("subject_group", "DDC subject group", lambda serial: serial.subject_groups),
        Property("url", "URL", lambda serial: serial.urls),
        Property("predecessor", "Predecessor", _linked("predecessor")),
        Property("successor", "Successor", _linked("successor")),
    )
}
