"""MARC fields as the serialisations and the mapping hand them to each other."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from indexer.record import FIELD_END, SUBFIELD_MARK, Field, Record, Subfield, pack

MarcField = tuple[str, str]
"""A tag and the content as ISO 2709 has it: ``("245", "10\\x1faTitle")``."""

LEADER = "LDR"
"""The tag under which the leader travels as a field."""

UNCODED = "_"
"""The code of text that stands in no subfield, as in a control field."""

DNB, ZDB = "DE-101", "DE-600"

IN_ZDB = "042", "  \x1fazdb"
"""Marks a ZDB record that has no ZDB-ID to show for it."""

subfields_of = re.compile("\x1f([^\x1f])([^\x1f]*)").findall
has_bare_mark = re.compile("\x1f[\x1e\x1f]").search
"""Whether a subfield lacks even its code."""

_is_of_holding = re.compile("84[14]|85[2-59]|86[3-9]|87[6-8]").fullmatch
_INDICATORS = " 0123456789abcdefghijklmnopqrstuvwxyz"
# How a data field starts in ISO 2709, and how it does in a packed record.
_STARTS = {
    first + second + SUBFIELD_MARK: f"/{(first + second).replace(' ', '#')} {SUBFIELD_MARK}"
    for first in _INDICATORS
    for second in _INDICATORS
}


class Style(NamedTuple):
    """The habits of a record that decide how its punctuation is read."""

    isbd: bool
    """Fields end in a full stop."""
    complement: str
    """What stands between a title and its corporate complement.

    The concordance has `` / ``. Under RDA and ISBD that is part of the title, so only the
    unmistakable mark of PICA3 will do.
    """


def style_of(*, isbd: bool, rda: bool) -> Style:
    return _STYLES[isbd][rda]


_STYLES = [
    [Style(isbd, " // " if isbd or rda else " / ") for rda in (0, 1)] for isbd in (False, True)
]


def content(indicators: str, subfields: Iterable[Subfield]) -> str:
    return indicators + "".join([f"{SUBFIELD_MARK}{code}{value}" for code, value in subfields])


def in_order(fields: Iterable[MarcField]) -> list[MarcField]:
    """By tag. The fields of several holdings stay as they are: their order ties them together."""
    fields = list(fields)
    if sum(tag == "852" for tag, _ in fields) < 2:
        return sorted(fields, key=itemgetter(0))
    return sorted(fields, key=lambda field: "852" if _is_of_holding(field[0]) else field[0])


def is_data_field(tag: str, body: str) -> bool:
    return body.find(SUBFIELD_MARK) == 2 and not tag.startswith("00")


def keep(tag: str, body: str) -> Field:
    """A MARC field as a field of the record model, with its indicators for an occurrence.

    >>> keep("650", " 7\\x1faMusik").name
    '650/#7'
    """
    if is_data_field(tag, body):
        return Field(tag, body[:2].replace(" ", "#"), tuple(subfields_of(body)))
    return Field(tag, "", ((UNCODED, body.partition(SUBFIELD_MARK)[0]), *subfields_of(body)))


def packed(fields: Sequence[MarcField]) -> str:
    """The fields as `keep` and `pack` give them, without taking them apart on the way."""
    text = FIELD_END.join(
        [
            f"{tag}{start}{body[3:]}"
            if tag >= "010" and (start := _STARTS.get(body[:3]))
            else f"{tag} {SUBFIELD_MARK}{UNCODED}{body}"
            if SUBFIELD_MARK not in body
            else pack(Record([keep(tag, body)]))[:-1]
            for tag, body in fields
        ]
        + [""]
    )
    if has_bare_mark(text):
        return pack(Record([keep(*field) for field in fields]))
    return text


@lru_cache(4096)
def packed_start(tag: str, opening: str) -> str:
    """What leads up to a field in a packed record, from the end of the field before.

    `opening` is the field's indicators and first subfield mark; empty if it does not begin so.
    """
    if is_data_field(tag, opening):
        return f"{FIELD_END}{keep(tag, opening).name} {SUBFIELD_MARK}"
    return f"{FIELD_END}{tag} {SUBFIELD_MARK}{UNCODED}{opening}"


def restore(field: Field) -> MarcField | None:
    """Undo `keep`; None for a field that did not come from MARC."""
    tag, occurrence, subfields = field
    if len(tag) != 3 or not (tag.isascii() and tag.isalnum()):
        return None
    if len(occurrence) == 2:
        return tag, content(occurrence.replace("#", " "), subfields)
    if not occurrence and subfields and subfields[0][0] == UNCODED:
        return tag, content(subfields[0][1], subfields[1:])
    return None
