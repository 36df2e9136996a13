"""Reading what a folder stores, trusting no file that has not been verified.

Each stored record is a zlib stream with a checksum of its own, so damage costs only those that it
touches. The manifest and the commit's small files have a spare copy. Format 1 has none; there
Whoosh's table of contents tells the segments and their deletions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from zlib import decompress

import numpy as np

from indexer.engines.protocol import HoldingsCount, Kept, Removal, StoredShelf
from indexer.engines.state import State
from indexer.engines.whoosh import commits
from indexer.engines.whoosh.codec import columns
from indexer.engines.whoosh.codec.layout import Ints, unpickle
from indexer.engines.whoosh.dictionary import Dictionary
from indexer.engines.whoosh.files import Seal, flaw_of, map_file, read_file
from indexer.engines.whoosh.folder import Folder
from indexer.engines.whoosh.manifest import (
    Manifest,
    SegmentInfo,
    manifest_name,
    own_name,
    toc_name,
)
from indexer.engines.whoosh.snapshot import DAMAGE, reading
from indexer.errors import StorageError
from indexer.keys.document import ID
from indexer.profile import Profile

_UNREADABLE = (OSError, *DAMAGE)
_Listed = list[tuple[SegmentInfo, Sequence[int]]]


class _Source(NamedTuple):
    """A segment's live documents, and its stored values. `lost` are those that cannot be read."""

    info: SegmentInfo
    docs: list[int]
    values: columns.BytesColumn | Sequence[bytes]
    lost: list[int]


class Salvage:
    def __init__(self, folder: Folder, manifest: Manifest, lost: Sequence[str] = ()) -> None:
        self.manifest = manifest
        self.state, self.size = manifest.state, manifest.records
        self._folder = folder
        self._lost_with_manifest = lost

    @classmethod
    def of(cls, folder: Folder) -> Salvage | None:
        """None if there is no commit, or nothing is left to tell what it was made of."""
        if (generation := folder.newest()) is None:
            return None
        path = folder.path / manifest_name(generation)
        with suppress(StorageError, *_UNREADABLE):
            return cls(folder, Manifest.read(path))
        with suppress(StorageError, *_UNREADABLE):
            return cls(folder, Manifest.decode(_spare(folder, generation)[commits.MANIFEST], path))
        with suppress(StorageError, *_UNREADABLE):
            with suppress(*_UNREADABLE):
                Manifest.read(path)  # refuses a newer format, which is no damage
            listed = _listed(folder, generation, None)
            size = sum(info.size - len(dead) for info, dead in listed)
            state = replace(State.new(Profile.load()), analysis=1)
            manifest = Manifest(generation, size, [info for info, _ in listed], {}, state)
            what = "the resume points, redirects, holdings and additions to the profile, if any"
            return cls(folder, manifest, [what])
        return None

    def holdings(self) -> HoldingsCount:
        return self.manifest.holdings

    def records(self) -> Iterator[Kept]:
        return (Kept(fields["record"]) for fields in self._read(self._titles))

    def removals(self) -> Mapping[str, Removal]:
        return commits.removals({kind: data for kind, data in self._own.items() if data})

    def shelves(self) -> Iterator[StoredShelf]:
        return (StoredShelf(**fields, waiting=False) for fields in self._read(self._shelves))

    def lost(self, *, holdings_only: bool = False) -> list[str]:
        lost = [f"the holdings of {name}" for each in self._shelves for name in self._named(each)]
        if self._own.get(commits.OWNERS) == b"":
            lost.append("all holdings")
        if holdings_only:
            return lost
        tables = {commits.REDIRECTS: "the redirects", commits.DELETED: "the dates of deletions"}
        lost += [what for kind, what in tables.items() if self._own.get(kind) == b""]
        titles = [name for source in self._titles for name in self._named(source)]
        return [*titles, *lost, *self._lost_with_manifest]

    @cached_property
    def _own(self) -> commits.Own:
        """A file that is lost, and its spare too, has no bytes."""

        def read(path: Path, seal: Seal) -> bytes:
            with suppress(*_UNREADABLE):
                return read_file(path, seal)
            with suppress(*_UNREADABLE):
                return _spare(self._folder, self.manifest.generation)[path.suffix[1:]]
            return b""

        return dict(commits.own_files(self._folder, self.manifest, read))

    @cached_property
    def _titles(self) -> list[_Source]:
        manifest = self.manifest
        if self._own.get(commits.LIVE):
            return self._sources(manifest.segments, commits.live_flags(self._own, manifest))
        try:
            seal = manifest.own_files.get(toc_name(manifest.generation))
            listed = _listed(self._folder, manifest.generation, seal)
        except _UNREADABLE:
            raise StorageError(
                f"nothing is left to tell which records of {self._folder.shown} were deleted: "
                "restore a backup, or build it again from a dump"
            ) from None
        live = [np.isin(np.arange(info.size), dead, invert=True) for info, dead in listed]
        return self._sources(manifest.segments, np.concatenate([np.empty(0, bool), *live]))

    @cached_property
    def _shelves(self) -> list[_Source]:
        return self._sources(self.manifest.shelves, commits.owners(self._own) != commits.DEAD)

    def _sources(self, infos: Sequence[SegmentInfo], live: Ints) -> list[_Source]:
        sources = []
        for info, span in zip(infos, commits.spans(infos), strict=True):
            docs = np.flatnonzero(live[span]).tolist()
            path = self._folder.path / (info.name + columns.suffix(columns.STORED))
            if (seal := info.files.get(path.name)) and not flaw_of(path, seal):
                column = columns.BytesColumn(map_file(path, seal), info.size)
                sources.append(_Source(info, docs, column, []))
                continue
            data = b""
            with suppress(OSError):
                data = path.read_bytes()
            values = columns.rescue_stored(data, info.size)
            readable, lost = [d for d in docs if values[d]], [d for d in docs if not values[d]]
            sources.append(_Source(info, readable, values, lost))
        return sources

    def _read(self, sources: Sequence[_Source]) -> Iterator[dict[str, str]]:
        with reading(self._folder):
            for source in sources:
                yield from (columns.decode_stored(source.values[doc]) for doc in source.docs)

    def _named(self, source: _Source) -> list[str]:
        """The term dictionary still has the ids of lost records, unless it is damaged too."""
        info, ids = source.info, {}
        names = f"{info.name}.trm", f"{info.name}.pst"
        with suppress(*_UNREADABLE):
            files = [(self._folder.path / name, info.files[name]) for name in names]
            if source.lost and not any(flaw_of(*file) for file in files):
                terms, postings = (map_file(*file) for file in files)
                ids = Dictionary(terms, postings, lean=None).only_terms(ID, np.array(source.lost))
        return [
            f"record {ids[doc]}" if doc in ids else f"document {doc} of {info.name}"
            for doc in source.lost
        ]


def _spare(folder: Folder, generation: int) -> commits.Own:
    own: commits.Own = unpickle(
        decompress((folder.path / own_name(generation, commits.SPARE)).read_bytes())
    )
    return own


def _listed(folder: Folder, generation: int, seal: Seal | None) -> _Listed:
    from indexer.engines.whoosh.codec.toc import decode_segments

    path = folder.path / toc_name(generation)
    return decode_segments(read_file(path, seal) if seal else path.read_bytes())
