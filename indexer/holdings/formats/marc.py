"""MARC 21 holdings records.

They are read from their packed text. A dump has millions, and making fields of each would take
longer than all the rest.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage.evidence import Extent
from indexer.holdings.formats.texts import filled, hashed, joined, links, loan, tidy
from indexer.holdings.holding import Holding
from indexer.holdings.ranges import NOWHERE, Point, Range, coded_walls
from indexer.record import Record, Subfield

_ZDB = "DE-600"
_POINT = "aibjk"
_PERIOD = ("x", "period")

_Place = tuple[str, str, str, str, tuple[str, ...]]
_NO_PLACE: _Place = "", "", "", "", ()


def _subfield(tag: str, code: str) -> re.Pattern[str]:
    return re.compile(f"\x1e{tag}[/ ][^\x1e]*?\x1f{code}([^\x1e\x1f]*)")


_leader = re.compile("(?:003@ [^\x1e]*\x1e)?LDR \x1f_.{5}(.)[uvxy]").match
_NUMBER, _TITLE = _subfield("001", "_"), _subfield("004", "_")
_ISIL, _SIGEL = _subfield("852", "a"), _subfield("092", "d")
_ZDB_ID = re.compile(f"\x1e016/(?=[^\x1e]*\x1f2{_ZDB})[^\x1e]*?\x1fa([^\x1e\x1f]*)")
_extent_fields = re.compile("\x1e(8(?:59|6[36])/[^\x1e]*)").findall
_place_fields = re.compile("\x1e(092|852|856)/(..) ([^\x1e]*)").findall
_subfields = re.compile("\x1f([^\x1f])([^\x1f]*)").findall


def status(text: str) -> str:
    """Leader/05 of a packed holdings record; empty for all others."""
    return found[1] if (found := _leader(text)) else ""


def link(text: str) -> tuple[str, str]:
    return _first(_TITLE, text).rpartition(")")[2].strip(), _first(_ZDB_ID, text)


def read(record: Record, text: str, *, brief: bool) -> Holding:
    number = _first(_NUMBER, text) or hashed(record.fields[1:])
    place = _NO_PLACE if brief else _place(text)
    extent = _extent(tuple(_extent_fields(text)))
    parts = number, _first(_ISIL, text), _first(_SIGEL, text), *place, *extent
    return Holding(*parts, source=record)


def _first(subfield: re.Pattern[str], text: str) -> str:
    return tidy(found[1]) if (found := subfield.search(text)) else ""


def _place(text: str) -> _Place:
    """The library's name, shelf mark, location, loan code and addresses."""
    name = usual_loan = own_loan = ""
    marks, places, urls = [], [], []
    for tag, indicators, content in _place_fields(text):
        subfields = _subfields(content)
        parts = dict(subfields)
        if tag == "092":
            name, usual_loan = tidy(parts.get("n")), parts.get("o", "").strip()[:1]
        elif tag == "856":
            label = parts.get("x") or parts.get("z", "")
            urls += [(url, label) for code, url in subfields if code == "u"]
        elif not (indicators == "##" and "c" in parts and "z" in parts):  # the master of a film
            marks += [value for code, value in subfields if code in "chj"]
            places += [value for code, value in subfields if code == "b"]
            if "=" in parts:
                own_loan = own_loan or loan(parts["="])
    return name, joined(marks), joined(places), own_loan or usual_loan, links(urls)


@lru_cache(8192)
def _extent(fields: tuple[str, ...]) -> Extent:
    """From 859, 863 and 866. The libraries that hold one title often say the very same."""
    texts: dict[str, list[str]] = {"9": [], "a": [], "z": [], "comment": []}
    ends, compressed = [], []
    for field in fields:
        if field.startswith("859"):
            ends.append(_end(field))
        elif field.startswith("863"):
            compressed.append(_compressed(dict(_subfields(field))))
        else:
            for code, value in _subfields(field):
                if code in texts:
                    texts["comment" if code == "z" and field[4:6] != "30" else code].append(value)
    ranges, periods = _ranges(ends)
    walls = [end.wall for end in ends if end.wall]
    return Extent(
        joined(texts["9"]),
        joined(texts["a"]),
        joined(texts["z"], " "),
        joined(texts["comment"], ". - "),
        ranges or tuple(compressed),
        periods,
        coded_walls(walls) if walls else (),
    )


class _End(NamedTuple):
    """A field 859: one end of a range, or a moving wall."""

    number: str
    point: Point
    is_last: bool
    is_open: bool
    is_period: bool
    wall: str


@lru_cache(32768)
def _end(field: str) -> _End:
    subfields = _subfields(field)
    parts = dict(subfields)
    point = Point(*[tidy(parts.get(code)) for code in _POINT])
    number, wall = parts.get("8", "").partition(".")[0], parts.get("y", "")
    point = point if any(point) else NOWHERE
    return _End(number, point, field[4:5] == "1", field[5:6] == "1", _PERIOD in subfields, wall)


def _ranges(ends: Sequence[_End]) -> tuple[tuple[Range, ...], tuple[Range, ...]]:
    """The ranges and the periods. $8 says which ends belong together."""
    found: tuple[list[Range], list[Range]] = [], []
    halves: dict[tuple[str, bool, bool], int] = {}
    for number, point, is_last, is_open, is_period, _ in ends:
        if point is NOWHERE:
            continue
        ranges = found[is_period]
        at = halves.pop((number, is_period, not is_last), None)
        if at is None:
            halves[number, is_period, is_last] = len(ranges)
            ranges.append(
                Range(NOWHERE, point, is_open) if is_last else Range(point, None, is_open)
            )
        elif is_last:
            ranges[at] = Range(ranges[at].start, point, is_open)
        else:
            ranges[at] = ranges[at]._replace(start=point)
    return tuple(found[0]), tuple(found[1])


def _compressed(parts: Mapping[str, str]) -> Range:
    """863, which libraries outside the ZDB use: ``$a1-10$i1950-1959``."""
    sides = [tidy(parts.get(code)).partition("-") for code in _POINT]
    start = Point(*(first for first, _, _ in sides))
    if not any(dash for _, dash, _ in sides):
        return Range(start)
    if not any(last for _, _, last in sides):
        return Range(start, open=True)
    return Range(start, Point(*(last if dash else first for first, dash, last in sides)))


def write(holding: Holding, idn: str, zdb_id: str) -> Record:
    return Record(filled(_rows(holding, idn, zdb_id)))


def _rows(holding: Holding, idn: str, zdb_id: str) -> Iterator[tuple[str, str, list[Subfield]]]:
    yield "003@", "", [("0", holding.id)]
    yield "LDR", "", [("_", "00000ny  a22000003n 4500")]
    yield "001", "", [("_", holding.id)]
    yield "004", "", [("_", idn)]
    if zdb_id:
        yield "016", "7#", [("a", zdb_id), ("2", _ZDB)]
    yield "092", "##", [("d", holding.sigel), ("n", holding.name), ("o", holding.loan)]
    yield "852", "##", [("a", holding.isil)]
    yield "852", "#1", [("c", holding.shelf_mark)]
    yield "852", "#2", [("b", holding.location)]
    for url in holding.urls:
        yield "856", "40", [("u", url)]
    for number, (start, end, is_open) in enumerate(holding.coded + holding.periods, 1):
        mark = [_PERIOD] if number > len(holding.coded) else []
        for side, point in enumerate((start, end or NOWHERE)):
            if point != NOWHERE:
                parts = [("8", f"{number}.{side + 1}\\x"), *zip(_POINT, point, strict=True)]
                yield "859", f"{side}{is_open:d}", parts + mark
    for wall in holding.walls:
        yield "859", "##", [("y", str(wall))]
    yield "866", "30", [("9", holding.prefix), ("a", holding.statement), ("z", holding.gaps)]
    yield "866", "#0", [("z", holding.comment)]
