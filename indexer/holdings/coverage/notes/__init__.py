"""What a note says about the run. One that may limit it and is not understood is `Unclear`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from indexer.holdings.coverage import gaps, phrases
from indexer.holdings.coverage.gaps import Gap, Somewhere
from indexer.holdings.coverage.notations.remarks import tidied
from indexer.holdings.coverage.notes.events import tells_of_event
from indexer.holdings.coverage.notes.walls import worded_wall
from indexer.holdings.ranges import YEAR, Notation, Wall

__all__ = ["Ended", "Finding", "Unclear", "findings"]


class Ended(NamedTuple):
    """No more is received. `year` is the first that may be affected, if the note names one."""

    year: int | None = None
    is_without_year: bool = False
    """The note says `from` that year, not `with` it."""


class Unclear(NamedTuple):
    years: tuple[int, ...] = ()
    """Those that it names. For all we know, it says that they are held."""


Finding = Wall | Gap | Somewhere | Ended | Unclear

_LONGEST = 2000
_SENTENCES = re.compile(
    r"\. - |(?<=[a-zäöüß]{5})\. (?=[A-ZÄÖÜ])|(?<=[0-9)])\. (?=[A-Z][a-z]{4})|! "
)
_CLAUSES = re.compile(r";|, (?![0-9]|d(?:er|ie|as) |befinde|steh)| - (?=[^\W\d]{4})")
_HARMLESS = re.compile(phrases.HARMLESS)
_LACKING = (
    f"(?:(?P<unpublished>{phrases.UNPUBLISHED})|(?P<incomplete>{phrases.INCOMPLETE})"
    f"|{phrases.MISSING}|{phrases.EXCEPT})"
)
_LISTS = [
    re.compile(form, re.IGNORECASE).fullmatch
    for form in (
        rf"\W*(?:library |bestand |mit |with )?{_LACKING}\.?"
        r"(?: sind| ist| in| (?:issues|volumes):)?(?P<list>(?! ?,)[^0-9]*[0-9].*)",
        rf"(?P<list>[^0-9]*[0-9].*?)(?:\b(?:bestand|ist|sind|is|are|mit) )*{_LACKING}\W*",
    )
]
_GAP_WORDS = re.compile(f"{phrases.INCOMPLETE}|{phrases.SELECTION}")
_is_elsewhere = re.compile(f"{phrases.PLACE_OR_FORM}|online|archiv").search
_speaks_of_the_rest = re.compile(
    r"\b(?:[äa]e?lter\w*|früher\w*|danach|dann|rest|older|earlier|then|previous|back)\b"
).search
_is_disposal = re.compile(r"ausgesondert|makuliert|entsorgt|discarded|withdrawn").search
_says_from = re.compile(r"\b(?:ab|seit|from|since|ff)\b").search
_years = re.compile(rf"(?<![0-9]){YEAR}(?![0-9])").findall


@lru_cache(16384)
def findings(note: str, notation: Notation = "", is_statement: bool = False) -> tuple[Finding, ...]:
    """Nothing for a harmless note.

    >>> findings("Ab 1975 im Lesesaal. - Nicht ausleihbar"), findings("Older volumes weeded")
    ((), (Unclear(years=()),))
    """
    if len(note) > _LONGEST:
        return (Unclear(),)
    sentences = _SENTENCES.split(tidied(note))
    found = [each for text in sentences for each in _in_sentence(text, notation, is_statement)]
    if any(isinstance(each, Wall) and each.only_last for each in found):
        lower = note.lower()
        if _speaks_of_the_rest(lower) and _is_elsewhere(lower):  # then the wall is only a shelf's
            return (Unclear(),)
    return tuple(found)


def _in_sentence(sentence: str, notation: Notation, is_statement: bool) -> Iterator[Finding]:
    if mark := gaps.has_marks(sentence):
        yield from gaps.marked(sentence[mark.start() :])
        before = _GAP_WORDS.sub("", sentence[: mark.start()].lower())
        yield from _in_clause(before, is_statement)
    elif listed := _listed(sentence, notation):
        yield from listed
    else:
        has_wall = False
        for clause in _CLAUSES.split(sentence):
            lower = clause.lower()
            if has_wall and _speaks_of_the_rest(lower) and _is_disposal(lower):
                continue
            for found in _listed(clause, notation) or _in_clause(clause, is_statement):
                has_wall = has_wall or isinstance(found, Wall)
                if isinstance(found, Gap) and found.missing and _has_more_numbers(sentence, clause):
                    yield Unclear()
                yield found


def _has_more_numbers(sentence: str, clause: str) -> bool:
    """Then the list of what is missing may go on outside the clause."""
    return any(sign.isdigit() for sign in sentence.replace(clause, "", 1))


def _listed(text: str, notation: Notation) -> list[Finding]:
    """The gaps of ``Lacks v.5, v.7`` or ``1942 lückenhaft``."""
    for form in _LISTS:
        if (found := form(text)) and (pieces := gaps.named(found["list"], notation)):
            missing, unpublished = not found["incomplete"], bool(found["unpublished"])
            return [*gaps.gaps_of(pieces, missing=missing, unpublished=unpublished)]
    return []


def _in_clause(written: str, is_statement: bool) -> Iterator[Finding]:
    clause = written.lower()
    if wall := worded_wall(clause, is_statement=is_statement):
        yield wall
        return
    rest, has_gaps = _GAP_WORDS.subn(" ", _HARMLESS.sub(" ", clause))
    years = tuple(map(int, _years(clause)))
    if phrases.speaks_of_lack(rest):
        yield Unclear(years)
    elif phrases.speaks_of_end(rest):
        yield Ended(min(years, default=None), bool(_says_from(rest)))
        yield from [Somewhere()] * bool(has_gaps)
    elif has_gaps:
        yield (
            Unclear(years)
            if phrases.restricts(rest) and phrases.speaks_of_time(rest)
            else Somewhere()
        )
    elif phrases.restricts(rest) or _speaks_of_the_run(rest, clause) or _is_event(rest, written):
        yield Unclear(years)


def _is_event(rest: str, written: str) -> bool:
    """A harmless phrase, which `rest` is without, accounts for the verb of its clause."""
    return rest == written.lower() and tells_of_event(written)


def _speaks_of_the_run(rest: str, clause: str) -> bool:
    """`rest` is the clause without its harmless phrases."""
    is_about_extent = phrases.speaks_of_extent(rest) and not phrases.speaks_of_access(clause)
    is_about_run = is_about_extent or phrases.speaks_of_time(rest)
    return bool(is_about_run) and not phrases.speaks_of_circumstance(clause)
