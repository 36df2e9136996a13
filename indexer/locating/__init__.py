"""From a reference to the libraries that can supply it.

text → the journal (`naming`) → its `editions` → the title that carried the year or volume
(`history`) → the holdings and free links of that title's editions (`gathering`, `online`)
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from indexer.engines.protocol import Snapshot
from indexer.locating.editions import editions_of
from indexer.locating.gathering import gather, holdings_of, merged
from indexer.locating.located import Located, LocatedHolding, Outcome
from indexer.locating.naming import named_by
from indexer.locating.online import free_access
from indexer.locating.question import SERVICES, Part, Suppliers, library_names
from indexer.locating.titles import Titles
from indexer.serial import Serial

__all__ = [
    "SERVICES",
    "Located",
    "LocatedHolding",
    "Outcome",
    "Part",
    "Suppliers",
    "editions",
    "free_access",
    "held_by",
    "library_names",
    "locate",
    "locate_years",
    "merged",
]


def locate(snapshot: Snapshot, text: str | Serial, given: Part, suppliers: Suppliers) -> Located:
    """What is `given` comes before what the text cites. A `Serial` needs no finding."""
    titles = Titles(snapshot)
    if isinstance(text, Serial):
        located = gather(titles, [text], given, suppliers)
    else:
        located = _by_text(snapshot, titles, text, given, suppliers)
    located.libraries = list(suppliers.libraries)
    located.unknown_libraries = [each for each in suppliers.libraries if not titles.knows(each)]
    return located


def _by_text(
    snapshot: Snapshot, titles: Titles, text: str, given: Part, suppliers: Suppliers
) -> Located:
    found, records, reason, needs_history = named_by(snapshot, titles, text, given)
    part = given.or_else(Part(found.year, found.volume, found.issue))
    if records:
        located = gather(titles, records, part, suppliers)
        if not needs_history or _explains(located, found.hits[0].id):
            return replace(located, text=text, name=found.name, reason=reason)
    outcome = Outcome.UNSURE_JOURNAL if found.hits else Outcome.NOT_FOUND
    located = Located(text, outcome, found.name, part.year, part.volume, part.issue)
    return replace(located, candidates=[hit.serial for hit in found.hits])


def _explains(located: Located, likeliest: str) -> bool:
    """Whether the history has the part, and no other journal is likelier for having it."""
    if located.outcome not in (Outcome.OTHER_TITLE, Outcome.UNSURE_TITLE):
        return False
    related = [located.named, *located.editions, *located.candidates]
    return any(serial.id == likeliest for serial in related if serial)


def locate_years(
    snapshot: Snapshot, serial: Serial, years: Iterable[int], suppliers: Suppliers
) -> dict[int, Located]:
    """Each record and shelf is read once for all the years."""
    titles = Titles(snapshot)
    return {year: gather(titles, [serial], Part.of(year), suppliers) for year in years}


def held_by(snapshot: Snapshot, serial: Serial, part: Part, library: str) -> list[LocatedHolding]:
    """One library's holdings. Where the history leaves a doubt, those of the title itself."""
    titles, suppliers = Titles(snapshot), Suppliers.of(library, others=False)
    located = gather(titles, [serial], part, suppliers)
    if not located.sure:
        located.holdings += holdings_of(titles, editions_of(titles, serial), part, suppliers)
    return [holding for holding in located.holdings if holding.own]


def editions(snapshot: Snapshot, serial: Serial) -> list[Serial]:
    """The other records with the same pages."""
    return editions_of(Titles(snapshot), serial)[1:]
