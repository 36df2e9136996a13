"""Files that commands write, and records in any output format."""

from __future__ import annotations

import io
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from indexer.cli import ending, terminal
from indexer.formats import Writer
from indexer.outputs import replacing

if TYPE_CHECKING:
    from indexer.profile import Profile
    from indexer.record import Record


@contextmanager
def opened(name: str) -> Iterator[BinaryIO]:
    """Standard output for ``-``; else a file, which a failure leaves as it was."""
    if name == "-":
        sys.stdout.flush()
        yield cast("BinaryIO", _Screen()) if sys.stdout.isatty() else sys.stdout.buffer
    else:
        with replacing(name) as stream:
            yield stream


def write_records(
    records: Iterable[Record], format: str, profile: Profile, output: str = "-"
) -> int:
    """Write the records, tell what the format could not carry, and give the exit status."""
    losses = _Losses()
    with opened(output) as stream, Writer(format, stream, profile, losses.add) as writer:
        for record in records:
            writer.write(record)
    losses.tell(format)
    return losses.status


class _Screen(io.RawIOBase):
    """A terminal as a binary stream. It shows records, while files and pipes get them exactly."""

    def write(self, data: Any) -> int:
        lines = bytes(data).decode(errors="backslashreplace").split("\n")
        sys.stdout.write("\n".join(map(terminal.safe, lines)))
        return len(data)


class _Losses:
    """One line for each kind of loss, since a dump loses the same fields in every record."""

    def __init__(self) -> None:
        self.status = ending.DONE
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def add(self, record: Record, what: str) -> None:
        if what.startswith("the whole record"):
            terminal.warn(f"record {record.id}: left out {what}")
            self.status = ending.FLAWED
            return
        self._counts[what] += 1
        if what not in self._first:
            self._first[what] = record.id

    def tell(self, format: str) -> None:
        for what, count in self._counts.most_common():
            where = f"{count:,} times, first in" if count > 1 else "in"
            terminal.warn(f"{format} cannot carry {what} ({where} record {self._first[what]})")
