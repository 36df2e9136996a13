"""Holdings as a table for people: a row each, with its particulars in the lines below it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from indexer.cli import terminal
from indexer.holdings import LOANS, Holding

_WIDEST_PADDING = 28


class HoldingRow(NamedTuple):
    holding: Holding
    cells: Sequence[str]
    """Those between the answer and the holdings statement."""
    remark: str = ""


def print_rows(headings: Sequence[str], rows: Sequence[HoldingRow], *, is_judged: bool) -> None:
    table = [("Covers", *headings, "Holdings")]
    table += [(row.holding.covers, *row.cells, _extent(row.holding)) for row in rows]
    table = [tuple(map(terminal.safe, cells if is_judged else cells[1:])) for cells in table]
    columns = zip(*table, strict=True)
    widths = [min(max(map(terminal.width, column)), _WIDEST_PADDING) for column in columns]
    lines = ["  ".join(map(terminal.padded, cells, widths)).rstrip() for cells in table]
    indent = " " * (widths[0] + 2 if is_judged else 2)
    terminal.heading(lines[0])
    for line, (holding, _, remark) in zip(lines[1:], rows, strict=True):
        details = remark, _particulars(holding), holding.url
        terminal.say(line, *(indent + text for text in details if text))


def answers(holdings: Sequence[Holding]) -> str:
    """As in ``3 yes, 1 no``."""
    counts = Counter(holding.covers for holding in holdings)
    return ", ".join(f"{count:,} {covers}" for covers, count in counts.items())


def _extent(holding: Holding) -> str:
    wall = f"({holding.wall.describe()})" if holding.wall else ""
    return " ".join(filter(None, (holding.prefix, holding.period, holding.gaps, wall)))


def _particulars(holding: Holding) -> str:
    region = holding.loan_region and f"loan region {holding.loan_region}"
    loan = LOANS.get(holding.loan), region
    return "; ".join(filter(None, (holding.name, holding.location, *holding.notes, *loan)))
