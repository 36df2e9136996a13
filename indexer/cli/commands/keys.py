"""``zeta keys``"""

from __future__ import annotations

import unicodedata
from typing import Any

import click

from indexer import Field, Profile, Record
from indexer.cli import options, reading, terminal
from indexer.formats import to_text
from indexer.formats.entries import Entry
from indexer.keys.document import ordered_keys


@click.command()
@reading.file_options
@options.profile
@options.format("text", "jsonl")
def keys(format: str, **settings: Any) -> int:
    """Show which keys each field yields.

    Needs no index. FILES are record files in any format, or - for standard input.
    """
    files = reading.Files(**settings)
    for number, entry in enumerate(files.entries()):
        if format == "jsonl":
            terminal.say_json(_as_json(entry, files.profile))
            continue
        if number:
            terminal.say("")
        _print(entry, files.profile)
    return files.status


def _print(entry: Entry, profile: Profile) -> None:
    heading = f"{entry.record.id} ({entry.location})"
    if not _is_indexed(entry):
        kind = "deleted" if entry.record.deleted else entry.kind
        terminal.heading(f"{heading}: {kind} record, not indexed")
        return
    terminal.heading(heading)
    for field in entry.record:
        line = to_text(Record([field]), "pica3", profile).rstrip("\n")
        terminal.say(unicodedata.normalize("NFC", line))
        for name, values in _keys(field, profile).items():
            terminal.say(f"     {name}: {' | '.join(values)}")


def _as_json(entry: Entry, profile: Profile) -> dict[str, Any]:
    fields = [
        {
            "field": field.name,
            "pica3": profile.fields.pica3_tag(field),
            "keys": _keys(field, profile),
        }
        for field in (entry.record if _is_indexed(entry) else ())
    ]
    return {"id": entry.record.id, "indexed": _is_indexed(entry), "fields": fields}


def _keys(field: Field, profile: Profile) -> dict[str, list[str]]:
    return ordered_keys(Record([field]), profile)


def _is_indexed(entry: Entry) -> bool:
    return entry.kind == "title" and not entry.record.deleted
