"""What locating gave, for people and spreadsheets."""

from __future__ import annotations

import csv
import sys
from collections.abc import Sequence

from indexer.cli import terminal
from indexer.cli.hit_lists import cell
from indexer.cli.holding_table import HoldingRow, answers, print_rows
from indexer.locating import Located, LocatedHolding, Outcome
from indexer.serial import Serial

_COLUMNS = (
    *("covers", "reason", "free", "own", "isil", "sigel", "name", "shelf_mark", "location"),
    *("loan", "loan_region", "url", "prefix", "period", "gaps", "wall", "comment"),
)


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
    if rows := [_row(holding, located.title) for holding in shown]:
        print_rows(("Library", "Shelf mark", "Edition"), rows, is_judged=located.is_judged)
    wanted = f" for a {service}" if service else ""
    if not located.holdings:
        terminal.say(f"No holdings{wanted}")
        return
    total = terminal.counted(len(located.holdings), "holding") + wanted
    terminal.say(f"{total}: {answers(located.holdings)}" if located.is_judged else total)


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


def _row(holding: LocatedHolding, title: Serial) -> HoldingRow:
    edition = holding.edition
    library = "free" if holding.free else holding.isil or holding.sigel
    remarks = (
        "" if holding.covers == "yes" else holding.reason,
        "" if edition.title == title.title else f"under “{edition.title}”",
    )
    cells = library, holding.shelf_mark, edition_name(edition)
    return HoldingRow(holding, cells, "; ".join(filter(None, remarks)))
