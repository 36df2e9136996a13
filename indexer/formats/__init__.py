"""Records in and out: every format, read into and written from the one record model.

Bytes pass through `stream`, which opens and decodes them and finds the records. Then a module
of `pica`, `marc` or `mab` parses each one.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO, TypeAlias

from indexer.formats.entries import Batch, Entry, Rejected
from indexer.formats.names import INPUT_FORMATS, OUTPUT_FORMATS
from indexer.formats.writer import Writer, to_text
from indexer.record import Record

if TYPE_CHECKING:
    from indexer.profile import Profile

__all__ = ["INPUT_FORMATS", "OUTPUT_FORMATS", "Input", "Writer", "read", "read_batches", "to_text"]

Input: TypeAlias = str | os.PathLike[str] | BinaryIO | Record
"""A file, folder or archive; ``-`` for standard input; a binary stream; or a record in memory."""


def _ignore(message: str) -> None:
    pass


def read_batches(
    inputs: Iterable[Input],
    *,
    format: str | None = None,
    encoding: str | None = None,
    size: int = 2000,
    warn: Callable[[str], None] = _ignore,
    progress: Callable[[int, int | None], None] | None = None,
    allow_truncated: bool = False,
) -> Iterator[Batch]:
    """Cut the inputs into batches of at most `size` unparsed records.

    A batch is longer only to keep a title with the holdings that follow it and do not name it.
    Format and encoding are detected for each file unless given. `warn` hears what concerns a
    whole file, and `progress` the bytes read so far and their total, where that is known. The
    paths in a list or tuple are checked before anything is read.
    """
    from indexer.formats.reader import Reader

    return Reader(format, encoding, size, warn, allow_truncated).batches(inputs, progress)


def read(
    inputs: Iterable[Input],
    profile: Profile,
    *,
    format: str | None = None,
    encoding: str | None = None,
    size: int = 2000,
    warn: Callable[[str], None] = _ignore,
    progress: Callable[[int, int | None], None] | None = None,
    allow_truncated: bool = False,
) -> Iterator[Entry | Rejected]:
    """Read and parse in this process: one result a record, in order. See `read_batches`."""
    batches = read_batches(
        inputs,
        format=format,
        encoding=encoding,
        size=size,
        warn=warn,
        progress=progress,
        allow_truncated=allow_truncated,
    )
    return (result for batch in batches for result in batch.parse(profile))
