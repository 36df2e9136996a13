"""``zeta find``"""

from __future__ import annotations

import click

from indexer import Catalog
from indexer.cli import ending, finds, hit_lists, options, terminal
from indexer.formats.names import OUTPUT_FORMATS
from indexer.lists import held, values


@click.command(cls=options.TextCommand)
@options.words("text", required=False)
@options.index
@click.option("--issn", "issns", multiple=True, metavar="ISSN", help="An ISSN of the journal.")
@click.option("--year", type=click.IntRange(1, 9999), metavar="YEAR", help="A year of its run.")
@click.option("--volume", type=options.POSITIVE, metavar="N", help="A volume of its run.")
@click.option("--publisher", metavar="NAME", help="Its publisher.")
@click.option("--carrier", metavar="CARRIER", help="print, online, or a first letter of 0500.")
@click.option("--library", metavar="ISIL|SIGEL", help="Show what this library holds of each hit.")
@click.option(
    "--limit", type=options.POSITIVE, default=10, metavar="N", help="Hits to give.  [default: 10]"
)
@options.format("table", "json", "jsonl", "ids", "csv", *OUTPUT_FORMATS)
def find(
    text: str,
    location: str,
    issns: tuple[str, ...],
    year: int | None,
    volume: int | None,
    publisher: str | None,
    carrier: str | None,
    library: str | None,
    limit: int,
    format: str,
) -> int:
    """Find a journal as people name it.

    TEXT is a title, an abbreviation, an acronym or a citation. ISSN, year, volume, publisher and
    carrier settle namesakes.

    \b
    zeta find J. Biol. Chem.
    zeta find 'Historische Zeitschrift 265 (1997), S. 1-30' --library DE-1
    """
    if not (text.strip() or issns):
        raise click.UsageError("name a journal, or give --issn")
    if faulty := [issn for issn in issns if not values.issns(issn)]:
        raise click.UsageError(f"{faulty[0]!r} is no ISSN: write it like 0021-9258")
    issns = tuple(issn for each in issns for issn in values.issns(each))
    with Catalog.open(location) as catalog:
        found = catalog.find(
            text,
            limit,
            issn=issns or None,
            year=year,
            volume=volume,
            publisher=publisher and terminal.typed_text(publisher),
            carrier=carrier,
            library=library,
        )
        profile = catalog.profile
        if library and (doubt := held.doubt(catalog, library)):
            terminal.warn(doubt)
    status = ending.DONE
    if format == "json":
        terminal.say_json(found.to_dict())
    elif format == "table":
        finds.print_found(found, library)
        terminal.say(finds.verdict_line(found, issns))
    else:
        if format == "csv":
            finds.write_csv(found, library)
        else:
            status = hit_lists.write(found.hits, format, profile)
        if not found.sure:
            terminal.note(finds.verdict_line(found, issns))
    return status
