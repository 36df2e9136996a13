"""The leader, 007 and 008: record type, years, frequency and language by position."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from indexer.formats.entries import Kind
from indexer.record import Record

if TYPE_CHECKING:
    from indexer.profile.marc import MarcTable

NO_DATE = " " * 6

_YEAR = re.compile("(?!9999)[0-9]{4}")
_ENTERED = re.compile(r".*:([0-9]{2})-([0-9]{2})-([0-9]{2})")
# Position 2 of 0500 as leader/07 and leader/19.
_LEVELS = {"b": "s ", "d": "s ", "p": "s ", "c": "ma", "E": "ma", "F": "mb", "f": "mc", "s": "a "}
_MONOGRAPHS = {"a": "c", "b": "F", "c": "f"}


class Coded(NamedTuple):
    """What the coded fields say, in the terms of PICA+. Any part may be empty."""

    carrier: str
    level: str
    first_year: str
    last_year: str
    frequency: str
    language: str
    newspaper: bool

    def leader(self, table: MarcTable, deleted: bool) -> str:
        """With zeros for the lengths."""
        carrier = table.carrier(self.carrier)
        level = _LEVELS.get(self.level, "m ")
        return f"00000{'d' if deleted else 'n'}{carrier.type}{level[0]} a2200000 c{level[1]}4500"

    def physical(self, table: MarcTable) -> str:
        """007."""
        return table.carrier(self.carrier).physical

    def fixed(self, table: MarcTable, entered: str = NO_DATE) -> str:
        """008."""
        carrier = table.carrier(self.carrier)
        first = self.first_year or "uuuu"
        if self.level in ("b", "d", "p"):
            dates = f"d{first}{self.last_year}" if self.last_year else f"c{first}9999"
            frequency = table.frequencies.get(self.frequency, self.frequency) or "|"
            serial = f"{frequency}||{'m' if self.level == 'd' else 'n' if self.newspaper else 'p'}"
        else:
            dates = f"m{first}{self.last_year}" if self.last_year else f"s{first}    "
            serial = "||||"
        if carrier.type != "a":
            serial = "||||"
        form = carrier.forms[0]
        return f"{entered}{dates}xx {serial}|{form}|||||||||||{self.language or '|||'} d"


def kind(leader: str) -> Kind:
    return "authority" if leader[6] == "z" else "holdings" if leader[6] in "uvxy" else "title"


def read(leader: str, physical: str, fixed: str, table: MarcTable) -> Coded:
    fixed = fixed.ljust(40, "|")
    serial = leader[7] in "si"
    continuing = serial and leader[6] == "a"
    if serial:
        level = "d" if continuing and fixed[21] == "m" else "b"
    else:
        level = "s" if leader[7] in "ab" else _MONOGRAPHS.get(leader[19], "a")
    first, last, language = fixed[7:11], fixed[11:15], fixed[35:38]
    # With other types of date, the second is a day, a copyright or the year of an original.
    ended = fixed[6] in "dmiku|" and _YEAR.fullmatch(last)
    return Coded(
        _carrier(leader[6], fixed[23], physical[:2], table),
        level,
        first if _YEAR.fullmatch(first) else "",
        last if ended else "",
        _frequency(fixed[18], table) if continuing else "",
        language if language.isalpha() and language != "und" else "",
        continuing and fixed[21] == "n",
    )


@lru_cache(256)
def _carrier(record_type: str, form: str, physical: str, table: MarcTable) -> str:
    """By 008/23 if it says anything, else by 007, else the first carrier of the record's type."""
    carriers = {code: own for code, own in table.carriers.items() if own.type == record_type}
    candidates = [
        *(code for code, own in carriers.items() if form != " " and form in own.forms),
        *(code for code, own in carriers.items() if own.physical[:2] == physical),
        *(
            code
            for code, own in carriers.items()
            if own.physical[1] == "u" and own.physical[0] == physical[:1]
        ),
        *carriers,
        "A",
    ]
    return candidates[0]


@lru_cache(64)
def _frequency(code: str, table: MarcTable) -> str:
    spelt = {marc: pica for pica, marc in table.frequencies.items()}
    return spelt.get(code, code) if code.isalpha() and code != "u" else ""


def of_record(record: Record) -> Coded:
    record_type = record.first("002@", "0") or "Ab"
    years = (_YEAR.search(record.first("011@", code) or "") for code in "ab")
    first, last = (year[0] if year else "" for year in years)
    frequency, language = record.first("018@", "a") or "", record.first("010@", "a") or ""
    return Coded(
        record_type[0],
        record_type[1:2],
        first,
        last,
        frequency if re.fullmatch("[a-z]", frequency) else "",
        language if re.fullmatch("[a-z]{3}", language) else "",
        "zt" in record.values("017A", "a"),
    )


def entered(record: Record) -> str:
    """008/00-05: the day on which the record was made."""
    date = _ENTERED.fullmatch(record.first("001A", "0") or "")
    return date[3] + date[2] + date[1] if date else NO_DATE
