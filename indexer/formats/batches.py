"""The two kinds of batch: bytes from a file, and records that were passed in memory."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from xxhash import xxh3_64_intdigest

from indexer.errors import RecordError
from indexer.formats.entries import FOLLOWS, Entry, Location, Rejected
from indexer.formats.glances import follows_title, is_holdings
from indexer.formats.parsers import parser
from indexer.formats.pica.fields import parsed
from indexer.formats.stream.decoding import Charset
from indexer.formats.stream.frames import MAX_RECORD, Frame
from indexer.record import Record, pack, unpack

if TYPE_CHECKING:
    from indexer.profile import Profile

_TOO_LONG = f"the record is longer than {MAX_RECORD >> 20} MiB"
_BY_OFFSET = ("binary", "marc", "mab")
# The id of a record that cannot be parsed, in any of the PICA formats and MARCXML.
_ID = re.compile(
    rb"""(?: 003@ [\s\xc2\xa0]* (?:\$|\x1f|\xc6\x92|\x83) 0
           | (?:\A|[\r\n]) 0100 [\s\xc2\xa0]+
           | \b(?:PPN|IDN): \s*
           | 003@["'] [^>]{0,80} > \s* <[^>]{0,80}>
           | "003@" \s*,\s* (?:null|"") \s*,\s* "0" \s*,\s* "
           | tag=["']001["'] \s* >
         ) ([\w-]{1,40})""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class FileBatch:
    source: str
    format: str
    charset: Charset
    first: int
    frames: list[Frame]
    numbers: Sequence[int] = ()
    """Each record's number in the file, unless they count up from `first`."""

    def __len__(self) -> int:
        return len(self.frames)

    def data(self, index: int) -> bytes:
        return self.charset.delivered(self.frames[index][0])

    def digests(self, salt: int) -> list[int]:
        format = self.format
        seed = xxh3_64_intdigest(f"{format} {self.charset[:2]}".encode(), salt)
        if format in _BY_OFFSET:
            digests = [xxh3_64_intdigest(frame[0], seed) for frame in self.frames]
        else:  # the last record of a file may lack the line ends that the others have
            digests = [xxh3_64_intdigest(f[2] + f[0].rstrip(b"\r\n"), seed) for f in self.frames]
        leader = 0
        for index, frame in enumerate(self.frames):
            if index and follows_title(format, frame[0]):
                digests[leader] = xxh3_64_intdigest(frame[0].rstrip(), digests[leader])
                digests[index] = FOLLOWS
            else:
                leader = index
        return digests

    def only(self, indices: Sequence[int]) -> FileBatch:
        numbers = self._numbers()
        frames = [self.frames[index] for index in indices]
        return replace(self, frames=frames, numbers=[numbers[index] for index in indices])

    def parse(self, profile: Profile) -> Iterator[Entry | Rejected]:
        parse = parser(self.format, self.charset, profile)
        for number, (data, position, context) in zip(self._numbers(), self.frames, strict=True):
            try:
                if len(data) > MAX_RECORD:
                    raise RecordError(_TOO_LONG)
                record, kind, warnings, lines = parse(data, context)
            except RecordError as error:
                location = self._location(number, position, error.line or 0)
                delivered = self.charset.delivered(data)
                yield Rejected(location, error.id or _find_id(data), str(error), delivered)
            else:
                lines = [position + line for line in lines] if lines else ()
                yield Entry(record, self._location(number, position), kind, warnings, lines)

    def packed_holdings(self) -> list[str]:
        if self.format != "marc" or self.charset.encoding not in (None, "utf-8"):
            return []
        from indexer.formats.marc.iso2709 import packed_holdings_record

        return [
            packed_holdings_record(data) if is_holdings(data) else "" for data, _, _ in self.frames
        ]

    def _numbers(self) -> Sequence[int]:
        return self.numbers or range(self.first, self.first + len(self))

    def _location(self, number: int, position: int, line: int = 0) -> Location:
        if self.format not in _BY_OFFSET:
            return Location(self.source, number, position + line)
        return Location(self.source, number, None, None if self.charset.transcoded else position)


@dataclass(frozen=True)
class MemoryBatch:
    first: int
    records: list[Record]
    numbers: Sequence[int] = ()

    def __len__(self) -> int:
        return len(self.records)

    def data(self, index: int) -> bytes:
        try:
            text = pack(self.records[index])
        except (TypeError, ValueError):
            text = repr(self.records[index])
        return f"{text}\n".encode(errors="backslashreplace")

    def digests(self, salt: int) -> list[int]:
        return [xxh3_64_intdigest(ascii(record).encode(), salt) for record in self.records]

    def only(self, indices: Sequence[int]) -> MemoryBatch:
        records = [self.records[index] for index in indices]
        return MemoryBatch(self.first, records, [self._number(index) for index in indices])

    def packed_holdings(self) -> list[str]:
        return []

    def _number(self, index: int) -> int:
        return self.numbers[index] if self.numbers else self.first + index

    def parse(self, profile: Profile) -> Iterator[Entry | Rejected]:
        for index, record in enumerate(self.records):
            location = Location("records in memory", self._number(index))
            try:
                result = parsed(_storable(record).fields)
            except RecordError as error:
                data = self.data(index)
                yield Rejected(location, _find_id(data), str(error), data)
            else:
                yield Entry(result.record, location, result.kind)


def _storable(record: Record) -> Record:
    """The record as an index will give it back, which must be the record that was given."""
    try:
        packed = pack(record)
        if len(packed.encode()) > MAX_RECORD:
            raise RecordError(_TOO_LONG)
        stored = unpack(packed)
        given = [(tag, occ or "", tuple(map(tuple, parts))) for tag, occ, parts in record.fields]
        if list(stored.fields) == given:
            return stored
    except UnicodeEncodeError:
        raise RecordError("a value contains half a surrogate pair") from None
    except (TypeError, ValueError, IndexError):
        pass
    raise RecordError(
        "a field needs a tag without its occurrence, one-character subfield codes, "
        "and text values without U+001E or U+001F"
    )


def _find_id(data: bytes) -> str | None:
    match = _ID.search(data, 0, 1 << 16)
    return match[1].decode() if match else None
