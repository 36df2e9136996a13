"""``zeta convert``"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import click

from indexer import Record
from indexer.cli import options, reading, terminal
from indexer.cli.writing import write_records
from indexer.formats import OUTPUT_FORMATS
from indexer.formats.entries import Entry


@click.command()
@click.option(
    "--to",
    "--format",
    "format",
    type=click.Choice(OUTPUT_FORMATS, case_sensitive=False),
    required=True,
    metavar="FORMAT",
    help=f"The format to write: {', '.join(OUTPUT_FORMATS)}.",
)
@options.output
@reading.file_options
@options.profile
def convert(format: str, output: str, **settings: Any) -> int:
    """Write records in another format.

    Needs no index. What the format cannot carry is reported on standard error.
    """
    files = reading.Files(**settings)
    status = write_records(_convertible(files.entries(), format), format, files.profile, output)
    return status or files.status


def _convertible(entries: Iterable[Entry], format: str) -> Iterator[Record]:
    """The concordances are for titles, so other records only go from one PICA form to another."""
    passed: Counter[str] = Counter()
    for entry in entries:
        is_pica = all(len(field.tag) == 4 for field in entry.record) and entry.record.fields
        if entry.kind == "title" or (is_pica and not format.startswith("marc")):
            yield entry.record
        else:
            passed[entry.kind] += 1
    for kind, count in passed.items():
        terminal.warn(f"passed over {terminal.counted(count, f'{kind} record')}")
