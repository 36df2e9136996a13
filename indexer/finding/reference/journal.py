"""Where the name of the journal begins.

A dot or a comma may end the article's title, or stand within the name: ``Mol. Cell``, ``Media,
Culture & Society``. So the text is cut at each of them, and the pieces are taken from the end
until one plainly belongs to the article or its authors.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from indexer.finding import costs
from indexer.finding.reference.authors import Byline
from indexer.finding.words import SECTION_LABELS
from indexer.keys.title_words import CONJUNCTIONS, FUNCTION_WORDS

_MOST_NAMES = 4
_MOST_WORDS_OF_A_PIECE = 3  # of an abbreviated name, between two dots
_MOST_WORDS_OF_A_NAME = 12
_SHORT_CUT, _LONGEST_CUT = 3, 5  # letters. A longer word before a dot may as well be whole

_MARK = re.compile(r"(?:^|(?<=\W))(?:[Ii]n|IN|[Ee]n|[Dd]ans|\[w)\s?:\]?\s*|\s//\s*")
_QUOTED_NAME = re.compile(r"[,.]\s*(?:in\s+)?[“„«»\"]\s*(?P<name>[^“„«»”\"]+?)\s*[”“»«\"]$")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_CUT = re.compile(
    r"(?P<clear>(?:[?!]|[.,?!]\s?[”“\"«»’']|\s?[”“\"«»’'][.,]|[.,] [–—-] )[\s.,;”“\"«»’'–—-]*)"
    r"|(?P<dot>\s?\.(?![,;:.])\s*)|(?P<comma>\.?\s?[,;][\s,.]*)"
)
_IN = re.compile(r"in |In (?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")
_ENDS_LIKE_A_WORD = re.compile(r"(?:[aeosy]|ion|ism|ing|ung|ment|eit|aft|en|er)$")
_BEGINS_A_NAME = re.compile(
    r"(?:(?:the|international|american|british|european|canadian) ){0,2}"
    r"(?:journal|zeitschrift|revue|revista|rivista|proceedings|transactions|annals|annales|archiv"
    r"|archives|bulletin|jahrbuch|acta|blätter|cahiers)\b",
    re.I,
)
_SAYS_JOURNAL = re.compile(
    r"\b(?:journal|zeitschrift|revue|revista|rivista|transactions on)\b", re.I
)
_LAST_ACRONYM = re.compile(r"^\w+ (?P<name>[A-ZÄÖÜ][\w-]*[A-ZÄÖÜ]\w*)$")
_CAPITALISED_END = re.compile(r"\b[a-z]{4,} (?P<name>[A-Z]\w*\.?(?: [A-Z]\w*\.?)+)$")
_INITIAL_AT_END = re.compile(r"\b\w\.\s*$")


class JournalName(NamedTuple):
    text: str
    cost: float = 0
    has_rival: bool = False
    """Whether the next name is as likely."""


class _Kind(Enum):
    """Whether the name begins at a cut."""

    SURELY = auto()
    PERHAPS = auto()
    AS_LIKELY = auto()
    """As likely as at the cut before, since an initial stands between them."""
    HARDLY = auto()


class _Start(NamedTuple):
    at: int
    kind: _Kind


class _Piece(NamedTuple):
    words: list[str]
    cut: re.Match[str]
    """The one after it."""
    is_first: bool
    """Whether it follows the authors, as the article's title does."""
    follows_dot: bool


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
    start = byline.end if byline.end < len(head) else 0
    starts = list(_starts(head, start))
    found: list[JournalName] = []
    for at, _ in [each for each in starts if each.kind is not _Kind.HARDLY][:_MOST_NAMES]:
        is_plain = start or _is_plainly_no_name(head[:at], head[at:], has_pages)
        has_rival = _has_rival(starts, at)
        cost = 0 if is_plain or not at else costs.PERHAPS_FROM_REFERENCE
        found[:0] = _variants(JournalName(head[at:], cost, has_rival))
    has_no_title = not start or starts[-1].at == start
    if (
        not byline.is_certain
        and starts[-1].at
        and has_no_title
        and len(head.split()) <= _MOST_WORDS_OF_A_NAME
    ):
        found.insert(0, JournalName(head))
    unlikely = [each.at for each in starts if each.kind is _Kind.HARDLY][-1:]
    found += [JournalName(head[at:], costs.PART_OF_NAME) for at in unlikely]
    return sorted(found, key=lambda name: name.cost >= costs.PART_OF_NAME)


def _has_rival(starts: list[_Start], at: int) -> bool:
    return any(each.kind is _Kind.AS_LIKELY and each.at > at for each in starts)


def _is_plainly_no_name(before: str, name: str, has_pages: bool) -> bool:
    """Whether what has no known authors before it is a reference, and no title with a section."""
    cuts = list(_CUT.finditer(before))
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


def _starts(head: str, start: int) -> Iterator[_Start]:
    """From the end, up to the first place at which the name surely begins."""
    outside_brackets = _BRACKETS.sub(lambda found: "_" * len(found[0]), head)
    cuts = [cut for cut in _CUT.finditer(outside_brackets, start) if cut.end() < len(head)]
    for place, cut in reversed(list(enumerate(cuts))):
        before = cuts[place - 1] if place else None
        words = _WORD.findall(outside_brackets, before.end() if before else start, cut.start())
        piece = _Piece(words, cut, bool(start and not before), bool(before and not before["comma"]))
        rest = head[cut.end() :]
        if _goes_on(rest, cut):
            continue
        kind = _Kind.AS_LIKELY if _follows_initials(head, start, cut) else _kind(piece, rest)
        yield _Start(cut.end(), kind)
        if kind is _Kind.SURELY:
            return
    yield _Start(start, _Kind.SURELY)


def _kind(piece: _Piece, rest: str) -> _Kind:
    """Of the cut between this piece and the rest."""
    words = piece.words
    if piece.cut["clear"] or not words or any(map(str.isdigit, words[-1])):
        return _Kind.SURELY
    is_sentence = any(word.islower() and word not in FUNCTION_WORDS for word in words)
    if _BEGINS_A_NAME.match(" ".join(words)) and not (piece.is_first and is_sentence):
        return _Kind.HARDLY
    if len(words) > _MOST_WORDS_OF_A_PIECE:
        may_be_a_section = " " not in rest and len(words) <= 2 * _MOST_WORDS_OF_A_PIECE
        return (
            _Kind.SURELY
            if piece.is_first or (is_sentence and not may_be_a_section)
            else _Kind.PERHAPS
        )
    if piece.cut["comma"]:
        if is_sentence:
            return _Kind.SURELY
        is_within = piece.follows_dot and len(words) == 1 and len(words[0]) > 1
        return _Kind.HARDLY if is_within else _Kind.PERHAPS
    if _is_abbreviated(words, rest):
        return _Kind.HARDLY
    return _Kind.SURELY if is_sentence and len(words) > 1 else _Kind.PERHAPS


def _goes_on(rest: str, cut: re.Match[str]) -> bool:
    """Whether the rest continues a name, as ``Series B`` and ``and Society`` do."""
    words = _WORD.findall(rest)
    if all(len(word) == 1 for word in words):
        return True
    is_joined = words[0] in CONJUNCTIONS or rest.startswith("&")
    return not cut["clear"] and (words[0].lower() in SECTION_LABELS or is_joined)


def _is_abbreviated(words: list[str], rest: str) -> bool:
    """Whether the dot after them is rather that of an abbreviation than a full stop."""
    *before, last = words
    small_words = map(str.lower, before) if last.islower() else before
    if not FUNCTION_WORDS.isdisjoint(small_words) or (last.isupper() and len(last) > 1):
        return False
    if len(last) == 1:
        return not before or last == "J"
    if len(last) <= _SHORT_CUT:
        return True
    rest_is_in_full = " " in rest and "." not in rest.rstrip(".")
    may_be_whole = len(last) > _LONGEST_CUT or bool(before)
    return not (rest_is_in_full or (may_be_whole and _ENDS_LIKE_A_WORD.search(last)))


def _follows_initials(head: str, start: int, cut: re.Match[str]) -> bool:
    """Whether only initials stand between the last author's first one and this cut."""
    between = _WORD.findall(head, start, cut.start())
    return bool(_INITIAL_AT_END.search(head, 0, start)) and all(len(each) == 1 for each in between)
