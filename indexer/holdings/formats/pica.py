"""Holdings in PICA+ and PICA3: the copies that follow a title, in the ZDB and in the GBV."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from indexer.formats.pica.fields import TITLE_LINK
from indexer.holdings.coverage.gaps import WANTED
from indexer.holdings.formats import coded
from indexer.holdings.formats.texts import PICA_LOANS, filled, joined, links, loan, tidy
from indexer.holdings.holding import Holding
from indexer.holdings.ranges import Range, Wall, coded_walls
from indexer.record import Field, Record, Subfield

NUMBER, LIBRARY = "203@", "101@"

_ONCE = frozenset({"201B", NUMBER, "208@", "247C"})
_CODES = coded.Codes("djecb", "nkoml", "0", "6")
_WALLS = dict(zip("rs37tuzyvw", [sign + unit for unit in "YVMDI" for sign in "+-"], strict=True))
_TYPED = dict(zip("vbamdVEAMD", _CODES.start + _CODES.end, strict=True)) | {";": "0", "-": "6"}
_TYPED_PART = re.compile(r"/([vbamdVEAMD]) ?((?:[^/;+-]|/[0-9])*)|(;|-(?! ?[YVMDI][0-9]))")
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
    periods, walls = _periods(by_tag.get("231L", ()))
    addresses = [field for tag in ("209S", "209R") for field in by_tag.get(tag, ())]
    return Holding(
        first(NUMBER, "0"),
        isil=first("247C", "T"),
        sigel=first("247C", "S") or first("209A", "B") or sigel,
        name=first("247C", "a") or name,
        shelf_mark=joined(values("209A", "ag")),
        location=joined(values("209A", "f")),
        loan=loan(first("209A", "l") or first("247C", "h")),
        urls=links((url, f.first("x") or "") for f in addresses for url in f.values("ua")),
        prefix=joined(values("209B31", "a")),
        statement=joined(values("209B32", "a") or values("231B 7121", "a")),
        gaps=joined(values("209B33 231C", "a") + wanted, " "),
        comment=joined(values("209B34 231D 237A 4801", "a"), ". - "),
        coded=_ranges(by_tag.get("231@", ())),
        periods=periods,
        walls=walls,
        source=record,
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


def _periods(fields: Sequence[Field]) -> tuple[tuple[Range, ...], tuple[Wall, ...]]:
    """Each shelf mark may have its 231L. The latest years here and the rest there make no wall."""
    each = [
        coded_walls(
            _WALLS.get(code, "") + value
            for code, value in own.subfields
            if code in "a" or code in _WALLS
        )
        for own in fields
    ]
    walls = tuple(wall for own in each for wall in own)
    if len(fields) > 1 and all(len(own) == 1 for own in each):
        latest = max((wall for wall in walls if wall.only_last), default=None)
        rest = min((wall for wall in walls if not wall.only_last), default=None)
        if latest and rest and latest.unit == rest.unit and latest.length >= rest.length:
            walls = ()
    return _ranges(fields), walls


def write(holding: Holding, idn: str, zdb_id: str) -> Record:
    codes = {meaning: code for code, meaning in _WALLS.items()}
    walls = [(codes[str(wall)[0] + wall.unit], f"{wall.length:03}") for wall in holding.walls]
    texts = {
        "31": holding.prefix,
        "32": holding.statement,
        "33": holding.gaps,
        "34": holding.comment,
    }
    loan_code = PICA_LOANS.get(holding.loan, "")
    rows: list[tuple[str, list[Subfield]]] = [
        (NUMBER, [("0", holding.id)]),
        ("209A", [("a", holding.shelf_mark), ("x", "00")] if holding.shelf_mark else []),
        ("209A", [("f", holding.location), ("x", "09")] if holding.location else []),
        *(("209B", [("a", text), ("x", number)]) for number, text in texts.items() if text),
        *(("209S", [("u", url)]) for url in holding.urls),
        ("231@", [*coded.subfields(holding.coded, _CODES)]),
        ("231L", [*coded.subfields(holding.periods, _CODES), *walls]),
        (
            "247C",
            [("S", holding.sigel), ("T", holding.isil), ("h", loan_code), ("a", holding.name)],
        ),
        (TITLE_LINK, [("9", idn), ("0", zdb_id)]),
    ]
    return Record(filled(((tag, "01", subfields) for tag, subfields in rows), _CODES.open))
