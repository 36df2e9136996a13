"""Measure zeta on a dump, beside the peers that are installed. Run it on an idle machine.

Files that no option gives are derived from DUMP, as ISO 2709. Parts of one run share their builds.
"""

from __future__ import annotations

import platform
import tempfile
from pathlib import Path
from typing import Any

import click

from indexer.jobs.steps.workers import cores
from scripts.bench import collection, holdings, nightly, peers
from scripts.bench.bench import WHOLE_ZDB, Bench
from scripts.bench.growth import with_growth
from scripts.bench.load import under_load
from scripts.bench.scale import at_scale

PARTS = {
    "zeta": peers.own,
    "find": peers.finding,
    "references": peers.whole_references,
    "zebra": nightly.against_zebra,
    "sync": nightly.next_night,
    "nights": nightly.many_nights,
    "holdings": holdings.with_holdings,
    "collection": collection.largest_collection,
    "marc": peers.from_marc,
    "serve": under_load,
    "whoosh": peers.against_whoosh,
    "tantivy": peers.against_tantivy,
    "solr": peers.on_solr,
    "holdings-scale": holdings.holdings_at_scale,
    "growth": with_growth,
    "scale": at_scale,
}

_FILE = click.Path(exists=True, path_type=Path)
_READY_MADE = ("next", "holdings", "large", "large-holdings")


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("dump", type=_FILE)
@click.option("--part", "parts", type=click.Choice(list(PARTS)), multiple=True, help="Only this.")
@click.option("--rounds", type=click.IntRange(1), default=Bench.rounds, help="Of each close race.")
@click.option("--next", type=_FILE, help="DUMP a night later, for 'sync'.")
@click.option("--nights", type=click.IntRange(1), default=Bench.nights, help="For 'nights'.")
@click.option("--holdings", type=_FILE, help="Holdings of the titles in DUMP.")
@click.option("--large", type=_FILE, help="A larger dump, for the last three parts.")
@click.option(
    "--scale",
    type=click.IntRange(100),
    help=f"Records for 'scale'.  [default: all of --large, or {WHOLE_ZDB}]",
)
@click.option(
    "--held",
    type=click.IntRange(1),
    default=Bench.held,
    help="Titles for 'holdings-scale' and 'growth': the first so many of the large dump.",
)
@click.option("--large-holdings", type=_FILE, help="Holdings of those titles.")
@click.option(
    "--cited",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of lists for 'find': on each line a name, a tab and the right ZDB-IDs.",
)
@click.option(
    "--references",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder for 'references': as --cited, with two more columns for year and volume.",
)
@click.option("--solr", metavar="URL", help="A Solr alias to build and search. It is replaced.")
@click.option(
    "--work",
    type=click.Path(exists=True, file_okay=False),
    help="Where the scratch folder goes. A whole run needs 25 GB.",
)
def main(dump: Path, parts: tuple[str, ...], work: str | None, **options: Any) -> None:
    given = {name: path for name in _READY_MADE if (path := options.pop(name.replace("-", "_")))}
    if "large-holdings" in given and "large" not in given:
        raise click.UsageError("--large-holdings needs --large, the dump with their titles")
    print(f"{dump.name}; {cores()} cores, {platform.machine()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory(prefix="zeta-benchmark-", dir=work) as scratch:
        bench = Bench(dump, Path(scratch), given=given, **options)
        for name in parts or PARTS:
            PARTS[name](bench)


if __name__ == "__main__":
    main(prog_name="scripts/benchmark")
