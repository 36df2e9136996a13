"""``zeta harvest``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog, Options, Report
from indexer.cli import jobs, options


@click.command()
@click.argument("url")
@options.index
@click.option(
    "--prefix",
    "--metadata-prefix",
    default="MARC21-xml",
    metavar="NAME",
    show_default=True,
    help="The server's name for MARCXML, PPXML or PICA-XML.",
)
@click.option("--set", "set_spec", metavar="NAME", help="Harvest only this set.")
@click.option(
    "--since",
    metavar="TIME",
    help="Start at 2026-01-31 or 2026-01-31T22:00:00Z.  [default: where the last harvest ended]",
)
@click.option(
    "--timeout",
    type=options.SECONDS,
    default=60,
    metavar="SECONDS",
    help="How long to wait for the server.  [default: 60]",
)
@click.option(
    "--retries",
    type=options.COUNT,
    default=5,
    metavar="N",
    help="How often to repeat a request that fails.  [default: 5]",
)
@jobs.change_options
@jobs.job_options
def harvest(
    url: str,
    location: str,
    prefix: str,
    set_spec: str | None,
    since: str | None,
    timeout: float,
    retries: int,
    **settings: Any,
) -> int:
    """Fetch and apply changes over OAI-PMH.

    URL is the repository's base address. The index remembers how far each address, prefix and set
    has been harvested; the first harvest without --since fetches everything.
    """
    if set_spec == "":  # an empty variable would fetch the whole repository
        raise click.UsageError("--set is empty: leave it out to harvest all sets")

    def job(options: Options) -> Report:
        with Catalog.open(location) as catalog:
            return catalog.harvest(
                url,
                prefix=prefix,
                set=set_spec,
                since=since,
                timeout=timeout,
                retries=retries,
                options=options,
            )

    return jobs.run(job, **settings)
