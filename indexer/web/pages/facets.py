"""Narrowing a hit list: by the codes of its titles, by library, and by years."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.holdings import Libraries
from indexer.query.tree import Query
from indexer.searching.results import Result
from indexer.web.pages.view import View

HEADINGS = {
    "efo": "Kind",
    "bbg": "Carrier",
    "dcz": "Subject group",
    "lnd": "Country",
    "spr": "Language",
    "scr": "Script",
    "isil": "Library (ISIL)",
    "sigel": "Library (Sigel)",
}
"""By the key, whose name is also that of the page's parameter."""

_LIBRARIES = ("isil", "sigel")
_LONGEST_CODE = 100
_MOST_CHOICES = 250
_FEWEST_BARS = 12  # so that a single year is a bar and not a block


class YearChoice(NamedTuple):
    """A choice of years: its key and label, and the parameters for its two ends."""

    key: str
    label: str
    first: str
    last: str


APPEARANCE = YearChoice("jahr", "Appeared", "first", "last")
REPRODUCTION = YearChoice("eja", "Reproduction", "since", "until")


class Choice(NamedTuple):
    label: str
    url: str
    """Makes the choice or, if it is made, takes it back."""
    records: int = 0
    chosen: bool = False


class Histogram(NamedTuple):
    """One bar a year: a record can have several years, so sums of years would overcount."""

    first: int
    last: int
    records: dict[int, int]


class Narrowing:
    """What a page has been narrowed by, and what else it may be."""

    def __init__(self, view: View, catalog: Catalog) -> None:
        self._view = view
        self._catalog = catalog
        self._keys = catalog.profile.keys
        self._codes = {name: code for name in HEADINGS if (code := view.asked.get(name))}
        spans = {span: self._years(span) for span in (APPEARANCE, REPRODUCTION)}
        self._spans = {span: years for span, years in spans.items() if any(years)}

    @property
    def keys(self) -> list[str]:
        """Those to count. An index may lack a key until its reindex."""
        has_holdings = self._catalog.has_holdings
        names = [name for name in HEADINGS if has_holdings or name not in _LIBRARIES]
        return [*filter(None, map(self._keys.built_in, [*names, REPRODUCTION.key]))]

    @property
    def filters(self) -> list[Query]:
        chosen = []
        for name, code in self._codes.items():
            if len(code) > _LONGEST_CODE or not code.strip():
                raise UsageError(f"{name} must be a code")
            query = Query.prefix if name == "bbg" else Query.phrase
            chosen.append(query(code, key=self._key(name)))
        for span, (first, last) in self._spans.items():
            years = sorted((int(first or 0), int(last or 9999)))
            chosen.append(Query.years(*years, key=self._key(span.key)))
        return chosen

    def chosen(self) -> list[Choice]:
        """The filters that are in force."""
        choices = [
            self._choices(name, [(code.lower(), 0)])[0] for name, code in self._codes.items()
        ]
        for span, (first, last) in self._spans.items():
            years = first if first == last else f"{first}–{last}"
            url = self._view.changed(**{span.first: None, span.last: None}, page=None)
            choices.append(Choice(f"{self._view.language.translate(span.label)} {years}", url))
        return choices

    def lists(self, result: Result) -> dict[str, list[Choice]]:
        """For each heading its values, the most frequent first."""
        found = {}
        for name, heading in HEADINGS.items():
            if counts := result.facets.get(self._key(name)):
                commonest = _by_carrier(counts) if name == "bbg" else counts
                found[heading] = self._choices(name, commonest[:_MOST_CHOICES])
        return found

    def histogram(self, result: Result) -> Histogram | None:
        counts = result.facets[self._key(REPRODUCTION.key)]
        if not (records := {int(year): count for year, count in counts if int(year)}):
            return None
        last = max(records)
        first = min(*records, last - _FEWEST_BARS + 1)
        return Histogram(first, last, dict(sorted(records.items())))

    def _key(self, name: str) -> str:
        return self._keys.built_in(name) or name

    def _choices(self, name: str, counts: Sequence[tuple[str, int]]) -> list[Choice]:
        chosen, link = self._codes.get(name, "").lower(), self._view.link_for(name, page=None)
        taken_back = self._view.changed(**{name: None}, page=None) if chosen else ""
        return [
            Choice(
                self._label(name, code),
                taken_back if code == chosen else link(code),
                records,
                code == chosen,
            )
            for code, records in counts
        ]

    def _label(self, name: str, code: str) -> str:
        """A library's key has lost its capitals, and only the table of libraries knows its name."""
        if name not in _LIBRARIES:
            return self._view.language.name(name, code)
        library = self._libraries.name(code) if name == "isil" else ""
        return f"{code.upper()} · {library}" if library else code.upper()

    @cached_property
    def _libraries(self) -> Libraries:
        return self._catalog.libraries

    def _years(self, span: YearChoice) -> tuple[str, str]:
        first, last = (self._view.asked.get(end, "").strip() for end in (span.first, span.last))
        if not all(re.fullmatch("[0-9]{0,4}", year) for year in (first, last)):
            raise UsageError("a year has four digits")
        return first, last


def _by_carrier(types: Sequence[tuple[str, int]]) -> list[tuple[str, int]]:
    """The first letter of a record's type is its carrier."""
    counts: Counter[str] = Counter()
    for code, records in types:
        counts[code[0]] += records
    return counts.most_common()
