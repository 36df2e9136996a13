"""References to books and their chapters. Many a book is named like a journal."""

from __future__ import annotations

import re

from indexer.finding.reference.authors import Byline
from indexer.finding.reference.journal import JournalName
from indexer.finding.reference.numbering import Numbering

_EDITORS = re.compile(
    r"[(\[]\s*(?:hrsg|hgg?|hrg|eds?|editors?|dirs?|coords?|orgs?|a cura di)\b\.?\s*[)\]]"
    r"|,\s(?:eds?|hrsg|hg)\.[,:\s]|\b(?:editors?\.\s|edited by|(?:hrsg|hg)\. v(?:on|\.))",
    re.I,
)
_OF_BOOKS = re.compile(
    r"\bisbn\b|[0-9]\.? ?(?:aufl(?:age)?\b|(?:st|nd|rd|th) ed(?:n|ition)?\b)"
    r"|\bdiss\.|\b(?:ph\.? ?d\.?|doctoral|master['’]?s) (?:thesis|diss)",
    re.I,
)
_PUBLISHER = re.compile(
    r"verl(?:ag\b|\.)|\b(?:press|publishers?|publishing|books|[ée]ditions)\b", re.I
)
_IMPRINT = re.compile(
    r"(?:[.,?!)]\s+|\()[A-ZÄÖÜ][^:,.()]{2,30}(?:[,.][^:()]{1,12})?:\s+[^:]{2,60}$"
)
_PUBLISHER_AND_PLACE = re.compile(r"[.,]\s+[A-ZÄÖÜ][^,:0-9]{2,30}[,:] [A-ZÄÖÜ]")
_IN = re.compile(r"\b[Ii]n:\s*")


def is_book(head: str, tail: str, numbered: Numbering) -> bool:
    """`head` stands before the numbers, and `tail` after the volume.

    >>> is_book("Doe J (1990) Kelp. Hull: Wrack", "", Numbering(1990))
    True
    """
    if _EDITORS.search(head + tail) or _OF_BOOKS.search(head + tail):
        return True
    if numbered.is_of_a_serial:  # of a series, if a publisher follows
        has_imprint = (
            _PUBLISHER.search(tail) or _IMPRINT.search(tail) or _PUBLISHER_AND_PLACE.match(tail)
        )
        return bool(has_imprint) and not numbered.issue
    return bool(_IMPRINT.search(head) or _PUBLISHER.search(head))


def titles(head: str, byline: Byline) -> list[JournalName]:
    """The title of the book, which may be a yearbook and so a serial after all."""
    marks = [found.end() for pattern in (_EDITORS, _IN) for found in pattern.finditer(head)]
    title = head[max([byline.end, *marks]) :]
    return [JournalName(_IMPRINT.sub("", title).strip(" .,:") or head)]
