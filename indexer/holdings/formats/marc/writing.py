"""A holding as a MARC 21 holdings record: the ZDB's layout, with entries in the standard's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from indexer.formats.marc.fields import ZDB
from indexer.holdings.formats.marc import ends, enumeration, policies
from indexer.holdings.formats.marc.extent import ZDB_SIGN
from indexer.holdings.formats.marc.statements import NO_NOTATION, TAGS, UNPUBLISHED, UNREAD
from indexer.holdings.formats.texts import Row, filled
from indexer.holdings.holding import Holding
from indexer.holdings.ranges import Entry, Range
from indexer.record import Field, Record


def write(holding: Holding, idn: str, zdb_id: str) -> Record:
    rows = [*_control_fields(holding, idn, zdb_id), *_places(holding), *_extent(holding)]
    return with_head(holding.id, filled(sorted(rows, key=lambda row: row[0])))


def with_head(number: str, fields: Sequence[Field]) -> Record:
    """A holdings record of these fields."""
    head: list[Row] = [
        ("003@", "", [("0", number)]),
        ("LDR", "", [("_", "00000ny  a22000003n 4500")]),
        ("001", "", [("_", number)]),
    ]
    return Record([*filled(head), *fields])


def _control_fields(holding: Holding, idn: str, zdb_id: str) -> Iterator[Row]:
    yield "004", "", [("_", idn)]
    yield "008", "", [("_", policies.written(holding.caveats))]
    if zdb_id:
        yield "016", "7#", [("a", zdb_id), ("2", ZDB)]


def _places(holding: Holding) -> Iterator[Row]:
    library = holding.bik, holding.sigel, holding.loan_region, holding.name, holding.loan
    sign = [ZDB_SIGN] if holding.notation == "zdb" else []
    yield "092", "##", [*zip("adkno", library, strict=True), *sign]
    yield "852", "##", [("a", holding.isil)]
    yield "852", "#1", [("c", holding.shelf_mark)]
    yield "852", "#2", [("b", holding.location)]
    for url in holding.urls:
        yield "856", "40", [("u", url)]


def _extent(holding: Holding) -> Iterator[Row]:
    indicators = "#1" if holding.notation == "z39.71" else "#0"
    statement = ""
    if not any(entry.unit == "basic" for entry in holding.entries):
        statement = holding.statement
        yield from ends.rows("859", holding.coded)
    if holding.notation == "z39.71":
        yield "866", indicators, [("a", statement)]
        statement = ""
    seems_zdb = not holding.notation and holding.statement and (holding.bik or holding.coded)
    sign = [NO_NOTATION] if seems_zdb else []
    yield "866", "30", [("9", holding.prefix), ("a", statement), ("z", holding.gaps), *sign]
    yield from _entries(holding.entries, indicators)
    yield "866", "#0", [("x", UNREAD * ("unread" in holding.caveats)), ("z", holding.comment)]
    yield from ends.rows("869", holding.periods)
    for wall in holding.walls:
        yield "869", "##", [("y", str(wall))]


def _entries(entries: Sequence[Entry], text_indicators: str) -> Iterator[Row]:
    for unit in dict.fromkeys(own.unit for own in entries if isinstance(own.held, Range)):
        yield TAGS[unit].captions, "00", [("8", "1"), *enumeration.CAPTIONS]
    for number, (held, note, unit, published) in enumerate(entries, 1):
        if isinstance(held, Range):
            subfields = [("8", f"1.{number}"), *enumeration.subfields(held), ("z", note)]
            yield TAGS[unit].numbers, f"4{'0' if published else UNPUBLISHED}", subfields
        else:
            yield TAGS[unit].text, text_indicators, [("a", held), ("z", note)]
