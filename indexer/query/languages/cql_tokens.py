"""The tokens of a CQL query, and refusals that point at one of them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from indexer.errors import QueryError
from indexer.query.languages.faults import Fault
from indexer.query.tree import LONGEST_QUERY

OPERATORS = ("and", "or", "not", "prox")

_TOKEN = re.compile(
    r'(?P<symbol><>|[<>=]=?|[()/])|"(?P<quoted>(?:\\.|[^"\\])*)"|(?P<word>[^\s()=<>"/]+)|"', re.S
)


class CqlError(QueryError):
    """`details` is the text at fault."""

    fault = Fault.SYNTAX
    details = ""

    @property
    def diagnostic(self) -> int:
        """The number that SRU has for it."""
        return self.fault.number


class CqlToken(NamedTuple):
    kind: str
    """``symbol``, ``quoted``, ``word``, ``keyword`` or ``end``."""
    text: str
    start: int
    end: int

    @property
    def is_term(self) -> bool:
        return self.kind in ("word", "quoted")

    @property
    def syntax(self) -> str:
        """The text as operators are compared with it. Quoted text is never one."""
        return "" if self.kind == "quoted" else self.text.lower()


class TokenReader:
    """A place in the tokens, which the parser moves on."""

    def __init__(self, text: str) -> None:
        self._text = text
        if len(text) > LONGEST_QUERY:
            excess = CqlToken("end", str(LONGEST_QUERY), LONGEST_QUERY, len(text))
            raise self.error(
                Fault.QUERY_TOO_LONG, f"the query has {len(text):,} characters", "split it", excess
            )
        self._tokens = list(self._tokenize())
        self._at = 0

    @property
    def next(self) -> CqlToken:
        return self._peek(0)

    def terms(self) -> list[CqlToken]:
        terms = [self._term()]
        while self.next.is_term:
            terms.append(self._term())
        return terms

    def _term(self) -> CqlToken:
        """Where nothing else can stand, a keyword is a term too."""
        token, following = self.next, self._peek(1)
        if not (token.is_term or (token.kind == "keyword" and not following.is_term)):
            raise self.error(
                Fault.SYNTAX, "a term is missing", "add one; quote it if it holds ( ) = < > /"
            )
        self._at += 1
        return token

    def _tokenize(self) -> Iterator[CqlToken]:
        for match in _TOKEN.finditer(self._text):
            if (kind := match.lastgroup) is None:
                quote = CqlToken("symbol", '"', *match.span())
                raise self.error(
                    Fault.QUOTES, "this quotation is never closed", 'add a " at its end', quote
                )
            is_keyword = kind == "word" and match[0].lower() in (*OPERATORS, "sortby")
            yield CqlToken("keyword" if is_keyword else kind, match[kind], *match.span())
        yield CqlToken("end", "", len(self._text), len(self._text))

    def _peek(self, ahead: int) -> CqlToken:
        return self._tokens[min(self._at + ahead, len(self._tokens) - 1)]

    def _take(self, syntax: str) -> bool:
        taken = self.next.syntax == syntax
        self._at += taken
        return taken

    def error(
        self, fault: Fault, reason: str, mend: str, token: CqlToken | None = None
    ) -> CqlError:
        token = token or self.next
        error = CqlError(reason, query=self._text, position=token.start, mend=mend)
        error.fault, error.details = fault, token.text
        return error
