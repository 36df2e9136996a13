"""``zeta rollback``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog
from indexer.cli import jobs, options


@click.command()
@options.index
@jobs.log_options
def rollback(location: str, **settings: Any) -> int:
    """Return to the state before the last job.

    That is the last job that changed anything. The resume points of harvests go back too, and
    searches go on.
    """
    return jobs.run(lambda options: Catalog.rollback(location, options=options), **settings)
