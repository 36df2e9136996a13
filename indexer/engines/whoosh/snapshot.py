"""One commit, open for reading. It stays usable for as long as anyone holds it."""

from __future__ import annotations

import json
import pickle
import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate, islice
from typing import Any, TypeVar

import numpy as np

from indexer.document import ID
from indexer.engines.protocol import Answer, KeyCount, Request, Stored
from indexer.engines.whoosh import browsing
from indexer.engines.whoosh.files import map_file
from indexer.engines.whoosh.folder import Folder, Stamp
from indexer.engines.whoosh.manifest import (
    FORMAT,
    Manifest,
    live_name,
    manifest_name,
    redirects_name,
)
from indexer.engines.whoosh.matching import Matcher, Part
from indexer.engines.whoosh.ordering import page
from indexer.engines.whoosh.segment import Segment
from indexer.errors import StorageError, ZetaError

_T = TypeVar("_T")

# What reading wrong bytes can lead to.
_DAMAGE = (ValueError, LookupError, OverflowError, MemoryError, EOFError, TypeError)
_DAMAGE_TO_ENCODINGS = (struct.error, zlib.error, pickle.UnpicklingError)


@contextmanager
def reading(folder: Folder) -> Iterator[None]:
    try:
        yield
    except ZetaError:
        raise
    except (*_DAMAGE, *_DAMAGE_TO_ENCODINGS) as error:
        raise damaged(folder, str(error)) from error


def damaged(folder: Folder, cause: str) -> StorageError:
    return StorageError(
        f"the index {folder.shown} is damaged ({cause}): run 'zeta check', then build it again"
    )


class WhooshSnapshot:
    def __init__(self, folder: Folder, stamp: Stamp, earlier: WhooshSnapshot | None) -> None:
        """Segments that `earlier` has open are shared with it, along with their caches."""
        self._folder = folder
        self.stamp = stamp
        self.manifest = manifest = Manifest.read(folder.path / manifest_name(stamp[0]))
        self.state, self.size = manifest.state, manifest.records
        known = {part.segment.info.name: part.segment for part in earlier.parts} if earlier else {}
        ends = list(accumulate((info.size for info in manifest.segments), initial=0))
        self.parts: list[Part] = [
            Part(
                known.get(info.name) or Segment(folder.path, info), slice(start, start + info.size)
            )
            for info, start in zip(manifest.segments, ends, strict=False)
        ]
        live, self._redirects_file = (
            map_file(folder.path / name, manifest.own_files[name])
            for name in (live_name(manifest.generation), redirects_name(manifest.generation))
        )
        self.live = np.unpackbits(np.frombuffer(live, np.uint8), count=ends[-1]).view(bool)

    def search(self, request: Request) -> Answer:
        matcher = Matcher(self.parts, len(self.live), request.timeout)
        with reading(self._folder):
            flags = matcher.flags(request.plan.where)
            flags &= self.live
            total = int(np.count_nonzero(flags))
            facets = {
                field: browsing.facet(self.parts, flags, field, request.facet_limit, matcher)
                for field in request.facets
            }
            if request.limit == 0 or request.offset >= total:
                return Answer(total, (), facets)
            hits = page(self.parts, np.flatnonzero(flags), request, matcher)
            return Answer(total, self._guarded(hits), facets)

    def scan(
        self, fields: Sequence[str], start: str, limit: int, *, backwards: bool = False
    ) -> list[KeyCount]:
        with reading(self._folder):
            return [*islice(browsing.scan(self.parts, self.live, fields, start, backwards), limit)]

    def similar(self, fields: Sequence[str], word: str) -> Sequence[str]:
        with reading(self._folder):
            return browsing.similar(self.parts, self.live, fields, word) if word else []

    def locate(self, ids: Iterable[str]) -> Iterator[tuple[str, Part, int]]:
        """For each id of a live record, its segment and its number there."""
        for record_id in ids:
            key = record_id.encode()
            for part in self.parts:
                for doc in part.segment.with_term(ID, key).tolist():
                    if self.live[part.docs.start + doc]:
                        yield record_id, part, doc

    def fetch(self, ids: Sequence[str]) -> Mapping[str, Stored]:
        with reading(self._folder):
            return {found: part.segment.stored(doc) for found, part, doc in self.locate(ids)}

    def records(self, parts: Sequence[Part] | None = None) -> Iterator[str]:
        return self._guarded(
            segment.stored(doc).record
            for segment, span in (self.parts if parts is None else parts)
            for doc in np.flatnonzero(self.live[span]).tolist()
        )

    def redirects(self, ids: Sequence[str] | None = None) -> Mapping[str, str]:
        known = self._redirects
        return known if ids is None else {each: known[each] for each in ids if each in known}

    def details(self) -> Mapping[str, Any]:
        return {
            "engine": "whoosh",
            "format": FORMAT,
            "segments": len(self.parts),
            "bytes": sum(size for size, _ in self.manifest.files.values()),
            "redirects": len(self._redirects),
        }

    @cached_property
    def _redirects(self) -> dict[str, str]:
        with reading(self._folder):
            return dict(json.loads(self._redirects_file[:]))

    def _guarded(self, items: Iterator[_T]) -> Iterator[_T]:
        with reading(self._folder):
            yield from items
