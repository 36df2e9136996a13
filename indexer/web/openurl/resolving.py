"""Putting an OpenURL's question to `Catalog.locate`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from indexer.catalog import Catalog
from indexer.lists.values import is_zdb_id
from indexer.locating import Located, Outcome, merged
from indexer.web.openurl.citation import OpenUrlCitation


class Resolution(NamedTuple):
    located: Located
    libraries: Sequence[str]
    """Those that the answer is for. Without any, it is for all."""
    can_tell: bool
    """Whether the index knows what they hold, so that the lack of a holding means something."""


def resolve(
    catalog: Catalog, citation: OpenUrlCitation, own: Sequence[str], *, others: bool
) -> Resolution:
    """`own` are the server's libraries. With `others`, all the remaining ones are listed too."""
    if citation.bik and not citation.libraries:
        located = _locate(catalog, citation, [citation.bik], others=True)
        if any(holding.bik for holding in located.holdings):  # not every format has it
            is_known = _knows_bik(catalog, located, citation.bik)
            kept = [each for each in located.holdings if others or each.own or each.free]
            unknown = [] if is_known else [citation.bik]
            located = replace(located, holdings=kept, unknown_libraries=unknown)
            return Resolution(located, [citation.bik], can_tell=is_known)
    libraries = citation.libraries or own or [*filter(None, (citation.bik, citation.bibid))]
    located = _locate(catalog, citation, libraries, others=others or not libraries)
    is_known = len(located.unknown_libraries) < len(libraries)
    return Resolution(located, libraries, is_known if libraries else catalog.has_holdings)


def _knows_bik(catalog: Catalog, located: Located, bik: str) -> bool:
    """No search key has the BIK, so only its check digit, which is a ZDB-ID's, shows a slip."""
    if any(holding.own for holding in located.holdings):
        return True
    return is_zdb_id(bik) and not catalog.info()["libraries"]


def _locate(
    catalog: Catalog, citation: OpenUrlCitation, libraries: Sequence[str], *, others: bool
) -> Located:
    """A ZDB-ID decides before the ISSNs, and those before the title."""

    def locate(text: str) -> Located:
        part = citation.year, citation.volume, citation.issue
        return catalog.locate(text, *part, libraries, date=citation.date, others=others)

    def by_numbers(label: str, numbers: Iterable[str]) -> list[Located]:
        results = (locate(f"{label} {number}") for number in numbers)
        return [each for each in results if each.outcome is not Outcome.NOT_FOUND]

    numbered = by_numbers("ZDB-ID", citation.zdb_ids) or by_numbers("ISSN", citation.issns)
    if sure := [each for each in numbered if each.sure]:
        return merged(sure)
    if numbered and not citation.title:
        return numbered[0]
    return locate(" ".join([citation.title, *(f"ISSN {issn}" for issn in citation.issns)]))
