"""Decoding a table. Spreadsheets save in a code page of their system and do not say which."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from indexer.errors import RecordError
from indexer.formats.stream.decoding import LIBRARY_ENCODINGS, Charset, Decoding
from indexer.formats.stream.sources import Source

# Of two that read equally well, the earlier is taken.
_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp850": "DOS code page 850",
    "mac-roman": "Mac Roman",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
}
_GARBLED_BOM = "ï»¿"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_WORDS_JUDGED = 2000
_USUAL_LETTERS = frozenset("äöüßéèêàáâíóôúñçãõåøæœ")
_CENTRAL_EUROPEAN_LETTERS = frozenset("ěščřžłąęśćżń")
_FINAL_LETTERS = frozenset("ìòù")
_USUAL_MARKS = frozenset("„“”‘‚«»®©™§°€£…•·¿¡")
_JOINING_MARKS = frozenset("’´–—\xa0\xad")
_LESS_USUAL, _RARE, _ODD, _IMPOSSIBLE = 1, 2, 8, 40


def decode(source: Source, encoding: str | None, advice: str) -> tuple[str, str]:
    """The source's text, and the name of its encoding. `advice` is for a wrong guess."""
    if encoding in LIBRARY_ENCODINGS.values():
        raise source.error(f"{encoding} is only for ISO 2709 and MAB2")
    charset = Decoding(source, encoding).charset
    lines = b"".join(source.chunks).splitlines(keepends=True)
    for number, line in enumerate(lines, 1):
        if b"\0" in line:
            raise source.error(f"neither text nor a workbook: line {number} has a NUL byte")
    name = (charset.transcoded or charset.encoding or "utf-8").upper()
    if not charset.encoding and (words := list(islice(_foreign_words(lines), _WORDS_JUDGED))):
        page = min(_CODE_PAGES, key=lambda page: _oddness(words, page))
        charset, name = Charset(page, guessed=True), _CODE_PAGES[page]
        example = words[0].decode(page, "replace")[:40]
        source.warn(f"not UTF-8, so read as {name}, as in {example!r}; if that is wrong, {advice}")
    return "".join(_decoded(lines, charset, source, advice)).removeprefix(_GARBLED_BOM), name


def _decoded(lines: list[bytes], charset: Charset, source: Source, advice: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        try:
            yield (Charset() if charset.guessed and _is_utf8(line) else charset).decode(line)
        except RecordError as error:
            cause = str(error).partition("; ")[0]
            raise source.error(
                f"line {number}: {cause}; if it has another encoding, {advice}"
            ) from None


def _foreign_words(lines: list[bytes]) -> Iterator[bytes]:
    """The words that tell code pages apart, from the lines that are not UTF-8."""
    for line in lines:
        if not _is_utf8(line):
            yield from (word for word in _WORD.findall(line) if not word.isascii())


def _is_utf8(line: bytes) -> bool:
    """Also if a stray byte has damaged it: a code page would garble the rest of the line."""
    sound = line.decode(errors="ignore")
    stray = len(line) - len(sound.encode())
    return not stray or sum(not char.isascii() for char in sound) > stray


def _oddness(words: list[bytes], page: str) -> int:
    texts = (f" {word.decode(page, 'replace')} " for word in words)
    return sum(
        _oddness_between(before, char, after)
        for text in texts
        for before, char, after in zip(text, text[1:], text[2:], strict=False)
        if not char.isascii()
    )


def _oddness_between(before: str, char: str, after: str) -> int:
    if char == "\ufffd":
        return _IMPOSSIBLE
    if not char.isalpha():
        splits_word = before.isalpha() and after.isalpha()
        return 0 if char in _JOINING_MARKS or (char in _USUAL_MARKS and not splits_word) else _ODD
    neighbours = [each for each in (before, after) if each.isalpha()]
    if _is_cyrillic(char):
        misplaced, usual = not all(map(_is_cyrillic, neighbours)), bool(neighbours)
    else:
        misplaced = len(neighbours) == 2 and not any(map(str.isascii, neighbours))
        usual = char.lower() in _USUAL_LETTERS or (char in _FINAL_LETTERS and not after.isalpha())
    if misplaced or (before.islower() and char.isupper()) or (char.islower() and after.isupper()):
        return _ODD
    if char in _FINAL_LETTERS and not usual:
        return _RARE + _LESS_USUAL
    return 0 if usual else _LESS_USUAL if char.lower() in _CENTRAL_EUROPEAN_LETTERS else _RARE


def _is_cyrillic(char: str) -> bool:
    return "\u0400" <= char <= "\u04ff"
