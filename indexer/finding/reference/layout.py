"""Where in a reference the numbering stands."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from indexer.finding.reference import labels
from indexer.finding.reference.dates import MONTH, YEAR

_DASH = re.compile(r"(?<=[0-9])\s?(?:[-‐‑‒–—−]+\s?|\?)(?=[A-Za-z]?[0-9])")
_GLUED_VOLUME = re.compile(
    r"(?:(?<=[a-z]{2})|(?<=[^\W\d][ .][A-E])|(?<=[a-z]\. [A-E]))(?=[0-9]+ ?[:(,] ?\(?[0-9])"
)
_LIST_MARK = re.compile(
    r"^(?:[\[(][0-9]{1,3}[\])]\s*|[0-9]{1,3}[.)]?\s+(?=\D{2,40}?(?:,|\b[A-Z]{1,3}[.:]))|[•►*–—-]+\s+)"
    r"(?=\D{12})"
)
_AFTER_THE_PAGES = re.compile(
    r"(?<=[0-9f.])[,;]? \(?"
    r"(?:(?:hier|here|at|esp\.|bes\.|insb\.) ?(?:S\.|pp?\.)?"  # the page that is meant
    r"|Rn\.|Rdnr\.|Fn\.) ?[0-9][-0-9 f.]*\)?\.?$"  # a margin number or footnote
    r"|(?<=[0-9]), [0-9]+ (?:Abb|Taf|Tab|figs?|pls?)\b.*"  # how many plates it has
)

# A numbering is a row of numbers and labels, with only signs between them.
_ROMAN = r"(?-i:[IVXLC]+)\b"
_NEW_SERIES = r"(?:n\.\s?[fs]\.|(?-i:NF)|[0-9](?:st|nd|rd|d|th) ser(?:\.|ies))"
_BEFORE_A_NUMBER = (
    rf"(?:pp?\.|pages? |seiten? |(?-i:S)\.)\s*[a-z]?|vom\s+|{MONTH}(?:[-/]{MONTH})?,?\s*"
)
_FIRST = (
    rf"(?<![^\s,.;:)\]»”\"])[(\[]?(?:{_NEW_SERIES}[)\],\s]*)?(?:"
    rf"(?:{labels.VOLUME}|{labels.ISSUE})\s*(?:[0-9]+|{_ROMAN})"  # Bd. 12
    rf"|(?:{_BEFORE_A_NUMBER})?[0-9]+(?![^\W\d]{{2}}|-[^\W\d])"  # 12, but not 12th or 12-fold
    rf"|(?<=[,.] ){_ROMAN}(?=[,\s]+[(\[]?[0-9])(?<![,.] [IVXLC])"  # XII (1990)
    r"|(?<=[,.] )B ?(?=[0-9-]+/[0-9])"  # B 27/2001, as supplements are counted
    r")|(?<=\w)\([0-9]+\)"
)
_LABEL = f"(?:{labels.VOLUME}|{labels.ISSUE}|{labels.PAGES})"
_NEXT = (
    rf"{_LABEL}\s*{_ROMAN}|[^\W\d_]{{0,4}}[0-9]\w*|{_LABEL}|{labels.OTHER}|{MONTH}"
    r"|[^\W\d_](?![^\W\d_]|\. ?[^\W\d_])"  # a letter, unless it begins an abbreviated name
    r"|(?-i:[ivxl]+\b|[IVX]+(?=[)-]))"  # Roman pages and supplements
)
_ROW = re.compile(rf"(?:{_FIRST})(?:[\W_]{{0,5}}?(?:{_NEXT}))*[)\]]?", re.I)

_NUMBER = re.compile("[0-9]+")
_LETTER = re.compile(r"[^\W\d_]")
_SECTION_LABEL = re.compile(
    r"\b(?:part|pt|s[eé]r(?:i[eaj]+s?)?|sec(?:t|tion?)?|reihe|teil|abt\w*|folge)\.?\s*$", re.I
)
_SECTION = re.compile(r"[0-9]\b(?! ?[:(]|, ?[0-9]+-)|[0-9]+\b(?!\W*[0-9])|[IVX]+\b")
"""Many names end in "Series", and then the volume follows."""
_ONLY_PAGES_OR_YEAR = re.compile(rf"\W*(?:{labels.PAGES}|{YEAR}\b|[0-9]+-[0-9]+\W*$)", re.I)
_PLAINLY_A_VOLUME = re.compile(
    rf"(?:{labels.VOLUME}|{labels.ISSUE})\s*[0-9]|[0-9](?:\. ?{labels.VOLUME_AFTER}| ?\([0-9])"
    r"|^[0-9]{1,3},",
    re.I,
)
_NUMBER_OF_THE_NAME = re.compile(
    rf"(?P<span>{YEAR}-{YEAR}),? (?=\W*\w)|(?P<year>(?:19|20)[0-9]{{2}}),? (?=[0-9]+ ?\({YEAR}\))"
)
_VOLUME_WITH_SECTION = re.compile(r"[0-9]{1,3}(?P<letter>[A-E])\b")
_NUMBERS_OF_A_REFERENCE = 3  # so many are a numbering, whatever follows them
_MOST_WORDS_AMONG_NUMBERS = 4


class Parts(NamedTuple):
    head: str
    """All before the numbering. It ends in the name of the journal."""
    numbers: str = ""
    tail: str = ""
    """All after the volume."""


def tidied(text: str) -> str:
    """With one kind of dash, without its number in a list, and with blanks that copying lost.

    >>> tidied("[12] Doe J, Kelp Lett55: 670 – 674")
    'Doe J, Kelp Lett 55: 670-674'
    """
    text = _DASH.sub("-", _LIST_MARK.sub("", text))
    return _GLUED_VOLUME.sub(" ", _AFTER_THE_PAGES.sub("", text))


def split(text: str, start: int) -> Parts:
    """At the last row of numbers and their labels after `start`.

    >>> split("The 1953 flood. Kelp, vol. 7, Special Issue, pp. 10-20.", 0)[:2]
    ('The 1953 flood. Kelp', 'vol. 7, pp. 10-20')
    """
    rows = list(_rows(text, start))
    if not rows:
        return Parts(text)
    first = last = rows.pop()
    numbers = last[0]
    if rows and _is_interrupted(rows[-1], last):
        first = rows.pop()
        numbers = f"{first[0]}, {numbers}"
    head, tail = text[: first.start()], text[last.end() :]
    if named := _NUMBER_OF_THE_NAME.match(numbers):  # Küste 2000, 3 (1999)
        head, numbers = head + (named["span"] or named["year"]), numbers[named.end() :]
    head = head.rstrip(" ,;:–—-")
    if section := _VOLUME_WITH_SECTION.match(numbers):  # Tellus 42A
        head += f" {section['letter']}"
    is_short = len(_NUMBER.findall(numbers)) < _NUMBERS_OF_A_REFERENCE
    if is_short and not start and any(map(str.isalpha, tail)):
        return Parts(text)  # the number stands within a name
    return Parts(head, numbers, text[first.end() :] if first != last else tail)


def is_numbering_from(text: str, start: int) -> bool:
    """Whether the number here and all that follow it form one row."""
    row = _ROW.search(text, start)
    return row is not None and len(_NUMBER.findall(text, start)) == len(_NUMBER.findall(row[0])) > 1


def _rows(text: str, start: int) -> Iterator[re.Match[str]]:
    """Those that follow a word, and neither stand in a qualifier nor number a section."""
    start = max(start, letter.end() if (letter := _LETTER.search(text)) else len(text))
    while row := _ROW.search(text, start):
        before, closes = text[: row.start()], text.find(")", row.start())
        if before.rfind("(") > before.rfind(")") and closes >= 0:
            start = closes
        elif _SECTION_LABEL.search(before) and (section := _SECTION.match(text, row.start())):
            start = section.end()
        else:
            yield row
            start = row.end()


def _is_interrupted(earlier: re.Match[str], last: re.Match[str]) -> bool:
    """Whether a place or a remark stands between the volume and the pages."""
    between = last.string[earlier.end() : last.start()]
    return bool(
        len(between.split()) <= _MOST_WORDS_AMONG_NUMBERS + 1
        and _ONLY_PAGES_OR_YEAR.match(last[0])
        and _PLAINLY_A_VOLUME.search(earlier[0])
        and not _PLAINLY_A_VOLUME.search(last[0])
        and not re.match(rf"{YEAR}\W+[0-9]+\W+[0-9]", last[0])
    )
