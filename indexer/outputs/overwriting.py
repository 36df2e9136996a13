"""Refusing an output that would destroy an input or an index."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, cast

from indexer.errors import InputError, UsageError

_STANDARD_STREAM = "-"

_Path = str | os.PathLike[str]


def refuse_overwriting(
    output: _Path | None,
    inputs: Iterable[object],
    index: _Path | None = None,
    flag: str = "--output",
    *,
    noun: str = "input",
) -> None:
    """Raise `UsageError` if `output` is one of `inputs`, under any name, or a file of an index.

    An input is a path, a folder for all that would be read from it, ``-`` or an open file.
    Whatever else stands among them, such as None or an address, is passed over.
    """
    if not output:
        return
    if written := _identity(sys.stdout if output == _STANDARD_STREAM else output):
        writer = "the output" if output == _STANDARD_STREAM else flag
        for name, file in _files_read(inputs):
            if _identity(file) == written:
                raise UsageError(f"{writer} would overwrite the {noun} {name}")
    if output != _STANDARD_STREAM and _is_index_file(Path(os.path.realpath(output)), index):
        raise UsageError(f"{flag} would overwrite a file of an index: {os.fspath(output)}")


def refuse_filling(folder: _Path | None, inputs: Iterable[object], flag: str) -> None:
    """Raise `UsageError` if files that are put into `folder` would be read as inputs next time."""
    if not folder:
        return
    place = Path(os.path.realpath(folder))
    for each in inputs:
        if not (isinstance(each, str | os.PathLike) and os.fspath(each)):
            continue
        if place.is_relative_to(os.path.realpath(each)):
            raise UsageError(f"{flag} would write into the input {os.fspath(each)}")


def _files_read(inputs: Iterable[object]) -> Iterator[tuple[str, object]]:
    """Each with its name for a message. One that is missing is left for its reader to tell of."""
    from indexer.formats.stream.opening import files

    for each in inputs:
        if not isinstance(each, str | os.PathLike):
            yield str(getattr(each, "name", "stream")), each
        elif each == _STANDARD_STREAM:
            yield "that standard input reads", sys.stdin
        else:
            with suppress(InputError):
                yield from ((str(path), path) for path in files(each, lambda warning: None))


def _identity(file: object) -> tuple[int, int] | None:
    """What all names of a regular file have in common. Devices and pipes lose nothing."""
    with suppress(OSError, ValueError, AttributeError):
        if isinstance(file, str | os.PathLike):
            status = Path(file).stat()
        else:
            status = os.fstat(cast("BinaryIO", file).fileno())
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _is_index_file(path: Path, index: _Path | None) -> bool:
    from indexer.engines.whoosh.folder import Folder

    folder = Folder(path.parent)
    is_given = bool(index) and os.path.realpath(index or "") == str(path.parent)
    return folder.is_own_name(path.name) and (is_given or folder.is_ours())
