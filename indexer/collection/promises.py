"""Who has promised to keep this title?"""

from __future__ import annotations

import re
from datetime import date
from itertools import chain
from typing import NamedTuple

from indexer.collection.holders import Holders
from indexer.collection.years import held_years, in_words
from indexer.holdings import Holding
from indexer.record import FIELD_END
from indexer.serial import Serial
from indexer.serial.preservation import ARCHIVED, ARCHIVED_IN_PART, Preservation

_NOTE = f"{FIELD_END}583"
"""Only a holding whose packed record has this is worth reading."""
_starts_with_year = re.compile("[0-9]{4}").match


class Promise(NamedTuple):
    library: str
    """An ISIL, if the record names one."""
    text: str
    """With the years: ``DE-61 (1990-2005)``."""
    has_run_out: bool


def promises(serial: Serial, holders: Holders, today: date) -> list[Promise]:
    """Those in the title, then those in its holdings."""
    noting = (each for each in chain(holders.own, *holders.others) if _NOTE in each.packed)
    in_holdings = (each for stored in noting for each in stored.read(serial.years).preservation)
    return [
        Promise(each.library, _text(each, serial, today), _has_run_out(each, today))
        for each in chain(serial.preservation, in_holdings)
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
