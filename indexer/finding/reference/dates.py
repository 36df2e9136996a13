"""Years, months and days."""

from __future__ import annotations

import re

FIRST_YEAR_UNLIKE_A_VOLUME = 1900

YEAR = "(?:1[5-9]|20)[0-9]{2}"

_MONTHS = """
    jan(?:uary?|vier|eiro)? jänner feb(?:ruary?|rero|braio)? f[ée]v(?:r|rier|ereiro)?
    m[aä]r(?:ch|z|s|zo|ço)? a[pvb]r(?:ile?)? ma[iy]o? maggio jun[eio]? junho junio juin giugno
    jul[iy]? julho julio juil(?:let)? luglio aug(?:ust)? ago(?:sto)? août
    sep(?:t|tember|tembre|tiembre)? set(?:embro|tembre)? o[ck]t(?:ober|obre|ubre)? out(?:ubro)?
    ottobre nov(?:ember|i?embre|embro)? d[eé][cz](?:ember|embre|embro)? dic(?:i?embre)? enero
    gennaio spring summer autumn fall winter frühjahr frühling sommer herbst printemps été automne
    hiver
"""
MONTH = rf"(?:{'|'.join(_MONTHS.split())})\b\.?"
"""Or a season."""

_DAY = r"(?:[12][0-9]|3[01]|0?[1-9])(?![0-9])"
DATE_WITH_DAY = (
    rf"\b{_DAY}\.\s?(?:1[0-2]|0?[1-9])\.\s?(?={YEAR})"  # 3.4.1920
    rf"|(?<=[0-9]{{4}} ){MONTH} {_DAY}(?:-{_DAY})?(?=[;:.]|$)"  # 2001 Mar 9;
    rf"|\b{MONTH} {_DAY}(?:st|nd|rd|th)?(?=,? {YEAR})"  # June 7, 1998
    rf"|\b{_DAY}(?:\.| de)? ?{MONTH}"  # 27 May 2002
)
"""It leaves the year."""

_BRACKETED_YEAR = re.compile(
    rf"[(\[](?:[^()0-9]*[\s.])?(?P<year>{YEAR})(?:[/-][0-9]+|[a-z])?\s*[)\]]"
)
_ANY_YEAR = re.compile(rf"(?<![\w-])(?P<year>{YEAR})(?:/(?:{YEAR}|[0-9]{{2}}\b)|[a-z])?(?![\w-])")
_BEFORE_A_PAGE = re.compile(r"[0-9)]\s*:\s*$")
_BEFORE_A_YEAR = re.compile(rf"(?:{MONTH}|[0-9]-[0-9]+)\W*$", re.I)


def year_among(numbers: str, authors_year: int | None) -> re.Match[str] | None:
    """Pages and volumes can look like years, so it depends on where they stand.

    >>> [year_among(text, None)["year"] for text in ("1720, 1-9, 2005", "2005, 1720, 1999")]
    ['2005', '2005']
    """
    if bracketed := _BRACKETED_YEAR.search(numbers):
        return bracketed
    possible = [each for each in _ANY_YEAR.finditer(numbers) if _may_be_year(each, authors_year)]
    if possible and _leads(possible[0]):
        return possible[0]
    return possible[-1] if possible else None


def _leads(found: re.Match[str]) -> bool:
    is_first = not any(map(str.isdigit, found.string[: found.start()]))
    return is_first and int(found["year"]) >= FIRST_YEAR_UNLIKE_A_VOLUME


def _may_be_year(found: re.Match[str], authors_year: int | None) -> bool:
    before = found.string[: found.start()]
    if _BEFORE_A_PAGE.search(before):
        return False
    if authors_year in (None, int(found["year"])):
        return True
    return _leads(found) or _BEFORE_A_YEAR.search(before) is not None
