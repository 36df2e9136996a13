"""The authors with which a reference begins, and the year that many styles put after them."""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.finding.reference.dates import YEAR
from indexer.finding.reference.layout import is_numbering_from

_CAPITAL = "[A-ZÀ-ÖØ-ÞĆČĐŁŘŚŞŠŹŻŽА-Я]"
_PARTICLES = "von van de der den del della di da dos du la le ten ter zu al el"
_PARTICLE = f"(?i:{'|'.join(_PARTICLES.split())})"
_WORD = rf"{_CAPITAL}[^\W\d_]*(?:[-'’][^\W\d_]+)*(?<!\b\w)"
_SURNAME = rf"(?:{_PARTICLE} ){{0,2}}{_WORD}(?: {_WORD})?"
_INITIAL = rf"{_CAPITAL}\."
_INITIALS = rf"{_INITIAL}(?:[ -]?{_INITIAL}){{0,3}}"
_AND = r"(?:and|und|et|e|y|u\.|&)"
_BETWEEN = re.compile(rf"\s?[,;/]\s?(?:{_AND} ?)?| {_AND} ?")
_OTHERS = re.compile(r",? ?(?:et\.? al|u\. ?a)\b[,.:;\s]*")


class _Style(NamedTuple):
    person: re.Pattern[str]
    last_person: re.Pattern[str]
    """With what ends the list."""

    @classmethod
    def of(cls, person: str, last_person: str) -> _Style:
        return cls(re.compile(person), re.compile(rf"{last_person}[,.:;]?\s*"))


_STYLES = (
    # Doe, J. A. A further initial of the last author may be the J. of a journal.
    _Style.of(rf"{_SURNAME},? {_INITIALS}", rf"{_SURNAME}, (?:{_INITIALS}(?=[,:;])|{_INITIAL})"),
    # Doe JA
    _Style.of(rf"{_SURNAME} {_CAPITAL}{{1,3}}\b", rf"{_SURNAME} {_CAPITAL}{{1,3}}(?=\.?[,:]|\. )"),
    # J. A. Doe
    _Style.of(rf"{_INITIALS} ?{_SURNAME}", rf"{_INITIALS} ?{_SURNAME}(?=[,:])"),
)
_YEAR = re.compile(
    rf"\(\s*(?:\[{YEAR}\] )?(?P<bracketed>{YEAR})[a-z]?(?:/[0-9]+|, [^()]{{3,20}})?\s*\)[.,:;\s]*"
    rf"|(?<=[\s,])(?P<bare>{YEAR})[a-z]?(?:[.,:;]+\s*|\s+)(?=[^\d\s]|[0-9]+ [^\W\d]{{3}})"
)
_SMALL_WORD = re.compile(r"(?<![\w'’-])[a-zäöü]{3,}")
_AMONG_NAMES = frozenset([*_PARTICLES.split(), "and", "und", "eds", "with", "vgl", "see"])
_GOES_ON_IN_WORDS = re.compile(r"\W*[^\W\d_]{2}.*?[^\W\d_]{2}|\W*[^\W\d_]{3}")
_END_OF_A_REFERENCE = re.compile(r"[0-9)][,:] ?(?:S\. ?|pp?\. ?)?[0-9]+-[0-9]+[.;]?\s+(?=[^\W\d])")
_ENDS_IN_NUMBER = re.compile(r"[0-9][\s,.]*$")


class Byline(NamedTuple):
    end: int = 0
    """Where the title begins or, if there is none, the journal."""
    year: int | None = None
    is_certain: bool = False
    """One name with an initial can also be a journal: ``Physica A: …``"""


def byline(text: str) -> Byline:
    """As far as it can be told from a title. Names without initials need the year after them.

    >>> byline("Doe, Jane. 1994a. On mud. Kelp 7: 1-9")
    Byline(end=18, year=1994, is_certain=True)
    >>> byline("J. Doe and R. Roe, J. Tidal Chem. 7, 1 (1994)")
    Byline(end=19, year=None, is_certain=True)
    """
    found = _YEAR.search(text)
    if found and _is_year_of_authors(found):
        return Byline(found.end(), int(found["bracketed"] or found["bare"]), is_certain=True)
    return max((_persons(text, style) for style in _STYLES), key=lambda each: each.end)


def last_reference(text: str) -> str:
    """Of several in one text. Otherwise the first would lend its year to the journal of the last.

    >>> last_reference("Doe, J. (1988). Wrack. Kelp, 7, 1-9. Roe, R. (1990). Mud. Silt, 3, 1-2.")
    'Roe, R. (1990). Mud. Silt, 3, 1-2.'
    """
    if not _END_OF_A_REFERENCE.search(text):  # as a rule, and then the authors are read only once
        return text
    first = byline(text)
    for end in reversed([*_END_OF_A_REFERENCE.finditer(text, first.end)] if first.year else []):
        if _has_authors_and_more(rest := text[end.end() :]):
            return rest
    return text


def _has_authors_and_more(text: str) -> bool:
    found = byline(text)
    return found.is_certain and any(map(str.isdigit, text[found.end :]))


def _persons(text: str, style: _Style) -> Byline:
    found, at = Byline(), 0
    while person := style.person.match(text, at):
        if others := _OTHERS.match(text, person.end()):
            return Byline(others.end(), is_certain=True)
        if last := style.last_person.match(text, at):
            found = Byline(last.end(), is_certain=at > 0)
        if not (between := _BETWEEN.match(text, person.end())):
            break
        at = between.end()
    return found


def _is_year_of_authors(year: re.Match[str]) -> bool:
    before, after = year.string[: year.start()], year.string[year.end() :]
    if not any(map(str.isalpha, before)) or _ENDS_IN_NUMBER.search(before):
        return False
    if not _GOES_ON_IN_WORDS.search(after) or is_numbering_from(year.string, year.start()):
        return False
    if year["bracketed"]:
        return not re.search(r"[“”\"‘'’]\s*$|\bin:", before, re.I) and bool(
            re.search(r"[.,:?0-9]", year[0][-2:] + after)
        )
    is_set_off = re.search(r"[.,:;]|\b(?:[A-Z]{1,3}|et al) [0-9]", before + year[0]) and re.search(
        r"[.,:?0-9]", after
    )
    only_names = _AMONG_NAMES.issuperset(_SMALL_WORD.findall(before))
    return bool(is_set_off) and only_names and not re.search(r"[“„\"«»:0-9]", before)
