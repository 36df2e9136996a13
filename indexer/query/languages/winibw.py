"""The query language that cataloguers type in WinIBW: ``f tit arbeiter und eja 1987``.

query    = ["f"] either
either   = both {"oder" both}
both     = negated {["und"] negated}
negated  = ["nicht"] term
term     = [key] ("(" either ")" | words) | set
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import groupby, takewhile

from indexer.errors import QueryError
from indexer.profile.keys import DEFAULT_KEY, KeyTable
from indexer.query.languages.winibw_tokens import Token, tokenize
from indexer.query.masks import tidy
from indexer.query.tree import (
    DEEPEST_NESTING,
    HELD,
    LONGEST_QUERY,
    And,
    Not,
    Or,
    Query,
    Text,
    Typed,
)

_LIBRARY = re.compile(
    r"""[a-z]{1,4}-[\w/:?*-]+                              # an ISIL
    | (?:[^\W\d]{1,4}\ ?)?[0-9][\w/-]*(?:\ \w{1,3})?      # a Sigel
    | ["„“”].*""",
    re.I | re.X,
)
_FINAL_YEARS = re.compile(r"(?:^| )(?:[0-9]{4}(?: ?[-–/] ?[0-9]{0,4})?|[-–][0-9]{4})$")


def parse(text: str, keys: KeyTable, sets: Mapping[str, Query] | None = None) -> Query:
    """The tree of a query. `sets` gives earlier queries by name (``s1``), as a shell has them."""
    if len(text) > LONGEST_QUERY:
        raise QueryError(
            f"the query has {len(text):,} characters",
            mend=f"split it into queries of at most {LONGEST_QUERY:,}",
        )
    return _Parser(text, keys, sets).query()


class _Parser:
    def __init__(self, text: str, keys: KeyTable, sets: Mapping[str, Query] | None) -> None:
        self._text = text
        self._keys = keys
        self._sets = sets
        self._tokens = list(tokenize(text))
        self._at = 0
        self._depth = 0
        self._key = DEFAULT_KEY
        self._stretches: list[list[Token]] = [[]]  # the text tokens under each key

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def query(self) -> Query:
        if self._next.text.lower() == "f" and self._tokens[1].kind not in ("end", "and", "or"):
            self._at += 1
        tree = self._either()
        if self._next.kind != "end":
            raise self._error("this parenthesis closes nothing", "remove it, or add a ( before")
        stretches = [self._text[run[0].start : run[-1].end] for run in self._stretches if run]
        return Typed(tree, self._text, tuple(stretches))

    def _either(self) -> Query:
        parts = [self._both()]
        while self._take("or"):
            parts.append(self._both())
        return parts[0] if len(parts) == 1 else Or(tuple(parts))

    def _both(self) -> Query:
        parts = [self._negated()]
        while self._next.kind not in ("or", ")", "end"):
            self._take("and")
            parts.append(self._negated())
        return parts[0] if len(parts) == 1 else And(tuple(parts))

    def _negated(self) -> Query:
        return Not(self._term()) if self._take("not") else self._term()

    def _term(self) -> Query:
        if (earlier := self._set()) is not None:
            return earlier
        self._read_key()
        if self._next.kind == "(":
            return self._group()
        if self._next.is_text:
            return self._words()
        raise self._missing_term()

    def _set(self) -> Query | None:
        name = self._next.text.lower()
        if self._sets is None or not re.fullmatch(r"s\d+", name):
            return None
        if name not in self._sets:
            raise self._error(f"there is no set {name}", "put it in double quotes to search for it")
        self._at += 1
        return self._sets[name]

    def _read_key(self) -> None:
        if self._next.kind != "word":
            return
        following = self._tokens[self._at + 1]
        if not following.is_text and following.kind != "(":
            return
        group, slash, name = self._next.text.partition("/")
        is_held = self._next.text.lower() == HELD == self._keys.built_in(HELD)
        if is_held and not self._library_follows():
            return  # as in "Bestand an Kraftfahrzeugen"
        if key := self._keys.resolve(self._next.text):
            self._key = key
            self._stretches.append([])
            self._at += 1
        elif slash and len(name) == 3 and name.isalpha() and (known := self._keys.resolve(group)):
            members = ", ".join(member.name for member in self._keys.members(known)) or known
            raise self._error(f"{known} has no key type {name}", f"use one of {members}")

    def _library_follows(self) -> bool:
        rest = self._tokens[self._at + 1 :]
        words = takewhile(lambda token: token.is_text, rest[rest[0].kind == "(" :])
        library = _FINAL_YEARS.sub("", " ".join(word.text for word in words), count=1)
        return _LIBRARY.fullmatch(library) is not None

    def _group(self) -> Query:
        opening = self._next
        if self._depth == DEEPEST_NESTING:
            reason = f"parentheses are nested more than {DEEPEST_NESTING} deep"
            raise self._error(reason, "remove some")
        self._at += 1
        self._depth += 1
        inner = self._either()
        self._depth -= 1
        if not self._take(")"):
            raise self._error("this parenthesis is never closed", "add a ) after it", opening)
        return inner

    def _words(self) -> Query:
        first = self._at
        while self._next.is_text:
            self._at += 1
        tokens = self._tokens[first : self._at]
        self._stretches[-1] += tokens
        members = self._keys.members(self._key)
        if len(members) == 1 and (members[0].routine == "phrase" or members[0].holdings):
            return self._text_of(tokens)
        parts: list[Query] = []
        for kind, run in groupby(tokens, lambda token: token.kind):
            words = list(run)
            parts += map(self._text_of, [[one] for one in words] if kind == "quoted" else [words])
        return parts[0] if len(parts) == 1 else And(tuple(parts))

    def _text_of(self, tokens: list[Token]) -> Text:
        pieces = [piece for token in tokens for piece in (" ", *token.pieces)][1:]
        quoted = any(token.kind == "quoted" for token in tokens)
        return Text(self._key, tidy(pieces), quoted, (tokens[0].start, tokens[-1].end))

    def _take(self, kind: str) -> bool:
        taken = self._next.kind == kind
        self._at += taken
        return taken

    def _missing_term(self) -> QueryError:
        before = self._tokens[self._at - 1] if self._at else None
        if before is None and self._next.kind == "end":
            return self._error("the query is empty", "type a word, such as: tit zeitung")
        mend = "add a search term, or put the operator in double quotes to search for it"
        if self._next.kind in ("and", "or", "not"):
            return self._error(f"nothing stands before '{self._next.text}'", mend)
        if before and before.kind in ("and", "or", "not"):
            return self._error(f"nothing follows '{before.text}'", mend, before)
        return self._error("a search term is missing", "add one, or remove the parenthesis")

    def _error(self, reason: str, mend: str, token: Token | None = None) -> QueryError:
        position = (token or self._next).start
        return QueryError(reason, query=self._text, position=position, mend=mend)
