"""The titles that have a key, from all segments of one commit."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence

from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.dictionary import NO_DOCUMENTS
from indexer.engines.whoosh.parts import Searched, Sources, TitlePart
from indexer.engines.whoosh.title_sets import TitleSet
from indexer.query.plan import KeyRange, Leaf, Mask, Phrase, Term

_MOST_KEPT_BYTES = 128_000_000
_BYTES_BESIDE_A_SET = 600


class KeyCache:
    """The sets that were used last are kept.

    So frequent words cost nothing, however many segments have them, and neither do the words
    that one page asks for again as it finds, counts and ranks.
    """

    def __init__(self, sources: Sources, index_size: int) -> None:
        self._sources = sources
        self.index_size = index_size
        self.none = TitleSet.of([], index_size)
        self._kept: OrderedDict[Leaf, TitleSet] = OrderedDict()
        self._kept_bytes = 0
        self._lock = threading.Lock()

    def titles(self, leaf: Leaf, check_time: Callable[[], None]) -> TitleSet:
        """Deleted titles are among them."""
        check_time()
        with self._lock:
            if (found := self._kept.get(leaf)) is not None:
                self._kept.move_to_end(leaf)
                return found
        found = (
            self._with_term(leaf) if isinstance(leaf, Term) else self._matching(leaf, check_time)
        )
        self._keep(leaf, found)
        return found

    def forget(self) -> None:
        with self._lock:
            self._kept.clear()
            self._kept_bytes = 0

    def _with_term(self, term: Term) -> TitleSet:
        field, text = term.field, term.text.encode()
        parts, lists = self._sources(field), []
        for part in parts:
            if (docs := part.segment.terms.documents(field, text)) is not NO_DOCUMENTS:
                lists.append(part.titles(docs))
        return self._set_of(lists, parts, in_order=True)

    def _matching(self, leaf: Mask | Phrase | KeyRange, check_time: Callable[[], None]) -> TitleSet:
        parts, lists = self._sources(leaf.field), []
        for part in parts:
            if len(docs := part.segment.matching(leaf, check_time)):
                lists.append(part.titles(docs))
            check_time()
        return self._set_of(lists, parts, in_order=False)

    def _set_of(self, lists: list[Ints], parts: Sequence[Searched], *, in_order: bool) -> TitleSet:
        if not lists:
            return self.none
        if isinstance(parts[0], TitlePart):
            return TitleSet.of(lists, self.index_size, in_order=in_order)
        return TitleSet.of([titles[titles >= 0] for titles in lists], self.index_size)  # of shelves

    def _keep(self, leaf: Leaf, found: TitleSet) -> None:
        with self._lock:
            if leaf not in self._kept:
                self._kept[leaf] = found
                self._kept_bytes += found.bytes + _BYTES_BESIDE_A_SET
            while self._kept_bytes > _MOST_KEPT_BYTES:
                _, oldest = self._kept.popitem(last=False)
                self._kept_bytes -= oldest.bytes + _BYTES_BESIDE_A_SET
