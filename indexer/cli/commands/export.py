"""``zeta export``"""

from __future__ import annotations

import click

from indexer import Catalog, Query
from indexer.cli import ending, options, terminal, writing


@click.command(cls=options.TextCommand)
@options.words("query", required=False)
@options.index
@options.format("solr")
@options.output
def export(query: str, location: str, format: str, output: str) -> int:
    """Write records with their keys, for your own Solr.

    Gives JSON documents for the hits of QUERY, or without one for the whole index.
    """
    from indexer.engines.solr.export import export as write_documents

    with Catalog.open(location) as catalog:
        hits = catalog.stream(query or Query.everything(), sort="title", timeout=None)
        with writing.opened(output) as stream:
            count = write_documents((hit.record for hit in hits), catalog.profile, stream)
            stream.flush()
    terminal.note(f"Exported {terminal.counted(count, 'document')}.")
    return ending.DONE
