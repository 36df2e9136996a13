"""The standard's coded holdings: 863 has the numbers, and its 853 says what they count.

853 20 $81$av.$bno.$i(year)
863 40 $81.1$a1-10$b1-4$i1950-1959
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from indexer.holdings.formats.texts import tidy
from indexer.holdings.ranges import NOWHERE, Point, Range
from indexer.record import Subfield

CAPTIONS: list[Subfield] = [
    *zip("abijk", ("v.", "no.", "(year)", "(month)", "(day)"), strict=True),
]
"""What the subfields count unless a caption says otherwise."""

_LEVELS = "abcdef"
_DATES = {"i": "year", "j": "month", "k": "day"}
_WRITTEN = "aibjk"
_MEANINGS = {
    "year": re.compile(r"\((?:years?|yr\.?|jahr|année)\)|year|jahr|année"),
    "month": re.compile(r"\(?(?:month|mo\.|season|monat|jahreszeit|mois)\)?"),
    "day": re.compile(r"\(?(?:day|tag|jour)\)?"),
    "issue": re.compile(r"\(?(?:week|quarter|woche|quartal)\)?"),
    "series": re.compile(r"\(?(?:(?:new )?ser(?:ies|\.)?|sér(?:ie|\.)|n\. ?[fs]\.|folge|reihe)\)?"),
}
_is_part = re.compile(r"(?:\[?[^\W_]+(?:/[^\W_]+)*\.?\]?)?").fullmatch


def read(numbers: Mapping[str, str], captions: Mapping[str, str]) -> Range | None:
    """The range of an 863 by its subfields; None if they are not as the standard has them.

    >>> str(read({"a": "1-10", "i": "1950-59"}, {}))
    '1.1950 - 10.1959'
    >>> str(read({"a": "1990-", "b": "3-"}, {"a": "(year)", "b": "no."}))
    '1990,3 -'
    """
    firsts, lasts, is_span = {}, {}, False
    for part, code in _parts(numbers, captions).items():
        first, dash, last = map(str.strip, tidy(numbers[code]).partition("-"))
        if not (_is_part(first) and _is_part(last)):
            return None
        firsts[part] = first
        if dash:
            lasts[part], is_span = _in_full(last, first) if part == "year" else last, True
    start = Point(**firsts)
    if not any(lasts.values()):
        return None if start == NOWHERE else Range(start, open=is_span)
    return Range(start, start._replace(**lasts))


def has_numbers(numbers: Mapping[str, str]) -> bool:
    """Of any kind, also those of an alternative numbering."""
    return any(numbers.get(code, "").strip() for code in "abcdefghijklm")


def subfields(given: Range) -> list[Subfield]:
    """Undo `read`, under the usual `CAPTIONS`."""
    dash = "-" if given.open or given.end else ""
    end = NOWHERE if given.open else given.end or NOWHERE
    sides = zip(_WRITTEN, given.start, end, strict=True)
    return sorted((code, first + dash + last) for code, first, last in sides if first or last)


def _parts(numbers: Mapping[str, str], captions: Mapping[str, str]) -> dict[str, str]:
    """For each part of a `Point`, the code of the subfield that has it."""
    found: dict[str, str] = {}
    for code in [*_LEVELS, *_DATES]:
        if numbers.get(code, "").strip():
            is_inner = "volume" in found or "year" in found or (code != "a" and "a" not in numbers)
            usual = _DATES.get(code) or ("issue" if is_inner else "volume")
            found.setdefault(_meaning(captions.get(code, "")) or usual, code)
    found.pop("series", None)
    return found


def _meaning(caption: str) -> str:
    caption = tidy(caption).lower()
    return next((name for name, words in _MEANINGS.items() if words.fullmatch(caption)), "")


def _in_full(last: str, first: str) -> str:
    """The last year of ``1950-59``."""
    if not (re.fullmatch("[0-9]{2}", last) and re.match("[0-9]{4}", first)):
        return last
    return f"{int(first[:2]) + (last < first[2:4])}{last}"
