"""Whether the disks have room for a build, estimated from the beginnings of the dumps."""

from __future__ import annotations

import os
import shutil
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from indexer.engines import Location, is_url
from indexer.errors import StorageError
from indexer.formats import read_batches
from indexer.formats.batches import FileBatch
from indexer.formats.glances import last_change

_SAMPLE_BYTES = 16 << 20
_MOST_BYTES_A_TITLE, _MOST_BYTES_A_HOLDING = 1500, 600  # in ISO 2709; more than that is markup
_INDEX_TO_TITLES, _INDEX_TO_HOLDINGS = 1.4, 0.5
_TEMPORARY_TO_HOLDINGS = 1.6
_KEPT_OF_OTHER_LIBRARIES = 0.25  # of a holding that is not kept, its numbers and date are


class _Sizes(NamedTuple):
    """Of unpacked records."""

    titles: float
    holdings: float


def refuse_without_room(index: Location, dumps: Iterable[Path], *, all_libraries: bool) -> None:
    """The old index stays until the new one is whole, so its room does not count."""
    sizes = [_sizes(dump) for dump in dumps]
    titles = sum(each.titles for each in sizes)
    holdings = sum(each.holdings for each in sizes)
    holdings *= 1 if all_libraries else _KEPT_OF_OTHER_LIBRARIES
    needs = [(_temporary_folder(), "temporary files (TMPDIR)", holdings * _TEMPORARY_TO_HOLDINGS)]
    if not is_url(index):
        size = titles * _INDEX_TO_TITLES + holdings * _INDEX_TO_HOLDINGS
        needs.append((Path(index), "the index", size))
    by_disk: dict[int, list[tuple[Path, str, float]]] = {}
    for need in needs:
        by_disk.setdefault(need[0].stat().st_dev, []).append(need)
    for own in by_disk.values():
        needed, free = sum(size for *_, size in own), shutil.disk_usage(own[0][0]).free
        if needed > free:
            uses = " and ".join(f"{use} in {folder}" for folder, use, size in own if size)
            raise StorageError(
                f"not enough disk space: the build needs about {_shown(needed)} for {uses}, and "
                f"{_shown(free)} are free; make room, or set check_disk = false to try anyway"
            )


def _sizes(dump: Path) -> _Sizes:
    packed: list[int] = []
    sample: Counter[bool] = Counter()
    unpacked = 0
    for batch in read_batches([dump], progress=lambda done, size: packed.append(done)):
        assert isinstance(batch, FileBatch)
        for data, *_ in batch.frames:
            glance = last_change(batch.format, data)
            is_holding = bool(glance and glance[0])
            most = _MOST_BYTES_A_HOLDING if is_holding else _MOST_BYTES_A_TITLE
            sample[is_holding] += min(len(data), most)
            unpacked += len(data)
        if unpacked > _SAMPLE_BYTES:
            break
    scale = dump.stat().st_size / max([1, *packed])
    return _Sizes(sample[False] * scale, sample[True] * scale)


def _temporary_folder() -> Path:
    """As SQLite chooses it."""
    named = [os.environ.get(name, "") for name in ("SQLITE_TMPDIR", "TMPDIR")]
    usable = (each for each in (*named, "/var/tmp", "/usr/tmp", "/tmp") if os.access(each, os.W_OK))
    return Path(next(usable, "."))


def _shown(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:,.1f} MB"
