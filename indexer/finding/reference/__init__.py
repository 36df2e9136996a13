"""Taking a reference apart, into a few readings among which the index decides.

All styles agree on the order of the parts, if on little else:

    authors (year)   article title   journal   volume, issue, pages, year   links

So `links` are cut off, the `numbering` is looked for near the end and the `authors` at the start.
The `journal` is what stands before the numbering. Where it begins is often open, and each place
gives one reading. Nothing here knows the name of any journal.
"""

from __future__ import annotations

from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.reference import authors, books, journal, layout, legal, links, numbering
from indexer.finding.reference.numbering import Numbering

__all__ = ["Numbering", "Reading", "readings"]

FROM_A_REFERENCE, OF_A_BOOK = "from a reference", "cites a book"

_MOST_WORDS_WITH_NUMBERS = 7


class Reading(NamedTuple):
    name: str
    numbering: Numbering = numbering.NONE
    cost: float = 0
    """Of reading the text this way."""
    note: str = ""
    has_rival: bool = False
    """Whether the next reading is as likely, and must be tried even if this one fits."""
    is_whole_text: bool = False
    """Whether the name includes what looks like a volume or a year, as Küste 2000 does."""


def readings(text: str) -> list[Reading]:
    """The ways to read a text, in the order in which they are to be tried. There is at least one.

    >>> for each in readings("Doe J (1998) On mud, Sand, Silt & Clay 7(2):10-20"):
    ...     print(each.name, each.numbering[:3])
    Sand, Silt & Clay (1998, 7, 2)
    Silt & Clay (1998, 7, 2)
    """
    if not any(map(str.isdigit, text)):
        return [Reading(text)]
    cited, has_doi = links.without_links(text)
    cited = authors.last_reference(layout.tidied(cited))
    byline = authors.byline(cited)
    head, numbers, tail = layout.split(cited, byline.end if byline.year else 0)
    numbered = numbering.read(head, numbers, byline.year)
    head, numbered = legal.with_volume_before_name(head, numbers, numbered)
    has_pages = numbered.has_pages and bool(numbered.year or numbered.is_of_a_serial)
    is_reference = byline.is_certain or has_pages or journal.is_marked(head)
    if is_reference and books.is_book(head, tail, numbered):
        names = journal.names(head, byline) if numbered.volume else books.titles(head, byline)
        return [Reading(each.text, numbered, each.cost + costs.BOOK, OF_A_BOOK) for each in names]
    if not (is_reference or (numbered.year and numbered.is_of_a_serial)):
        return [*_with_numbers(cited, head), Reading(head, numbered)]
    found = [] if is_reference else _with_numbers(cited, head)
    for name, cost, has_rival in journal.names(head, byline, has_pages=has_pages):
        if name != head and not (has_doi or numbered.is_of_a_serial or journal.says_so(name)):
            cost += costs.UNNUMBERED_REFERENCE
        found.append(Reading(name, numbered, cost, FROM_A_REFERENCE * (name != head), has_rival))
    return found


def _with_numbers(text: str, head: str) -> list[Reading]:
    if text == head or len(text.split()) > _MOST_WORDS_WITH_NUMBERS:
        return []
    return [Reading(text, has_rival=True, is_whole_text=True)]
