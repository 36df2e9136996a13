"""From the workers' segments to a commit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np

from indexer.engines.fingerprints import FINGERPRINT
from indexer.engines.protocol import Change, HoldingsCount, Kept, Removal, StoredShelf
from indexer.engines.state import State
from indexer.engines.whoosh import commits, shelves
from indexer.engines.whoosh.checking import flaws
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.files import NewFiles, read_file
from indexer.engines.whoosh.folder import Folder
from indexer.engines.whoosh.lean import lean_fields
from indexer.engines.whoosh.manifest import Manifest, Previous, SegmentInfo, manifest_name
from indexer.engines.whoosh.merging import Size, segments_to_merge
from indexer.engines.whoosh.parts import TitlePart
from indexer.engines.whoosh.salvage import Salvage
from indexer.engines.whoosh.segment import FINGERPRINTS, SHELF_SIZES, SIZES
from indexer.engines.whoosh.segment_writer import ShelfWriter, TitleWriter, Written
from indexer.engines.whoosh.sink import SegmentSink, SinkOutput
from indexer.engines.whoosh.snapshot import WhooshSnapshot, damaged, reading
from indexer.engines.whoosh.title_sets import Flags
from indexer.errors import StorageError
from indexer.keys.document import index_fields
from indexer.profile import Profile
from indexer.query.held import shelf_fields

_Staged = list[tuple[SegmentInfo, Flags]]
"""Segments, and which of their documents are live."""


class WhooshTransaction:
    def __init__(self, folder: Folder, base: WhooshSnapshot | None) -> None:
        self.base = base
        self._folder = folder
        self._kept: list[TitlePart] = []
        self._kept_shelves: list[shelves.ShelfPart] = []
        self._removals: dict[str, Removal] = {}
        self._titles: _Staged = []
        self._shelves: _Staged = []
        self._shelf_fields: Sequence[str] = ()

    @cached_property
    def contents(self) -> Salvage | None:
        return Salvage.of(self._folder)

    def verify(self) -> None:
        if self._flaw:
            raise damaged(self._folder, self._flaw)

    def rebuild(self, profile: Profile, workers: int) -> SegmentSink:
        fields, self._shelf_fields = list(index_fields(profile)), shelf_fields(profile.keys)
        return SegmentSink(self._folder.path, TitleWriter, fields, workers, lean_fields(profile))

    def update(self, changes: int) -> tuple[SegmentSink, Iterator[Kept], int]:
        base = self.base
        assert base is not None
        self.verify()
        sizes = [_size(base.live[span]) for _, span in base.parts]
        merged = segments_to_merge(sizes, changes) if changes else []
        self._kept = [part for place, part in enumerate(base.parts) if place not in merged]
        self._kept_shelves = list(base.shelf_parts)
        self._removals = dict(base.removals())
        records = base.records([base.parts[place] for place in merged])
        sink = self.rebuild(base.state.profile, workers=1)
        return sink, records, sum(sizes[place].live for place in merged)

    def shelve(self, changes: int, workers: int) -> tuple[SegmentSink, Iterator[StoredShelf]]:
        parts = self._kept_shelves
        merged = segments_to_merge([_size(part.live) for part in parts], changes)
        self._kept_shelves = [part for place, part in enumerate(parts) if place not in merged]
        again = (part.stored(doc) for part, doc in shelves.every([parts[n] for n in merged]))
        fields = self._shelf_fields
        return SegmentSink(self._folder.path, ShelfWriter, fields, workers, fields), again

    def stage(self, outputs: Sequence[SinkOutput], shelf_outputs: Sequence[SinkOutput] = ()) -> int:
        with reading(self._folder):
            self._stage_titles(outputs)
            self._stage_shelves(shelf_outputs)
        return sum(_size(flags).live for _, flags in self._titles)

    def commit(self, state: State, *, continued: bool = False) -> None:
        live = _joined([flags for _, flags in self._titles], bool)
        owners, holdings = self._owners(live)
        manifest = Manifest(
            generation=0,
            records=_size(live).live,
            segments=[info for info, _ in self._titles],
            own_files={},
            state=replace(state, copy_of=""),
            shelves=[info for info, _ in self._shelves],
            holdings=holdings,
            previous=self._previous(state, continued),
        )
        own = commits.Tables(live, owners, self._removals).encode()
        commits.publish(self._folder, manifest, own)

    def roll_back(self) -> None:
        assert self.contents is not None
        if (previous := self.contents.manifest.previous) is None:
            raise StorageError(
                f"{self._folder.shown} has no earlier state: it is new or was just rolled back, "
                "or --no-rollback is set"
            )
        manifest, own = _verified(self._folder, previous.manifest, "the earlier state of")
        commits.publish(self._folder, manifest, own)

    def copy_from(self, folder: Path) -> None:
        source = Folder(folder)
        while True:
            stamp = source.current()
            try:
                manifest, own = _verified(source, manifest_name(stamp[0]), "the index")
                self._copy_segments(source, manifest)
                break
            except StorageError:
                if not source.has_moved_on(stamp):
                    raise
        previous = self._previous(manifest.state, continued=False)
        state = replace(manifest.state, copy_of=str(source.path))
        commits.publish(self._folder, manifest._replace(state=state, previous=previous), own)

    @cached_property
    def _flaw(self) -> str | None:
        if self.base is None:
            return "it cannot be opened"
        return next(flaws(self._folder, self.base.manifest.files), None)

    def _previous(self, state: State, continued: bool) -> Previous | None:
        """A damaged index is nothing to return to."""
        if self.base is None or not state.settings.rollback or self._flaw:
            return None
        manifest = self.base.manifest
        return manifest.previous if continued else commits.retire(self._folder, manifest)

    def _copy_segments(self, source: Folder, manifest: Manifest) -> None:
        """A segment's name is random, so one that is here already is the same, if it is sound."""
        files = NewFiles(self._folder.path)
        for name, seal in manifest.files.items():
            if name not in manifest.own_files and any(flaws(self._folder, {name: seal})):
                try:
                    (self._folder.path / name).unlink(missing_ok=True)  # readers keep their maps
                    files.copy(source.path / name)
                except OSError as error:
                    raise StorageError(f"cannot copy {name}: {error.strerror}") from None
                if files.seals[name] != tuple(seal):
                    raise damaged(source, f"{name} changed while it was copied")

    def _stage_titles(self, outputs: Sequence[SinkOutput]) -> None:
        staged, removals = _latest(outputs)
        if self.base and (self._kept or self._removals):
            live, ids = self.base.live.copy(), _ids(outputs)
            for _, part, doc in self.base.locate(ids):
                live[part.docs.start + doc] = False
            for record_id in ids:
                self._removals.pop(record_id, None)
            staged[:0] = [(segment.info, live[span]) for segment, span in self._kept]
        self._removals |= {each.id: each.removal for each in removals}
        self._titles = [(info, flags) for info, flags in staged if flags.any()]

    def _stage_shelves(self, outputs: Sequence[SinkOutput]) -> None:
        staged, _ = _latest(outputs)
        if kept := self._kept_shelves:
            live = {part.segment: part.live for part in kept}
            for part, doc in shelves.locate(kept, _ids(outputs)):
                live[part.segment][doc] = False
            staged[:0] = [(segment.info, flags) for segment, flags in live.items()]
        self._shelves = [(info, flags) for info, flags in staged if flags.any()]

    def _owners(self, live: Flags) -> tuple[Ints, HoldingsCount]:
        """Join the shelves to the titles by the hashes of their ids."""
        if not self._shelves:
            return np.empty(0, np.int32), HoldingsCount()
        with reading(self._folder):
            names = self._column(self._titles, FINGERPRINTS, FINGERPRINT)["name"]
            sizes = self._column(self._shelves, SIZES, SHELF_SIZES)
        titles = np.flatnonzero(live)
        titles = titles[np.argsort(names[titles])]
        owners = np.full(len(sizes), commits.NO_TITLE, np.int32)
        if len(titles):
            nearest = titles.take(np.searchsorted(names[titles], sizes["name"]), mode="clip")
            owners = np.where(names[nearest] == sizes["name"], nearest, owners)
        owners[~_joined([flags for _, flags in self._shelves], bool)] = commits.DEAD
        counted = owners != commits.DEAD, owners == commits.NO_TITLE
        return owners, HoldingsCount(*(int(sizes["holdings"][each].sum()) for each in counted))

    def _column(self, segments: _Staged, suffix: str, kind: np.dtype[np.void]) -> Ints:
        files = [(info.name + suffix, info.files[info.name + suffix]) for info, _ in segments]
        data = [read_file(self._folder.path / name, seal) for name, seal in files]
        return np.frombuffer(b"".join(data), kind)


def _size(live: Flags) -> Size:
    return Size(int(np.count_nonzero(live)), len(live))


def _joined(arrays: Sequence[Ints], kind: type) -> Ints:
    return np.concatenate([np.empty(0, kind), *arrays])


def _verified(folder: Folder, name: str, what: str) -> tuple[Manifest, commits.Own]:
    """A commit, with every file checked that a new one would be made of."""
    try:
        manifest = Manifest.read(folder.path / name)
        own = commits.read_own(folder, manifest)
        flaw = next(flaws(folder, manifest._replace(own_files={}).files), None)
    except ValueError as error:
        flaw = str(error)
    except OSError as error:
        flaw = f"{Path(error.filename).name} cannot be read: {error.strerror}"
    if flaw:
        raise StorageError(f"{what} {folder.shown} is damaged: {flaw}")
    return manifest, own


def _ids(outputs: Sequence[SinkOutput]) -> list[str]:
    added = (each for output in outputs for segment in output.segments for each in segment.ids)
    return [*added, *(removal.id for output in outputs for removal in output.removals)]


def _latest(outputs: Sequence[SinkOutput]) -> tuple[_Staged, list[Change]]:
    """Of all changes to one id only the last counts: which documents and removals are those?

    Hashes single out the few ids that may repeat, so that not all need be in memory at once.
    """
    written: list[Written] = [segment for output in outputs for segment in output.segments]
    removals = [removal for output in outputs for removal in output.removals]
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

    staged = [(segment.info, np.ones(segment.info.size, bool)) for segment in written]
    for (_, flags), documents in zip(staged, contested, strict=True):
        flags[[doc for record_id, sequence, doc in documents if sequence < last[record_id]]] = False
    return staged, [removal for removal in removals if removal.sequence == last[removal.id]]
