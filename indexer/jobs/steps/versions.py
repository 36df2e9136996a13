"""Which of two records with one id is the newer, and how a deletion is written."""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.record import FIELD_END, Field, Record, pack

_DATE = "(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])"
_stamp = re.compile(f"{_DATE}(?:[0-9]{{6}})?").match
_in_005 = re.compile(f"{FIELD_END}005 \x1f_({_DATE}(?:[0-9]{{6}})?)").search
_pica_date = re.compile(r"(?:.*:)?([0-9]{2})-([0-9]{2})-([0-9]{2})").fullmatch
_FIRST_YEAR = "70"  # of a two-digit year: no catalogue was changed by machine before


class Deletions(NamedTuple):
    """How a job treats deletions. `zeta nightly` weighs them against dumps, so they need dates."""

    day: str = ""
    """Those that it delivers get this day, unless they have a later one."""
    give_way: bool = False
    """Whether those of the index give way to any record, as the source shows its present state."""


AS_DATED = Deletions()


def version_of(record: Record) -> str:
    """The date of the last change as YYYYMMDD, with hhmmss where given; or empty.

    >>> version_of(deletion("1", version="20261215100000"))
    '20261215100000'
    """
    if found := _in_005(FIELD_END + pack(record)):  # MARC; MAB2's own 005 has an indicator
        return found[1]
    for field in record.all("003"):  # MAB2
        if field.occurrence and (found := _stamp(field.first("_") or "")):
            return found[0]
    if date := _pica_date((record.first("001B", "0") or "").strip()):
        day, month, year = date.groups()
        time = (record.first("001B", "t") or "").replace(":", "")
        if found := _stamp(f"{19 if year >= _FIRST_YEAR else 20}{year}{month}{day}{time}"):
            return found[0]
    return ""


def version_in(text: str) -> str:
    """The same for the content of MARC 005."""
    return found[0] if (found := _stamp(text)) else ""


def is_older(version: str, other: str) -> bool:
    """As far as both tell.

    >>> is_older("20261215", "20261215100000"), is_older("", "20261215")
    (False, False)
    """
    known = min(len(version), len(other))
    return version[:known] < other[:known]


def deletion(record_id: str, redirect: str | None = None, version: str = "") -> Record:
    mark = (("b", "u"), ("9", redirect)) if redirect else (("b", "d"),)
    fields = [Field("003@", "", (("0", record_id),)), Field("009@", "", mark)]
    if version:
        _, year, month, day, *time = re.findall("..", version)
        changed = [("0", f"9999:{day}-{month}-{year}"), ("t", f"{':'.join(time)}.000")]
        fields.insert(0, Field("001B", "", tuple(changed if time else changed[:1])))
    return Record(fields)
