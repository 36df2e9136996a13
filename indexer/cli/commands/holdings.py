"""``zeta holdings``"""

from __future__ import annotations

import csv
import sys
from collections.abc import Sequence

import click

from indexer import Catalog
from indexer.cli import ending, options, terminal
from indexer.cli.commands.show import fetch
from indexer.cli.hit_lists import cell
from indexer.cli.holding_table import HoldingRow, answers, print_rows
from indexer.holdings import LOANS, Holding
from indexer.serial import Serial

_BEST_FIRST = ("yes", "partly", "unknown", "no")
_COLUMNS = (
    *("id", "isil", "sigel", "name", "covers", "shelf_mark", "location", "loan", "url"),
    *("prefix", "statement", "gaps", "wall", "comment"),
    *("reason", "notes", "loan_text", "loan_region"),
)


@click.command()
@click.argument("id")
@options.index
@click.option("--year", type=click.IntRange(0, 9999), metavar="YEAR", help="Who has this year?")
@click.option("--volume", metavar="N", help="Who has this volume? It may be Roman.")
@click.option("--issue", metavar="N", help="Who has this issue of that year or volume?")
@click.option("--date", metavar="DATE", help="Who has this month or day, such as 1930-03?")
@click.option("--library", metavar="ISIL|SIGEL", help="Only this library's holdings.")
@options.format("table", "json", "jsonl", "csv")
def holdings(
    id: str,
    location: str,
    year: int | None,
    volume: str | None,
    issue: str | None,
    date: str | None,
    library: str | None,
    format: str,
) -> int:
    """List the libraries that hold a title.

    With --year, --volume or --date, each holding says whether it covers that (yes, partly, unknown
    or no) and why.

    \b
    zeta holdings 810000113 --year 1930
    """
    is_judged = year is not None or bool(volume or date)
    if issue and not is_judged:
        raise click.UsageError("--issue needs --year, --volume or --date")
    library = terminal.typed_text(library) if library else None
    with Catalog.open(location) as catalog:
        serial = Serial(fetch(catalog, terminal.typed_text(id).strip()))
        found = catalog.holdings(serial.id, year, volume, library, issue=issue, date=date)
    found = sorted(found, key=lambda holding: _BEST_FIRST.index(holding.covers))
    if format == "json":
        asked = {"id": serial.id, "title": serial.title, "year": year, "volume": volume}
        asked |= {"issue": issue, "date": date}
        terminal.say_json(asked | {"holdings": [holding.to_dict() for holding in found]}, indent=2)
    elif format == "jsonl":
        for holding in found:
            terminal.say_json(holding.to_dict())
    elif format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(_COLUMNS)
        writer.writerows(map(_csv_row, found))
    else:
        terminal.heading(serial.title)
        _print_table(found, is_judged=is_judged, library=library)
    return ending.DONE


def _csv_row(holding: Holding) -> list[str]:
    worded = {"notes": ". - ".join(holding.notes), "loan_text": LOANS.get(holding.loan)}
    values = (worded[name] if name in worded else getattr(holding, name) for name in _COLUMNS)
    return [cell(str(value or "")) for value in values]


def _print_table(found: Sequence[Holding], *, is_judged: bool, library: str | None) -> None:
    if not found:
        terminal.say(f"No holdings of {library}" if library else "No holdings")
        return
    rows = [HoldingRow(own, (own.isil or own.sigel, own.shelf_mark), own.reason) for own in found]
    print_rows(("Library", "Shelf mark"), rows, is_judged=is_judged)
    total = terminal.counted(len(found), "holding")
    terminal.say(f"{total}: {answers(found)}" if is_judged else total)
