"""What the numbers after a journal's name mean: year, volume, issue and pages.

Whatever has a label or a form of its own is taken out first. The bare numbers that are left count
by their order, which is the same everywhere: volume, issue, pages.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.finding.numerals import roman
from indexer.finding.reference import labels
from indexer.finding.reference.dates import DATE_WITH_DAY, MONTH, YEAR

_HIGHEST_VOLUME = 9999
_HIGHEST_ISSUE_LIKE_A_VOLUME = 12
_FIRST_YEAR_UNLIKE_A_VOLUME = 1900
_PAGES_OF_AN_ARTICLE = 30

_NUMBER = r"(?P<number>[0-9]+|(?-i:[IVXLC]+)\b)(?:[-/][0-9]{1,3}(?![0-9]))?"
_COVERAGE = re.compile(rf"\((?:[^)]*\b{YEAR}\s*[-–][^)]*|\W*[-–].*)\)?")
_DAY = re.compile(DATE_WITH_DAY, re.I)
_PAGES = re.compile(rf"{labels.PAGES}\s*[a-z]?[0-9]+(?:-[a-z]?[0-9]+)?", re.I)
_SUPPLEMENT = re.compile(r"\b(?:suppl\w*|pt|part|sec)\b\.?\s*[0-9]{1,2}[a-z]?\b(?!-)", re.I)
_SERIES = re.compile(r"^\([0-9]\)\s*(?=[0-9])|[0-9](?:st|nd|rd|d|th) ser\w*", re.I)
_VOLUMES = (
    re.compile(
        rf"(?<![0-9-])(?P<number>[0-9]{{1,3}})\. ?{labels.VOLUME_AFTER}(?! ?[0-9]{{1,3}}\b)", re.I
    ),
    re.compile(rf"{labels.VOLUME}\s*{_NUMBER}".replace("[-/]", "-"), re.I),
)
_LABELLED_ISSUE = re.compile(
    rf"(?:{labels.ISSUE}\s*|(?<=[0-9]\.[0-9]{{4}}),){_NUMBER}(?:-(?={YEAR}))?", re.I
)
_BRACKETED_ISSUE = re.compile(rf"\(\s*[A-Z]?{_NUMBER}[^()]{{0,12}}\)")
_BRACKETED_YEAR = re.compile(
    rf"[(\[](?:[^()0-9]*[\s.])?(?P<year>{YEAR})(?:[/-][0-9]+|[a-z])?\s*[)\]]"
)
_ANY_YEAR = re.compile(rf"(?<![\w-])(?P<year>{YEAR})(?:/(?:{YEAR}|[0-9]{{2}}\b)|[a-z])?(?![\w-])")
_ISSUE_OF_YEAR = re.compile(
    rf"^\W*B? ?(?P<number>[0-9]{{1,3}})(?:-[0-9]+)?[/-](?P<year>{YEAR})(?![0-9])"
    rf"|^\W*(?P<year_first>{YEAR})[/:](?P<last>[0-9])(?![0-9-])"
    r"|^\W*B ?(?P<of_short_year>[0-9]+)(?:-[0-9]+)?/[0-9]{2}\b"
)
_BARE = re.compile(
    r"(?P<sign>[^\w]*)(?P<letters>[^\W\d]*?)(?P<number>[0-9]+|^[IVXLC]+\b)(?P<to>-\w+)?"
)
_VOLUME_BEFORE_NAME = re.compile(
    rf"(?:^|(?<=[,;'’”\"] )|(?<=[,;'’”\"] [(\[])|(?<=^[(\[]))(?:(?P<year>{YEAR})[)\]] )?"
    r"(?:(?P<volume>[0-9]{1,3})(?: ?\((?P<issue>[0-9]+)\))? )?(?=[A-Z][^\d,]*$)"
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
    has_pages = bool(rest.take(_PAGES))
    volume = rest.number(_VOLUMES[0]) or rest.number(_VOLUMES[1])
    issue = rest.number(_LABELLED_ISSUE)
    has_day = bool(rest.take(_DAY))
    year, is_open = None, False
    if not issue and (found := rest.take(_ISSUE_OF_YEAR)):
        issue = int(found["number"] or found["last"] or found["of_short_year"])
        year, is_open = int(found["year"] or found["year_first"] or 0), not volume
    elif volume and volume >= _FIRST_YEAR_UNLIKE_A_VOLUME and not _ANY_YEAR.search(rest.text):
        year, volume = (None, volume) if authors_year not in (None, volume) else (volume, None)
    year = year or _take_year(rest, authors_year) or authors_year
    if not volume and not issue and _is_legal(head, numbers, rest.bare()):
        return Numbering(year, has_pages=True, is_legal=True)
    issue = issue or rest.number(_BRACKETED_ISSUE)
    bare = rest.bare()
    if (
        not volume
        and bare
        and _is_volume(bare[0], has_issue=bool(issue), alone=len(bare) == 1 and not has_pages)
    ):
        volume = bare.pop(0).value
        is_open = not issue and volume <= _HIGHEST_ISSUE_LIKE_A_VOLUME
    if not issue and bare and _is_issue(bare, has_pages):
        issue, is_open = bare.pop(0).value, False
    elif issue and not volume and not has_pages and not bare and not year and numbers[0] == "(":
        issue = None  # the series, as in Ann. of Math. (2)
    return Numbering(year, volume, issue, is_open, has_pages or bool(bare), has_day)


def with_volume_before_name(head: str, numbers: str, read: Numbering) -> tuple[str, Numbering]:
    """English and American lawyers put it there, and only pages after the name.

    >>> head, read = with_volume_before_name("Doe, On Mud, 73 Kelp L.J.", "733", NONE)
    >>> head, read.volume
    ('Doe, On Mud, Kelp L.J.', 73)
    """
    found = next((each for each in _VOLUME_BEFORE_NAME.finditer(head) if each[0]), None)
    if not found or not re.fullmatch(rf"(?:at )?[-0-9, ]+(?:\({YEAR}\))?", numbers):
        return head, read
    year, volume, issue = (int(each) if each else None for each in found.groups())
    head = ", ".join(filter(None, [head[: found.start()].rstrip("([,; "), head[found.end() :]]))
    return head, Numbering(year or read.year, volume, issue, has_pages=True, is_legal=True)


def _take_year(rest: _Rest, authors_year: int | None) -> int | None:
    """Pages and volumes can look like years, so it depends on where they stand."""
    if bracketed := rest.take(_BRACKETED_YEAR):
        return int(bracketed["year"])
    possible = [each for each in _ANY_YEAR.finditer(rest.text) if _may_be_year(each, authors_year)]
    if not possible:
        return None
    first = possible[0]
    leads = _leads(first) and int(first["year"]) >= _FIRST_YEAR_UNLIKE_A_VOLUME
    chosen = first if leads else possible[-1]
    rest.remove(chosen)
    return int(chosen["year"])


def _leads(found: re.Match[str]) -> bool:
    return not any(map(str.isdigit, found.string[: found.start()]))


def _may_be_year(found: re.Match[str], authors_year: int | None) -> bool:
    before, year = found.string[: found.start()], int(found["year"])
    if re.search(r"[0-9)]\s*:\s*$", before):
        return False
    if authors_year in (None, year) or re.search(rf"(?:{MONTH}|[0-9]-[0-9]+)\W*$", before, re.I):
        return True
    return _leads(found) and year >= _FIRST_YEAR_UNLIKE_A_VOLUME


def _is_legal(head: str, numbers: str, bare: list[_Bare]) -> bool:
    """``NJW 2005, 1234`` has a page after the year, and may add the page that is meant."""
    if not re.match(rf"{YEAR}, ?(?:S\. ?)?[0-9]", numbers):
        return False
    by_acronym = _ACRONYM_AT_END.search(head) is not None
    if len(bare) <= 1:
        return by_acronym or (len(bare) == 1 and "S" not in numbers)
    close = 0 <= bare[1].value - bare[0].value <= _PAGES_OF_AN_ARTICLE
    return close and by_acronym and not bare[1].is_page


def _is_volume(number: _Bare, *, has_issue: bool, alone: bool) -> bool:
    if number.is_page or number.value > _HIGHEST_VOLUME or number.sign.endswith(":"):
        return False
    return not (has_issue and alone and number.sign.endswith(","))  # Heft 2, 17


def _is_issue(bare: list[_Bare], has_pages: bool) -> bool:
    """The number after the volume is the issue only if pages plainly follow, or a sign says so."""
    if bare[0].value > _HIGHEST_VOLUME:
        return False
    if has_pages or (len(bare) > 1 and (bare[1].is_page or bare[1].sign.endswith(":"))):
        return True
    is_joined = bare[0].sign in ("/", ".") or (bare[0].sign == ":" and len(bare) > 1)
    return is_joined and not bare[0].is_page


def _value(number: str) -> int:
    return int(number[:9]) if number.isdigit() else roman(number)
