"""The default engine: a Whoosh index in a folder, written in bulk and searched with NumPy.

writing:   `transaction` → `sink` → `segment_writer` → `inversion` → `codec`, and at last `commits`
searching: `snapshot` → `matching` → `key_cache` → each segment's `dictionary`; then `ordering`
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from indexer.engines.whoosh.folder import Folder
from indexer.engines.whoosh.manifest import Manifest, manifest_name
from indexer.engines.whoosh.snapshot import WhooshSnapshot, damaged, reading
from indexer.errors import StorageError

if TYPE_CHECKING:
    from indexer.engines.whoosh.transaction import WhooshTransaction


class WhooshEngine:
    def __init__(self, path: Path) -> None:
        self._folder = Folder(path)
        self._snapshot: WhooshSnapshot | None = None
        self._opening = threading.Lock()
        self._is_locked = False

    @property
    def location(self) -> str:
        return self._folder.shown

    def snapshot(self) -> WhooshSnapshot:
        if (snapshot := self._snapshot) and snapshot.is_current():
            return snapshot
        with self._opening:
            latest = self._snapshot
            if latest is None or latest is snapshot or not latest.is_current():
                self._snapshot = None  # if this fails, the next call starts from the files alone
                self._snapshot = latest = self._open(latest)
            return latest

    @contextmanager
    def transaction(self, *, create: bool, damaged: bool = False) -> Iterator[WhooshTransaction]:
        from indexer.engines.whoosh.transaction import WhooshTransaction

        if not create:
            self._folder.current()
        with nullcontext() if self._is_locked else self._folder.locked():
            base, failure = None, None
            try:
                base = self.snapshot()
            except StorageError as error:
                failure = error
            transaction = WhooshTransaction(self._folder, base)
            if failure and not create and not (damaged and transaction.contents):
                raise failure
            self._clean_up()
            before = self._folder.names()
            try:
                yield transaction
            finally:
                if not self._clean_up():
                    self._folder.remove_all_but(before)

    @contextmanager
    def locked(self) -> Iterator[None]:
        with self._folder.locked():
            self._is_locked = True
            try:
                yield
            finally:
                self._is_locked = False

    def check(self) -> list[str]:
        from indexer.engines.whoosh.checking import check

        while True:
            stamp = self._folder.current()
            problems = check(self._folder, stamp)
            if not problems or not self._folder.has_moved_on(stamp):
                return problems

    def close(self) -> None:
        """The files close once no running search and no `Result` refers to them."""
        self._snapshot = None

    def _open(self, earlier: WhooshSnapshot | None) -> WhooshSnapshot:
        """A writer may remove a commit while it is being opened; then there is a newer one."""
        while True:
            try:
                stamp = self._folder.current()
                with reading(self._folder):
                    return WhooshSnapshot(self._folder, stamp, earlier)
            except FileNotFoundError as error:
                if not self._folder.has_moved_on(stamp):
                    raise damaged(self._folder, f"{Path(error.filename).name} is missing") from None
            except OSError as error:
                raise StorageError(f"cannot read {self.location}: {error}") from None

    def _clean_up(self) -> bool:
        """Remove what the current commit does not need, if it can be told what that is."""
        generation = self._folder.newest()
        if generation is None:
            self._folder.remove_all_but(())
            return True
        try:
            manifest = Manifest.read(self._folder.path / manifest_name(generation))
        except (OSError, ValueError, StorageError):
            return False
        self._folder.remove_all_but(manifest.needed)
        return True
