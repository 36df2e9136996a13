"""Which files a series has on offer."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import closing
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError, ZetaError
from indexer.jobs.nightly import days, places
from indexer.jobs.nightly.config import Config, Series
from indexer.jobs.nightly.places import Place
from indexer.network.download import version_headers
from indexer.network.session import Address, PassingError, Session

_SHA_256 = "[0-9a-f]{64}"
_checksum_line = re.compile(rf"({_SHA_256})\s+\*?(.+)", re.IGNORECASE).fullmatch


class OfferedFile(NamedTuple):
    name: str
    stamp: str
    """Its checksum or, without one, something else that changes when the file does."""

    @property
    def checksum(self) -> str | None:
        return self.stamp if re.fullmatch(_SHA_256, self.stamp) else None

    @property
    def is_blank(self) -> bool:
        """Whether it has no bytes and no checksum, as a file that is about to be written."""
        return self.stamp.startswith("0 ")

    @property
    def day(self) -> str:
        return days.in_name(self.name)

    @property
    def order(self) -> tuple[str, list[str | int]]:
        """By the day in the name, and then by the name, with its numbers by value."""
        parts = re.split("([0-9]+)", self.name)
        return self.day, [int(part) if place % 2 else part for place, part in enumerate(parts)]


class Listings:
    """Series share their lists of checksums, and each is asked for once in a run."""

    def __init__(self, config: Config, warn: Callable[[str], None]) -> None:
        self._config, self._warn = config, warn
        self._lists: dict[Place, str | ZetaError] = {}
        self.listed: set[str] = set()
        """The names of the series whose offers are known."""

    def offers(self, series: Series) -> list[OfferedFile]:
        """The oldest first."""
        if series.checksums:
            found = _listed(self._list(series.checksums), series.pattern, series.checksums)
        elif isinstance(series.files, Path):
            found = self._in_folder(series.files.parent, series.pattern)
        else:
            found = [self._at(series.files)]
        self.listed.add(series.name)
        return sorted(found, key=lambda offer: offer.order)

    def _list(self, place: Place) -> str:
        if place not in self._lists:
            try:
                self._lists[place] = _decoded(self._read(place))
            except ZetaError as error:
                self._lists[place] = error
        if isinstance(text := self._lists[place], ZetaError):
            raise text
        return text

    def _read(self, place: Place) -> bytes:
        if isinstance(place, Path):
            try:
                return place.read_bytes()
            except OSError as error:
                raise InputError(f"cannot read the checksums {place}: {error.strerror}") from None

        def fetch() -> bytes:
            with session.get(place.url) as response:
                if not response.is_success:
                    raise session.refusal(response)
                if not (data := session.body(response)):
                    raise PassingError("the list of checksums is empty")
                return data

        with closing(session_for(place, self._config, self._warn)) as session:
            return session.retrying(fetch)

    def _in_folder(self, folder: Path, pattern: str) -> list[OfferedFile]:
        try:
            files = [each for each in os.scandir(folder) if _matches(each.name, pattern)]
        except FileNotFoundError:
            self._warn(f"the folder {folder} does not exist")
            return []
        states = {each.name: each.stat() for each in files if each.is_file()}
        return [
            OfferedFile(name, f"{own.st_size} {own.st_mtime_ns}") for name, own in states.items()
        ]

    def _at(self, address: Address) -> OfferedFile:
        with closing(session_for(address, self._config, self._warn)) as session:
            if not (stamp := version_headers(session, address.url)):
                raise session.failure("the server does not say when it changed: name 'checksums'")
        return OfferedFile(places.name_of(address), stamp)


def session_for(address: Address, config: Config, warn: Callable[[str], None]) -> Session:
    return Session(address, config.timeout, config.retries, InputError, warn)


def _decoded(data: bytes) -> str:
    is_utf16 = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    return data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")


def _listed(text: str, pattern: str, place: Place) -> list[OfferedFile]:
    """Lines that are no checksums are passed over, unless they name a file of the series."""
    offers, has_checksums = {}, False
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        found = _checksum_line(line)
        has_checksums = has_checksums or bool(found)
        name = re.split(r"[/\\]", found[2] if found else line.split()[-1])[-1]
        if not _matches(name, pattern):
            continue
        if not found:
            raise InputError(f"{places.shown(place)}, line {number}: {name} has no SHA-256")
        offers[name] = OfferedFile(name, found[1].lower())
    if text.strip() and not has_checksums:
        raise InputError(f"{places.shown(place)}: no line has a SHA-256, blanks and a file's name")
    return list(offers.values())


def _matches(name: str, pattern: str) -> bool:
    """Hidden files are those that are still being copied."""
    return fnmatchcase(name, pattern) and name.isprintable() and name[:1] not in ("", ".")
