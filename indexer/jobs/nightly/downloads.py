"""Getting an offered file onto the disk, verified, and clearing away what is no longer needed.

Each download has a folder of its own, named for its series and its checksum. So a beginning is
never continued with the bytes of another file, and only folders of ours are ever removed.
"""

from __future__ import annotations

import hashlib
import re
import shutil
from collections.abc import Callable, Collection, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from indexer.engines.followed import SyncedDump
from indexer.errors import InputError
from indexer.jobs.nightly.config import Config, Series
from indexer.jobs.nightly.listing import OfferedFile, session_for
from indexer.jobs.options import Progress
from indexer.network.download import download
from indexer.network.session import Address

_HASH_DIGITS = 8
_is_ours = re.compile(
    rf"([0-9a-f]{{{_HASH_DIGITS}}})-[0-9a-f]{{{_HASH_DIGITS}}}\.download"
).fullmatch
_CHUNK = 1 << 20


class Downloads:
    def __init__(self, config: Config, warn: Callable[[str], None]) -> None:
        self._config, self._warn = config, warn
        self._verified: set[Path] = set()
        self._needed: set[Path] = set()

    def path(self, series: Series, offer: OfferedFile) -> Path:
        if isinstance(series.files, Path):
            return series.files.with_name(offer.name)
        folder = f"{_hashed(series.name)}-{_hashed(offer.name + offer.stamp)}.download"
        return self._config.downloads / folder / offer.name

    def lacks(self, series: Series, offer: OfferedFile) -> bool:
        """Whether `fetch` would have to download it."""
        return isinstance(series.files, Address) and not self.path(series, offer).exists()

    def fetch(self, series: Series, offer: OfferedFile) -> Path:
        """A file that has its checksum, if it is offered with one."""
        path = self.path(series, offer)
        if path not in self._verified and not (path.is_file() and _is_intact(path, offer)):
            if isinstance(series.files, Path):
                fault = "does not match its checksum" if path.is_file() else "is missing"
                raise InputError(f"{path} {fault}")
            path.unlink(missing_ok=True)
            self._download(_address_of(offer, series.files), offer, path)
        self._verified.add(path)
        return path

    def keep(self, series: Series, offer: OfferedFile) -> None:
        """Whatever there is of this file is not to be cleared away."""
        self._needed.add(self.path(series, offer).parent)

    def let_go(self, series: Series, offer: OfferedFile) -> None:
        self._needed.discard(self.path(series, offer).parent)

    def clear(self, synced: Mapping[str, SyncedDump], listed: Collection[str]) -> None:
        """The `synced` dumps stay for the next sync, and so does all of a series not `listed`."""
        config = self._config
        for series in config.dumps:
            if dump := synced.get(series.name):
                self.keep(series, OfferedFile(dump.name, dump.stamp))
        names = {series.name for series in (*config.dumps, *config.changes)}
        unknown = {_hashed(name) for name in names.difference(listed)}
        with suppress(OSError):
            for folder in config.downloads.iterdir():
                found = _is_ours(folder.name)
                if found and found[1] not in unknown and folder not in self._needed:
                    shutil.rmtree(folder, ignore_errors=True)

    def _download(self, address: Address, offer: OfferedFile, path: Path) -> None:
        def show(done: int, size: int | None) -> None:
            if on_progress := self._config.options.on_progress:
                on_progress(Progress("downloading", 0, done, size))

        part = path.with_name(f"{path.name}.part")
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(session_for(address, self._config, self._warn)) as session:
            # What a crash has left of an earlier night's download may be at fault.
            for _ in range(2 if part.exists() else 1):
                download(session, address.url, part, show)
                if _is_intact(part, offer):
                    part.replace(path)
                    return
                part.unlink()
            raise session.failure(
                "it does not match its checksum, and is not used; the next run fetches it again"
            )


def _address_of(offer: OfferedFile, series: Address) -> Address:
    folder = series.url.raw_path.decode().partition("?")[0].rpartition("/")[0]
    url = series.url.copy_with(path=f"{folder}/{quote(offer.name)}")
    shown_folder, slash, _ = series.shown.rpartition("/")
    return replace(series, url=url, shown=f"{shown_folder}{slash}{offer.name}")


def _is_intact(path: Path, offer: OfferedFile) -> bool:
    if not offer.checksum:
        return True
    checksum = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            checksum.update(chunk)
    return checksum.hexdigest() == offer.checksum


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:_HASH_DIGITS]
