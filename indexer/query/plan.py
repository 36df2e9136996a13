"""A query as an engine runs it: analysed keys in named fields. No engine analyses text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from indexer.query.masks import Pattern


class Term(NamedTuple):
    """A tuple, unlike the other nodes: a plan has dozens, and tuples are quick to hash."""

    field: str
    text: str


@dataclass(frozen=True)
class Mask:
    """Any key that the pattern matches, however many there are."""

    field: str
    pattern: Pattern


@dataclass(frozen=True)
class Phrase:
    """Two or more keys at consecutive positions of a word field."""

    field: str
    slots: tuple[str | Pattern, ...]


@dataclass(frozen=True)
class KeyRange:
    """Any key from `first` to `last`, both included, in the order of their code points."""

    field: str
    first: str
    last: str


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Node, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Node, ...]


@dataclass(frozen=True)
class Without:
    """Every record but those of `part`."""

    part: Node


Leaf = Term | Mask | Phrase | KeyRange
Node = Leaf | AllOf | AnyOf | Without

EVERYTHING = AllOf(())
NOTHING = AnyOf(())


@dataclass(frozen=True)
class Plan:
    """Which records are hits, and what makes one more relevant than another.

    A hit's score is the sum of the weights of the `boosts` that match it. No statistics of the
    index go into it, so the order is the same on every engine and after any updates.
    """

    where: Node
    boosts: tuple[tuple[Node, int], ...] = ()
    shorter_first: bool = False
    """Whether among equal scores the title with fewer words comes first: see `title_rank`."""


def all_of(parts: Iterable[Node]) -> Node:
    return _joined(AllOf, parts)


def any_of(parts: Iterable[Node]) -> Node:
    return _joined(AnyOf, parts)


def match(field: str, *slots: str | Pattern) -> Leaf:
    """The simplest node for these keys next to each other."""
    if len(slots) > 1:
        return Phrase(field, slots)
    return Term(field, slots[0]) if isinstance(slots[0], str) else Mask(field, slots[0])


def wanted_leaves(node: Node) -> Iterator[Leaf]:
    """The leaves that a hit may match, as opposed to those it must not."""
    if isinstance(node, AllOf | AnyOf):
        for part in node.parts:
            yield from wanted_leaves(part)
    elif not isinstance(node, Without):
        yield node


def _joined(kind: type[AllOf | AnyOf], parts: Iterable[Node]) -> Node:
    flat: dict[Node, None] = {}
    for part in parts:
        if type(part) is kind:
            flat.update(dict.fromkeys(part.parts))
        else:
            flat[part] = None
    return flat.popitem()[0] if len(flat) == 1 else kind(tuple(flat))
