"""``zeta show``"""

from __future__ import annotations

import unicodedata
from typing import Any

import click

from indexer import Catalog, Profile, Record, UsageError
from indexer.cli import ending, options, terminal
from indexer.cli.writing import write_records
from indexer.formats import OUTPUT_FORMATS, to_text
from indexer.keys.document import ordered_keys
from indexer.searching.results import summary
from indexer.serial import Serial


@click.command()
@click.argument("ids", nargs=-1, required=True)
@options.index
@options.format("text", "json", *OUTPUT_FORMATS)
def show(ids: tuple[str, ...], location: str, format: str) -> int:
    """Show whole records by their ids.

    An id that was redirected leads to its target.
    """
    with Catalog.open(location) as catalog:
        records = [fetch(catalog, terminal.typed_text(each).strip()) for each in ids]
        profile = catalog.profile
    if format in OUTPUT_FORMATS:
        return write_records(records, format, profile)
    for number, record in enumerate(records):
        if format == "json":
            terminal.say_json(_as_json(record, profile))
            continue
        if number:
            terminal.say("")
        print_record(record, "pica3", profile)
    return ending.DONE


def print_record(record: Record, format: str, profile: Profile) -> None:
    """The title, and under it the fields as cataloguers know them."""
    serial = Serial(record)
    for title in filter(None, (serial.title, serial.original_title)):
        terminal.heading(title)
    text = unicodedata.normalize("NFC", to_text(record, format, profile))
    terminal.say("", *text.split("\n")[:-1])


def fetch(catalog: Catalog, record_id: str) -> Record:
    """The record with this id or, with a note, the one that it was redirected to."""
    if (record := catalog.get(record_id)) is None:
        raise UsageError(
            f"there is no record {record_id!r}; 'zeta search num NUMBER' finds an ISSN or ZDB-ID"
        )
    if record_id.upper() not in (record.id.upper(), (Serial(record).zdb_id or "").upper()):
        terminal.note(f"{record_id} was redirected to {record.id}.")
    return record


def _as_json(record: Record, profile: Profile) -> dict[str, Any]:
    return {
        "id": record.id,
        "title": Serial(record).title,
        **summary(record),
        "keys": ordered_keys(record, profile),
        "fields": [field._asdict() for field in record],
    }
