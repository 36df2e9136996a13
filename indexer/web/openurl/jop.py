"""The XML of the ZDB's service Journals Online & Print."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple
from urllib.parse import quote, urlencode

from lxml import etree

from indexer.formats.pica.picaxml import NOT_IN_XML
from indexer.locating import Located, LocatedHolding
from indexer.serial import Serial
from indexer.web.addresses import is_web_address
from indexer.web.openurl.citation import OpenUrlCitation
from indexer.web.openurl.resolving import Resolution

AMBIGUOUS, FREE, PARTLY_FREE, HELD, PARTLY_HELD, NOT_HELD, UNKNOWN = -1, 0, 1, 2, 3, 4, 10

_STATES = {"yes": HELD, "partly": PARTLY_HELD, "unknown": UNKNOWN, "no": NOT_HELD}
_FREE_STATES = _STATES | {"yes": FREE, "partly": PARTLY_FREE}
_BEST_FIRST = [FREE, PARTLY_FREE, HELD, PARTLY_HELD, UNKNOWN, NOT_HELD]
_SECTIONS = {"online": "ElectronicData", "print": "PrintData"}


class _Result(NamedTuple):
    state: int
    edition: Serial | None = None
    holding: LocatedHolding | None = None


def reply(resolution: Resolution, citation: OpenUrlCitation, site: str) -> etree._Element:
    """`site` is the address of our pages, without a slash at its end."""
    root = _root()
    full = etree.SubElement(root, "Full")
    for carrier, tag in _SECTIONS.items():
        if carrier not in citation.carriers:
            continue
        section = etree.SubElement(full, tag)
        _add(section, "Library", _library_name(resolution))
        results = _results(resolution, online=carrier == "online")
        _add_references(section, results, resolution.located, site)
        listed = etree.SubElement(section, "ResultList")
        for state, edition, holding in results:
            result = etree.SubElement(listed, "Result", state=str(state))
            _add(result, "Title", edition.title if edition else "")
            if edition and carrier == "online":
                _describe_online(result, edition, holding, _record_page(site, edition))
            elif holding:
                _describe_print(result, holding)
    return root


def error(code: str, message: str) -> etree._Element:
    root = _root()
    _add(root, "Error", message, code=code)
    return root


def _root() -> etree._Element:
    return etree.Element("OpenURLResponseXML", version="1.0.0")


def _library_name(resolution: Resolution) -> str:
    """That of the first library. Further ones are its licences and branches."""
    if not resolution.libraries:
        return ""
    library = resolution.libraries[0]
    names = (each.name for each in resolution.located.holdings if each.is_at(library))
    return next(filter(None, names), library)


def _results(resolution: Resolution, *, online: bool) -> list[_Result]:
    """The best first. What is not held is listed only if nothing is."""
    located = resolution.located
    if not located.sure:
        return [_Result(AMBIGUOUS if located.candidates else UNKNOWN)]
    results = [
        _Result(_state(holding, located), holding.edition, holding)
        for holding in located.holdings
        if (holding.free or holding.edition.is_online) == online
    ]
    results.sort(key=lambda result: _BEST_FIRST.index(result.state))
    if useful := [result for result in results if result.state != NOT_HELD]:
        return useful
    editions = [edition for edition in located.editions if edition.is_online == online]
    if not editions:  # VuFind shows a line for every electronic result
        return results if online else [_Result(NOT_HELD)]
    if not resolution.can_tell:
        return [_Result(UNKNOWN, edition) for edition in editions[:1]]
    return results or [_Result(NOT_HELD, edition) for edition in editions]


def _state(holding: LocatedHolding, located: Located) -> int:
    """With no year or volume to look for, only a complete run counts as held."""
    states = _FREE_STATES if holding.free else _STATES
    if located.is_judged:
        return states[holding.covers]
    return states["yes" if _is_complete(holding) else "partly"]


def _is_complete(holding: LocatedHolding) -> bool:
    first, last = holding.edition.years
    match holding.timeline():
        case [(start, stop, "yes")] if first and start <= first.latest:
            return stop >= (last.earliest if last else date.today().year)
    return False


def _add_references(
    section: etree._Element, results: Sequence[_Result], located: Located, site: str
) -> None:
    """VuFind gives the nth result of each state the nth reference, so all lead to one page."""
    editions = [result.edition for result in results if result.edition]
    if not (editions and located.title):
        return
    page = _record_page(site, editions[0])
    if any(edition.id != editions[0].id for edition in editions):
        part = {"year": located.year, "volume": located.volume, "issue": located.issue}
        given = {key: value for key, value in part.items() if value is not None}
        page = f"{site}/locate?{urlencode({'id': (located.named or located.title).id, **given})}"
    references = etree.SubElement(section, "References")
    for edition in editions:
        reference = etree.SubElement(references, "Reference")
        _add(reference, "URL", page)
        _add(reference, "Label", edition.title)


def _record_page(site: str, serial: Serial) -> str:
    return f"{site}/records/{quote(serial.id, '')}"


def _describe_online(
    result: etree._Element, serial: Serial, holding: LocatedHolding | None, page: str
) -> None:
    own = [url for url in holding.urls if is_web_address(url)] if holding else []
    home = next(filter(is_web_address, [*serial.urls, *own]), page)
    _add(result, "JournalURL", home)
    if not holding:
        return
    _add(result, "AccessURL", own[0] if own else home)
    _add(result, "AccessLevel", "homepage")
    wall = holding.wall
    texts = {
        "intervall": _joined(" ", holding.prefix, holding.period, holding.gaps),
        "moving_wall": wall.describe() if wall else "",
    }
    if any(texts.values()):
        additionals = etree.SubElement(result, "Additionals")
        for kind, text in texts.items():
            _add(additionals, "Additional", text, type=kind)


def _describe_print(result: etree._Element, holding: LocatedHolding) -> None:
    library, wall = holding.name or holding.isil or holding.sigel, holding.wall
    _add(result, "Location", _joined(" // ", library, holding.location))
    _add(result, "Signature", holding.shelf_mark)
    _add(result, "Period", _joined(" ", holding.prefix, holding.period))
    # VuFind shows the comment, and has no place for gaps.
    comment = _joined("; ", holding.gaps, wall.describe() if wall else "", *holding.notes)
    _add(result, "Holding_comment", comment)


def _joined(separator: str, *texts: str) -> str:
    return separator.join(filter(None, texts))


def _add(parent: etree._Element, tag: str, text: str, **attributes: str) -> None:
    """A child, unless it would be empty."""
    if text:
        etree.SubElement(parent, tag, attributes).text = NOT_IN_XML.sub("\ufffd", text)
