"""``zeta scan``"""

from __future__ import annotations

import click

from indexer import Catalog
from indexer.cli import ending, options, table, terminal


@click.command(cls=options.TextCommand)
@click.argument("key")
@options.words("term", required=False)
@options.index
@options.format("table", "json", "jsonl")
@click.option(
    "--limit", type=options.COUNT, default=20, metavar="N", help="Entries to give.  [default: 20]"
)
@click.option(
    "--before", type=options.COUNT, default=0, metavar="N", help="Entries to give ahead of TERM."
)
def scan(key: str, term: str, location: str, format: str, limit: int, before: int) -> int:
    """Browse a key alphabetically, with counts.

    The list starts at TERM, or without one at the beginning.

    \b
    zeta scan tst zeitschrift für
    zeta scan spr
    """
    with Catalog.open(location) as catalog:
        counts = catalog.scan(key, term, limit=limit, before=before)
    entries = [{"value": value, "count": records} for value, records in counts]
    if format == "json":
        terminal.say_json({"key": key, "entries": entries}, indent=2)
    elif format == "jsonl":
        for entry in entries:
            terminal.say_json(entry)
    elif counts:
        terminal.say(*table.count_lines(counts))
    else:
        terminal.note(f"{key} has no entries" + (f" from {term!r} on." if term else "."))
    return ending.DONE
