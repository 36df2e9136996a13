"""Verifying a commit against its manifest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from indexer.engines.whoosh.files import Seal, flaw_of
from indexer.engines.whoosh.folder import Folder, Stamp
from indexer.engines.whoosh.manifest import Manifest, manifest_name
from indexer.engines.whoosh.snapshot import WhooshSnapshot
from indexer.keys.document import ID


def check(folder: Folder, stamp: Stamp) -> list[str]:
    try:
        manifest = Manifest.read(folder.path / manifest_name(stamp[0]))
        return [*flaws(folder, manifest.files)] or [
            *_check_counts(WhooshSnapshot(folder, stamp, None))
        ]
    except ValueError as error:
        return [str(error)]
    except OSError as error:
        return [f"{error.filename}: {error.strerror}"]


def flaws(folder: Folder, files: Mapping[str, Seal]) -> Iterator[str]:
    """A sentence for each of the files that is not as it was written."""
    return filter(None, (flaw_of(folder.path / name, seal) for name, seal in files.items()))


def _check_counts(snapshot: WhooshSnapshot) -> Iterator[str]:
    if (live := int(np.count_nonzero(snapshot.live))) != snapshot.size:
        yield f"{live:,} records are live, but the manifest counts {snapshot.size:,}"
    for segment, _ in (*snapshot.parts, *snapshot.shelf_parts):
        _, docs, _ = segment.whole_field(ID)
        if not np.array_equal(np.sort(docs), np.arange(segment.info.size)):
            yield f"{segment.info.name}.trm does not have one id for each of its records"
