"""``zeta delete``"""

from __future__ import annotations

import sys
from typing import Any

import click

from indexer import Catalog, Options, Report
from indexer.cli import jobs, options
from indexer.cli.terminal import typed_text


@click.command()
@click.argument("ids", nargs=-1, required=True)
@options.index
@jobs.log_options
def delete(ids: tuple[str, ...], location: str, **settings: Any) -> int:
    """Take records out of an index.

    IDS are record ids; - reads them from standard input. An id that is not in the index counts as
    unchanged.
    """
    if not all(each.strip() for each in ids):
        raise click.UsageError("an id is empty")

    def job(options: Options) -> Report:
        with Catalog.open(location) as catalog:
            piped = sys.stdin.read().removeprefix("\ufeff").split() if "-" in ids else []
            wanted = [typed_text(each) for each in (*ids, *piped) if each != "-"]
            return catalog.delete(wanted, options=options)

    return jobs.run(job, **settings)
