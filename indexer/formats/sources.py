"""From paths and streams to bytes: folders, archives and compression, known by their content."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import IO, Any

from indexer.errors import InputError, TruncatedInputError, UsageError

CHUNK = 1 << 18
MAX_NESTING = 4

_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b\x08": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
# zipfile raises RuntimeError for a password, and its subclass for an unknown compression method.
_DAMAGE = (OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError, RuntimeError)
_SYSTEM_FILE = re.compile(r"\.[^.].*|__MACOSX|Thumbs\.db|desktop\.ini", re.IGNORECASE)
_COMPANION = re.compile(
    r"(readme|liesmich|licen[sc]e|(md5|sha\d*)sums?)(\.txt)?|.*\.(md|pdf|log|md5|sha\d*)",
    re.IGNORECASE,
)


class Source:
    """The bytes of one file, unpacked, and the way to report what concerns all of it."""

    def __init__(self, name: str, warn: Callable[[str], None], allow_truncated: bool) -> None:
        self.name = name
        self.chunks: Iterator[bytes] = iter(())
        self.cut = False
        self._warn = warn
        self._allow_truncated = allow_truncated

    def warn(self, message: str) -> None:
        self._warn(f"{self.name}: {message}")

    def error(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    def cut_off(self, sign: str) -> None:
        """Report that the file ends too early. Returns only if that is allowed."""
        if not self._allow_truncated:
            raise TruncatedInputError(
                f"{self.name}: cut off: {sign}; fetch it again, "
                "or use --allow-truncated to keep the whole records before the cut"
            )
        if not self.cut:
            self.warn(f"cut off: {sign}; keeping the whole records before the cut")
        self.cut = True

    def member(self, name: str) -> Source:
        return Source(f"{self.name}/{name}", self._warn, self._allow_truncated)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn what the system and the unpackers raise into errors that name the file."""
        try:
            yield
        except EOFError:
            self.cut_off("the compressed data ends early")
        except (*_DAMAGE, UnicodeDecodeError) as error:
            reason = getattr(error, "strerror", None) or f"cannot be unpacked: {error}"
            raise self.error(reason) from None


class Opener:
    """Opens inputs one after the other, and counts the bytes taken from them."""

    def __init__(
        self, warn: Callable[[str], None], allow_truncated: bool, advance: Callable[[int], None]
    ) -> None:
        self._warn = warn
        self._allow_truncated = allow_truncated
        self._advance = advance

    def sources(self, item: str | os.PathLike[str] | IO[bytes]) -> Iterator[Source]:
        """Each file in the input. One must be read before the next is asked for."""
        if not isinstance(item, str | os.PathLike):
            name = getattr(item, "name", None)
            yield from self._unpack(self._source(name if isinstance(name, str) else "stream"), item)
        elif item == "-":
            yield from self._unpack(self._source("standard input"), sys.stdin.buffer)
        else:
            for path in files(item, self._warn):
                source = self._source(str(path))
                with source.reading():
                    stream = path.open("rb")
                with stream:
                    yield from self._unpack(source, stream)

    def _source(self, name: str) -> Source:
        printable = name.encode(errors="backslashreplace").decode()
        return Source(printable, self._warn, self._allow_truncated)

    def _unpack(self, source: Source, stream: IO[bytes]) -> Iterator[Source]:
        if isinstance(stream, io.TextIOBase):
            raise UsageError(f"{source.name}: open the stream in binary mode")
        return _unpack(source, self._counted(_chunks(source, stream)), 0)

    def _counted(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self._advance(len(chunk))
            yield chunk


def files(path: str | os.PathLike[str], warn: Callable[[str], None]) -> list[Path]:
    """The file itself, or all that a folder holds. A missing one is an error."""

    def fail(error: OSError) -> None:
        raise InputError(f"{error.filename}: {error.strerror}") from None

    try:
        os.stat(path)  # noqa: PTH116 - Path("") would be the current folder
    except OSError as error:
        fail(error)
    if not (root := Path(path)).is_dir():
        return [root]
    found = []
    for folder, folders, names in os.walk(root, onerror=fail):
        folders[:] = [name for name in folders if not _SYSTEM_FILE.fullmatch(name)]
        for name in folders:
            if (link := Path(folder, name)).is_symlink():
                warn(f"{link}: passed over, as links to folders are not followed")
        found += [Path(folder, name) for name in names]
    found.sort(key=lambda file: _natural(str(file)))
    return [file for file in found if _wanted(file.relative_to(root), str(file), warn)]


def take(chunks: Iterator[bytes], size: int) -> bytes:
    """At least the next `size` bytes, if there are so many."""
    taken = bytearray()
    while len(taken) < size and (chunk := next(chunks, None)) is not None:
        taken += chunk
    return bytes(taken)


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """Like `take`, with an iterator that still has all the bytes."""
    head = take(chunks, size)
    return head, _prepend(head, chunks)


def _prepend(head: bytes, chunks: Iterator[bytes]) -> Iterator[bytes]:
    if head:
        yield head
    yield from chunks


def _unpack(source: Source, chunks: Iterator[bytes], depth: int) -> Iterator[Source]:
    if depth > MAX_NESTING:
        raise source.error(f"packed more than {MAX_NESTING} times over")
    head, chunks = peek(chunks, 512)
    for magic, decompressor in _DECOMPRESSORS.items():
        if head.startswith(magic):
            with decompressor(io.BufferedReader(_Stream(chunks))) as stream:
                yield from _unpack(source, _chunks(source, stream), depth + 1)
            return
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        members = _zip_members(source, chunks)
    elif head[257:263] in (b"ustar\0", b"ustar "):
        members = _tar_members(source, chunks)
    else:
        source.chunks = chunks
        yield source
        return
    for name, stream in members:
        if _wanted(PurePath(name), name, source.warn):
            member = source.member(name)
            yield from _unpack(member, _chunks(member, stream), depth + 1)


def _zip_members(source: Source, chunks: Iterator[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    """A zip file has its directory at the end, and a pipe cannot go there: work on a copy."""
    with source.reading(), tempfile.SpooledTemporaryFile(1 << 24) as spool:
        shutil.copyfileobj(_Stream(chunks), spool)
        copy = spool._file  # The wrapper is not seekable enough for zipfile before Python 3.11.
        if not zipfile.is_zipfile(copy):
            source.cut_off("the zip file has no directory")
            return
        with zipfile.ZipFile(copy) as archive:
            for info in sorted(archive.infolist(), key=lambda info: _natural(info.filename)):
                if not info.filename.endswith("/"):
                    with archive.open(info) as stream:
                        yield info.filename, stream


def _tar_members(source: Source, chunks: Iterator[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    stream = io.BufferedReader(_Stream(chunks))
    with source.reading(), tarfile.open(fileobj=stream, mode="r|") as archive:
        for info in archive:
            if info.isfile() and (member := archive.extractfile(info)):
                yield info.name, member
        # tarfile stops quietly at a cut between members; a whole archive ends in empty blocks.
        if archive.fileobj.tell() < archive.offset + tarfile.BLOCKSIZE:
            source.cut_off("the tar file has no end mark")
        while stream.read(CHUNK):  # Reaches the checksum of the compression around it.
            pass


def _wanted(path: PurePath, name: str, warn: Callable[[str], None]) -> bool:
    if any(map(_SYSTEM_FILE.fullmatch, path.parts)):
        return False
    if _COMPANION.fullmatch(path.name):
        warn(f"{name}: passed over, as its name says that it holds no records")
        return False
    return True


def _natural(name: str) -> list[str]:
    """Sorts page2 before page10, since of two records with one id the later wins."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split("([0-9]+)", name)]


def _chunks(source: Source, stream: IO[bytes]) -> Iterator[bytes]:
    # read1 hands over what was unpacked before a cut; read would lose it with the exception.
    read = getattr(stream, "read1", stream.read)
    with source.reading():
        while chunk := read(CHUNK):
            yield chunk


class _Stream(io.RawIOBase):
    """Chunks as a file, for the unpackers."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        count = min(len(buffer), len(rest))
        buffer[:count], self._rest = rest[:count], rest[count:]
        return count
