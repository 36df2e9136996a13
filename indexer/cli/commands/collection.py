"""``zeta collection``"""

from __future__ import annotations

import sys

import click

from indexer import Catalog
from indexer.cli import ending, options, terminal, writing
from indexer.cli.row_progress import row_progress
from indexer.collection.writing import FORMATS, format_for
from indexer.outputs import refuse_overwriting


@click.command(cls=options.TextCommand)
@options.words("query", required=False)
@options.index
@click.option(
    "--library",
    "libraries",
    multiple=True,
    required=True,
    metavar="ISIL|SIGEL",
    help="Whose collection. Several count as one owner.",
)
@click.option(
    "--copies",
    type=options.POSITIVE,
    default=1,
    metavar="N",
    show_default=True,
    help="A year is a last copy if fewer than N others keep it.",
)
@click.option(
    "--among",
    multiple=True,
    metavar="ISIL|REGION",
    help="Count only these other libraries, or those of a loan region such as NRW.",
)
@options.output
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="The form of the output.  [default: as its name ends; csv for standard output]",
)
@options.list_workers
@click.option("--quiet", "-q", is_flag=True, help="Print only warnings and errors.")
def collection(
    query: str,
    location: str,
    libraries: tuple[str, ...],
    copies: int,
    among: tuple[str, ...],
    output: str,
    format: str | None,
    workers: int | None,
    quiet: bool,
) -> int:
    """List a library's titles: who else has them, and what is the last copy.

    One row a title, or with --format kbart one row a range. QUERY narrows the titles. Whatever is
    in doubt counts towards keeping.

    \b
    zeta collection --library DE-1 --library DE-1a --output collection.xlsx
    zeta collection 'dcz 610' --library DE-38M --among NRW --copies 2 --output medicine.csv
    """
    format = format_for(sys.stdout.buffer if output == "-" else output, format)
    if format == "xlsx" and output == "-" and sys.stdout.isatty():
        raise click.UsageError("a workbook cannot be shown in a terminal: use --output")
    if format == "kbart" and (among or copies > 1):
        raise click.UsageError("--among and --copies are about others, whom KBART does not list")
    refuse_overwriting(output, (), location)
    with Catalog.open(location) as catalog, row_progress("listing", quiet) as show:
        found = catalog.collection(
            [*map(terminal.typed_text, libraries)],
            query or None,
            copies=copies,
            among=[*map(terminal.typed_text, among)],
            workers=workers,
            on_progress=show,
        )
        with writing.opened(output) as stream:
            totals = found.write(stream, format, on_warning=terminal.warn)
            stream.flush()
    if not quiet:
        terminal.note(*terminal.aligned([(name, f"{n:,}") for name, n in totals.items()]))
    for warning in found.warnings:  # last, where they are seen
        terminal.warn(warning)
    return ending.DONE
