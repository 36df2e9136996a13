"""The titles that have a key, from all segments of one commit."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable

from indexer.engines.whoosh.parts import Part, Sources
from indexer.engines.whoosh.title_sets import TitleSet
from indexer.query.plan import Leaf, Term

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
        found = self._read(leaf, check_time)
        self._keep(leaf, found)
        return found

    def forget(self) -> None:
        with self._lock:
            self._kept.clear()
            self._kept_bytes = 0

    def _read(self, leaf: Leaf, check_time: Callable[[], None]) -> TitleSet:
        parts = self._sources(leaf.field)
        if isinstance(leaf, Term):
            field, text = leaf.field, leaf.text.encode()
            found = [part.segment.terms.documents(field, text) for part in parts]
        else:
            found = []
            for part in parts:
                found.append(part.segment.matching(leaf, check_time))
                check_time()
        lists = [part.titles(docs) for part, docs in zip(parts, found, strict=True) if len(docs)]
        if not lists:
            return self.none
        of_titles = isinstance(parts[0], Part)
        if not of_titles:
            lists = [titles[titles >= 0] for titles in lists]
        return TitleSet.of(lists, self.index_size, in_order=of_titles and isinstance(leaf, Term))

    def _keep(self, leaf: Leaf, found: TitleSet) -> None:
        with self._lock:
            if leaf not in self._kept:
                self._kept[leaf] = found
                self._kept_bytes += found.bytes + _BYTES_BESIDE_A_SET
            while self._kept_bytes > _MOST_KEPT_BYTES:
                _, oldest = self._kept.popitem(last=False)
                self._kept_bytes -= oldest.bytes + _BYTES_BESIDE_A_SET
