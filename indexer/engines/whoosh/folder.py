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

from indexer.engines.whoosh.files import MARKER, NewFiles, sync_folder, writing
from indexer.engines.whoosh.manifest import (
    INDEX_NAME,
    SHELVES_NAME,
    Manifest,
    manifest_name,
    own_name,
    toc_name,
)
from indexer.errors import IndexLockedError, MissingIndexError, StorageError

DRAFT = "draft"

_LOCK = "zeta.lock"
_TOC = re.compile(rf"_{INDEX_NAME}_(\d+)\.toc")
_MANIFEST = re.compile(r"zeta-(\d+)\.json")
_OURS = re.compile(
    rf"{_TOC.pattern}|zeta-\d+\.[a-z]+|(?:{INDEX_NAME}|{SHELVES_NAME})_[0-9a-z]{{16}}\.[\w.]+"
)
_HARMLESS = {"lost+found", ".DS_Store", ".gitkeep"}

Stamp = tuple[int, int, int]
"""Tells commits apart, even if the folder was replaced: generation, inode and time."""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.shown = str(path)
        self._prefix = f"{self.path}{os.sep}"  # every search looks at two files; `Path` is slow

    def newest(self) -> int | None:
        """The generation of the current commit, even if its table of contents has got lost."""
        for _ in range(3):  # a listing made during a commit can miss both the old and the new
            if generations := _generations(_TOC, names := self.names()):
                return max(generations)
        manifests = _generations(_MANIFEST, names)
        return max((n for n in manifests if own_name(n, DRAFT) not in names), default=None)

    def current(self) -> Stamp:
        """Without its table of contents, a commit has a stamp that is never `is_current`."""
        if (generation := self.newest()) is None or not self.is_ours():
            cause = "holds no zeta index" if self.path.exists() else "does not exist"
            raise MissingIndexError(f"{self.shown} {cause}: make one with 'zeta index FILE'")
        try:
            return self._stamp(generation)
        except FileNotFoundError:
            return generation, 0, 0

    def has_moved_on(self, stamp: Stamp) -> bool:
        """Whether a writer has come between, which explains a file that is missing."""
        return self.current() != stamp

    def is_current(self, stamp: Stamp) -> bool:
        """Cheaper than `current`. A writer removes older commits before it makes a new one."""
        try:
            superseded = os.access(self._prefix + toc_name(stamp[0] + 1), os.F_OK)
            return not superseded and self._stamp(stamp[0]) == stamp
        except OSError:
            return False

    def copied_over(self, generation: int) -> bool:
        """Whether an older commit has been put here since this one was made."""
        with suppress(OSError):
            times = {
                each: (self.path / toc_name(each)).stat().st_ctime_ns
                for each in {generation, *_generations(_TOC, self.names())}
            }
            return max(times.values()) > times[generation]
        return False

    def size_of(self, names: Collection[str]) -> int:
        size = 0
        for name in names:
            with suppress(OSError):
                size += (self.path / name).stat().st_size
        return size

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Claim the folder for writing, and leave no trace if it ends up without an index.

        The lock is the operating system's, so it goes when its process does.
        """
        from filelock import FileLock, Timeout

        if not self.is_ours() and (foreign := sorted(self.names() - _HARMLESS)):
            raise StorageError(
                f"{self.shown} is not a zeta index and holds other files, such as {foreign[0]}: "
                "choose a new or empty folder"
            )
        made = [path for path in (self.path, *self.path.parents) if not path.exists()]
        lock = FileLock(self.path / _LOCK, timeout=0)
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            if MARKER not in self.names():
                (self.path / MARKER).touch()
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

    def publish(self, manifest: Manifest) -> None:
        """Commit. The table of contents is there as the draft, a name that nobody reads."""
        toc = self.path / own_name(manifest.generation, DRAFT)
        NewFiles(self.path).put(manifest_name(manifest.generation), manifest.encode())
        with writing(self.path):
            sync_folder(self.path)
            toc.replace(self.path / toc_name(manifest.generation))
            sync_folder(self.path)

    def remove_all_but(self, keep: Collection[str]) -> None:
        """Remove files of ours. One that cannot go now, as on Windows, goes next time.

        Drafts go last: without its draft, a manifest would look like that of a damaged commit.
        """
        for name in sorted(self.names(), key=lambda name: (name.endswith(DRAFT), name)):
            if _OURS.fullmatch(name) and name not in keep:
                with suppress(OSError):
                    (self.path / name).unlink()

    def _abandon(self, made: list[Path]) -> None:
        self.remove_all_but(())
        with suppress(OSError):
            (self.path / _LOCK).unlink()
            (self.path / MARKER).unlink()
            for path in made:
                path.rmdir()

    @staticmethod
    def is_own_name(name: str) -> bool:
        """Whether an index has, or may come to have, a file of this name."""
        return name in (MARKER, _LOCK) or bool(_OURS.fullmatch(name))

    def is_ours(self) -> bool:
        names = self.names()
        return MARKER in names or bool(_generations(_TOC, names) & _generations(_MANIFEST, names))

    def _stamp(self, generation: int) -> Stamp:
        status = os.stat(self._prefix + toc_name(generation))  # noqa: PTH116
        return generation, status.st_ino, status.st_mtime_ns

    def names(self) -> set[str]:
        try:
            return set(os.listdir(self.path))  # noqa: PTH208
        except FileNotFoundError:
            return set()
        except OSError as error:
            raise StorageError(f"cannot read {self.shown}: {error.strerror}") from None


def _generations(pattern: re.Pattern[str], names: Collection[str]) -> set[int]:
    return {int(found[1]) for found in map(pattern.fullmatch, names) if found}
