"""Which titles does this library hold for these years? The keys of the field ``bestand``.

A key names a library, a block of years and a moving wall, so the three meet in one holding. A run
is cut into aligned blocks of 1, 4, 16, 64 and 256 years, and each year lies in five of them.

No key depends on the day it was made. An open run is taken to go on for centuries, and a query
leaves out the future. A wall is written as its length in days, and the keys of one block sort as

    +00030 … +36525      only the last so many days are held
    ,                    no wall
    -00030 … -36525      all but the last so many days are held

so that the walls that let a year through are one range of keys on any day.

An open run also ends when its serial does, which only the title knows. So it has one more key, with
the first year that it does not name, by which a query leaves it out for the titles that had ceased.
"""

from __future__ import annotations

import re
from datetime import date
from functools import lru_cache
from itertools import islice, product

from analyzers.codes import code_key
from indexer.profile.keys import KeyTable
from indexer.query.plan import NOTHING, KeyRange, Node, any_of

FIELD = "bestand"
FIELDS = ("isil", "sigel", FIELD)
"""All that holdings give keys to. A fourth would change the stored lines of shelves."""
FIRST_YEAR, LAST_YEAR = 1500, 2303
_LONGEST_WALL = 99_999

_SIZES = (256, 64, 16, 4, 1)
_LONGEST_CODE = 40
_SPELLING = str.maketrans({" ": "", "/": "-", "‑": "-", "ä": "ae", "ö": "oe", "ü": "ue"})
_MOST_SPELLINGS = 128
_WAYS = {"-": ("-", "/"), "ae": ("ae", "ä"), "oe": ("oe", "ö"), "ue": ("ue", "ü")}
_pieces = re.compile(r"[aou]e|(?<=[a-z])(?=[0-9])|(?<=[0-9])(?=[a-z])|.").findall
_has_prefix = re.compile("[a-z]{1,4}-").match


def shelf_fields(keys: KeyTable) -> tuple[str, ...]:
    """What an index calls each of `FIELDS`. One from before there were holdings has none."""
    return tuple(filter(None, map(keys.built_in, FIELDS)))


@lru_cache(16384)
def library_key(library: str) -> str:
    """One spelling for an ISIL and for the Sigel that it was formed from.

    >>> library_key("Gö 116"), library_key("DE-Goe116"), library_key("291/415")
    ('de-goe116', 'de-goe116', 'de-291-415')
    """
    if not (code := code_key(library.replace("‑", "-"))):
        return ""
    return (("" if _has_prefix(code) else "de-") + code.translate(_SPELLING))[:_LONGEST_CODE]


def spellings(library: str) -> list[str]:
    """The keys of ISILs and Sigel that have the same `library_key`.

    >>> spellings("DE-Goe1")
    ['de-goe1', 'goe1', 'goe 1', 'gö1', 'gö 1']
    """
    key = library_key(library)
    pieces = _pieces(key.removeprefix("de-"))
    choices = [_WAYS.get(piece, (piece,)) if piece else ("", " ") for piece in pieces]
    sigels = map("".join, islice(product(*choices), _MOST_SPELLINGS))
    found = [code_key(library) or "", key, *sigels]
    return [each for each in dict.fromkeys(found) if library_key(each) == key]


def blocks(first: int, last: int) -> tuple[str, ...]:
    """The fewest blocks that make up these years, as they stand between library and wall.

    >>> blocks(1919, 1939)
    (' 1919:1 ', ' 1920:16 ', ' 1936:4 ')
    """
    found = []
    while first <= last:
        for size in _SIZES:
            if first % size == 0 and first + size <= last + 1:
                break
        found.append(f" {first}:{size} ")
        first += size
    return tuple(found)


def wall_key(days: int | None, only_last: bool = False) -> str:
    """The end of a key."""
    return "," if days is None else f"{'+' if only_last else '-'}{min(days, _LONGEST_WALL):05}"


def open_key(year: int) -> str:
    """What follows the library in the key of a run that is open from this year on."""
    return f" >{year:04}"


def left_open(library: str, year: int, field: str = FIELD) -> Node:
    """The titles of which this library has a run that was open by this year."""
    code = library_key(library)
    return KeyRange(field, code + open_key(0), code + open_key(year))


def held(
    library: str,
    first_year: int | None,
    last_year: int | None,
    today: date | None = None,
    field: str = FIELD,
) -> Node:
    """The titles of which this library, by ISIL or Sigel, holds something from these years."""
    today = today or date.today()
    first = max(first_year or 0, FIRST_YEAR)
    last = today.year if last_year is None else min(last_year, today.year)
    code = library_key(library)
    return _held(code, first, last, today, field) if code and first <= last else NOTHING


@lru_cache(256)
def _held(code: str, first: int, last: int, today: date, field: str) -> Node:
    ranges = []
    for size in _SIZES:
        for start in range(first - first % size, last + 1, size):
            youngest = (today - date(min(start + size - 1, last), 12, 31)).days
            oldest = (today - date(max(start, first), 1, 1)).days
            stem = f"{code} {start}:{size} "
            lowest = wall_key(max(youngest, 0), True)
            ranges.append(KeyRange(field, stem + lowest, stem + wall_key(oldest)))
    return any_of(ranges)
