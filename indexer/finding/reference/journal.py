"""The names that the journal of a reference may have. They all end where the numbering begins."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.reference.authors import Byline
from indexer.finding.reference.cuts import CUT, Begins, starts

_MOST_NAMES = 4
_MOST_WORDS_OF_A_NAME = 12

_MARK = re.compile(
    r"(?:\b(?:In|IN|En|Dans)|(?:^|[^\w\s]\s*|[0-9] )(?:in|en|dans)|\[w)\s?:\]?\s*|\s//\s*"
    r"|\bin:\s*(?!.*\w{4}\. \w)"  # unless it is a word of the title
)
_QUOTED_NAME = re.compile(r"[,.]\s*(?:in\s+)?[“„«»\"]\s*(?P<name>[^“„«»”\"]+?)\s*[”“»«\"]$")
_IN = re.compile(r"in |In (?=[A-Z])")
_SAYS_JOURNAL = re.compile(
    r"\b(?:journal|zeitschrift|revue|revista|rivista|transactions on)\b", re.I
)
_LAST_ACRONYM = re.compile(r"^\w+ (?P<name>[A-ZÄÖÜ][\w-]*[A-ZÄÖÜ]\w*)$")
_CAPITALISED_END = re.compile(r"\b[a-z]{4,} (?P<name>[A-Z]\w*\.?(?: [A-Z]\w*\.?)+)$")


class JournalName(NamedTuple):
    text: str
    cost: float = 0
    has_rival: bool = False
    """Whether the next name is as likely."""


def is_marked(head: str) -> bool:
    """Whether ``In:`` or the like stands before the name."""
    return _MARK.search(head) is not None


def says_so(name: str) -> bool:
    """Whether the name itself says that it is a journal's."""
    return _SAYS_JOURNAL.search(name) is not None


def names(head: str, byline: Byline, *, has_pages: bool = True) -> list[JournalName]:
    """The ends of `head` that may be the name: the longer first, and the unlikely ones last.

    >>> [name[:2] for name in names("Doe J. On mud in Wales. J. Tidal Chem.", Byline(7))]
    [('J. Tidal Chem.', 0), ('Tidal Chem.', 20)]
    """
    if quoted := _QUOTED_NAME.search(head):  # as in Italy and Poland
        return [JournalName(quoted["name"])]
    if marks := [mark for mark in _MARK.finditer(head) if mark.end() < len(head)]:
        return [JournalName(head[marks[-1].end() :].strip(' “„«»”"'))]
    found = list(_at_cuts(head, byline, has_pages))
    return sorted(found, key=lambda name: (name.cost >= costs.PART_OF_NAME, -len(name.text)))


def _at_cuts(head: str, byline: Byline, has_pages: bool) -> Iterator[JournalName]:
    after_authors = byline.end if byline.end < len(head) else 0
    cuts = list(starts(head, after_authors))
    likely = [at for at, begins in cuts if begins is not Begins.HARDLY]
    for at in likely[:_MOST_NAMES]:
        is_plain = after_authors or not at or _is_plainly_no_name(head[:at], head[at:], has_pages)
        has_rival = any(each.begins is Begins.AS_LIKELY and each.at > at for each in cuts)
        cost = 0 if is_plain else costs.PERHAPS_FROM_REFERENCE
        yield from _variants(JournalName(head[at:], cost, has_rival))
    # What looks like an author or a title, though not like both, may be part of the name.
    may_all_be_name = not byline.is_certain and after_authors in (0, likely[-1])
    if may_all_be_name and likely[-1] and len(head.split()) <= _MOST_WORDS_OF_A_NAME:
        yield JournalName(head)
    unlikely = [at for at, begins in cuts if begins is Begins.HARDLY]
    if unlikely:
        yield JournalName(head[min(unlikely) :], costs.PART_OF_NAME)


def _is_plainly_no_name(before: str, name: str, has_pages: bool) -> bool:
    """Whether what has no known authors before it is a reference, and no title with a section."""
    cuts = list(CUT.finditer(before))
    if len(cuts) > 1 or any(cut["clear"] for cut in cuts):
        return True
    return has_pages and (" " in name or any(cut["comma"] for cut in cuts))


def _variants(name: JournalName) -> Iterator[JournalName]:
    """Also for what no punctuation sets off: ``In Kelp``, ``BGH NJW``, ``… of mud Kelp Lett``."""
    text = name.text
    if not text.startswith("in "):
        yield name
    if word := _IN.match(text):
        yield name._replace(text=text[word.end() :])
    elif end := _LAST_ACRONYM.search(text) or _CAPITALISED_END.search(text):
        yield JournalName(end["name"], costs.PART_OF_NAME)
