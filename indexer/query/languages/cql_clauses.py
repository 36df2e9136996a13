"""One clause of a CQL query: an index, a relation with its modifiers, and terms."""

from __future__ import annotations

import re
from collections.abc import Collection
from fnmatch import fnmatchcase

from indexer.profile.keys import DEFAULT_KEY
from indexer.query.languages.cql_indexes import (
    CHOICES,
    CONTEXT_SETS,
    INDEXES,
    UNSUPPORTED,
    FixedIndex,
)
from indexer.query.languages.cql_tokens import CqlError, CqlToken, TokenReader
from indexer.query.languages.faults import Fault
from indexer.query.masks import ANY, ONE, Piece, tidy
from indexer.query.tree import And, Not, Or, Query, Text

_YEAR_KEYS = ("eja", "ejb", "eje", "jahr")
_KEYS_WITHOUT_WHOLE_VALUES = (DEFAULT_KEY, "tig", "vlg", "vlo", "kor", "prs", "ksv", "evl")
RANGES = ("<", "<=", ">", ">=", "within")
_RELATIONS = ("=", "==", "<>", "scr", "adj", "all", "any", "exact", *RANGES)
_MODIFIERS = ("masked", "unmasked", "relevant", "word", "number", "ignorecase", "ignoreaccents")

_CHARACTER = re.compile(r"\\.|.", re.S)
_MASKS = {"*": ANY, "?": ONE}


class ClauseReader(TokenReader):
    """`keys` are those that the index has, if that is known."""

    def __init__(self, text: str, keys: Collection[str] | None) -> None:
        super().__init__(text)
        self._keys = keys
        self._sets = {"": "dnb", "srw": "cql"} | {name: name for name in CONTEXT_SETS}
        self._titles: list[str] = []

    def head(self) -> tuple[CqlToken, CqlToken, list[str]]:
        """A clause's index, relation and modifiers, with the defaults for a bare term."""
        index, relation, after = self.next, self._peek(1), self._peek(2)
        symbolic = relation.kind == "symbol" and relation.text in _RELATIONS
        named = relation.kind == "word" and (after.is_term or after.syntax == "/")
        if not (index.is_term and (symbolic or (named and self._is_relation(index, relation)))):
            return index._replace(text="cql.serverChoice"), CqlToken("symbol", "=", 0, 0), []
        if local_name(relation) not in _RELATIONS:
            mend = f"use one of {' '.join(_RELATIONS)}"
            raise self.error(
                Fault.RELATION, f"there is no relation {relation.text}", mend, relation
            )
        self._at += 2
        modifiers = self._modifiers()
        for modifier in modifiers:
            if local_name(modifier) not in _MODIFIERS:
                raise self.error(
                    Fault.RELATION_MODIFIER,
                    f"{modifier.text} is not supported",
                    "remove it",
                    modifier,
                )
        return index, relation._replace(text=local_name(relation)), list(map(local_name, modifiers))

    @staticmethod
    def _is_relation(index: CqlToken, word: CqlToken) -> bool:
        """Whether the second of three words is meant as one."""
        return local_name(word) in _RELATIONS or bool(
            {index.syntax, f"dnb.{index.syntax}"} & {*INDEXES}
        )

    def full_name(self, index: CqlToken) -> str:
        """With our own name for its context set."""
        prefix, _, name = index.text.lower().rpartition(".")
        if (own := self._sets.get(prefix)) is None:
            mend = f"use one of {', '.join(CONTEXT_SETS)}"
            culprit = index._replace(text=prefix)
            raise self.error(Fault.CONTEXT_SET, f"there is no context set {prefix}", mend, culprit)
        return f"{own}.{name}"

    def key(self, index: CqlToken, relation: CqlToken | None = None) -> str:
        name = self.full_name(index)
        key = name.removeprefix("zeta.") if name.startswith("zeta.") else INDEXES.get(name)
        if name in UNSUPPORTED:
            mend = "search holdings with isil or sigel"
            raise self.error(Fault.INDEX, f"the index {index.text} is not supported", mend, index)
        if not key or (self._keys is not None and key not in self._keys):
            if name in INDEXES:
                raise self.lacking(index)
            names = ", ".join(n.removeprefix("dnb.") for n in INDEXES if not n.startswith("cql."))
            raise self.error(
                Fault.INDEX, f"there is no index {index.text}", f"use one of {names}", index
            )
        if relation is None or relation.text not in ("==", "exact"):
            return key
        if key in _KEYS_WITHOUT_WHOLE_VALUES:
            raise self.error(
                Fault.RELATION_FOR_INDEX,
                f"{index.text} holds single words",
                "use = or adj",
                relation,
            )
        return "tst" if key == "tit" else key

    def lacking(self, index: CqlToken) -> CqlError:
        mend = "it was built without that key, which zeta reindex adds"
        return self.error(Fault.INDEX, f"this catalogue has no index {index.text} yet", mend, index)

    def _search(self) -> Query:
        index, relation, modifiers = self.head()
        terms = self.terms()
        if index.syntax == "cql.allrecords":
            return Query.everything()
        key, span = self.key(index, relation), (terms[0].start, terms[-1].end)
        term = CqlToken("quoted", " ".join(each.text for each in terms).strip(), *span)
        if not term.text:
            raise self.error(Fault.EMPTY_TERM, "the term is empty", "type a word", term)
        if relation.text in RANGES:
            return self._range(key, relation, term)
        if "unmasked" not in modifiers and re.search(r"^\^|(?<!\\)\^$", term.text):
            raise self.error(
                Fault.ANCHOR, "^ is not supported", "use tst for the start of a title", term
            )
        if key in (DEFAULT_KEY, "tit", "tst") and relation.text != "<>":
            self._titles.append(term.text)
        if choice := CHOICES.get(self.full_name(index)):
            return _chosen(choice, relation.text, term.text)
        if relation.text in ("any", "all"):
            groups = [[term._replace(text=word)] for word in term.text.split()]
        elif key == "tst" or relation.text == "adj" or all(t.kind == "word" for t in terms):
            groups = [terms]
        else:
            groups = [[each] for each in terms]
        masked, built_in = "unmasked" not in modifiers, self.full_name(index) in INDEXES
        parts = tuple(
            Text(key, pieces_of(group, masked), _adjacent(group, relation), span, built_in)
            for group in groups
        )
        return _related(parts, relation.text)

    def _range(self, key: str, relation: CqlToken, term: CqlToken) -> Query:
        if key not in _YEAR_KEYS:
            raise self.error(
                Fault.RELATION_FOR_INDEX, f"{relation.text} is for years", "use =", relation
            )
        within = relation.text == "within"
        if not re.fullmatch(r"[0-9]{4}\s+[0-9]{4}" if within else "[0-9]{4}", term.text):
            mend = 'write eje >= 1980 or eje within "1980 1990"'
            raise self.error(Fault.TERM_FORMAT, "this is no year", mend, term)
        first, last = int(term.text[:4]), int(term.text[-4:])
        if not within:
            below, above = (
                (0, last - (relation.text == "<")),
                (first + (relation.text == ">"), 9999),
            )
            first, last = below if relation.text.startswith("<") else above
        if first > last:
            return Or(())
        return Query.years(first, last, key=key)

    def _modifiers(self) -> list[CqlToken]:
        names = []
        while self._take("/"):
            names.append(self._term())
            if self.next.kind == "symbol" and self.next.text in _RELATIONS:
                self._at += 1
                self._term()
        return names


def local_name(name: CqlToken) -> str:
    """A relation or modifier without its context set."""
    return name.text.lower().rpartition(".")[2]


def _chosen(choice: FixedIndex, relation: str, term: str) -> Query:
    """A value that the index does not have finds nothing, as under any other index."""
    parts = tuple(
        Or(tuple(query for value, query in choice.values.items() if fnmatchcase(value, word)))
        for word in term.lower().replace("[", "[[]").split()
    )
    return _related(parts, relation)


def _related(parts: tuple[Query, ...], relation: str) -> Query:
    found = parts[0] if len(parts) == 1 else Or(parts) if relation == "any" else And(parts)
    return Not(found) if relation == "<>" else found


def _adjacent(terms: list[CqlToken], relation: CqlToken) -> bool:
    several = len(terms) > 1 or len(terms[0].text.split()) > 1
    return several and (relation.text == "adj" or terms[0].kind == "quoted")


def pieces_of(terms: list[CqlToken], masked: bool = True) -> tuple[Piece, ...]:
    characters = _CHARACTER.findall(" ".join(term.text for term in terms))
    return tidy(_MASKS[each] if masked and each in _MASKS else each[-1] for each in characters)
