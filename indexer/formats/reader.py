"""Puts the steps of reading together: inputs, sources, frames, batches."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from more_itertools import chunked

from indexer.errors import InputError, UsageError
from indexer.formats.batches import FileBatch, MemoryBatch
from indexer.formats.entries import Batch
from indexer.formats.glances import follows_title, is_unimarc
from indexer.formats.names import INPUT_FORMATS, format_name
from indexer.formats.stream import foreign, frames, paragraphs
from indexer.formats.stream.decoding import Decoding, declared_encoding, encoding_name
from indexer.formats.stream.detection import detect, line_format, read_head
from indexer.formats.stream.frames import PADDING, Frame
from indexer.formats.stream.opening import Opener, files
from indexer.formats.stream.sources import CHUNK, Source
from indexer.formats.stream.zeros import until_zeros
from indexer.record import Record

if TYPE_CHECKING:
    from indexer.formats import Input

MAX_BATCH = 384 << 10
"""Bytes after which a batch is full. What a worker makes of more would outgrow its caches."""

MAX_FAMILY = 64 << 20
"""Bytes by which a full batch may grow so that a title keeps the holdings that follow it."""


class Reader:
    def __init__(
        self,
        format: str | None,
        encoding: str | None,
        size: int,
        warn: Callable[[str], None],
        allow_truncated: bool,
    ) -> None:
        if size < 1:
            raise UsageError("a batch holds at least one record")
        self._format = format_name(format, INPUT_FORMATS) if format else None
        self._encoding = encoding_name(encoding) if encoding else None
        self._size = size
        self._warn = warn
        self._allow_truncated = allow_truncated

    def batches(
        self, inputs: Iterable[Input], progress: Callable[[int, int | None], None] | None
    ) -> Iterator[Batch]:
        if isinstance(inputs, str | os.PathLike | Record) or hasattr(inputs, "read"):
            raise UsageError("pass the inputs in a list, even if there is only one")
        total = _total_size(inputs) if isinstance(inputs, list | tuple) else None
        done = 0

        def advance(count: int) -> None:
            nonlocal done
            done += count
            if progress:
                progress(done if total is None else min(done, total), total)

        return self._batches(inputs, Opener(self._warn, self._allow_truncated, advance))

    def _batches(self, inputs: Iterable[Input], opener: Opener) -> Iterator[Batch]:
        number = 1
        for in_memory, group in groupby(inputs, lambda item: isinstance(item, Record)):
            if in_memory:
                records = (item for item in group if isinstance(item, Record))
                for some in chunked(records, self._size):
                    yield MemoryBatch(number, some)
                    number += len(some)
                continue
            for item in group:
                if isinstance(item, Record) or not _is_file(item):
                    kind = type(item).__name__
                    raise UsageError(f"an input is a path, a binary stream or a Record, not {kind}")
                for source in opener.sources(item):
                    yield from self._file_batches(source)

    def _file_batches(self, source: Source) -> Iterator[Batch]:
        decoding = Decoding(source, self._encoding)
        head = read_head(source)
        source.chunks = until_zeros(source, source.chunks)
        if not head.lstrip(PADDING):
            if any(chunk.lstrip(PADDING) for chunk in source.chunks):
                raise source.error(f"no record in its first {len(head) >> 20} MiB")
            return
        if not (format := self._choose_format(source, head)):
            return
        if format not in ("marc", "mab"):
            decoding.watch(declared_encoding(head) if format == "xml" else None)
        first = 1
        for group in self._grouped(_frames(source, format, head, decoding.skipped), format):
            if first == 1 and _is_unimarc(format, group[:10]):
                raise source.error(foreign.UNIMARC)
            yield FileBatch(source.name, format, decoding.charset, first, group)
            first += len(group)

    def _choose_format(self, source: Source, head: bytes) -> str | None:
        start = head.lstrip(PADDING)[:CHUNK]
        detected = detect(head)
        if detected in (None, "pica", "pica3") and (what := foreign.by_lines(start)):
            raise source.error(what)
        if self._format == "winibw":
            return line_format(start)
        if self._format:
            return "xml" if self._format.endswith("xml") else self._format
        if detected or source.cut:
            return detected
        raise source.error(
            f"no known record format; it begins {start[:24].decode(errors='replace')!r}. If it "
            "does hold records, name their format with --from and their encoding with --encoding"
        )

    def _grouped(self, frames: Iterator[Frame], format: str) -> Iterator[list[Frame]]:
        group: list[Frame] = []
        room, size = MAX_BATCH, self._size
        try:
            for frame in frames:
                is_full = room <= 0 or len(group) >= size
                if is_full and (room <= -MAX_FAMILY or not follows_title(format, frame[0])):
                    yield group
                    group, room = [], MAX_BATCH
                group.append(frame)
                room -= len(frame[0])
        except InputError:
            if group:  # Whoever only looks at records still gets those before the fault.
                yield group
            raise
        if group:
            yield group


def _frames(source: Source, format: str, head: bytes, offset: int) -> Iterator[Frame]:
    if format == "normalized":
        return frames.by_line(source, head)
    if format in ("pica", "pica3", "mrk"):
        return paragraphs.frames(source)
    if format == "xml":
        from indexer.formats.stream import xml_scanner

        return xml_scanner.frames(source)
    if format.endswith("json"):
        from indexer.formats.stream import json_scanner

        return json_scanner.frames(source, format)
    if b"\x1e" not in head and b"\x1d" not in head and not head[:5].isdigit() and not source.cut:
        raise source.error(f"not in the format {format}: it has no field ends (1E); check --from")
    return frames.by_terminator(source, offset)


def _is_unimarc(format: str, first_frames: list[Frame]) -> bool:
    """A stray UNIMARC record among others is only rejected."""
    return 2 * sum(is_unimarc(format, frame[0]) for frame in first_frames) > len(first_frames)


def _is_file(item: object) -> bool:
    return isinstance(item, str | os.PathLike) or hasattr(item, "read")


def _total_size(inputs: Iterable[Input]) -> int | None:
    """The bytes on disk, if all inputs are regular files. Fails if one is missing."""
    total, known = 0, True
    for item in inputs:
        if isinstance(item, str | os.PathLike) and item != "-":
            for path in files(item, lambda message: None):
                known &= path.is_file()
                total += path.stat().st_size if known else 0
        else:
            known = False
    return total if known else None
