"""One commit, open for reading. It stays usable for as long as anyone holds it."""

from __future__ import annotations

import pickle
import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Any, Literal, TypeVar

import numpy as np

from indexer.engines.fingerprints import FINGERPRINT, Fingerprints
from indexer.engines.protocol import (
    Answer,
    HoldingsCount,
    Kept,
    KeyCount,
    Removal,
    Request,
    Stored,
    StoredShelf,
)
from indexer.engines.whoosh import browsing, commits, shelves
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.facets import Facets
from indexer.engines.whoosh.folder import Folder, Stamp
from indexer.engines.whoosh.key_cache import KeyCache
from indexer.engines.whoosh.manifest import Manifest, SegmentInfo, manifest_name, toc_name
from indexer.engines.whoosh.matching import Matcher
from indexer.engines.whoosh.ordering import Ordering
from indexer.engines.whoosh.parts import TitlePart, sources
from indexer.engines.whoosh.segment import BareSegment, Segment, ShelfSegment
from indexer.engines.whoosh.title_sets import TitleSet
from indexer.errors import DamagedIndexError, ZetaError
from indexer.keys.document import ID
from indexer.query.held import shelf_fields

_T = TypeVar("_T")
_Segment = TypeVar("_Segment", bound=BareSegment)

_MANY_IDS = 200

DAMAGE = (
    *(ValueError, LookupError, OverflowError, MemoryError, EOFError, TypeError, AttributeError),
    *(struct.error, zlib.error, pickle.UnpicklingError),
)
"""What reading wrong bytes can lead to."""


@contextmanager
def reading(folder: Folder) -> Iterator[None]:
    try:
        yield
    except ZetaError:
        raise
    except DAMAGE as error:
        raise damaged(folder, str(error)) from error


def damaged(folder: Folder, cause: str) -> DamagedIndexError:
    return DamagedIndexError(
        f"the index {folder.shown} is damaged ({cause}): run 'zeta check', then 'zeta reindex'"
    )


class WhooshSnapshot:
    def __init__(self, folder: Folder, stamp: Stamp, earlier: WhooshSnapshot | None) -> None:
        """Segments that `earlier` has open are shared with it, along with their caches."""
        self._folder = folder
        self.stamp = stamp
        self.manifest = manifest = Manifest.read(folder.path / manifest_name(stamp[0]))
        self.state, self.size = manifest.state, manifest.records
        (folder.path / toc_name(stamp[0])).stat()
        known = {each.info.name: each for each in earlier.segments} if earlier else {}

        def opened(kind: type[_Segment], info: SegmentInfo) -> _Segment:
            segment = known.get(info.name)
            return (
                segment
                if isinstance(segment, kind) and segment.is_whole()
                else kind(folder.path, info)
            )

        self._own = commits.read_own(folder, manifest)
        self.live, owners = commits.live_flags(self._own, manifest), commits.owners(self._own)
        self.parts = [
            TitlePart(opened(Segment, info), span)
            for info, span in zip(manifest.segments, commits.spans(manifest.segments), strict=True)
        ]
        self.shelf_parts = [
            shelves.ShelfPart(opened(ShelfSegment, info), owners[span])
            for info, span in zip(manifest.shelves, commits.spans(manifest.shelves), strict=True)
        ]
        self.segments: list[BareSegment] = [part[0] for part in (*self.parts, *self.shelf_parts)]
        self._searched = sources(
            self.parts, self.shelf_parts, shelf_fields(self.state.profile.keys)
        )
        self._live_titles = TitleSet(self.live, len(self.live))
        self.key_cache = KeyCache(self._searched, len(self.live))
        self._facets = Facets(self._searched, self.live)
        self._ordering = Ordering(self.parts)

    def is_current(self) -> bool:
        return self._folder.is_current(self.stamp) and all(map(BareSegment.is_whole, self.segments))

    def search(self, request: Request) -> Answer:
        with reading(self._folder):
            self._facets.prepare(request.facets)
            matcher = Matcher(self.key_cache, request.timeout)
            hits = matcher.titles(request.plan.where)
            if self.size < len(self.live):
                hits &= self._live_titles
            facets = {
                field: self._facets.count(field, hits, request.facet_limit, matcher.check_time)
                for field in request.facets
            }
            if request.limit == 0 or request.offset >= len(hits):
                return Answer(len(hits), (), facets)
            page = self._ordering.page(hits.numbers, request, matcher)
            return Answer(len(hits), self._guarded(page), facets)

    def scan(
        self, fields: Sequence[str], start: str, limit: int, *, backwards: bool = False
    ) -> list[KeyCount]:
        with reading(self._folder):
            keys = browsing.scan(self._searched, self.live, fields, start, backwards)
            return [*islice(keys, limit)]

    def similar(self, fields: Sequence[str], word: str) -> Sequence[str]:
        with reading(self._folder):
            return browsing.similar(self._searched, self.live, fields, word) if word else []

    def locate(self, ids: Iterable[str]) -> Iterator[tuple[str, TitlePart, int]]:
        """For each id of a live record, its segment and its number there."""
        for record_id in ids:
            key = record_id.encode()
            for part in self.parts:
                for doc in part.segment.with_term(ID, key).tolist():
                    if self.live[part.docs.start + doc]:
                        yield record_id, part, doc

    def fetch(self, ids: Sequence[str]) -> Mapping[str, Stored]:
        self._make_room(ids)
        with reading(self._folder):
            return {found: part.segment.stored(doc) for found, part, doc in self.locate(ids)}

    def records(self, parts: Sequence[TitlePart] | None = None) -> Iterator[Kept]:
        return self._guarded(
            segment.kept(doc)
            for segment, span in (self.parts if parts is None else parts)
            for doc in np.flatnonzero(self.live[span]).tolist()
        )

    def removals(self, ids: Sequence[str] | None = None) -> Mapping[str, Removal]:
        known = self._removals
        return known if ids is None else {each: known[each] for each in ids if each in known}

    def fingerprints(self, of: Literal["titles", "shelves"]) -> Fingerprints:
        if of == "shelves":
            return shelves.fingerprints(self.shelf_parts)

        def holders(places: Ints) -> list[str]:
            docs = np.flatnonzero(self.live)[places]
            return [
                record_id
                for segment, span in self.parts
                for record_id in segment.ids_of(
                    docs[(span.start <= docs) & (docs < span.stop)] - span.start
                )
            ]

        fingerprints = np.concatenate(
            [np.empty(0, FINGERPRINT), *(segment.fingerprints for segment, _ in self.parts)]
        )
        return Fingerprints(fingerprints[self.live], holders)

    def shelves(self, ids: Sequence[str] | None = None) -> Iterator[StoredShelf]:
        self._make_room(ids or ())
        parts = self.shelf_parts
        found = shelves.every(parts) if ids is None else shelves.locate(parts, ids)
        return self._guarded(part.stored(doc) for part, doc in found)

    def shelves_naming(self, names: Iterable[str]) -> set[str]:
        with reading(self._folder):
            return shelves.naming(self.shelf_parts, names)

    def holdings(self) -> HoldingsCount:
        return self.manifest.holdings

    def details(self) -> Mapping[str, Any]:
        manifest = self.manifest
        earlier = set(manifest.previous.names if manifest.previous else ())
        details = {
            "engine": "whoosh",
            "format": manifest.format,
            "segments": len(self.parts),
            "bytes": sum(size for size, _ in manifest.files.values()),
            "redirects": sum(bool(each.redirect) for each in self._removals.values()),
            "rollback": manifest.previous is not None,
            "rollback_bytes": self._folder.size_of(earlier - manifest.files.keys()),
        }
        if self._folder.copied_over(manifest.generation):
            details["warning"] = (
                "an older index was copied over this folder, which restores nothing: "
                "use 'zeta restore'"
            )
        return details

    @cached_property
    def _removals(self) -> dict[str, Removal]:
        with reading(self._folder):
            return commits.removals(self._own)

    def _make_room(self, ids: Sequence[str]) -> None:
        """A job looks up batch after batch, all over the files, and would end up holding them."""
        for segment in self.segments if len(ids) >= _MANY_IDS else ():
            segment.forget_stored()

    def _guarded(self, items: Iterator[_T]) -> Iterator[_T]:
        with reading(self._folder):
            yield from items
