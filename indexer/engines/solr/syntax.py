"""From a plan to Solr's query syntax. Every key passes through `_quoted` or `_regex`.

`shelved` are the fields that the collection has in its shelves rather than in its titles.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import groupby

from indexer.engines.solr.schema import ROUTE, spell_positions
from indexer.keys.document import ID
from indexer.query.held import FIELDS
from indexer.query.masks import ANY, ONE, OPTIONAL, Pattern, Piece
from indexer.query.plan import (
    AllOf,
    AnyOf,
    KeyRange,
    Mask,
    Node,
    Phrase,
    Plan,
    Term,
    Without,
    match,
)

Expand = Callable[[str, Pattern, str], Sequence[str]]
"""Gives the keys of a field that match a pattern, in the hits of a query."""

_FEW_TERMS = 4
_KEYS_A_PHRASE = 1000  # Solr's time for cutting up one position grows with the square of its keys

_NOTHING = "(*:* -*:*)"
_OPEN_PLACES = {ANY: ".*", ONE: ".", OPTIONAL: ".?"}
_ASCII_SIGN = re.compile(r"[^0-9A-Za-z\x80-\U0010ffff]")


def term(field: str, key: str, shelved: Collection[str] = ()) -> str:
    return _of_titles(field, f"{field}:{_quoted(key)}", shelved)


def any_term(field: str, keys: Sequence[str], shelved: Collection[str] = ()) -> str:
    """However many keys there are, Solr counts this as one clause."""
    lines = "\n".join(keys)
    clause = rf'(+{{!terms f={field} separator="\n" v={_quoted(lines)}}})'
    return _of_titles(field, clause, shelved) if keys else _NOTHING


def matching(node: Node, expand: Expand, shelved: Collection[str] = FIELDS) -> str:
    """A clause that can stand anywhere in a query."""
    match node:
        case Term(field, text):
            return term(field, text, shelved)
        case Mask(field, pattern):
            return _of_titles(field, f"{field}:/({''.join(map(_regex, pattern.pieces))})/", shelved)
        case KeyRange(field, first, last):
            return _of_titles(field, f"{field}:[{_quoted(first)} TO {_quoted(last)}]", shelved)
        case Phrase():
            return _either(_phrases(node, expand))
        case Without(part):
            return f"(*:* -{matching(part, expand, shelved)})"
        case AllOf(parts):
            return f"({' '.join('+' + matching(part, expand, shelved) for part in parts) or '*:*'})"
        case AnyOf(parts):
            return _either(_alternatives(parts, expand, shelved))


def scoring(plan: Plan, expand: Expand, shelved: Collection[str] = FIELDS) -> str:
    """A query that gives every document the sum of the weights of the boosts that match it."""
    boosts = (f"({matching(node, expand, shelved)})^={weight}" for node, weight in plan.boosts)
    return " ".join(["+(*:*)^=0", *boosts])


def java_regex(pattern: Pattern) -> str:
    """`Pattern.regex` for Solr's list of terms, which backtracks where its queries do not."""
    head, *rest = pattern.stretches(_regex)
    middle = "".join(f"(?>.*?{text})" for text in rest[:-1])
    return head + middle + (f".*{rest[-1]}" if rest else "")


def literal(text: str) -> str:
    """For regular expressions, both Lucene's and Java's, in a class or outside."""
    return _ASCII_SIGN.sub(r"\\\g<0>", text)


def _of_titles(field: str, clause: str, shelved: Collection[str]) -> str:
    """A clause on a field of the shelves finds their titles."""
    if field not in shelved:
        return clause
    return f"(+{{!join from={ROUTE} to={ID} score=none v={_quoted(clause)}}})"


def _alternatives(parts: Sequence[Node], expand: Expand, shelved: Collection[str]) -> Iterator[str]:
    yield from (matching(part, expand, shelved) for part in parts if not isinstance(part, Term))
    terms = sorted((part.field, part.text) for part in parts if isinstance(part, Term))
    for field, pairs in groupby(terms, lambda pair: pair[0]):
        keys = [key for _, key in pairs]
        if len(keys) > _FEW_TERMS:
            yield any_term(field, keys, shelved)
        else:
            yield from (term(field, key, shelved) for key in keys)


def _phrases(phrase: Phrase, expand: Expand) -> Iterator[str]:
    """Masks are spelled out as keys that share a position, which Solr sets no limit to.

    Its own parsers for masks in phrases give up at 1,024 keys. Only the records that have all of
    the phrase's words are asked for keys, which leaves far fewer.
    """
    words = AllOf(tuple(match(phrase.field, slot) for slot in phrase.slots))
    among = matching(words, expand, shelved=())
    slots = [[s] if isinstance(s, str) else expand(phrase.field, s, among) for s in phrase.slots]
    if not all(slots):
        return
    *_, second, widest = sorted(range(len(slots)), key=lambda place: len(slots[place]))
    keys = slots[widest]
    step = max(_KEYS_A_PHRASE, 2 * len(slots[second]))  # each step repeats the other positions
    for start in range(0, len(keys), step):
        slots[widest] = keys[start : start + step]
        yield term(phrase.field, spell_positions(slots))


def _either(clauses: Iterable[str]) -> str:
    text = " ".join(clauses)
    return f"({text})" if text else _NOTHING


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _regex(piece: Piece) -> str:
    if isinstance(piece, str):
        return literal(piece)
    if piece.ranges:
        return "[" + "".join(f"{literal(a)}-{literal(b)}" for a, b in piece.ranges) + "]"
    return _OPEN_PLACES[piece]
