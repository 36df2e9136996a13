"""Cleaning a text, and taking off it what names a record or an edition outright."""

from __future__ import annotations

import html
import re
import unicodedata
from typing import NamedTuple

from indexer.finding.reference import Reading, readings
from indexer.finding.reference.dates import YEAR
from indexer.query.placeholders import searchable

MOST_CHARACTERS = 1000

_ANY_NAME = "Journal"
"""A numbering is looked for only behind a name."""
_DASH = "[-‐‑‒–—−]"
_EDITION = re.compile(
    r"\s*[(\[](?:(?P<print>print|druck)|online|internet|ele[ck]troni(?:c|sche))"
    r"[- ]?(?:ausg\w*|ed\w*|version|res\w*)?\.?[)\]]",
    re.I,
)
_INVERTED = re.compile(
    r"^([^:(/]+), (the|der|die|das|l[aeo]s?|el|il|de|het)(?=$|\s*[(:/=.;])", re.I
)
_ISSN = re.compile(
    rf"(?P<label>\b(?:(?:[epl]|print|online)[- ]?)?issn(?:-?l)?(?: ?\(\w+\))?[\s:.=]*)?"
    rf"(?<![\w/.-])(?P<number>[0-9]{{4}}(?:{_DASH}|(?(label) ?|))[0-9]{{3}}[0-9x])(?![\w-])"
    r"(?: ?\(\w+\))?",
    re.I,
)
_ZDB_ID = re.compile(
    r"(?P<label>\bzdb(?:[- ]?(?:id|nr|nummer))?[\s:.=]*|\(DE-600\)\s*)?"
    rf"(?<![0-9-])(?P<number>[0-9]{{1,10}}(?(label){_DASH}?|{_DASH})[0-9x])(?![\w-])",
    re.I,
)
_RECORD_ID = re.compile(r"(?:(?:idn|ppn)\b[\s:.=]*|\(DE-101\)\s*)?(\S*[0-9]\S*)", re.I)
_SPAN = re.compile(rf"{YEAR}{_DASH}?{YEAR}")
_ZDB_ADDRESS = re.compile(
    r"<?(?:https?://)?ld\.zdb-services\.de/(?:resource|data)/(?P<number>[0-9]{1,10}-?[0-9x])(?:\.\w+|/)?>?",
    re.I,
)
_ADDRESS_AT_END = re.compile(r"(?:\bdoi:\s*|https?://)\S*$", re.I)
_GARBLED = re.compile("[ÃÂÅÄÐÑâ][\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘-„†-•…‰‹›€™]")


class Citation(NamedTuple):
    """A text taken apart."""

    readings: list[Reading]
    """The ways to read what is left of it without the following."""
    issns: tuple[str, ...] = ()
    zdb_id: str | None = None
    record_id: str | None = None
    """The whole text, if it could be an IDN."""
    carrier: str | None = None


def read_citation(text: str) -> Citation:
    """What a text says beside the name.

    >>> cited = read_citation("Deichbote (Print) 265 (1997), S. 1-30, ISSN 9991-0012")
    >>> cited.readings[0].name, cited.issns, cited.carrier
    ('Deichbote', ('99910012',), 'print')
    """
    text = _INVERTED.sub(r"\2 \1", _cleaned(text), count=1)
    carrier = None
    if found := _EDITION.search(text):
        carrier, text = "print" if found["print"] else "online", text.replace(found[0], "")
    if not any(map(str.isdigit, text)):
        return Citation(readings(text), carrier=carrier)
    if found := _ZDB_ADDRESS.fullmatch(text):
        return Citation(readings(""), zdb_id=_digits(found["number"]))
    record_id = found[1] if (found := _RECORD_ID.fullmatch(text)) else None
    text, issns = _without_issns(text)
    zdb_id = None
    if (found := _ZDB_ID.search(text)) and (found["label"] or _is_alone(found)):
        zdb_id, text = _digits(found["number"]), text.replace(found[0], " ")
    text = text.strip(" ,;:/")
    nameless = _without_a_name(text) if issns or zdb_id else []
    return Citation(nameless or readings(text), issns, zdb_id, record_id, carrier)


def issn_key(text: str) -> str | None:
    """The key of an ISSN that may have a label or a qualifier, or have lost its first zeros."""
    found = _ISSN.search(text if len(text) >= 8 else text.strip().zfill(8))
    return _digits(found["number"]) if found else None


def _is_alone(number: re.Match[str]) -> bool:
    """Whether it is the whole text, but for a volume or year behind it."""
    rest = number.string[number.end() :].strip(" ,;:")
    return number.start() == 0 and bool(not rest or _without_a_name(rest))


def _without_a_name(text: str) -> list[Reading]:
    """The one reading of what follows a journal's number, if that is only year, volume and so on.

    >>> [(each.name, each.numbering[:3]) for each in _without_a_name("45 (1994), H. 11")]
    [('', (1994, 45, 11))]
    """
    named = readings(f"{_ANY_NAME} {text}") if text else []
    return [Reading("", each.numbering) for each in named if each.name == _ANY_NAME][:1]


def _cleaned(text: str) -> str:
    text = text[:MOST_CHARACTERS]
    if _GARBLED.search(text):  # UTF-8 that was read as Latin-1 or Windows-1252
        from ftfy import fix_encoding

        text = fix_encoding(text)
    return " ".join(unicodedata.normalize("NFC", searchable(html.unescape(text))).split())


def _digits(number: str) -> str:
    return re.sub("[^0-9x]", "", number.lower())


def _without_issns(text: str) -> tuple[str, tuple[str, ...]]:
    issns = []

    def taken(found: re.Match[str]) -> str:
        if _ADDRESS_AT_END.search(text, 0, found.start()):
            return found[0]
        key = _digits(found["number"])
        weighted = sum((8 - place) * "0123456789x".index(digit) for place, digit in enumerate(key))
        likely = weighted % 11 == 0 and not _SPAN.fullmatch(found["number"])
        if found["label"] or found[0] == text or (likely and not _is_numbered(text, found.start())):
            issns.append(key)
            return " "
        return found[0]

    return _ISSN.sub(taken, text), tuple(issns)


def _is_numbered(text: str, end: int) -> bool:
    """Whether pages may follow here, which can look just like an ISSN."""
    return re.search(r"(?:\b(?:pp?|S)\.|[0-9)][:,])\s*$", text[:end]) is not None
