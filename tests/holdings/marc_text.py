"""MARC records for tests, typed as lines such as ``866 30$a1990 -``."""

import io
from datetime import date

from indexer import Profile, formats
from indexer.holdings import read, sources
from tests.jobs.deliveries import marc

PROFILE = Profile.load()
TODAY = date(2026, 10, 15)


def parsed(data):
    return [entry.record for entry in formats.read([io.BytesIO(data)], PROFILE)]


def written(records, format):
    stream = io.BytesIO()
    with formats.Writer(format, stream, PROFILE, lambda *lost: None) as writer:
        for record in records:
            writer.write(record)
    return stream.getvalue()


def holding(*fields):
    [record] = parsed(marc("ny", "001 c1", "004 t1", *fields))
    return read(record)


def holdings_in(*records):
    return [read(source) for record in records for source in sources(record)]


def answers(holding, *years):
    return [holding.judged(year, None, TODAY).covers for year in years]
