"""Whoosh's own writer and searcher on our keys: the benchmark's baseline and the tests' oracle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

from indexer import Profile
from indexer.engines.whoosh.codec.toc import schema
from indexer.engines.whoosh.segment import ORDER, RANK, YEAR
from indexer.keys.document import Document, index_fields
from indexer.query import plan
from indexer.query.masks import Pattern

# isort: split
from whoosh import analysis, index, query
from whoosh.fields import ID, TEXT


class _ReadyMade(analysis.Tokenizer):  # type: ignore[misc]
    """Takes its tokens from a `_Keys` rather than from text."""

    def __call__(self, value: _Keys, **settings: Any) -> Iterator[Any]:
        token = analysis.Token(**settings)
        for token.text, token.pos in zip(value.keys, value.positions, strict=True):
            yield token


class _Keys(str):
    """Whoosh takes a list as finished keys, but numbers them itself; words go in this disguise."""

    keys: list[str]
    positions: list[int]


def create(folder: Path, profile: Profile) -> Any:
    fields = schema(profile)
    for name, has_positions in index_fields(profile).items():
        if name not in fields:  # these we keep in a file of our own
            fields.add(name, TEXT() if has_positions else ID())
        if has_positions:
            fields[name].analyzer = _ReadyMade()
    folder.mkdir(parents=True)
    return index.create_in(str(folder), fields)


def add(writer: Any, documents: Iterable[Document]) -> None:
    for document in documents:
        values: dict[str, Any] = dict(document.keys)
        for name, positions in document.positions.items():
            values[name] = words = _Keys()
            words.keys, words.positions = document.keys[name], positions
        values |= {"id": document.id, "title": document.title, "record": document.record}
        values |= {ORDER: document.order, YEAR: document.year, RANK: document.rank}
        writer.add_document(**values)


def translate(node: plan.Node, reader: Any) -> Any:
    """A plan as Whoosh's query objects, round the ones that are known to give wrong results."""
    if isinstance(node, plan.Without):
        return query.And([query.Every(), query.Not(translate(node.part, reader))])
    if isinstance(node, plan.AnyOf):
        return query.Or([translate(part, reader) for part in node.parts])
    if isinstance(node, plan.AllOf):
        parts = [
            query.Not(translate(part.part, reader))
            if isinstance(part, plan.Without) and place
            else translate(part, reader)
            for place, part in enumerate(node.parts)
        ]
        return query.And(parts) if parts else query.Every()
    if isinstance(node, plan.KeyRange):
        return query.TermRange(node.field, node.first, node.last)
    if isinstance(node, plan.Term):
        return query.Term(node.field, node.text)
    if isinstance(node, plan.Mask):
        if node.pattern.is_prefix and node.pattern.prefix:
            return query.Prefix(node.field, node.pattern.prefix)
        return query.Or(
            [query.Term(node.field, t) for t in _texts(node.field, node.pattern, reader)]
        )
    readings = product(*(_texts(node.field, slot, reader) for slot in node.slots))
    return query.Or([query.Phrase(node.field, list(words)) for words in readings])


def _texts(field: str, slot: str | Pattern, reader: Any) -> Iterable[str]:
    return [slot] if isinstance(slot, str) else filter(slot.matches, reader.field_terms(field))
