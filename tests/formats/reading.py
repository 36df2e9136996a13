"""Shorthands for the tests of this folder."""

import io

from indexer.formats import Writer, read, to_text
from indexer.formats.entries import Entry
from indexer.profile import Profile

PROFILE = Profile.load()
PICA_FORMATS = ("pica3", "pica", "normalized", "binary", "picaxml", "ppxml", "picajson")
SAMPLE = """\
0100 800000013
0500 Abxz
1100 1904-1933
4000 Die @Küstenwarte : Blätter für „Meereskunde“
4119 Katalog // Stadtarchiv Kiel

0100 800000021
0500 Advz
4000 Straße & Verkehr
4005 *Reihe A*Brücken

0100 80000003X
0500 Obvz
4000 Café
"""


def results(data, **options):
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return list(read([stream], PROFILE, **options))


def records(data, **options):
    found = results(data, **options)
    assert [str(result) for result in found if not isinstance(result, Entry)] == []
    return [entry.record for entry in found]


def ids(data, **options):
    """The id of each record, with a ! before it if the record was rejected."""
    return [
        result.record.id if isinstance(result, Entry) else f"!{result.id}"
        for result in results(data, **options)
    ]


def plain(data):
    (record,) = records(data)
    return to_text(record, "pica", PROFILE).strip()


def written(some, format, lost=None):
    stream = io.BytesIO()
    losses = [] if lost is None else lost
    with Writer(format, stream, PROFILE, lambda record, what: losses.append(what)) as writer:
        for record in some:
            writer.write(record)
    return stream.getvalue()


def sample(format):
    return written(records(SAMPLE), format)
