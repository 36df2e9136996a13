"""Files that are written once, synced and checksummed, and read through memory maps."""

from __future__ import annotations

import mmap
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zlib import crc32

from indexer.errors import StorageError

Seal = tuple[int, int]
"""A file's size and CRC-32."""


class NewFiles:
    """Writes files into a folder and remembers the seal of each."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.seals: dict[str, Seal] = {}

    @contextmanager
    def create(self, name: str) -> Iterator[Callable[[bytes], None]]:
        self.seals[name] = 0, 0
        with writing(self._folder / name), (self._folder / name).open("wb") as file:

            def write(data: bytes) -> None:
                file.write(data)
                size, checksum = self.seals[name]
                self.seals[name] = size + len(data), crc32(data, checksum)

            yield write
            file.flush()
            os.fsync(file.fileno())

    def put(self, name: str, data: bytes) -> None:
        with self.create(name) as write:
            write(data)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(f"cannot write {path}: {error.strerror or error}") from error


def sync_folder(folder: Path) -> None:
    """Make the names in a folder durable. Windows has no call for that."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def map_file(path: Path, seal: Seal) -> mmap.mmap:
    """The map outlives the file's name, so a search goes on while a rebuild removes it."""
    with path.open("rb") as file:
        if (size := os.fstat(file.fileno()).st_size) != seal[0]:
            raise ValueError(f"{path.name} has {size:,} bytes instead of {seal[0]:,}")
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def seal_of(path: Path) -> Seal:
    size = checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            size, checksum = size + len(block), crc32(block, checksum)
    return size, checksum
