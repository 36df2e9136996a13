"""``zeta reindex``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog
from indexer.cli import jobs, options


@click.command()
@options.index
@options.profile
@jobs.allow_loss
@jobs.allow_shrink
@jobs.job_options
def reindex(location: str, profile: str | None, **settings: Any) -> int:
    """Rebuild an index from the records it stores.

    That is due after a change of profile, ICU or format version, and 'zeta info' says when.
    Without --profile, the index keeps its own additions to the field table. It also mends a
    damaged folder, and names any record that it cannot read.
    """
    return jobs.run(
        lambda options: Catalog.reindex(location, profile=profile, options=options), **settings
    )
