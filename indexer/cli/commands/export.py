"""``zeta export``"""

from __future__ import annotations

import click

from indexer import Catalog, Query
from indexer.cli import ending, options, terminal, writing
from indexer.formats import OUTPUT_FORMATS
from indexer.outputs import refuse_overwriting


@click.command(cls=options.TextCommand)
@options.words("query", required=False)
@options.index
@options.format("solr", *OUTPUT_FORMATS)
@options.output
def export(query: str, location: str, format: str, output: str) -> int:
    """Write the records of an index, or their keys for your own Solr.

    Gives the hits of QUERY with their holdings. Without one it gives the whole index, redirects
    included, from which 'zeta index' builds an equal one. The format solr has titles only.
    """
    from indexer.engines.solr.export import export as write_documents

    refuse_overwriting(output, [], location)
    with Catalog.open(location) as catalog:
        if format != "solr":
            records = catalog.export(query or None, marc=format.startswith(("marc", "mrk")))
            return writing.write_records(records, format, catalog.profile, output)
        hits = catalog.stream(query or Query.everything(), sort="title", timeout=None)
        with writing.opened(output) as stream:
            count = write_documents((hit.record for hit in hits), catalog.profile, stream)
            stream.flush()
    terminal.note(f"Exported {terminal.counted(count, 'document')}.")
    return ending.DONE
