"""What the numbers after a journal's name mean: year, volume, issue and pages.

Whatever has a label or a form of its own is taken out first. The bare numbers that are left count
by their order, which is the same everywhere: volume, issue, pages.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.finding.reference import labels
from indexer.finding.reference.dates import (
    DATE_WITH_DAY,
    FIRST_YEAR_UNLIKE_A_VOLUME,
    YEAR,
    year_among,
)
from indexer.serial.roman import roman_value

_HIGHEST_VOLUME = 9999
_HIGHEST_ISSUE_LIKE_A_VOLUME = 12
_PAGES_OF_AN_ARTICLE = 30

_ONE_NUMBER = r"(?P<number>[0-9]+|(?-i:[IVXLC]+)\b)"
_NUMBER = rf"{_ONE_NUMBER}(?:[-/][0-9]{{1,3}}(?![0-9]))?"  # or a double one
_COVERAGE = re.compile(rf"\((?:[^)]*\b{YEAR}\s*[-–][^)]*|\W*[-–].*)\)?")
_DAY = re.compile(DATE_WITH_DAY, re.I)
_PAGES = re.compile(rf"{labels.PAGES}\s*[a-z]?[0-9]+(?:-[a-z]?[0-9]+)?", re.I)
_SUPPLEMENT = re.compile(
    r"\b(?:suppl\w*|pt|part|sec)\b\.?\s*(?:[0-9]{1,2}[a-z]?|[IVX]+)\b(?!-)", re.I
)
# (2) 141, as mathematicians write it, or 3rd ser.
_SERIES = re.compile(r"^\([0-9]\)[\s,]*(?=[0-9]+(?![0-9]*-)|$)|[0-9](?:st|nd|rd|d|th) ser\w*", re.I)
_VOLUME_BEFORE_LABEL = re.compile(
    rf"(?<![0-9-])(?P<number>[0-9]{{1,3}})\. ?{labels.VOLUME_AFTER}(?! ?[0-9]{{1,3}}\b)", re.I
)
_LABELLED_VOLUME = re.compile(rf"{labels.VOLUME}\s*{_ONE_NUMBER}(?:-[0-9]{{1,3}}\b)?", re.I)
_LABELLED_ISSUE = re.compile(
    rf"(?:{labels.ISSUE}\s*|(?<=[0-9]\.[0-9]{{4}}),){_NUMBER}(?:-(?={YEAR}))?", re.I
)
_BRACKETED_ISSUE = re.compile(rf"\(\s*[A-Z]?{_NUMBER}[^()]{{0,12}}\)")
# 4/1988, 1988/4, or B41/88
_ISSUE_OF_YEAR = re.compile(
    rf"^\W*B? ?(?P<number>[0-9]{{1,3}})(?:-[0-9]+)?[/-](?P<year>{YEAR})(?![0-9])"
    rf"|^\W*(?P<year_first>{YEAR})[/:](?P<last>[0-9])(?![0-9-])"
    r"|^\W*B ?(?P<of_short_year>[0-9]+)(?:-[0-9]+)?/[0-9]{2}\b"
)
_BARE = re.compile(
    r"(?P<sign>[^\w]*)(?P<letters>[^\W\d]*?)(?P<number>[0-9]+|^[IVXLC]+\b)(?P<to>-\w+)?"
)
_ACRONYM_AT_END = re.compile(r"\b[A-ZÄÖÜ][\w-]*[A-ZÄÖÜ]\w*$")


class Numbering(NamedTuple):
    year: int | None = None
    volume: int | None = None
    issue: int | None = None
    is_open: bool = False
    """Whether its one number may as well be the other of volume and issue."""
    has_pages: bool = False
    has_day: bool = False
    is_legal: bool = False
    """Whether a bare page follows the year, which is how lawyers cite a journal."""

    @property
    def is_of_a_serial(self) -> bool:
        """A book has a year and pages too."""
        return bool(self.volume or self.issue or self.has_day or self.is_legal)


NONE = Numbering()


class _Bare(NamedTuple):
    """A number without a label."""

    value: int
    sign: str
    """What stands before it."""
    is_page: bool
    """Whether it looks like one: ``10-20``, ``e99``."""


class _Rest:
    """The numbers that have no meaning yet."""

    def __init__(self, text: str) -> None:
        self.text = text

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return self.remove(pattern.search(self.text))

    def remove(self, found: re.Match[str] | None) -> re.Match[str] | None:
        if found:
            self.text = f"{self.text[: found.start()]} {self.text[found.end() :]}"
        return found

    def number(self, pattern: re.Pattern[str]) -> int | None:
        found = self.take(pattern)
        return _value(found["number"]) if found else None

    def bare(self) -> list[_Bare]:
        text = re.sub(r"[^\W\d]{2,}(?![0-9])(?<![IVXLC])\b", "", self.text).strip()
        return [
            _Bare(_value(each["number"]), each["sign"].strip(), bool(each["letters"] or each["to"]))
            for each in _BARE.finditer(text)
        ]


def read(head: str, numbers: str, authors_year: int | None) -> Numbering:
    """`head` is what stands before the numbers, and `authors_year` a year in it.

    >>> for text in ("26 (1997/98) 3, S. 1901", "2001 Mar 9;276(10):1998", "12. Jg., Nr. 4/1931"):
    ...     print(read("Kelp", text, None)[:3])
    (1997, 26, 3)
    (2001, 276, 10)
    (1931, 12, 4)
    """
    if _COVERAGE.fullmatch(numbers):  # what a vendor offers, as in (1996-)
        return NONE
    rest = _Rest(_SERIES.sub("", _SUPPLEMENT.sub("", numbers)))
    found = _with_year(_labelled(rest), rest, authors_year)
    if not found.volume and not found.issue and _is_legal(head, numbers, rest.bare()):
        return Numbering(found.year, has_pages=True, is_legal=True)
    found = found._replace(issue=found.issue or rest.number(_BRACKETED_ISSUE))
    return _with_bare(found, rest.bare())


def _labelled(rest: _Rest) -> Numbering:
    has_pages = bool(rest.take(_PAGES))
    volume = rest.number(_VOLUME_BEFORE_LABEL) or rest.number(_LABELLED_VOLUME)
    issue = rest.number(_LABELLED_ISSUE)
    return Numbering(None, volume, issue, has_pages=has_pages, has_day=bool(rest.take(_DAY)))


def _with_year(found: Numbering, rest: _Rest, authors_year: int | None) -> Numbering:
    if not found.issue and (both := rest.take(_ISSUE_OF_YEAR)):
        issue = int(both["number"] or both["last"] or both["of_short_year"])
        found = found._replace(issue=issue, is_open=not found.volume)
        if digits := both["year"] or both["year_first"]:
            return found._replace(year=int(digits))
    if year := rest.remove(year_among(rest.text, authors_year)):
        return found._replace(year=int(year["year"]))
    if (found.volume or 0) >= FIRST_YEAR_UNLIKE_A_VOLUME and authors_year in (None, found.volume):
        return found._replace(year=found.volume, volume=None)  # Jahrgang 1931
    return found._replace(year=authors_year)


def _with_bare(found: Numbering, bare: list[_Bare]) -> Numbering:
    if not found.volume and bare and _begin_with_volume(bare, found):
        volume = bare.pop(0).value
        is_open = not found.issue and volume <= _HIGHEST_ISSUE_LIKE_A_VOLUME
        found = found._replace(volume=volume, is_open=is_open)
    if bare and found.volume and (bare[0].sign, bare[0].value) == ("/", found.volume + 1):
        bare.pop(0)  # rather a double volume
    if not found.issue and bare and _begin_with_issue(bare, found.has_pages):
        found = found._replace(issue=bare.pop(0).value, is_open=False)
    return found._replace(has_pages=found.has_pages or bool(bare))


def _is_legal(head: str, numbers: str, bare: list[_Bare]) -> bool:
    """``NJW 2005, 1234`` has a page after the year, and may add the page that is meant."""
    if not re.match(rf"{YEAR}, ?(?:S\. ?)?[0-9]", numbers):
        return False
    by_acronym = _ACRONYM_AT_END.search(head) is not None
    if len(bare) <= 1:
        return by_acronym or (len(bare) == 1 and "S" not in numbers)
    close = 0 <= bare[1].value - bare[0].value <= _PAGES_OF_AN_ARTICLE
    return close and by_acronym and not bare[1].is_page


def _begin_with_volume(bare: list[_Bare], found: Numbering) -> bool:
    first = bare[0]
    if first.is_page or first.value > _HIGHEST_VOLUME or first.sign.endswith(":"):
        return False
    is_only_page = len(bare) == 1 and not found.has_pages and first.sign.endswith(",")
    return not (found.issue and is_only_page)  # Heft 2, 17


def _begin_with_issue(bare: list[_Bare], has_pages: bool) -> bool:
    """The number after the volume is the issue only if pages plainly follow, or a sign says so."""
    if bare[0].value > _HIGHEST_VOLUME:
        return False
    if has_pages or (len(bare) > 1 and (bare[1].is_page or bare[1].sign.endswith(":"))):
        return True
    is_joined = bare[0].sign in ("/", ".") or (bare[0].sign == ":" and len(bare) > 1)
    return is_joined and not bare[0].is_page


def _value(number: str) -> int:
    return int(number[:9]) if number.isdigit() else roman_value(number)
