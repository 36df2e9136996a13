"""Whether the name of the journal begins after a dot or a comma.

Such a sign may end the article's title, or stand within the name: ``Mol. Cell``, ``Media, Culture &
Society``. So the text is cut at each of them, and the pieces are taken from the end until one
plainly belongs to the article or its authors.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from indexer.finding.words import SECTION_LABELS
from indexer.keys.title_words import CONJUNCTIONS, FUNCTION_WORDS

_MOST_WORDS_OF_A_PIECE = 3  # of an abbreviated name, between two dots
_MOST_WORDS_BEFORE_A_SECTION = 6
_SHORT_CUT, _LONGEST_CUT = 3, 5  # letters. A longer word before a dot may as well be whole

_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
CUT = re.compile(
    r"(?P<clear>(?:[?!]|[.,?!]\s?[”“\"«»’']|\s?[”“\"«»’'][.,]|[.,] ?[–—-] )[\s.,;”“\"«»’'–—-]*)"
    r"|(?P<dot>\s?\.(?![,;:.])\s*)|(?P<comma>\.?\s?[,;][\s,.]*)"
)
_SENTENCE_GOES_ON = re.compile(r"\. ?[a-zäöü]|(?<=[a-z,] [A-Z])\.[A-Z]\.")
# Some styles have no sign after the title: On mud J. Tidal Chem.
_FIRST_CUT_AFTER_TITLE = re.compile(
    r"\b[a-z]{3,}(?<!\bthe)(?<!\band) (?P<name>[A-Z][a-z]{0,6}(?<![aeiou]))$"
)
_ALSO_CUTS = ("Am", "An", "For", "Des")
_WORD = re.compile(r"[^\W_]+")
_ENDS_LIKE_A_WORD = re.compile(r"(?:[aeosy]|ion|ism|ing|ung|ment|eit|aft|en|er)$")
_BEGINS_A_NAME = re.compile(
    r"(?:(?:the|international|american|british|european|canadian) ){0,2}"
    r"(?:journal|zeitschrift|revue|revista|rivista|proceedings|transactions|annals|annales|archiv"
    r"|archives|bulletin|jahrbuch|acta|blätter|cahiers)\b",
    re.I,
)
_INITIAL_AT_END = re.compile(r"\b\w\.\s*$")


class Begins(Enum):
    """Whether the name begins at a cut."""

    SURELY = auto()
    PERHAPS = auto()
    AS_LIKELY = auto()
    """As likely as at the cut before, since an initial stands between them."""
    HARDLY = auto()


class Start(NamedTuple):
    at: int
    begins: Begins


class _Piece(NamedTuple):
    text: str
    cut: re.Match[str]
    """The one after it."""
    is_first: bool
    """Whether it follows the authors, as the article's title does."""
    follows_dot: bool


def starts(head: str, start: int) -> Iterator[Start]:
    """From the end, up to the first place at which the name surely begins.

    >>> [(at, begins.name) for at, begins in starts("Doe J. On mud in Wales. Mol. Kelp", 7)]
    [(29, 'HARDLY'), (24, 'SURELY')]
    """
    for piece in reversed(list(_pieces(head, start))):
        cut, rest = piece.cut, head[piece.cut.end() :]
        if _goes_on(rest, cut):
            continue
        begins = (
            Begins.AS_LIKELY if _follows_initials(head, start, cut) else _begins_after(piece, rest)
        )
        yield Start(cut.end(), begins)
        if begins is Begins.SURELY:
            if cut["dot"] and (first := _FIRST_CUT_AFTER_TITLE.search(head, start, cut.start())):
                yield Start(first.start("name"), Begins.PERHAPS)
            return
    yield Start(start, Begins.SURELY)


def _pieces(head: str, start: int) -> Iterator[_Piece]:
    """All but the last. A piece goes on over dots as in ``E. coli`` and ``the U.S.``"""
    text = _BRACKETS.sub(lambda found: "_" * len(found[0]), head)
    at, follows_dot = start, False
    for cut in CUT.finditer(text, start):
        if cut.end() == len(text):
            break
        yield _Piece(text[at : cut.start()], cut, 0 < start == at, follows_dot)
        if not (cut["dot"] and _SENTENCE_GOES_ON.match(text, cut.start())):
            at, follows_dot = cut.end(), not cut["comma"]


def _begins_after(piece: _Piece, rest: str) -> Begins:
    words = _WORD.findall(piece.text)
    if piece.cut["clear"] or not words or any(map(str.isdigit, words[-1])):
        return Begins.SURELY
    is_sentence = any(word.islower() and word not in FUNCTION_WORDS for word in words)
    is_title = is_sentence and piece.is_first
    if piece.cut["dot"] and _is_all_dotted(piece, words):
        return Begins.HARDLY
    if _BEGINS_A_NAME.match(" ".join(words)) and not is_title:
        return Begins.HARDLY
    if len(words) > _MOST_WORDS_OF_A_PIECE:
        section_may_follow = " " not in rest and len(words) <= _MOST_WORDS_BEFORE_A_SECTION
        may_be_name = not piece.is_first and (section_may_follow or not is_sentence)
        return Begins.PERHAPS if may_be_name else Begins.SURELY
    if piece.cut["comma"] and is_sentence:
        return Begins.SURELY
    if piece.cut["comma"]:
        return Begins.HARDLY if _is_lone_word(piece, words) else Begins.PERHAPS
    if _is_abbreviated(words, rest):
        return Begins.HARDLY
    return Begins.SURELY if is_title else Begins.PERHAPS


def _goes_on(rest: str, cut: re.Match[str]) -> bool:
    """Whether the rest continues a name, as ``Series B`` and ``and Society`` do."""
    words = _WORD.findall(rest)
    if all(len(word) == 1 for word in words):
        return True
    if cut["clear"] or rest.startswith("in "):
        return False
    first = words[0]
    is_section = first.lower() in SECTION_LABELS or rest[1:2] == ","
    is_joined = first in CONJUNCTIONS or rest.startswith("&")
    return is_section or is_joined or bool(cut["comma"] and first.islower())


def _is_lone_word(piece: _Piece, words: list[str]) -> bool:
    """After a dot, one word is no sentence of the article's title. An initial is none."""
    return piece.follows_dot and len(words) == 1 and len(words[0]) > 1


def _is_all_dotted(piece: _Piece, words: list[str]) -> bool:
    """Whether it is a word between two dots, or several with a dot each: ``Z. f. angew.``"""
    if len(words) == 1:
        return _is_lone_word(piece, words) and not words[0].isupper()
    return piece.text.count(". ") == len(words) - 1


def _is_abbreviated(words: list[str], rest: str) -> bool:
    """Whether the dot after them is rather that of an abbreviation than a full stop."""
    *before, last = words
    if any(map(_is_function_word, before)) or (last.isupper() and len(last) > 1):
        return False
    if len(last) == 1:
        return not before or last == "J"
    if len(last) <= _SHORT_CUT:
        return True
    may_be_whole = len(last) > _LONGEST_CUT or bool(before)
    return not (_is_in_full(rest) or (may_be_whole and _ENDS_LIKE_A_WORD.search(last)))


def _is_function_word(word: str) -> bool:
    return not word.isupper() and word.lower() in FUNCTION_WORDS and word not in _ALSO_CUTS


def _is_in_full(name: str) -> bool:
    """Whether it has several words, and no dot but for a full stop."""
    if name.endswith(".") and _ENDS_LIKE_A_WORD.search(name[:-1]):
        name = name[:-1]
    return " " in name and "." not in name


def _follows_initials(head: str, start: int, cut: re.Match[str]) -> bool:
    """Whether only initials stand between the last author's first one and this cut."""
    between = _WORD.findall(head, start, cut.start())
    return bool(_INITIAL_AT_END.search(head, 0, start)) and all(len(each) == 1 for each in between)
