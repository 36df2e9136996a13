"""What locating gave, for people and spreadsheets."""

from __future__ import annotations

import csv
import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from indexer.cli import terminal
from indexer.cli.hit_lists import cell
from indexer.holdings import LOANS
from indexer.locating import Located, LocatedHolding, Outcome
from indexer.serial import Serial

_HEADINGS = ("Covers", "Library", "Shelf mark", "Edition", "Holdings")
_COLUMNS = (
    *("covers", "reason", "free", "own", "isil", "sigel", "name", "shelf_mark", "location"),
    *("loan", "loan_region", "url", "prefix", "period", "gaps", "wall", "comment"),
)
_WIDEST_PADDING = 28


def print_located(located: Located, service: str | None) -> None:
    terminal.say(f"Read as: {_reading(located)}")
    if located.named and located.outcome is not Outcome.NAMED:
        terminal.say(f"Named: {_title(located.named)}")
    if located.outcome is not Outcome.NAMED:
        terminal.say(located.outcome.value)
    if located.title is None:
        terminal.say(*candidate_lines(located))
        return
    terminal.heading(_title(located.title))
    shown = [each for each in located.holdings if each.covers != "no" or each.own]
    if shown:
        _print_table(shown, located.title, is_judged=located.is_judged)
    counts = Counter(holding.covers for holding in located.holdings)
    answers = ", ".join(f"{count:,} {covers}" for covers, count in counts.items())
    total = terminal.counted(len(located.holdings), "holding") if counts else "No holdings"
    total += f" for a {service}" if service else ""
    terminal.say(f"{total}: {answers}" if located.is_judged and answers else total)


def candidate_lines(located: Located) -> list[str]:
    lines = [f"  {_title(serial)}" for serial in located.candidates]
    return [*lines, "Locate one of these by its number."] if lines else []


def write_lines(holdings: Sequence[LocatedHolding]) -> None:
    for holding in holdings:
        terminal.say_json(holding.to_dict())


def write_csv(holdings: Sequence[LocatedHolding]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow((*_COLUMNS, "edition_id", "edition_zdb_id", "edition_type", "edition_title"))
    for holding in holdings:
        edition = holding.edition
        values = [getattr(holding, name) for name in _COLUMNS]
        values += edition.id, edition.zdb_id, edition.type, edition.title
        writer.writerow(cell("yes" if value is True else str(value or "")) for value in values)


def edition_name(serial: Serial) -> str:
    carrier = serial.carrier_name
    return f"{carrier} {serial.zdb_id or serial.id}".strip()


def _reading(located: Located) -> str:
    parts = [
        located.name or located.text,
        "" if located.volume is None else f"volume {located.volume}",
        "" if located.year is None else str(located.year),
        "" if located.issue is None else f"issue {located.issue}",
    ]
    return ", ".join(filter(None, parts)) + (f" (by {located.reason})" if located.reason else "")


def _title(serial: Serial) -> str:
    facts = filter(None, [edition_name(serial), str(serial.years), *serial.places[:1]])
    return f"{serial.title} ({', '.join(facts)})"


def _print_table(holdings: Sequence[LocatedHolding], title: Serial, *, is_judged: bool) -> None:
    rows = [_HEADINGS, *map(_cells, holdings)]
    safe = [tuple(map(terminal.safe, row if is_judged else row[1:])) for row in rows]
    columns = zip(*safe, strict=True)
    widths = [min(max(map(terminal.width, column)), _WIDEST_PADDING) for column in columns]
    lines = ["  ".join(map(terminal.padded, row, widths)).rstrip() for row in safe]
    indent = " " * (widths[0] + 2 if is_judged else 2)
    terminal.heading(lines[0])
    for line, holding in zip(lines[1:], holdings, strict=True):
        terminal.say(line, *(indent + text for text in _details(holding, title) if text))


def _cells(holding: LocatedHolding) -> tuple[str, str, str, str, str]:
    library = "free" if holding.free else holding.isil or holding.sigel
    wall = f"({holding.wall.describe()})" if holding.wall else ""
    extent = " ".join(filter(None, (holding.prefix, holding.period, holding.gaps, wall)))
    return holding.covers, library, holding.shelf_mark, edition_name(holding.edition), extent


def _details(holding: LocatedHolding, title: Serial) -> Iterator[str]:
    loan = LOANS.get(holding.loan, "")
    yield "; ".join(filter(None, (holding.name, holding.location, loan, *holding.notes)))
    if holding.covers != "yes":
        yield holding.reason
    if holding.edition.title != title.title:
        yield f"under: {holding.edition.title}"
    yield holding.url
