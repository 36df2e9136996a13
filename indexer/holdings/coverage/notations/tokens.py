"""The tokens of Z39.71 and its chronology. Each token has a kind, which is one letter or its sign:

N number   Y year   M month or season   S series   U supplement   X index
V, I, P caption of a volume, an issue, a part      W any other word
"""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.holdings.coverage import words
from indexer.holdings.coverage.notations.pieces import NotUnderstood
from indexer.holdings.coverage.phrases import may_limit, speaks_of_time
from indexer.holdings.coverage.words import CAPTION, WORD, YEARS
from indexer.holdings.ranges import Point, Range

DATE = "Y:M(?::?N)?/Y:M(?::?N)?|N?MN?,?Y/N?MN?,?Y|Y(?::?M(?::?N)?|:N:N)?|N?MN?,?Y"

_NUMBER_LIST = "[0-9]{1,3}(?:(?:-|, ?)[0-9]{1,3})+"
_YEAR_LIST = f"{YEARS}(?:-{YEARS})?(?:, ?{YEARS}(?:-{YEARS})?)+"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (rf"(?<=[0-9]) ?\[({YEARS})\]", r"(\1)"),  # 2[1960]
        (r"\.$|//$", ""),
        (r"\( ?=[^();]*; ?", "("),  # (=Issue no. 5-10; Jan. 2014)
        (rf" ?\( ?=[^()]*\)| ?= ?{CAPTION}\.? ?[0-9]+(?:-(?:no\. ?)?[0-9]+(?![(:0-9]))?", ""),
        (r"(?<![0-9./])(1[5-9]|20)([0-9]{2})-([0-9]{2})(?=, ?[0-9]{4})", r"\1\2-\1\3"),  # 1990-91,
        (r"\bpublished (?:in )?", ""),
        (r"\bissue (?=no\b)", ""),
        (
            rf"\b([0-9]+)(?:\.|st|n?d|rd|th|e|re|er) ?({words.VOLUME_CAPTION})\b(?!\.? ?[0-9])\.?",
            r"\2 \1",
        ),
        (r"(?<=[0-9])(?:st|n?d|rd|th)\b(?! ?s[ée]r)", ""),
        (r",? (?:&|and) ", ","),
        (rf"^({CAPTION}\.? ?{_NUMBER_LIST}) ({_YEAR_LIST})$", r"\1(\2)"),  # v.1-5,8 1950-1954,1957
    )
]
_TOKEN = re.compile(
    rf"(?P<S>{words.SERIES})|(?P<Y>{YEARS})|(?P<N>[0-9]{{1,6}}(?:/[0-9]{{1,6}})*)"
    rf"|(?i:(?P<X>{words.INDEX})|(?P<U>{words.SUPPLEMENT})|(?P<V>{words.VOLUME_CAPTION})"
    rf"|(?P<I>{words.ISSUE_CAPTION}|#)|(?P<P>{words.PART_CAPTION}))(?![^\W\d])\.?"
    rf"|(?P<W>{WORD}\.?(?:/{WORD}\.?)*)|(?<=[0-9])(?P<dot>\.)(?= )|\S"
)
_FOUR_DIGITS = 1000
_dates = re.compile(f"({DATE}|N?M(?::?N)?|N)(?:(-)({DATE}|N?M(?::?N)?|N,?Y|N)?)?(?:,|$)").match


class Tokens(NamedTuple):
    kinds: str
    texts: list[str]
    bracketed: frozenset[int] = frozenset()
    """The places of those in square brackets."""

    def part(self, start: int, stop: int) -> Tokens:
        return Tokens(self.kinds[start:stop], self.texts[start:stop])

    def of(self, kind: str) -> list[str]:
        return [text for own, text in zip(self.kinds, self.texts, strict=True) if own == kind]


def tokens_of(text: str) -> Tokens:
    """
    >>> tokens_of("n.s., v.IV:no.1802(1970:Jan./Feb.)-").kinds
    'S,VN:IN(Y:M)-'
    """
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    texts: list[str] = []
    kinds, bracketed, is_in_brackets = "", set(), False
    for found in _TOKEN.finditer(text):
        kind, word = found.lastgroup or found[0], found[0]
        if kind in ("dot", "[", "]"):
            is_in_brackets = kind == "[" or (is_in_brackets and kind == "dot")
            continue
        if is_in_brackets:
            bracketed.add(len(kinds))
        if kinds.endswith(("V", "I", "P")) and words.roman(word.rstrip(".")):
            kind, word = "N", word.rstrip(".")
        elif kind == "Y" and _is_number(Tokens(kinds[-2:], texts[-2:])):
            kind = "N"
        elif kind == "W":
            kind = _kind_of_word(word)
        kinds += kind
        texts.append(word)
    return Tokens(kinds, texts, frozenset(bracketed))


def _is_number(before: Tokens) -> bool:
    """``no.1802`` and the end of ``no.1400-1802`` only look like years."""
    if before.kinds in ("N-", "N,"):
        return (words.number_span(before.texts[0]) or (0,))[0] >= _FOUR_DIGITS
    return before.kinds.endswith(("V", "I", "P"))


def _kind_of_word(word: str) -> str:
    if all(map(words.is_time_of_year, word.split("/"))):
        return "M"
    if may_limit(word) or speaks_of_time(f"{word.lower()} 1"):
        raise NotUnderstood
    return "W"


def chronology(tokens: Tokens) -> list[Range]:
    """The dates in a list such as ``1970:Jan.-Mar.,1971``. One without a year has its neighbour's.

    >>> [(date.start[1::2], date.end[1::2]) for date in chronology(tokens_of("Jan.-June 1990"))]
    [(('1990', 'Jan.'), ('1990', 'June'))]
    """
    dates: list[Range] = []
    if tokens.kinds == "Y:N" and (words.month_number(tokens.texts[2]) or len(tokens.texts[2]) == 2):
        return [Range(Point(year=tokens.texts[0], month=tokens.texts[2]))]  # 1970:03, 1970:21
    at = 0
    while at < len(tokens.kinds):
        if not (found := _dates(tokens.kinds, at)):
            raise NotUnderstood
        before = (dates[-1].end or dates[-1].start) if dates else Point()
        start = _date(tokens.part(*found.span(1)), before)
        end = _date(tokens.part(*found.span(3)), start) if found[3] else None
        start = start._replace(year=start.year or (end.year if end else ""))
        dates.append(Range(start, end, bool(found[2] and not end)))
        at = found.end()
    return dates


def _date(tokens: Tokens, before: Point) -> Point:
    years, months, numbers = tokens.of("Y"), tokens.of("M"), tokens.of("N")
    if len(years) > 1:  # Dec. 2012/Jan. 2013
        return Point(year="/".join(dict.fromkeys(years)), month="/".join(months))
    if tokens.kinds == "Y:N:N":
        return Point(year=years[0], month=numbers[0], day=numbers[1])
    if tokens.kinds == "N" and not before.month:  # 1950-59
        span = words.year_span(f"{before.year[:4]}/{numbers[0]}") if len(numbers[0]) == 2 else None
        if not span:
            raise NotUnderstood
        return Point(year=str(span[1]))
    if len(numbers) > 1 or (numbers and not (months or before.day)):
        raise NotUnderstood
    month = months[0] if months else before.month if numbers else ""
    return Point(year=years[0] if years else before.year, month=month, day="".join(numbers))
