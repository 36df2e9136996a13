"""The libraries that a list is asked about. A slip in a name must not pass for an answer."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from indexer import searching
from indexer.engines.protocol import Snapshot
from indexer.errors import UsageError, some_of
from indexer.holdings import Holding, shelf
from indexer.query.held import library_key
from indexer.query.placeholders import searchable
from indexer.query.tree import Or, Query

REGIONS = ("BAW", "BAY", "BER", "HAM", "HES", "NIE", "NRW", "SAA", "SAX", "THU", "WEU")
"""The ZDB's regions of interlibrary loan. Any other is looked for in a sample of the holdings."""

_SHELVES_SAMPLED = 2_000
_is_package = re.compile(r"zdb-|de-www[0-9]|de-(?:nl|lfer)$").match


class Among(NamedTuple):
    """The others that count; all if it names none."""

    libraries: frozenset[str] = frozenset()
    """By `library_key`."""
    regions: frozenset[str] = frozenset()


def names_in(given: Iterable[str] | str) -> list[str]:
    """
    >>> names_in("DE-1, DE-1a"), names_in(["Mar 1", " "])
    (['DE-1', 'DE-1a'], ['Mar 1'])
    """
    texts = [given] if isinstance(given, str) else given
    names = (name.strip() for text in texts for name in re.split("[,;]", searchable(text)))
    return list(dict.fromkeys(filter(None, names)))


def is_package(key: str) -> bool:
    """Whether a `library_key` is that of a product, a consortium, or national or free licences.

    >>> [is_package(library_key(name)) for name in ("ZDB-1-NTA", "WWW 5/SPR", "NL", "DE-Nl1")]
    [True, True, True, False]
    """
    return _is_package(key) is not None


def held_by(names: Iterable[str]) -> Query:
    """The titles of which these libraries have a holding, however its record spells them."""
    return Or(tuple(map(Query.held, names)))


class Names:
    """Checks names against an index, and collects `warnings` about those that it lets pass."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.warnings: list[str] = []

    def owner(self, names: list[str]) -> frozenset[str]:
        if not names:
            raise UsageError("name the library whose collection it is, by its ISIL or Sigel")
        for name in names:
            if not self._is_library(name):
                raise UsageError(f"the index has no holdings of {name!r}{self._mend(name)}")
        return frozenset(map(library_key, names))

    def among(self, names: list[str]) -> Among:
        libraries, regions = set(), set()
        for name in names:
            if name.upper() not in REGIONS and self._is_library(name):
                libraries.add(library_key(name))
            elif self._is_region(name.upper()):
                regions.add(name.upper())
            else:
                raise UsageError(
                    f"{name!r} is neither a library with holdings in the index nor a loan region "
                    f"({', '.join(REGIONS)}){self._mend(name)}"
                )
        return Among(frozenset(libraries), frozenset(regions))

    def _is_library(self, name: str) -> bool:
        search = searching.Search(self._snapshot, held_by([name]))
        if search.result("title", 0, 0, (), None, None).total:
            return True
        settings = self._snapshot.state.settings
        listed = shelf.libraries_of(settings.library_table).complete(Holding("", sigel=name))
        if not listed.isil or settings.libraries:
            return False
        self.warnings.append(f"the index has no holdings of {name} ({listed.name or listed.isil})")
        return True

    def _is_region(self, region: str) -> bool:
        for each in islice(self._snapshot.shelves(), _SHELVES_SAMPLED):
            if any(stored.is_in(region) for stored in shelf.stored_holdings(each.content)):
                return True
        if region in REGIONS:
            self.warnings.append(
                f"no holding of the loan region {region} was seen; "
                "a library whose records name no region is not counted"
            )
        return region in REGIONS

    def _mend(self, name: str) -> str:
        if kept := self._snapshot.state.settings.libraries:
            return f": it keeps only the holdings of {some_of(kept)}"
        return ""
