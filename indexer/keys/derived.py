"""The keys that take more than one subfield to work out: years, links, preservation, kind."""

from __future__ import annotations

from functools import lru_cache

from analyzers import code_key, number_key
from indexer.profile.keys import KeyTable
from indexer.record import Record
from indexer.serial import Serial, Years
from indexer.serial.links import LINK_KINDS, link_kind, link_numbers


def derived_keys(record: Record, table: KeyTable) -> dict[str, list[str]]:
    keys: dict[str, list[str]] = {}
    for span in table.spans.values():
        if span.fields:
            first, last = _text(record, table, span.first), _text(record, table, span.last)
            for end, year in zip(span.fields, _ends(first, last), strict=False):
                keys[end] = [year]
    for field in record.own:
        if field[0] in LINK_KINDS and (name := table.link_keys.get(link_kind(field))):
            for number in link_numbers(field):
                if number and (key := number_key(number)):
                    keys.setdefault(name, []).append(key)
    if preserved := _preservation_keys(record):
        keys |= dict.fromkeys(table.preservation_keys, preserved)
    if kind := Serial(record).kind:
        keys |= {name: [kind] for name in table.kind_keys}
    return keys


def first_year(record: Record) -> int:
    """The year to sort by: the earliest in which the serial may have begun, or 0."""
    first = Serial(record).years.first
    return first.earliest if first else 0


def _preservation_keys(record: Record) -> list[str]:
    """Each action, each library, and the two together: ``archived/de-101``."""
    texts = []
    for action, _, library, *_ in Serial(record).preservation:
        texts += [action, library, f"{action}/{library}" if action and library else ""]
    return [key for key in map(code_key, texts) if key]


def _text(record: Record, table: KeyTable, key: str) -> str | None:
    for tag, code in table.sources[key]:
        if text := record.first(tag, code):
            return text
    return None


@lru_cache(8192)
def _ends(first: str | None, last: str | None) -> tuple[str, ...]:
    return tuple(f"{year:04}" for year in Years.read(first, last).span or ())
