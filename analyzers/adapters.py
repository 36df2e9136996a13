"""The routines as Whoosh analyzers, for a schema of your own.

Whoosh pickles a schema's analyzers into the index by name, so these names must stay.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from analyzers.codes import code_key
from analyzers.numbers import number_key
from analyzers.phrases import phrase_keys
from analyzers.quiet import silence_whoosh
from analyzers.scripts import script_code
from analyzers.sorting import sort_key
from analyzers.words import WordToken, query_words, word_tokens
from analyzers.years import year_key

silence_whoosh()

from whoosh.analysis import Token, Tokenizer  # noqa: E402


class _Routine(Tokenizer):  # type: ignore[misc]
    """Yields a fresh token for each key. Filters can follow with ``|``."""

    def __call__(
        self, value: str, start_pos: int = 0, start_char: int = 0, mode: str = "", **settings: Any
    ) -> Iterator[Token]:
        for key, position, start, end in self._tokens(value, query=mode == "query"):
            token = Token(mode=mode, **settings)
            token.text, token.original, token.pos = key, value[start:end], start_pos + position
            token.startchar, token.endchar = start_char + start, start_char + end
            yield token

    def __hash__(self) -> int:
        return hash(type(self))

    def _tokens(self, text: str, *, query: bool) -> Iterable[WordToken]:
        keys = self._keys(text)[: 1 if query else None]
        return [WordToken(key, 0, 0, len(text)) for key in keys if key]

    def _keys(self, text: str) -> list[str | None]:
        raise NotImplementedError


class WordAnalyzer(_Routine):
    """Words with positions, for a ``TEXT`` field.

    >>> [token.text for token in WordAnalyzer()("Müller-Bote")]
    ['muellerbote', 'mullerbote', 'mueller', 'muller', 'bote']
    >>> [token.text for token in WordAnalyzer()("Müller-Bote", mode="query")]
    ['mueller', 'bote']
    """

    def _tokens(self, text: str, *, query: bool) -> Iterable[WordToken]:
        tokens = word_tokens(text)
        if not query:
            return tokens
        wanted = [part for compound in query_words(text) for part in compound.parts]
        return [token for token in tokens if token.text == wanted[token.position]]


class PhraseAnalyzer(_Routine):
    """A whole title as one key, without its non-sort text."""

    def _keys(self, text: str) -> list[str | None]:
        return [*phrase_keys(text)]


class YearAnalyzer(_Routine):
    """A year of four digits."""

    def _keys(self, text: str) -> list[str | None]:
        return [year_key(text)]


class ScriptAnalyzer(_Routine):
    """An ISO 15924 script code."""

    def _keys(self, text: str) -> list[str | None]:
        return [script_code(text)]


class CodeAnalyzer(_Routine):
    """A code in lower case."""

    def _keys(self, text: str) -> list[str | None]:
        return [code_key(text)]


class NumberAnalyzer(_Routine):
    """A number without hyphens and blanks."""

    def _keys(self, text: str) -> list[str | None]:
        return [number_key(text)]


class SortKeyAnalyzer(_Routine):
    """A title's sort key in hexadecimal, for an ``ID`` field to sort by."""

    def _keys(self, text: str) -> list[str | None]:
        return [sort_key(text).hex()]
