"""Who has promised to keep this title?"""

from __future__ import annotations

import re
from datetime import date
from typing import NamedTuple

from indexer.collection.years import held_years, in_words
from indexer.holdings import Holding
from indexer.serial import Serial
from indexer.serial.preservation import ARCHIVED, ARCHIVED_IN_PART, Preservation

_starts_with_year = re.compile("[0-9]{4}").match


class Promise(NamedTuple):
    library: str
    """An ISIL, if the record names one."""
    text: str
    """With the years: ``DE-61 (1990-2005)``."""
    has_run_out: bool


def promises(serial: Serial, today: date) -> list[Promise]:
    return [
        Promise(each.library, _text(each, serial, today), _has_run_out(each, today))
        for each in serial.preservation
        if each.action in (ARCHIVED, ARCHIVED_IN_PART)
    ]


def _text(promise: Preservation, serial: Serial, today: date) -> str:
    """A statement that does not give plain years stands as it is."""
    extent = promise.statement
    if extent:
        years = held_years(Holding("", statement=extent, appeared=serial.years), today)
        if years.whole and not (years.partly or years.unknown):
            extent = in_words(years.whole)
    remarks = (
        extent,
        "in part" if promise.action == ARCHIVED_IN_PART else "",
        promise.until and f"until {promise.until}",
    )
    library = promise.library or promise.note or "a library that is not named"
    return f"{library} ({', '.join(filter(None, remarks))})" if any(remarks) else library


def _has_run_out(promise: Preservation, today: date) -> bool:
    """MARC writes the end as 20351231, or as a part of that."""
    until = promise.until.replace("-", "")
    return bool(_starts_with_year(until)) and until < f"{today:%Y%m%d}"[: len(until)]
