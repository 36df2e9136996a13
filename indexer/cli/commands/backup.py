"""``zeta backup``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog
from indexer.cli import jobs, options


@click.command()
@click.argument("folder", type=click.Path(readable=False))
@options.index
@click.option("--replace", is_flag=True, help="Replace whatever index FOLDER holds.")
@jobs.log_options
def backup(folder: str, location: str, replace: bool, **settings: Any) -> int:
    """Copy an index to FOLDER, verified and while jobs go on.

    FOLDER is new, or holds an earlier backup of this index; then only new files are copied.
    """
    return jobs.run(
        lambda options: Catalog.copy(location, folder, backup=not replace, options=options),
        allow_shrink=replace,
        **settings,
    )
