"""Records as documents for someone else's Solr, with our keys as plain fields."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import BinaryIO

from indexer.keys.document import ID, ordered_keys
from indexer.profile import Profile
from indexer.record import Record
from indexer.serial.display import title


def export(records: Iterable[Record], profile: Profile, stream: BinaryIO) -> int:
    """Write a JSON array with one document a line, and say how many there are.

    A record that is marked as deleted gives none.
    """
    written = 0
    stream.write(b"[")
    for record in records:
        if not record.deleted:
            document = {ID: record.id, "title": title(record)}
            line = json.dumps(document | ordered_keys(record, profile), ensure_ascii=False)
            stream.write((b",\n" if written else b"\n") + line.encode())
            written += 1
    stream.write(b"\n]\n")
    return written
