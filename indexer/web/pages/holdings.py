"""Which libraries have a serial, with their runs on one time axis."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

from more_itertools import chunked

from analyzers import sort_key
from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.holdings import Holding
from indexer.serial import Preservation, Serial
from indexer.web import limits
from indexer.web.pages.axis import Axis
from indexer.web.pages.holders import HoldersChart
from indexer.web.pages.runs import ANSWERS, Drawing, Stretch
from indexer.web.pages.view import View


class ShownRun(NamedTuple):
    holding: Holding
    stretches: list[Stretch]


class ShownLibrary(NamedTuple):
    name: str
    codes: list[str]
    is_own: bool
    runs: list[ShownRun]


class HoldingsFilter(NamedTuple):
    year: int | None
    volume: str
    issue: str
    date: str
    library: str

    @property
    def is_judged(self) -> bool:
        return self.year is not None or bool(self.volume or self.date)


class Listing(NamedTuple):
    asked: HoldingsFilter
    libraries: list[ShownLibrary]
    """Those that pass the filter, with the runs that are on this page."""
    total: int
    """The number of libraries without the filter."""
    answers: dict[str, int]
    """How many of the libraries that were asked for have each answer as their best."""
    drawing: Drawing | None
    holders: HoldersChart | None
    """Of all libraries."""
    page: int
    pages: int
    preservation: list[Preservation]
    """What the holdings records of all libraries say of it."""


def listing(view: View, serial: Serial, catalog: Catalog, own: Sequence[str]) -> Listing | None:
    """`own` are the server's libraries, which come first."""
    asked = _asked(view)
    holdings = catalog.holdings(
        serial.id, asked.year, asked.volume or None, issue=asked.issue or None, date=asked.date
    )
    if not holdings:
        return None
    runs = sorted((ShownRun(holding, holding.timeline()) for holding in holdings), key=_usefulness)
    everything = _by_library(runs, own)
    meant = _meant(everything, asked.library)
    meant.sort(key=lambda each: (not each.is_own, _usefulness(each.runs[0])))
    best = Counter(library.runs[0].holding.covers for library in meant)
    hidden = () if asked.library else ("no",)  # whoever names a library is told why it has not
    rows = [(each, run) for each in meant for run in each.runs if run.holding.covers not in hidden]
    pages = [*chunked(rows, limits.MOST_HOLDINGS_ON_PAGE)] or [[]]
    page = min(view.page_number(), len(pages))
    shown = [
        library._replace(runs=[run for _, run in own])
        for library, own in groupby(pages[page - 1], itemgetter(0))
    ]
    answers = {label: best[covers] for covers, label in ANSWERS.items() if best[covers]}
    axis = _axis(runs, serial)
    drawing = Drawing(axis, view.language, asked.year) if axis else None
    stretches = (chain(*(run.stretches for run in library.runs)) for library in everything)
    holders = HoldersChart.of(stretches, axis) if axis else None
    preserved = [each for holding in holdings for each in holding.preservation]
    return Listing(
        asked, shown, len(everything), answers, drawing, holders, page, len(pages), preserved
    )


def _asked(view: View) -> HoldingsFilter:
    year, *names = (view.asked.get(name, "").strip() for name in HoldingsFilter._fields)
    if not re.fullmatch("[0-9]{4}|", year):
        raise UsageError("a year has four digits")
    if max(map(len, names)) > limits.LONGEST_NAME:
        raise UsageError(f"a volume, issue or library has at most {limits.LONGEST_NAME} characters")
    return HoldingsFilter(int(year) if year else None, *names)


def _by_library(runs: Sequence[ShownRun], own: Sequence[str]) -> list[ShownLibrary]:
    """In the order of their names."""
    libraries: dict[str, ShownLibrary] = {}
    for run in runs:
        holding = run.holding
        codes = [code for code in dict.fromkeys([holding.isil, holding.sigel]) if code]
        name, *codes = [holding.name, *codes] if holding.name else codes or [""]
        library = ShownLibrary(name, codes, any(map(holding.is_at, own)), [])
        libraries.setdefault(holding.isil or holding.sigel or name, library).runs.append(run)
    return sorted(libraries.values(), key=lambda library: sort_key(library.name))


def _meant(libraries: list[ShownLibrary], text: str) -> list[ShownLibrary]:
    """By ISIL or Sigel or, failing that, by a part of the name."""
    coded = [each for each in libraries if any(run.holding.is_at(text) for run in each.runs)]
    return coded or [
        each for each in libraries if text.casefold() in each.runs[0].holding.name.casefold()
    ]


def _usefulness(run: ShownRun) -> int:
    return list(ANSWERS).index(run.holding.covers)


def _axis(runs: Sequence[ShownRun], serial: Serial) -> Axis | None:
    """It spans the serial and all runs."""
    ends = {year for run in runs for stretch in run.stretches for year in stretch[:2]}
    if not ends:
        return None
    ends.update(year.earliest for year in serial.years if year and year.certain)
    return Axis(min(ends), max(ends))
