"""``zeta match``"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import click

from indexer.cli import ending, options, terminal, writing
from indexer.cli.row_progress import row_progress
from indexer.lists import TitleList, holdings_records
from indexer.lists.matched_list import FORMATS, HOLDINGS
from indexer.lists.verdicts import VERDICTS
from indexer.locating import library_names
from indexer.outputs import refuse_overwriting
from indexer.tables.writing import format_of


def _column(role: str, holds: str) -> Callable[[Callable[..., int]], Callable[..., int]]:
    return click.option(f"--{role}-column", metavar="COLUMN", help=f"The column with {holds}.")


@click.command()
@click.argument("file", metavar="LIST", type=click.Path(readable=False, allow_dash=True))
@options.index
@options.output
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="The form of the output.  [default: as its name ends; tsv for standard output]",
)
@click.option(
    "--library",
    "libraries",
    multiple=True,
    metavar="ISIL|SIGEL",
    help="Add what this library holds of each title; may be repeated.",
)
@click.option(
    "--carrier",
    type=click.Choice(["print", "online", "any"], case_sensitive=False),
    help="The edition to prefer.  [default: online for KBART, else any]",
)
@_column("title", "the titles")
@click.option(
    "--issn-column", "issn_columns", multiple=True, metavar="COLUMN", help="One with ISSNs."
)
@_column("zdb-id", "the ZDB-IDs")
@_column("year", "a year in which the journal appeared, or an offer begins")
@_column("last-year", "the year in which an offer ends")
@_column("volume", "the volumes")
@_column("issue", "the issues")
@_column("publisher", "the publishers")
@_column("carrier", "'print' or 'online'")
@click.option(
    "--header-row", type=options.COUNT, metavar="N", help="The row with the headings; 0 for none."
)
@click.option("--sheet", metavar="NAME|N", help="The sheet of a workbook.")
@click.option("--encoding", metavar="NAME", help="The encoding of a text, such as cp1252.")
@click.option("--separator", metavar="CHAR", help="Or one of tab, semicolon, comma, bar, none.")
@options.list_workers
@click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors.")
def match(
    file: str,
    location: str,
    output: str,
    format: str | None,
    libraries: tuple[str, ...],
    carrier: str | None,
    workers: int | None,
    quiet: bool,
    **reading: Any,
) -> int:
    """Add ZDB-IDs to a title list.

    LIST is KBART, CSV, TSV, xlsx, xls, RIS, BibTeX, or one name a line. Every row comes back as it
    was, followed by a verdict (sure, likely or none), the ZDB-ID, the title, the reason and other
    candidates. With --format holdings, the sure rows become MARC holdings records of the library.

    Form and columns are detected. A COLUMN is a heading, a letter, a number, or 'none'.

    \b
    zeta match vendor.csv --output matched.xlsx
    zeta match kbart.txt --output matched.tsv --library DE-1
    zeta match kbart.txt --output licences.xml --library DE-1 --format holdings
    """
    format = format or ("tsv" if output == "-" else format_of(output))
    libraries = library_names(libraries)
    refuse_overwriting(output, [file], location, noun="list")
    if format == "xlsx" and output == "-" and sys.stdout.isatty():
        raise click.UsageError("a workbook cannot be shown in a terminal: use --output")
    if format == HOLDINGS and len(libraries) != 1:
        raise click.UsageError("--format holdings needs one --library, whose holdings they are")
    # Standard output may be the list itself.
    tell = terminal.note if output == "-" else terminal.say
    titles = TitleList.read(file, on_warning=terminal.warn, **reading)
    if carrier:
        titles.carrier = None if carrier == "any" else carrier
    if not quiet:
        tell(*terminal.aligned(list(titles.describe(offers=bool(libraries)).items())))
    compared = () if format == HOLDINGS else libraries
    with writing.opened(output) as stream:
        with row_progress("matching", quiet) as show:
            matched = titles.match(location, library=compared, workers=workers, on_progress=show)
        if format == HOLDINGS:
            holdings = matched.holdings(libraries[0])
            stream.write(holdings.to_bytes(holdings_records.format_of(output)))
            records = terminal.counted(len(holdings.records), "holdings record")
            more = f" {records}; {terminal.counted(len(holdings.left_out), 'row')} left out."
        else:
            stream.write(matched.to_bytes(format))
            verb = "hold" if compared[1:] else "holds"
            more = (
                f" {' and '.join(compared)} {verb} {matched.counts['held']:,}." if compared else ""
            )
        stream.flush()
    if not quiet:
        verdicts = ", ".join(f"{matched.counts[verdict]:,} {verdict}" for verdict in VERDICTS)
        tell(f"{terminal.counted(len(titles), 'row')}: {verdicts}.{more}")
    return ending.DONE
