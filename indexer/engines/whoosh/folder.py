"""An index's folder: whose it is, which commit is current, and how the next one takes over.

Files never change. A commit exists from the moment its table of contents has its final name, for
Whoosh as for us, and all else that it needs is on disk before that.
"""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from indexer.engines.whoosh.files import NewFiles, sync_folder, writing
from indexer.engines.whoosh.manifest import INDEX_NAME, Manifest, manifest_name, toc_name
from indexer.errors import IndexLockedError, StorageError

_MARKER = "zeta-index"
_LOCK = "zeta.lock"
_TOC = re.compile(rf"_{INDEX_NAME}_(\d+)\.toc")
_OURS = re.compile(rf"{_TOC.pattern}|zeta-\d+\.[a-z]+|{INDEX_NAME}_[0-9a-z]{{16}}\.[\w.]+")
_HARMLESS = {"lost+found", ".DS_Store", ".gitkeep"}

Stamp = tuple[int, int, int]
"""Tells commits apart, even if the folder was replaced: generation, inode and time."""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.shown = str(path)

    def newest(self) -> int | None:
        """The generation of the current commit."""
        for _ in range(3):  # a listing made during a commit can miss both the old and the new
            if generations := [int(m[1]) for m in map(_TOC.fullmatch, self.names()) if m]:
                return max(generations)
        return None

    def current(self) -> Stamp:
        """Raises FileNotFoundError if a commit comes between."""
        if (generation := self.newest()) is None or not self._is_ours():
            cause = "holds no zeta index" if self.path.exists() else "does not exist"
            raise StorageError(f"{self.shown} {cause}: make one with 'zeta index FILE'")
        return self._stamp(generation)

    def is_current(self, stamp: Stamp) -> bool:
        """Cheaper than `current`. A writer removes older commits before it makes a new one."""
        try:
            superseded = (self.path / toc_name(stamp[0] + 1)).exists()
            return not superseded and self._stamp(stamp[0]) == stamp
        except OSError:
            return False

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Claim the folder for writing, and leave no trace if it ends up without an index.

        The lock is the operating system's, so it goes when its process does.
        """
        from filelock import FileLock, Timeout

        if not self._is_ours() and (foreign := sorted(self.names() - _HARMLESS)):
            raise StorageError(
                f"{self.shown} is not a zeta index and holds other files, such as {foreign[0]}: "
                "choose a new or empty folder"
            )
        made = [path for path in (self.path, *self.path.parents) if not path.exists()]
        lock = FileLock(self.path / _LOCK, timeout=0)
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            if not self._is_ours():
                (self.path / _MARKER).touch()
            for path in made:
                sync_folder(path.parent)
            try:
                lock.acquire()
            except Timeout:
                raise IndexLockedError(f"another writer is running on {self.shown}") from None
        try:
            yield
        finally:
            if self.newest() is None:
                self._abandon(made)
            lock.release()

    def publish(self, manifest: Manifest, toc: Path) -> None:
        """Commit: `toc` is the table of contents, complete, under a name that nobody reads."""
        NewFiles(self.path).put(manifest_name(manifest.generation), manifest.encode())
        with writing(self.path):
            sync_folder(self.path)
            toc.replace(self.path / toc_name(manifest.generation))
            sync_folder(self.path)

    def remove_all_but(self, keep: Collection[str]) -> None:
        """Remove files of ours. One that cannot go now, as on Windows, goes next time."""
        for name in sorted(self.names()):
            if _OURS.fullmatch(name) and name not in keep:
                with suppress(OSError):
                    (self.path / name).unlink()

    def _abandon(self, made: list[Path]) -> None:
        self.remove_all_but(())
        with suppress(OSError):
            (self.path / _LOCK).unlink()
            (self.path / _MARKER).unlink()
            for path in made:
                path.rmdir()

    def _is_ours(self) -> bool:
        return _MARKER in self.names()

    def _stamp(self, generation: int) -> Stamp:
        status = (self.path / toc_name(generation)).stat()
        return generation, status.st_ino, status.st_mtime_ns

    def names(self) -> set[str]:
        try:
            return set(os.listdir(self.path))  # noqa: PTH208
        except FileNotFoundError:
            return set()
        except OSError as error:
            raise StorageError(f"cannot read {self.shown}: {error.strerror}") from None
