"""``zeta reindex``"""

from __future__ import annotations

from typing import Any

import click

from indexer import Catalog, Options, Report
from indexer.cli import jobs, options


@click.command()
@options.index
@options.profile
@jobs.job_options
def reindex(location: str, profile: str | None, **settings: Any) -> int:
    """Rebuild an index from the records it stores.

    That is due after a change of profile, ICU or format version, and 'zeta info' says when.
    Without --profile, the index keeps its own additions to the field table.
    """

    def job(options: Options) -> Report:
        with Catalog.open(location) as catalog:
            return catalog.reindex(profile=profile, options=options)

    return jobs.run(job, **settings)
