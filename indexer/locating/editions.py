"""Which records have the same pages as this one: in print, online, on film or reprinted?

The field for parallel editions also links translations, regional editions and extracts. They have
other pages, and only the cataloguer's words and the two records tell them apart.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from indexer.locating.titles import Neighbour, Titles, are_namesakes
from indexer.serial import Link, Serial

_MOST_EDITIONS = 20
_EDITION_LINKS = frozenset({"parallel", "reproduction"})
_HISTORY_LINKS = frozenset({"predecessor", "successor"})

_says_same_pages = re.compile(
    r"online|on-line|internet|e-paper|ele[ck]troni|digital|\bcd\b|dvd|diskette|mi[ck]ro"
    r"|druckausg|druck-ausg|print|paper|repr|nachdr|neudr|faksimile|original|lizenz"
    r"|erscheint auch als|also issued|issued also|inhaltl\w*\.? ident",
    re.IGNORECASE,
).search
_says_other_pages = re.compile(
    r"\bteil|verkürzt|\bausz|\bausw|\benth|\bdarin|sonder|separat|\bübers|sprach|regional|lokal"
    r"|abridg|translat|language|select|excerpt",
    re.IGNORECASE,
).search
# "Druckausg. u. Vorg.": the two ran side by side before one of them went on alone.
_says_edition_too = re.compile(r"ausg(?:\.|abe) u(?:\.|nd) (?:vorg|forts)", re.IGNORECASE).search


def editions_of(titles: Titles, serial: Serial) -> list[Serial]:
    """The title itself, its editions, and theirs."""
    found = {serial.id: serial}
    nearest = list(_linked(titles, serial))[:_MOST_EDITIONS]
    for edition in nearest:
        found.setdefault(edition.id, edition)
    for edition in list(found.values())[1:]:
        for further in _linked(titles, edition):
            # One disc or database may be an edition of several journals.
            is_same = are_namesakes(further, edition) and further.carrier != serial.carrier
            if is_same or are_namesakes(further, serial):
                found.setdefault(further.id, further)
    return list(found.values())[:_MOST_EDITIONS]


def are_kept_apart(titles: Titles, one: Serial, other: Serial) -> bool:
    """Whether the catalogue links the two, but not as editions with the same pages."""
    neighbours = titles.neighbours(one, _EDITION_LINKS | _HISTORY_LINKS)
    links = [each for each in neighbours if each.serial and each.serial.id == other.id]
    return bool(links) and not any(_leads_to_edition(one, each) for each in links)


def _linked(titles: Titles, serial: Serial) -> Iterator[Serial]:
    for neighbour in titles.neighbours(serial, _EDITION_LINKS | _HISTORY_LINKS):
        if neighbour.serial and _leads_to_edition(serial, neighbour):
            yield neighbour.serial


def _leads_to_edition(serial: Serial, neighbour: Neighbour) -> bool:
    return neighbour.serial is not None and are_editions(serial, neighbour.serial, neighbour.link)


def may_link_editions(link: Link) -> bool:
    """What the link tells by itself, before the other record is fetched."""
    if link.kind in _HISTORY_LINKS:
        return bool(_says_edition_too(link.relation))
    return link.kind in _EDITION_LINKS and not _says_other_pages(link.relation)


def are_editions(serial: Serial, other: Serial, link: Link) -> bool:
    """`link` is that of either record to the other."""
    if not may_link_editions(link) or _differ_in_language(serial, other):
        return False
    if link.kind != "parallel" or _says_same_pages(link.relation):
        return True
    signs = (other.carrier != serial.carrier, are_namesakes(serial, other))
    return all(signs) if link.relation else any(signs)


def _differ_in_language(one: Serial, other: Serial) -> bool:
    ours, theirs = (set(each.languages) - {"und", "mul", "zxx"} for each in (one, other))
    return bool(ours and theirs) and ours.isdisjoint(theirs)
