"""Narrowing a hit list by carrier, language, script, library and year of reproduction."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from indexer.catalog import Catalog
from indexer.errors import UsageError
from indexer.holdings import Holding, Libraries
from indexer.query.tree import Query
from indexer.searching.results import Result
from indexer.web.pages.view import View

HEADINGS = {
    "bbg": "Carrier",
    "spr": "Language",
    "scr": "Script",
    "isil": "Library (ISIL)",
    "sigel": "Library (Sigel)",
}

_LIBRARIES = ("isil", "sigel")
_MOST_CHOICES = 200
_FEWEST_BARS = 12  # so that a single year is a bar and not a block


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


def keys(catalog: Catalog) -> list[str]:
    return [key for key in (*HEADINGS, "eja") if key not in _LIBRARIES or catalog.has_holdings]


def filters(asked: Mapping[str, str]) -> list[Query]:
    chosen = []
    for key in HEADINGS:
        if code := asked.get(key):
            if len(code) > 100 or not code.strip():
                raise UsageError(f"{key} must be a code")
            chosen.append((Query.prefix if key == "bbg" else Query.phrase)(code, key=key))
    if any(years := _years(asked)):
        first, last = sorted((int(years[0] or 0), int(years[1] or 9999)))
        chosen.append(Query.years(first, last, key="eja"))
    return chosen


def chosen(view: View, libraries: Libraries) -> list[Choice]:
    """The filters that are in force."""
    choices = [
        Choice(_label(view, libraries, key, code), view.changed(**{key: None}, page=None))
        for key in HEADINGS
        if (code := view.asked.get(key))
    ]
    first, last = _years(view.asked)
    if first or last:
        span = first if first == last else f"{first}–{last}"
        label = f"{view.language.translate('Reproduction')} {span}"
        choices.append(Choice(label, view.changed(since=None, until=None, page=None)))
    return choices


def lists(view: View, libraries: Libraries, result: Result) -> dict[str, list[Choice]]:
    """For each heading its values, the most frequent first."""
    found = {}
    for key, heading in HEADINGS.items():
        counts: Counter[str] = Counter()
        for code, records in result.facets.get(key, ()):
            counts[code[0] if key == "bbg" else code] += records
        if counts:
            commonest = counts.most_common(_MOST_CHOICES)
            found[heading] = [_choice(view, libraries, key, *count) for count in commonest]
    return found


def histogram(result: Result) -> Histogram | None:
    records = {int(year): count for year, count in result.facets["eja"] if int(year)}
    if not records:
        return None
    last = max(records)
    return Histogram(min(*records, last - _FEWEST_BARS + 1), last, dict(sorted(records.items())))


def _choice(view: View, libraries: Libraries, key: str, code: str, records: int) -> Choice:
    is_chosen = view.asked.get(key, "").lower() == code
    url = view.changed(**{key: None if is_chosen else code}, page=None)
    return Choice(_label(view, libraries, key, code), url, records, is_chosen)


def _label(view: View, libraries: Libraries, key: str, code: str) -> str:
    """A library's key has lost its capitals, and only the table of libraries knows its name."""
    if key not in _LIBRARIES:
        return view.language.name(key, code)
    name = libraries.complete(Holding("", isil=code)).name if key == "isil" else ""
    return f"{code.upper()} · {name}" if name else code.upper()


def _years(asked: Mapping[str, str]) -> tuple[str, str]:
    first, last = asked.get("since", "").strip(), asked.get("until", "").strip()
    if not all(re.fullmatch("[0-9]{0,4}", year) for year in (first, last)):
        raise UsageError("a year has four digits")
    return first, last
