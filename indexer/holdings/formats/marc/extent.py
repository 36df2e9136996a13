"""What a MARC holdings record says is held. This is done for each of a dump's millions."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import TypedDict

from indexer.formats.marc.fields import subfields_of
from indexer.holdings.formats import limits
from indexer.holdings.formats.marc import ends, policies
from indexer.holdings.formats.marc.statements import Statements
from indexer.holdings.formats.texts import NOTES, joined, tidy
from indexer.holdings.ranges import Caveat, Entry, Notation, Range, Wall

ZDB_SIGN = "2", "zdb"
"""In 092, for a holding in the ZDB's notation."""

_ENDS = "859", "869"
_extent_fields = re.compile(
    "\x1e((?:583|8(?:5[3-59]|6[3-9]|44|7[6-8]|52(?=[^\x1e]*\x1f[qxz])))/[^\x1e]*)"
).findall
_has_zdb_sign = re.compile(
    "\x1e(?:003 \x1f_DE-(?:101|600)\x1e|859/|092/[^\x1e]*\x1f(?:a[0-9]{6}-|2zdb))"
).search
_statement_alone = re.compile("866/30 \x1fa([^\x1f]*)").fullmatch
_shelf_mark_numbers = re.compile("\x1e852/[^\x1e]*\x1f9([^\x1e\x1f]*)").findall

Key = tuple[tuple[str, ...], str, bool, tuple[str, ...]]
"""All of a record that bears on what is held: the packed fields, the codes of 008, whether it is
the ZDB's, and the numbers of the shelf marks that an 869 may refer to."""


class ExtentAttributes(TypedDict, total=False):
    """Attributes of a `Holding`."""

    prefix: str
    statement: str
    gaps: str
    comment: str
    coded: tuple[Range, ...]
    notation: Notation
    entries: tuple[Entry, ...]
    periods: tuple[Range, ...]
    walls: tuple[Wall, ...]
    caveats: tuple[Caveat, ...]


def key(text: str) -> Key:
    """From a packed holdings record."""
    marks = tuple(_shelf_mark_numbers(text)) if "\x1e869/" in text else ()
    return tuple(_extent_fields(text)), policies.codes_in(text), bool(_has_zdb_sign(text)), marks


@lru_cache(8192)
def read(key: Key) -> ExtentAttributes:
    """The libraries that hold one title often say the very same."""
    fields, codes, in_zdb, shelf_marks = key
    held, limiting = ends.read([field for field in fields if field[:3] in _ENDS])
    others = [field for field in fields if field[:3] not in _ENDS]
    coded = ends.ranges(held)
    extent = (in_zdb and _plain(others, coded)) or _in_full(Statements(others, in_zdb), coded)
    walls, caveats = policies.limits(codes)
    if not (limiting or walls or caveats):
        return extent
    kept = _limits(limiting, shelf_marks)
    caveats = tuple(sorted({*caveats, *kept.caveats, *extent.get("caveats", ())}))
    return {**extent, "periods": kept.periods, "walls": kept.walls + walls, "caveats": caveats}


def _plain(fields: Sequence[str], coded: tuple[Range, ...]) -> ExtentAttributes | None:
    """A short cut for the ZDB's usual record, whose 866 says in words what 859 says."""
    if len(fields) == 1 and (alone := _statement_alone(fields[0])):
        return {"statement": tidy(alone[1]), "coded": coded, "notation": "zdb"}
    texts: dict[str, list[str]] = {"9": [], "a": [], "z": [], "comment": []}
    for field in fields:
        for code, value in subfields_of(field):
            if field.startswith("866/30") and code in texts:
                texts[code].append(value)
            elif field.startswith("866/#0") and code == "z":
                texts["comment"].append(value)
            else:
                return None
    return ExtentAttributes(
        prefix=joined(texts["9"]),
        statement=joined(texts["a"]),
        gaps=joined(texts["z"], " "),
        comment=joined(texts["comment"], NOTES),
        coded=coded,
        notation="zdb",
    )


def _in_full(said: Statements, coded: tuple[Range, ...]) -> ExtentAttributes:
    """With basic entries, `coded` is for display. An 859 is one too, if no statement repeats it."""
    statement, entries = joined(said.statements), said.entries
    if any(entry.unit == "basic" for entry in entries):
        entries = entries if statement else [*map(Entry, coded), *entries]
        held = [entry.held for entry in entries if entry.unit == "basic" and entry.published]
        coded = tuple(own for own in held if isinstance(own, Range))
    return ExtentAttributes(
        prefix=joined(said.prefixes),
        statement=statement,
        gaps=joined(said.gaps, " "),
        comment=joined(said.notes, NOTES),
        coded=coded,
        notation=said.notation,
        entries=tuple(entries),
        caveats=tuple(sorted(said.caveats)),
    )


def _limits(limiting: Sequence[ends.End], shelf_marks: Sequence[str]) -> limits.Limits:
    by_mark: dict[str, list[ends.End]] = defaultdict(list)
    for end in limiting:
        by_mark[end[-1].shelf_mark].append(end)
    each = [
        limits.OfShelfMark(
            number, ends.ranges(own), [wall for end in own for wall in end[-1].walls]
        )
        for number, own in by_mark.items()
    ]
    return limits.combined(each, shelf_marks)
