"""From the workers' segments to a commit."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from indexer.document import index_fields
from indexer.engines.protocol import Change
from indexer.engines.state import State
from indexer.engines.whoosh.codec.toc import encode_toc
from indexer.engines.whoosh.files import NewFiles
from indexer.engines.whoosh.folder import Folder
from indexer.engines.whoosh.manifest import (
    Manifest,
    SegmentInfo,
    live_name,
    redirects_name,
    toc_name,
)
from indexer.engines.whoosh.matching import Flags, Part
from indexer.engines.whoosh.merging import Size, segments_to_merge
from indexer.engines.whoosh.segment_writer import Written
from indexer.engines.whoosh.sink import Receipt, SegmentSink
from indexer.engines.whoosh.snapshot import WhooshSnapshot, reading
from indexer.errors import StorageError
from indexer.profile import Profile


class WhooshTransaction:
    def __init__(self, folder: Folder, base: WhooshSnapshot | None) -> None:
        self.base = base
        self._folder = folder
        self._kept: list[Part] = []
        self._redirects: dict[str, str] = {}
        self._segments: list[tuple[SegmentInfo, Flags]] = []

    def rebuild(self, profile: Profile, workers: int) -> SegmentSink:
        return SegmentSink(self._folder.path, list(index_fields(profile)), workers)

    def update(self, changes: int) -> tuple[SegmentSink, Iterator[str], int]:
        base = self.base
        assert base is not None
        sizes = [
            Size(int(base.live[span].sum()), segment.info.size) for segment, span in base.parts
        ]
        merged = segments_to_merge(sizes, changes) if changes else []
        self._kept = [part for place, part in enumerate(base.parts) if place not in merged]
        self._redirects = dict(base.redirects())
        records = base.records([base.parts[place] for place in merged])
        sink = self.rebuild(base.state.profile, workers=1)
        return sink, records, sum(sizes[place].live for place in merged)

    def stage(self, receipts: Sequence[Receipt]) -> int:
        written = [segment for receipt in receipts for segment in receipt.segments]
        removals = [removal for receipt in receipts for removal in receipt.removals]
        live, removals = _latest(written, removals)
        if self._kept or self._redirects:
            added = chain.from_iterable(segment.ids for segment in written)
            self._override([*added, *(removal.id for removal in removals)])
        self._redirects |= {each.id: each.redirect for each in removals if each.redirect}
        self._segments += zip((segment.info for segment in written), live, strict=True)
        self._segments = [(info, flags) for info, flags in self._segments if flags.any()]
        return self._size()

    def commit(self, state: State) -> None:
        generation = (self._folder.newest() or 0) + 1
        infos = [info for info, _ in self._segments]
        self._check_files(infos)
        dead = {info.name: np.flatnonzero(~flags) for info, flags in self._segments}
        live = np.concatenate([*(flags for _, flags in self._segments), [False]])  # never empty
        files, draft = NewFiles(self._folder.path), f"zeta-{generation}.draft"
        files.put(live_name(generation), np.packbits(live).tobytes())
        files.put(redirects_name(generation), json.dumps(self._redirects).encode())
        files.put(draft, encode_toc(state.profile, generation, infos, dead))
        files.seals[toc_name(generation)] = files.seals.pop(draft)
        manifest = Manifest(generation, self._size(), infos, files.seals, state)
        self._folder.publish(manifest, self._folder.path / draft)

    def _override(self, ids: Sequence[str]) -> None:
        """Take what the index had under these ids out of it."""
        assert self.base is not None
        live = self.base.live.copy()
        with reading(self._folder):
            for _, part, doc in self.base.locate(ids):
                live[part.docs.start + doc] = False
        for record_id in ids:
            self._redirects.pop(record_id, None)
        self._segments = [(segment.info, live[span]) for segment, span in self._kept]

    def _size(self) -> int:
        return sum(int(np.count_nonzero(flags)) for _, flags in self._segments)

    def _check_files(self, infos: Sequence[SegmentInfo]) -> None:
        if missing := {name for info in infos for name in info.files} - self._folder.names():
            raise StorageError(f"{min(missing)} vanished from {self._folder.shown} during the job")


def _latest(
    written: Sequence[Written], removals: Sequence[Change]
) -> tuple[list[Flags], list[Change]]:
    """Of all changes to one id only the last counts: which documents and removals are those?

    Hashes single out the few ids that may repeat, so that not all need be in memory at once.
    """
    hashes = [np.fromiter(map(hash, segment.ids), np.int64) for segment in written]
    ordered = np.sort(np.concatenate([*hashes, np.array([hash(r.id) for r in removals], np.int64)]))
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]

    last: dict[str, int] = {}
    contested = []
    for segment, own in zip(written, hashes, strict=True):
        docs = np.flatnonzero(np.isin(own, repeated)).tolist()
        ids = segment.ids if docs else []
        contested.append([(ids[doc], segment.sequences.item(doc), doc) for doc in docs])
    for record_id, sequence, _ in chain(*contested, ((r.id, r.sequence, 0) for r in removals)):
        last[record_id] = max(sequence, last.get(record_id, sequence))

    live = [np.ones(segment.info.size, bool) for segment in written]
    for flags, documents in zip(live, contested, strict=True):
        flags[[doc for record_id, sequence, doc in documents if sequence < last[record_id]]] = False
    return live, [removal for removal in removals if removal.sequence == last[removal.id]]
