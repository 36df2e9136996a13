"""``zeta locate``"""

from __future__ import annotations

import click

from indexer import Catalog
from indexer.cli import ending, located, options, terminal
from indexer.locating import SERVICES


@click.command(cls=options.TextCommand)
@options.words("text")
@options.index
@click.option("--year", type=click.IntRange(1, 9999), metavar="YEAR", help="The year wanted.")
@click.option("--volume", metavar="N", help="The volume wanted.")
@click.option("--issue", metavar="N", help="The issue wanted.")
@click.option("--date", metavar="DATE", help="The month or day wanted, as 1997-03 or 1997-03-15.")
@click.option(
    "--library",
    "libraries",
    multiple=True,
    metavar="ISIL|SIGEL",
    help="List this library first. May be repeated.",
)
@click.option(
    "--service",
    type=click.Choice(list(SERVICES), case_sensitive=False),
    help="Leave out the holdings whose loan code rules this out.",
)
@options.format("table", "json", "jsonl", "csv")
def locate(
    text: str,
    location: str,
    year: int | None,
    volume: str | None,
    issue: str | None,
    date: str | None,
    libraries: tuple[str, ...],
    service: str | None,
    format: str,
) -> int:
    """Find who can supply what a reference cites.

    TEXT is a reference, a name, an ISSN or a ZDB-ID. The holdings are those of the title that
    carried the year or volume, in all its editions, the most useful first.

    \b
    zeta locate 'Hist. Z. 265 (1997), H. 2' --service copy --library DE-1
    zeta locate 0018-2613 --year 1997
    """
    if not text.strip():
        raise click.UsageError("give a reference, a name, an ISSN or a ZDB-ID")
    names = [terminal.typed_text(library) for library in libraries]
    with Catalog.open(location) as catalog:
        result = catalog.locate(text, year, volume, issue, names, service, date=date)
        has_holdings = catalog.has_holdings
    if not has_holdings:
        terminal.warn("the index has no holdings, so only free access can be found")
    for library in result.unknown_libraries if has_holdings else ():
        terminal.warn(f"the index has no holdings of {library!r}")

    if format == "table":
        located.print_located(result, service)
    elif format == "json":
        terminal.say_json(result.to_dict(), indent=2)
    else:
        (located.write_csv if format == "csv" else located.write_lines)(result.holdings)
        if not result.sure:
            terminal.note(result.outcome.value, *located.candidate_lines(result))
    return ending.DONE
