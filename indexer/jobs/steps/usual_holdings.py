"""Taking the ZDB's usual holdings records out of a batch, from their bytes straight to lines.

They are nine tenths of a whole dump. `Screening` would make the same lines of them in twice the
time; a property test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from indexer.formats.entries import FOLLOWS, Batch
from indexer.holdings.formats.marc import usual
from indexer.holdings.shelf import ShelfLine
from indexer.jobs.holdings.selection import Selection
from indexer.jobs.steps.versions import version_in


class UsualLines(NamedTuple):
    places: Sequence[int] = ()
    """Those of the records in their batch."""
    lines: Sequence[ShelfLine] = ()


def usual_lines(batch: Batch, selection: Selection) -> UsualLines:
    texts = batch.packed_holdings()
    if not any(texts) or FOLLOWS in (digests := batch.digests(selection.salt)):
        return UsualLines()  # a record that follows another must not lose its place
    places, lines = [], []
    for place, record in enumerate([*map(usual.read, texts)]):
        if not record:
            continue
        version, digest = version_in(record.changed), digests[place]
        if library := selection.library(record.isil, record.sigel):
            line = ShelfLine.of_usual(record, texts[place], library, version, digest)
        else:
            line = ShelfLine.of(record.id, (record.idn, record.zdb_id), version, digest, [])
        places.append(place)
        lines.append(line)
    return UsualLines(places, lines)
