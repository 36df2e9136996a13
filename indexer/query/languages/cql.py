"""CQL 1.2, with the index names of the ZDB's SRU interface: ``tit=kunst and eje<1900``.

query  = {">" [name "="] uri} clause {("and" | "or" | "not") clause}
clause = "(" query ")" | [index relation {modifier}] term {term}

Operators have one rank and apply from left to right. Beyond the standard, a clause may have
several terms, because people write ``tit=freie arbeiter``.

Each refusal carries its place and its SRU diagnostic, which a general CQL parser's tree could not
give afterwards.
"""

from __future__ import annotations

from collections.abc import Callable, Collection

from indexer.query.languages.cql_clauses import RANGES, ClauseReader, local_name, pieces_of
from indexer.query.languages.cql_indexes import (
    CHOICES,
    INDEXES,
    SETS_BY_IDENTIFIER,
    SORT_KEYS,
)
from indexer.query.languages.cql_tokens import OPERATORS
from indexer.query.languages.faults import Fault
from indexer.query.tree import DEEPEST_NESTING, Not, Query, Typed

_DIRECTIONS = {"ascending": "", "descending": "-"}
_MOST_OPERATOR_CHANGES = 100  # each one adds a level to the tree


def parse_cql(text: str) -> Query:
    """The tree of a CQL query.

    >>> print(parse_cql('dnb.tit any "bote kurier*" and eje < 1900'))
    (tit bote oder tit kurier?) und ejb 0000-1899
    """
    parser = _Parser(text, None)
    query = parser.query()
    if parser.next.syntax == "sortby":
        raise parser.error(Fault.SORT, "a Query holds no order", "give it as the sort argument")
    return query


def parse_sorted_cql(text: str, keys: Collection[str] | None = None) -> tuple[Query, str | None]:
    """The tree, and the order that ``sortby`` asks for. `keys` are those that the index has."""
    parser = _Parser(text, keys)
    return parser.query(), parser.sort()


def parse_scan_clause(
    text: str, keys: Collection[str], built_in: Callable[[str], str | None] = str
) -> tuple[str, str]:
    """The key and the term of a clause such as ``tst=freie``. The term may be empty.

    `built_in` is `KeyTable.built_in`.
    """
    parser = _Parser(text, keys)
    index, relation, _ = parser.head()
    if relation.syntax in (*RANGES, "<>"):
        raise parser.error(Fault.RELATION, "a scan starts at one term", "use =", relation)
    key, terms = parser.key(index, relation), parser.terms()
    if choice := CHOICES.get(parser.full_name(index)):
        mend = f"its values are {', '.join(choice.values)}"
        raise parser.error(Fault.INDEX, f"{index.text} has no list to scan", mend, index)
    if parser.next.kind != "end":
        raise parser.error(Fault.SYNTAX, "a scan takes one clause", "remove the rest")
    if not (name := built_in(key) if parser.full_name(index) in INDEXES else key):
        raise parser.lacking(index)
    return name, "".join(piece for piece in pieces_of(terms) if isinstance(piece, str))


class _Parser(ClauseReader):
    """What stands around the clauses: operators, parentheses, prefixes and ``sortby``."""

    _changes = 0

    def query(self) -> Query:
        tree = self._boolean(depth=0)
        if self.next.syntax == ")":
            raise self.error(
                Fault.PARENTHESES, "this parenthesis closes nothing", "remove it, or add a ( before"
            )
        if self.next.kind != "end" and self.next.syntax != "sortby":
            raise self.error(
                Fault.SYNTAX, "an operator is missing", "add one, or put the term in quotes"
            )
        return Typed(tree, self._text, tuple(self._titles))

    def sort(self) -> str | None:
        if not self._take("sortby"):
            return None
        index, sign = self._term(), ""
        if (order := SORT_KEYS.get(self.key(index))) is None:
            raise self.error(
                Fault.SORT_INDEX, f"cannot sort by {index.text}", "use tit or eje", index
            )
        for modifier in self._modifiers():
            if local_name(modifier) not in _DIRECTIONS:
                mend = "use sort.ascending or sort.descending"
                raise self.error(
                    Fault.SORT_DIRECTION, f"cannot sort with {modifier.text}", mend, modifier
                )
            sign = _DIRECTIONS[local_name(modifier)]
        if self.next.kind != "end":
            raise self.error(
                Fault.TOO_MANY_SORT_KEYS, "there is more than one sort key", "remove this one"
            )
        return sign + order

    def _boolean(self, depth: int) -> Query:
        while self._take(">"):
            self._assign_prefix()
        tree, previous = self._clause(depth), None
        while (operator := self.next).syntax in OPERATORS:
            if operator.syntax == "prox":
                raise self.error(
                    Fault.PROXIMITY, "prox is not supported", "use adj for words in a row"
                )
            self._at += 1
            if modifiers := self._modifiers():
                raise self.error(
                    Fault.OPERATOR_MODIFIER,
                    "operators take no modifiers",
                    "remove it",
                    modifiers[0],
                )
            either = operator.syntax == "or"
            self._changes += previous not in (None, either)
            if self._changes > _MOST_OPERATOR_CHANGES:
                raise self.error(
                    Fault.TOO_MANY_OPERATORS,
                    "and and or alternate too often",
                    "group them",
                    operator,
                )
            previous, right = either, self._clause(depth)
            right = Not(right) if operator.syntax == "not" else right
            tree = tree | right if either else tree & right
        return tree

    def _assign_prefix(self) -> None:
        name, uri = "", self._term()
        if self._take("="):
            name, uri = uri.text.lower(), self._term()
        if (own := SETS_BY_IDENTIFIER.get(uri.text.partition("-v1")[0])) is None:
            raise self.error(
                Fault.CONTEXT_SET, "this context set is unknown", "remove the assignment", uri
            )
        self._sets = self._sets | {name: own}

    def _clause(self, depth: int) -> Query:
        opening, sets = self.next, self._sets
        if not self._take("("):
            return self._search()
        if depth == DEEPEST_NESTING:
            reason = f"parentheses are nested more than {DEEPEST_NESTING} deep"
            raise self.error(Fault.PARENTHESES, reason, "remove some", opening)
        inner = self._boolean(depth + 1)
        if not self._take(")"):
            raise self.error(
                Fault.PARENTHESES, "this parenthesis is never closed", "add a ) after it", opening
            )
        self._sets = sets
        return inner
