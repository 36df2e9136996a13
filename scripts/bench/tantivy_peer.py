"""tantivy, given the keys that our analyzers make."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from analyzers import fold
from indexer import Profile
from indexer.keys.document import Document, index_fields


def is_installed() -> bool:
    return find_spec("tantivy") is not None


def build(documents: Iterator[Document], folder: Path, profile: Profile) -> tuple[Any, float]:
    """The index, and the seconds that went into it, not counting the making of the documents."""
    import tantivy

    fields, builder = index_fields(profile), tantivy.SchemaBuilder()
    for name, words in fields.items():
        builder.add_text_field(
            name,
            stored=name == "id",
            fast=name == "spr",
            tokenizer_name="whitespace" if words else "raw",
            index_option="position" if words else "basic",
        )
    for name in ("title", "record"):
        builder.add_bytes_field(name, stored=True, indexed=False)
    folder.mkdir(parents=True)
    index = tantivy.Index(builder.build(), str(folder))
    ready = list(documents)  # all first, or its threads would work while the keys are made
    started, writer = time.perf_counter(), index.writer(heap_size=1_000_000_000)
    for document in ready:
        values: dict[str, Any] = {
            name: " ".join(keys) if fields[name] else keys for name, keys in document.keys.items()
        }
        stored = {"title": document.title.encode(), "record": document.record.encode()}
        writer.add_document(tantivy.Document(**values, **stored))
    writer.commit()
    writer.wait_merging_threads()
    taken = time.perf_counter() - started
    index.reload()
    return index, taken


def searches(index: Any) -> dict[str, Callable[[], int]]:
    """The standard searches that its query language has; each reads the first page."""
    import tantivy

    fields, searcher = ["tih", "tig", "tib", "tiz"], index.searcher()

    def search(query: Any) -> Callable[[], int]:
        def total() -> int:
            result = searcher.search(query, 10, count=True)
            for _, address in result.hits:
                searcher.doc(address)
            return int(result.count)

        return total

    texts = {
        "frequent word": "journal",
        "AND": "+journal +international",
        "NOT": "+journal -international",
        "phrase": '"journal of"',
    }
    queries = {name: index.parse_query(text, fields) for name, text in texts.items()}
    prefixes = [tantivy.Query.regex_query(index.schema, field, "inter.*") for field in fields]
    queries["prefix"] = tantivy.Query.boolean_query([(tantivy.Occur.Should, q) for q in prefixes])
    return {name: search(query) for name, query in queries.items()}


def best_title(titles: Mapping[str, str]) -> Callable[[str], str | None]:
    """For a text, the key of the title that BM25 ranks first when any word may match."""
    import tantivy

    builder = tantivy.SchemaBuilder()
    builder.add_text_field("key", stored=True, tokenizer_name="raw")
    builder.add_text_field("title")
    index = tantivy.Index(builder.build())
    writer = index.writer(num_threads=1)
    for key, title in titles.items():
        writer.add_document(tantivy.Document(key=key, title=fold(title)))
    writer.commit()
    writer.wait_merging_threads()
    index.reload()
    searcher = index.searcher()

    def best(text: str) -> str | None:
        words = " ".join(re.findall(r"[^\W_]+", fold(text)))
        hits = searcher.search(index.parse_query(words, ["title"]), 1).hits if words else []
        return str(searcher.doc(hits[0][1])["key"][0]) if hits else None

    return best
