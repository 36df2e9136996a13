"""What a frame's raw bytes tell without being parsed."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

MAX_PARTS = 1_000_000
"""Fields and subfields in one record."""

_HOLDINGS = b"uvxy"  # types of record
# For each form of MARC: where a field's tag stands, and the leader up to its type of record.
_FIELD = {
    "marc": rb"(?s).{24}(?:[^\x1e]{12})*?%s",
    "xml": rb"""tag\s*=\s*["']%s["']""",
    "mrk": rb"=%s\s",
    "marcjson": rb'"%s"\s*:',
}
_is_unlinked = re.compile(rb"(?s).{6}[uvxy].{17}(?!(?:[^\x1e]{12})*?004)").match
_TYPE = {
    "xml": re.compile(rb"leader(?:\s[^<>]{0,200})?>[\r\n\t]*[^<]{6}([^<])").search,
    "mrk": re.compile(rb"=(?:LDR|000)(?:\t|  ?).{6}(.)").search,
    "marcjson": re.compile(rb'"leader"\s*:\s*"[^"]{6}([^"])').search,
}
_entry_of_005 = re.compile(rb"(?s).{12}([0-9]{5}).{7}(?:[^\x1e]{12})*?005[0-9]{4}([0-9]{5})").match
_xml_005 = re.compile(rb"""tag\s*=\s*["']005["']\s*>([0-9]{8,14})""").search
_DATE_DIGITS = 14
# The bytes that may begin a part.
_PART_MARKS = {
    "xml": b"<",
    "picajson": b",[\\",
    "marcjson": b",{\\",
    "mrk": b"\r\n${",
    "pica": b"\r\n$\x92\x83",
    "pica3": b"\r\n$\x92\x83:;=/![",
}


def is_holdings(data: bytes) -> bool:
    """Whether a frame of ISO 2709 is a holdings record."""
    return data[6:7] in _HOLDINGS


def follows_title(format: str, data: bytes) -> bool:
    """Whether a frame is a MARC holdings record without 004: it belongs to the title before it."""
    if format == "marc":  # asked of every record in a sync, so in one step
        return _is_unlinked(data) is not None
    leader = _TYPE[format](data) if format in _TYPE else None
    return leader is not None and leader[1] in _HOLDINGS and not _finder(format, b"004")(data)


def last_change(format: str, data: bytes) -> tuple[bool, bytes] | None:
    """Whether a frame of ISO 2709 or MARCXML is a holdings record, and how its 005 begins."""
    if format == "marc" and (entry := _entry_of_005(data)):
        start = int(entry[1]) + int(entry[2])
        return is_holdings(data), data[start : start + _DATE_DIGITS]
    if format == "xml" and (leader := _TYPE[format](data)) and (date := _xml_005(data)):
        return leader[1] in _HOLDINGS, date[1]
    return None


def is_unimarc(format: str, data: bytes) -> bool:
    """UNIMARC has its title in 200, a tag that MARC 21 does not use."""
    if format not in _FIELD or (format == "marc" and is_holdings(data)):
        return False
    return not _finder(format, b"245")(data) and bool(_finder(format, b"200")(data))


def has_too_many_parts(format: str, data: bytes) -> bool:
    """Each part takes a hundred times its bytes in memory. This counts roughly."""
    if len(data) <= MAX_PARTS:
        return False
    directory = data.find(0x1E) // 12 if format == "marc" else 0
    return directory + sum(map(data.count, _PART_MARKS.get(format, b"\x1e\x1f"))) > MAX_PARTS


@cache
def _finder(format: str, tag: bytes) -> Callable[[bytes], object]:
    pattern = re.compile(_FIELD[format] % tag)
    return pattern.match if format == "marc" else pattern.search
