"""Whose are the holdings of this title?"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from indexer.collection.libraries import is_package
from indexer.holdings import Holding
from indexer.holdings.shelf import stored_holdings
from indexer.holdings.stored import StoredHolding


@dataclass
class Holders:
    """The holdings of one title, still unread. Those of packages are left out unless owned."""

    own: list[StoredHolding] = field(default_factory=list)
    others: list[list[StoredHolding]] = field(default_factory=list)
    """Those of each other library."""
    nameless: int = 0
    """How many name no library."""


def holders_on(shelf: str, owner: Collection[str]) -> Holders:
    """Holdings are of one library if they share their ISIL or their Sigel."""
    stored = stored_holdings(shelf)
    sigel_of = {each.isil: each.sigel for each in stored if each.isil and each.sigel}
    by_library: dict[str, list[StoredHolding]] = {}
    owned = set()
    for each in stored:
        library = sigel_of.get(each.isil) or each.sigel or each.isil
        by_library.setdefault(library, []).append(each)
        if each.isil in owner or each.sigel in owner:
            owned.add(library)
    holders = Holders(nameless=len(by_library.pop("", ())))
    for library, own in sorted(by_library.items()):
        if library in owned:
            holders.own += own
        elif not (is_package(library) or is_package(own[0].isil)):
            holders.others.append(own)
    return holders


def is_licence(holding: Holding) -> bool:
    """Whether it is only an address. Print has such where the index lacks the online edition."""
    return bool(holding.urls) and not (holding.shelf_mark or holding.location)
