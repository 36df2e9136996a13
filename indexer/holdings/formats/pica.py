"""Holdings in PICA+ and PICA3: the copies that follow a title, in the ZDB and in K10plus."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import get_args

from more_itertools import chunked

from indexer.formats.pica.fields import TITLE_LINK
from indexer.holdings.formats import coded, limits
from indexer.holdings.formats.texts import (
    NOTES,
    PICA_LOANS,
    Unit,
    bik_in,
    filled,
    joined,
    links,
    loan,
    shelf_mark_notes,
    tidy,
)
from indexer.holdings.holding import Holding
from indexer.holdings.ranges import WANTED, Caveat, Entry, Notation, Range
from indexer.record import Field, Record, Subfield

NUMBER, LIBRARY = "203@", "101@"
TAG_PATTERN = "2[0-9]{2}[@A-Z]|[78][0-9]{3}"
"""See `is_copy_field`."""

# PICA+ has no place for what only MARC says, so these two fields are zeta's own.
_SIGNS, _ENTRY = "299X", "299Y"
_NOTATIONS: dict[str, Notation] = {"z39.71": "z39.71", "none": ""}
"""Those other than the ZDB's."""
_UNITS: dict[str, Unit] = {"supplement": "supplement", "index": "index"}
_MOST_COPIES = 99

_K10PLUS_LOANS = dict.fromkeys("ubd", "c") | dict.fromkeys("sf", "b") | dict.fromkeys("cigaoz", "d")
"""From the indicator in 209A $d, which is about loans at home too, to the keys of `LOANS`."""
_K10PLUS_NOTES = {"a": "On order", "z": "Lost"}

_ONCE = frozenset({"201B", NUMBER, "208@", "247C"})
_CODES = coded.Codes("djecb", "nkoml", "0", "6")
_WALLS = dict(zip("rs37tuzyvw", [sign + unit for unit in "YVMDI" for sign in "+-"], strict=True))
_TYPED = dict(zip("vbamdVEAMD", _CODES.start + _CODES.end, strict=True)) | {";": "0", "-": "6"}
_TYPED_PART = re.compile(r"/([vbamdVEAMD]) ?((?:[^/;+-]|/[0-9])*)|(;|-(?! ?[YVMDI][0-9]))")
_TYPED_WALL = re.compile(r"[+-] ?(?:[YMDVI] ?[0-9]+|[0-9]{1,4} ?[YMDVI])", re.IGNORECASE)
_EXPANSION = re.compile(r"<([^<>]*)>([^<>]*)$")


def is_copy_field(tag: str) -> bool:
    """Level 2, or a PICA3 tag of a copy that the profile has no PICA+ tag for."""
    return len(tag) == 4 and (tag[0] in "78" or (tag[0] == "2" and tag[3] > "9"))


def is_local_field(tag: str) -> bool:
    return len(tag) == 4 and tag[0] == "1" and tag[3] > "9"


def copies(fields: Sequence[Field]) -> Iterator[tuple[list[int], list[int]]]:
    """For each copy, the positions of its library's fields and of its own."""
    found: list[tuple[list[int], list[int]]] = []
    local: list[int] = []
    current: dict[str, tuple[list[int], set[str]]] = {}
    number = ""
    for position, (tag, occurrence, _) in enumerate(fields):
        if tag == LIBRARY:
            local, current = [position], {}
        elif is_local_field(tag):
            local.append(position)
        elif is_copy_field(tag):
            number = occurrence if tag[0] == "2" else number
            if number not in current or (tag in _ONCE and tag in current[number][1]):
                current[number] = [], set()
                found.append((local, current[number][0]))
            current[number][0].append(position)
            current[number][1].add(tag)
    return iter(found)


def link(record: Record) -> tuple[str, str]:
    return tidy(record.first(TITLE_LINK, "9")), tidy(record.first(TITLE_LINK, "0"))


def read(record: Record) -> Holding:
    """One copy, with the 101@ of its library if there is one."""
    by_tag: dict[str, list[Field]] = {}
    for field in record.fields:
        tag = field.tag + (field.first("x") or "") if field.tag == "209B" else field.tag
        by_tag.setdefault("231L" if "7140" <= tag <= "7149" else tag, []).append(field)

    def values(tags: str, codes: str) -> list[str]:
        return [own for tag in tags.split() for f in by_tag.get(tag, ()) for own in f.values(codes)]

    def first(tag: str, code: str) -> str:
        return next(map(tidy, values(tag, code)), "")

    sigel, name = _library(first("247C", "8"), first(LIBRARY, "d"))
    wanted = [f"{WANTED} {text}" for text in values("209B35", "a")]
    kept = limits.combined([*map(_limits, by_tag.get("231L", ()))], values("209A", "x"))
    notes = values("209B34 231D 237A 4801", "a") + shelf_mark_notes(values("209A", "c"))
    if "247C" in by_tag or not (LIBRARY in by_tag or values("209A", "dDJB")):  # the ZDB
        loan_code = loan(first("209A", "l") or first("247C", "h"))
    else:
        indicator = first("209A", "d")[:1]
        loan_code = loan(first("209A", "J")) or _K10PLUS_LOANS.get(indicator, "")
        notes.append(_K10PLUS_NOTES.get(indicator, ""))
    caveats = {*kept.caveats, *(own for own in get_args(Caveat) if own in values(_SIGNS, "c"))}
    addresses = [field for tag in ("209S", "209R") for field in by_tag.get(tag, ())]
    return Holding(
        first(NUMBER, "0"),
        isil=first("247C", "T"),
        sigel=first("247C", "S") or first("209A", "B") or sigel,
        name=first("247C", "a") or name,
        shelf_mark=joined(values("209A", "ag")),
        location=joined(values("209A", "f")),
        loan=loan_code,
        urls=links((url, f.first("x") or "") for f in addresses for url in f.values("ua")),
        prefix=joined(values("209B31", "a")),
        statement=joined(values("209B32", "a") or values("231B 7121", "a")),
        gaps=joined(values("209B33 231C", "a") + wanted, " "),
        comment=joined(notes, NOTES),
        coded=_ranges(by_tag.get("231@", ())),
        periods=kept.periods,
        walls=kept.walls,
        source=record,
        bik=bik_in(first("247C", "0") or first("247C", "8")),
        loan_region=first("247C", "L"),
        notation=_NOTATIONS.get(first(_SIGNS, "n"), "zdb"),
        entries=tuple(map(_entry, by_tag.get(_ENTRY, ()))),
        caveats=tuple(sorted(caveats)),
    )


def _library(expansion: str, described: str) -> tuple[str, str]:
    """Sigel and name from ``538133-2 <Bo 133> Bonn, …`` in 4800, or ``Kiel, … <8>`` in 101@."""
    if found := _EXPANSION.search(expansion):
        return found[1].strip(), found[2].strip()
    if found := _EXPANSION.search(described):
        return found[1].strip(), described[: found.start()].strip()
    return "", described.rstrip(">")


def _ranges(fields: Iterable[Field]) -> tuple[Range, ...]:
    groups = [group for field in fields for group in coded.groups(_untyped(field), _CODES)]
    return tuple(given for group in groups for given in group)


def _untyped(field: Field) -> Iterator[Subfield]:
    """The subfields, with those that still stand behind their PICA3 marks."""
    for code, value in field.subfields:
        mark = _TYPED_PART.search(value) if code == "a" or "/" in value else None
        if not mark or (code != "a" and not mark[1]):
            yield code, value
            continue
        yield code, value[: mark.start()]
        for letter, text, sign in _TYPED_PART.findall(value):
            yield _TYPED[letter or sign], text


def _limits(field: Field) -> limits.OfShelfMark:
    walls = [_WALLS[code] + value for code, value in field.subfields if code in _WALLS]
    periods = _ranges([field])
    for text in field.values("a"):  # as typed in PICA3, or else not understood
        walls += _TYPED_WALL.findall(text) or ([] if periods else [text])
    return limits.OfShelfMark(field.first("x") or "", periods, walls)


def _entry(field: Field) -> Entry:
    ranges = [given for group in coded.groups(field.subfields, _CODES) for given in group]
    held = ranges[0] if ranges else tidy(field.first("a"))
    unit = _UNITS.get(field.first("u") or "", "basic")
    return Entry(held, tidy(field.first("z")), unit, published=field.first("p") is None)


def write(holding: Holding, idn: str, zdb_id: str) -> Record:
    link = filled([(TITLE_LINK, "01", [("9", idn), ("0", zdb_id)])])
    return Record(_copy(holding, 1) + link)


def as_copies(holdings: Iterable[Holding]) -> Iterator[Field]:
    """The fields that follow a title: for each library a 101@ without a number, and its copies."""
    for _, own in groupby(holdings, lambda holding: (holding.isil, holding.sigel)):
        for some in chunked(own, _MOST_COPIES):
            yield Field(LIBRARY, "", (("a", ""),))
            for number, holding in enumerate(some, 1):
                yield from _copy(holding, number)


def _copy(holding: Holding, number: int) -> list[Field]:
    codes = {meaning: code for code, meaning in _WALLS.items()}
    walls = [(codes[str(wall)[0] + wall.unit], f"{wall.length:03}") for wall in holding.walls]
    texts = {
        "31": holding.prefix,
        "32": holding.statement,
        "33": holding.gaps,
        "34": holding.comment,
    }
    loan_code = PICA_LOANS.get(holding.loan, "")
    library = holding.sigel, holding.loan_region, holding.isil, loan_code, holding.name
    notation = [("n", name) for name, own in _NOTATIONS.items() if own == holding.notation]
    rows: list[tuple[str, list[Subfield]]] = [
        (NUMBER, [("0", holding.id)]),
        ("209A", [("a", holding.shelf_mark), ("x", "00")] if holding.shelf_mark else []),
        ("209A", [("f", holding.location), ("x", "09")] if holding.location else []),
        *(("209B", [("a", text), ("x", kind)]) for kind, text in texts.items() if text),
        *(("209S", [("u", url)]) for url in holding.urls),
        ("231@", [*coded.subfields(holding.coded, _CODES)]),
        ("231L", [*coded.subfields(holding.periods, _CODES), *walls]),
        ("247C", [("0", holding.bik), *zip("SLTha", library, strict=True)]),
        (_SIGNS, [*notation, *(("c", caveat) for caveat in holding.caveats)]),
        *((_ENTRY, _entry_subfields(entry)) for entry in holding.entries),
    ]
    return filled(((tag, f"{number:02}", subfields) for tag, subfields in rows), _CODES.open)


def _entry_subfields(entry: Entry) -> list[Subfield]:
    held, note, unit, published = entry
    stated = [*coded.subfields([held], _CODES)] if isinstance(held, Range) else [("a", held)]
    return [*stated, ("u", unit), ("p", "" if published else "not published"), ("z", note)]
