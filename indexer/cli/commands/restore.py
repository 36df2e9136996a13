"""``zeta restore``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog
from indexer.cli import jobs, options


@click.command()
@click.argument("folder", type=click.Path(readable=False))
@options.index
@jobs.allow_shrink
@jobs.log_options
def restore(folder: str, location: str, **settings: Any) -> int:
    """Put the backup in FOLDER in the place of an index.

    Searches go on meanwhile, and 'zeta rollback' takes it back.
    """
    return jobs.run(lambda options: Catalog.copy(folder, location, options=options), **settings)
