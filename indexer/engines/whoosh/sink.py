"""Where a worker puts its documents: into segments of its own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from indexer.engines.protocol import Change
from indexer.engines.whoosh.segment_writer import SegmentWriter, Written

# Large segments search faster, so workers share all the memory that a build may have.
_MEMORY = 1_800_000_000
_LEAST_MEMORY, _MOST_MEMORY = 125_000_000, 900_000_000


class SinkOutput(NamedTuple):
    segments: list[Written]
    removals: list[Change]


class SegmentSink:
    def __init__(
        self,
        folder: Path,
        kind: type[SegmentWriter],
        fields: Sequence[str],
        workers: int,
        lean_fields: Sequence[str] = (),
    ) -> None:
        self._folder = folder
        self._new_writer = partial(kind, fields, lean_fields)
        self._memory = min(max(_MEMORY // workers, _LEAST_MEMORY), _MOST_MEMORY)
        self._writer = self._new_writer()
        self._output = SinkOutput([], [])

    def write(self, changes: Sequence[Change]) -> Mapping[int, str]:
        for change in changes:
            if change.document is None:
                self._output.removals.append(change)
            else:
                self._writer.add(change)
        self._writer.end_batch()
        if self._writer.memory >= self._memory:
            self._flush()
        return {}

    def close(self) -> SinkOutput:
        self._flush()
        return self._output

    def _flush(self) -> None:
        writer, self._writer = self._writer, self._new_writer()
        if len(writer):
            self._output.segments.append(writer.write(self._folder))
