"""Verifying a commit against its manifest."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from indexer.document import ID
from indexer.engines.whoosh.files import seal_of
from indexer.engines.whoosh.folder import Folder, Stamp
from indexer.engines.whoosh.manifest import Manifest, manifest_name
from indexer.engines.whoosh.snapshot import WhooshSnapshot


def check(folder: Folder, stamp: Stamp) -> list[str]:
    try:
        manifest = Manifest.read(folder.path / manifest_name(stamp[0]))
        return [*_check_files(folder, manifest)] or [
            *_check_counts(WhooshSnapshot(folder, stamp, None))
        ]
    except ValueError as error:
        return [str(error)]
    except OSError as error:
        return [f"{error.filename}: {error.strerror}"]


def _check_files(folder: Folder, manifest: Manifest) -> Iterator[str]:
    for name, (size, checksum) in manifest.files.items():
        try:
            found = seal_of(folder.path / name)
        except OSError as error:
            yield f"{name} cannot be read: {error.strerror}"
            continue
        if found[0] != size:
            yield f"{name} has {found[0]:,} bytes instead of {size:,}"
        elif found[1] != checksum:
            yield f"{name} does not match its checksum"


def _check_counts(snapshot: WhooshSnapshot) -> Iterator[str]:
    if (live := int(np.count_nonzero(snapshot.live))) != snapshot.size:
        yield f"{live:,} records are live, but the manifest counts {snapshot.size:,}"
    for segment, _ in snapshot.parts:
        _, docs, _ = segment.whole_field(ID)
        if not np.array_equal(np.sort(docs), np.arange(segment.info.size)):
            yield f"{segment.info.name}.trm does not have one id for each of its records"
