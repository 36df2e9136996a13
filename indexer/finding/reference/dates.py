"""Years, months and days, as patterns for the other parts."""

from __future__ import annotations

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
