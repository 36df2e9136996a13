"""Measure zeta on a dump, beside the peers that are installed. Run it on an idle machine."""

from __future__ import annotations

import platform
import tempfile
from pathlib import Path

import click

from indexer.jobs.workers import cores
from scripts.bench import peers
from scripts.bench.bench import Bench
from scripts.bench.known_items import known_items
from scripts.bench.load import under_load
from scripts.bench.scale import at_scale

PARTS = {
    "zeta": peers.own,
    "known": known_items,
    "zebra": peers.against_zebra,
    "marc": peers.from_marc,
    "serve": under_load,
    "whoosh": peers.against_whoosh,
    "tantivy": peers.against_tantivy,
    "solr": peers.on_solr,
    "scale": at_scale,
}


@click.command(help=__doc__)
@click.argument("dump", type=click.Path(exists=True, path_type=Path))
@click.option("--part", "parts", type=click.Choice(list(PARTS)), multiple=True, help="Only this.")
@click.option(
    "--scale",
    type=click.IntRange(2100),
    default=2_100_000,
    show_default=True,
    help="Synthetic records for the part 'scale'.",
)
@click.option("--solr", metavar="URL", help="A Solr alias to build and search. It is replaced.")
@click.option(
    "--work",
    type=click.Path(exists=True, file_okay=False),
    help="Where the scratch folder goes. A whole run needs 10 GB.",
)
def main(
    dump: Path, parts: tuple[str, ...], scale: int, solr: str | None, work: str | None
) -> None:
    print(f"{dump.name}; {cores()} cores, {platform.machine()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory(prefix="zeta-benchmark-", dir=work) as scratch:
        bench = Bench(dump, Path(scratch), scale, solr)
        for name in parts or PARTS:
            PARTS[name](bench)


if __name__ == "__main__":
    main(prog_name="scripts/benchmark")
