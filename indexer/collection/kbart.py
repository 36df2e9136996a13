"""The owner's holdings for a link resolver, by NISO RP-9-2014 (KBART, phase II)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import BinaryIO, NamedTuple

from indexer.collection.comparing import statement_of
from indexer.collection.holders import is_licence
from indexer.collection.runs import sure_runs
from indexer.collection.titles import OwnedTitle
from indexer.collection.years import held_years, in_words, union, why
from indexer.engines.protocol import Snapshot
from indexer.holdings import Holding
from indexer.holdings.ranges import Wall
from indexer.locating import free_access
from indexer.locating.online import OnlineLink, addresses
from indexer.serial import Serial
from indexer.tables.cells import defused, safe

COLUMNS = (
    *("publication_title", "print_identifier", "online_identifier"),
    *("date_first_issue_online", "num_first_vol_online", "num_first_issue_online"),
    *("date_last_issue_online", "num_last_vol_online", "num_last_issue_online"),
    *("title_url", "first_author", "title_id", "embargo_info", "coverage_depth", "notes"),
    *("publisher_name", "publication_type", "date_monograph_published_print"),
    *("date_monograph_published_online", "monograph_volume", "monograph_edition", "first_editor"),
    *("parent_publication_title_id", "preceding_publication_title_id", "access_type"),
    "zdb_id",  # the recommendation lets further columns follow its own
)

_FIRST, _LAST = COLUMNS[3:6], COLUMNS[6:9]
_TIME_UNITS = "YMD"
_issn_in = re.compile("([0-9]{4})[- ]?([0-9]{3}[0-9X])").search


class Offered(NamedTuple):
    """What becomes of one holding."""

    rows: list[list[str]]
    is_whole: bool
    """Whether the rows have all that it may have."""
    warning: str = ""
    """Why it has none."""


@dataclass(frozen=True)
class Offering:
    today: date

    def __call__(self, snapshot: Snapshot, titles: Sequence[OwnedTitle]) -> Iterator[Offered]:
        return (self._offered(title.serial, holding) for title in titles for holding in title.own)

    def _offered(self, serial: Serial, holding: Holding) -> Offered:
        runs, doubtful = sure_runs(holding, self.today)
        embargo = _embargo(holding.coverage.walls)
        if embargo is None or not runs:
            reason = why(holding, doubtful, self.today) if doubtful else "no year is held"
            if embargo is None:
                reason = "KBART has no embargo for the last volumes or issues"
            name = " ".join(filter(None, (serial.zdb_id or serial.id, holding.shelf_mark)))
            said = statement_of(holding)
            return Offered([], False, f"left out {name}: {reason}" + (said and f": {said}"))
        notes = (
            "online" if is_licence(holding) else serial.carrier_name,
            holding.isil or holding.sigel,
            holding.location,
            holding.shelf_mark,
            statement_of(holding),
            f"left out, as held in part or in doubt: {in_words(doubtful)}" if doubtful else "",
        )
        is_free = self._is_free(serial, holding)
        shared = _of_title(serial) | {
            "title_url": self._url(serial, holding, is_free),
            "embargo_info": embargo,
            "notes": "; ".join(filter(None, notes)),
            "access_type": "F" if is_free else "P",
        }
        rows = (
            shared | dict(zip(_FIRST + _LAST, first + last, strict=True)) for first, last in runs
        )
        return Offered([[row.get(name, "") for name in COLUMNS] for row in rows], not doubtful)

    def _is_free(self, serial: Serial, holding: Holding) -> bool:
        if not serial.is_online:
            return False
        free = union(held_years(each, self.today).whole for each in free_access(serial))
        own = held_years(holding, self.today)
        return bool(free) and not (own.whole | own.partly) & ~free

    def _url(self, serial: Serial, holding: Holding, is_free: bool) -> str:
        """The holding's own, or else the title's link to the text that has most of its years."""
        if not (serial.is_online or is_licence(holding)):
            return ""
        if holding.url:
            return holding.url
        own = held_years(holding, self.today)

        def years_reached(address: OnlineLink) -> int:
            stated = Holding("", statement="; ".join(address.coverage), appeared=serial.years)
            whole, partly, unknown, *_ = held_years(stated, self.today)
            return ((own.whole | own.partly) & (whole | partly | unknown)).bit_count()

        links = [each for each in addresses(serial) if each.leads_to_text and years_reached(each)]
        links = [each for each in links if each.free != "no" or not is_free]
        return max(links, key=years_reached).url if links else ""


def write(
    stream: BinaryIO, holdings: Iterable[Offered], warn: Callable[[str], None] | None
) -> dict[str, int]:
    """Gives the totals."""
    stream.write(_line(COLUMNS))
    count = ranges = in_part = left_out = 0
    for rows, is_whole, warning in holdings:
        stream.writelines(map(_line, rows))
        count += 1
        ranges += len(rows)
        in_part += bool(rows) and not is_whole
        left_out += not rows
        if warning and warn:
            warn(warning)
    return {
        "Holdings": count,
        "Rows": ranges,
        "Holdings left out in part (see notes)": in_part,
        "Holdings left out": left_out,
    }


def _line(cells: Iterable[str]) -> bytes:
    """KBART knows no quoting, but many of its readers take a quotation mark at the start for it."""
    texts = (safe(" ".join(cell.split())) for cell in cells)
    texts = (text.replace('"', "'") if text.startswith('"') else text for text in texts)
    return ("\t".join(defused(text, "\t") for text in texts) + "\n").encode()


def _of_title(serial: Serial) -> dict[str, str]:
    """Only an online edition has an online identifier: no resolver must take print for online."""
    own = _issn(serial.issns)
    printed = (field.first("0") for field in serial.record.all("005P") if field.first("S") == "p")
    earlier = (link.zdb_id for link in serial.links if link.kind == "predecessor")
    return {
        "publication_title": serial.title,
        "print_identifier": _issn(printed) if serial.is_online else own,
        "online_identifier": own if serial.is_online else "",
        "title_id": serial.zdb_id or serial.id,
        "coverage_depth": "fulltext",
        "publisher_name": next(iter(serial.publishers), ""),
        "publication_type": "serial",
        "preceding_publication_title_id": next(filter(None, earlier), ""),
        "zdb_id": serial.zdb_id or "",
    }


def _issn(texts: Iterable[str | None]) -> str:
    """The first, with its hyphen and nothing else.

    >>> _issn([None, "0038071x (Druck)"])
    '0038-071X'
    """
    found = (_issn_in(text.upper()) for text in texts if text)
    return next(("-".join(each.groups()) for each in found if each), "")


def _embargo(walls: Sequence[Wall]) -> str | None:
    """Of the strictest wall on either side. None if KBART cannot say what is left.

    >>> _embargo([Wall(False, 30, "D"), Wall(True, 10, "Y")]), _embargo([Wall(False, 2, "V")])
    ('R10Y;P30D', 'P1096D')
    """
    parts = []
    if kept := [wall for wall in walls if wall.only_last]:
        if (wall := min(kept, key=lambda each: each.days)).unit not in _TIME_UNITS:
            return None
        parts.append(f"R{wall.length}{wall.unit}")
    if barred := [wall for wall in walls if not wall.only_last]:
        wall = max(barred, key=lambda each: each.days)
        parts.append(f"P{wall.length}{wall.unit}" if wall.unit in _TIME_UNITS else f"P{wall.days}D")
    return ";".join(parts)
