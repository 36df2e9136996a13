"""``zeta convert``"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, Literal

import click

from indexer import Record, holdings
from indexer.cli import options, reading, terminal
from indexer.cli.writing import write_records
from indexer.formats import OUTPUT_FORMATS
from indexer.formats.entries import Entry
from indexer.outputs import refuse_overwriting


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
    refuse_overwriting(output, [*settings["files"], settings["profile"]])
    files = reading.Files(**settings)
    status = write_records(_convertible(files.entries(), format), format, files.profile, output)
    return status or files.status


def _convertible(entries: Iterable[Entry], format: str) -> Iterator[Record]:
    """The concordances are for titles. Other records stay as they are in their own family.

    Holdings cross to the other family through the model that both share.
    """
    family: Literal["marc", "pica"] = "marc" if format.startswith("marc") else "pica"
    passed: Counter[str] = Counter()
    crossed, title = 0, Record(())
    for entry in entries:
        record = entry.record
        if entry.kind == "title":
            title = record
        if entry.kind == "title" or _family(record) == family:
            yield record
        elif entry.kind == "holdings" and (sources := holdings.sources(record)):
            crossed += 1
            idn, zdb_id = _title_numbers(record, title)
            for source in sources:
                yield holdings.as_record(holdings.read(source), idn, zdb_id, family)
        else:
            passed[entry.kind] += 1
    for kind, count in passed.items():
        terminal.warn(f"passed over {terminal.counted(count, f'{kind} record')}")
    if crossed:
        terminal.warn(
            f"of {terminal.counted(crossed, 'holdings record')}, "
            f"{format} carries only what 'zeta holdings' shows"
        )


def _family(record: Record) -> str:
    if record.all("LDR"):
        return "marc"
    return "pica" if all(len(tag) == 4 for tag in record.tags) else "mab"


def _title_numbers(record: Record, last_title: Record) -> tuple[str, str]:
    """A holdings record that names no title belongs to the one before it."""
    if any(numbers := holdings.link(record)):
        return numbers
    return last_title.first("003@", "0") or "", last_title.first("006Z", "0") or ""
