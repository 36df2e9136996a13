"""What workers do with a batch of records."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from indexer.document import make_document
from indexer.engines.protocol import Change, Sink
from indexer.formats.entries import Batch, Entry, Location, Rejected
from indexer.profile import Profile
from indexer.record import Field, Record, pack, unpack
from indexer.validation import validate

LONGEST_ID = 200
_BATCH_SIZE = 2000

Numbered = tuple[int, Batch]
"""A batch and the sequence number of its first record."""


class Packed(NamedTuple):
    """A record that has been read and screened. Without a location, it is from the index."""

    record: str
    location: Location | None = None
    data: bytes | None = None


class PackedBatch:
    def __init__(self, records: Sequence[Packed]) -> None:
        self._records = records

    def __len__(self) -> int:
        return len(self._records)

    def parse(self, profile: Profile) -> Iterator[Entry]:
        for number, packed in enumerate(self._records, 1):
            yield Entry(unpack(packed.record), packed.location or Location("the index", number))

    def data(self, index: int) -> bytes:
        return self._records[index].data or f"{self._records[index].record}\n".encode()


def packed_batches(records: Iterable[Packed]) -> Iterator[PackedBatch]:
    records = iter(records)
    while batch := list(islice(records, _BATCH_SIZE)):
        yield PackedBatch(batch)


def deletion(record_id: str, redirect: str | None = None) -> Record:
    mark = (("b", "u"), ("9", redirect)) if redirect else (("b", "d"),)
    return Record([Field("003@", "", (("0", record_id),)), Field("009@", "", mark)])


@dataclass
class Tally:
    """What became of a batch."""

    read: int
    kinds: Counter[str] = field(default_factory=Counter)
    """How many were a title, a deletion, an authority or a holdings record."""
    findings: Counter[tuple[str, str]] = field(default_factory=Counter)
    unknown_fields: Counter[str] = field(default_factory=Counter)
    rejects: list[Rejected] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    records: list[tuple[str, Packed]] = field(default_factory=list)
    """From `Collecting`: each title and deletion, with its id."""


class Indexing:
    """Parses, validates and analyses records, and hands them to an engine."""

    def __init__(self, profile: Profile, sink: Sink, *, validating: bool = True) -> None:
        self._profile = profile
        self._sink = sink
        self._validating = validating

    def run(self, item: Numbered) -> Tally:
        first, batch = item
        tally, changes, locations = Tally(len(batch)), {}, {}
        for index, record_id, entry in _screened(batch, self._profile, tally, self._validating):
            record = entry.record
            if record.deleted:
                changes[index] = Change(first + index, record_id, None, record.redirect)
            else:
                changes[index] = Change(
                    first + index, record_id, make_document(record, self._profile)
                )
            locations[index] = entry.location
        for sequence, reason in self._sink.write(list(changes.values())).items():
            index = sequence - first
            change = changes.pop(index)
            tally.rejects.append(Rejected(locations[index], change.id, reason, batch.data(index)))
        tally.kinds.update(
            "title" if change.document else "deletion" for change in changes.values()
        )
        return tally

    def finish(self) -> Any:
        return self._sink.close()


class Collecting:
    """Parses and validates records, and gives them back."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile

    def run(self, item: Numbered) -> Tally:
        _, batch = item
        tally = Tally(len(batch))
        for index, record_id, entry in _screened(batch, self._profile, tally, validating=True):
            packed = Packed(pack(entry.record), entry.location, batch.data(index))
            tally.records.append((record_id, packed))
        return tally

    def finish(self) -> None:
        """Nothing is left over."""


def _screened(
    batch: Batch, profile: Profile, tally: Tally, validating: bool
) -> list[tuple[int, str, Entry]]:
    """The titles and deletions of a batch with their places and ids. All else is tallied.

    Each step takes the whole batch before the next begins, and so stays in the processor's caches.
    """
    usable = []
    for index, entry in enumerate(list(batch.parse(profile))):
        if isinstance(entry, Rejected):
            tally.rejects.append(entry)
            continue
        record_id = entry.record.id
        for warning in entry.warnings:
            tally.warnings.append(f"{entry.location}, record {record_id}: {warning}")
        if entry.kind != "title":
            tally.kinds[entry.kind] += 1
        elif len(record_id) > LONGEST_ID or not record_id.isprintable():
            reason = f"its id has control characters or is longer than {LONGEST_ID} characters"
            tally.rejects.append(
                Rejected(entry.location, record_id[:20], reason, batch.data(index))
            )
        else:
            usable.append((index, record_id, entry))
    if validating:
        _count_findings([entry.record for _, _, entry in usable], profile, tally)
    return usable


def _count_findings(records: Sequence[Record], profile: Profile, tally: Tally) -> None:
    for record in records:
        for finding in validate(record, profile):
            tally.findings[finding.rule, finding.severity] += 1
    tags = Counter([each[0] for record in records for each in record.fields])
    known = profile.fields.known | profile.marc.known
    tally.unknown_fields.update({tag: n for tag, n in tags.items() if tag not in known})
