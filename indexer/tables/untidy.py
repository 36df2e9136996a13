"""Rows of a text that a quotation mark or a separator has spoilt.

The other rows show what a row should look like. A row that differs is mended where its text allows
only one reading, and is in doubt either way.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice

from indexer.tables.kinds import TableKind
from indexer.tables.sheet import is_blank
from indexer.tables.splitting import Row, split

STRAY_MARK = "has a stray quotation mark"

_ROWS_JUDGED = 2000
_LEAST_TO_OUTVOTE_HEADINGS = 3
_has_word = re.compile(r"[^\W\d_]{3}").search
_LINE_END = re.compile(r"\r?\r\n|\r|\n")


def mended(
    rows: list[Row], separator: str, kind: TableKind
) -> tuple[list[list[str]], dict[int, str]]:
    """The cells of each row, and what is wrong with those that are in doubt."""
    if separator:
        layout = _Layout.of(rows, separator, kind)
        rows = [each for row in rows for each in _without_false_quoting(row, layout)]
    cells = [row.cells for row in rows]
    doubts = {number: STRAY_MARK for number, row in enumerate(rows) if row.has_stray_mark}
    if separator:
        layout = _Layout.of(rows, separator, kind)
        for number in range(layout.first_row, len(cells)):
            if doubt := layout.doubt(cells[number]):
                cells[number], doubts[number] = layout.rejoined(cells[number]), doubt
    return cells, doubts


@dataclass
class _Layout:
    """What the rows of a table have in common."""

    separator: str
    first_row: int
    width: int
    has_blanks: bool
    """Whether blanks after separators say nothing. Elsewhere they show a comma of the text."""
    filled_columns: set[int]
    word_columns: set[int]
    identifier_columns: set[int]
    is_identifier: Callable[[str], bool]

    @classmethod
    def of(cls, rows: list[Row], separator: str, kind: TableKind) -> _Layout:
        cells = [row.cells for row in rows]
        header = kind.header_row(cells)
        first_row, top = (0, []) if header is None else (header + 1, cells[header])
        body = list(islice((row for row in cells[first_row:] if not is_blank(row)), _ROWS_JUDGED))
        has_blanks = separator.isspace() or _has_blanks(top, body, kind)
        whole = [row for row in body if has_blanks or not any(map(_goes_on, row[1:]))]
        width = _width(top, whole or body, is_evident=bool(whole))
        usual = [(n, cell) for row in whole if len(row) <= width for n, cell in enumerate(row)]
        return cls(
            separator,
            first_row,
            width,
            has_blanks,
            {n for n, cell in usual if cell.strip()},
            {n for n, cell in usual if _has_word(cell)},
            {n for n, cell in usual if kind.is_identifier(cell)},
            kind.is_identifier,
        )

    def doubt(self, row: list[str]) -> str | None:
        """Empty cells at the end are harmless, unless something has slipped."""
        cut = self.cut_places(row)
        if len(row) > self.width and (
            cut or self.has_slipped(row) or not is_blank(row[self.width :])
        ):
            return f"has {len(row)} cells, where the table has {self.width}"
        if cut and (len(row) < self.width or not self.word_columns.issuperset(cut)):
            return f"seems to have a {self.separator!r} within a cell, without quotation marks"
        return None

    def rejoined(self, row: list[str]) -> list[str]:
        """With the pieces of a cell together again, if that leaves a row like the others."""
        cut = self.cut_places(row)
        if len(row) - len(cut) != self.width:
            return row
        cells: list[str] = []
        for column, cell in enumerate(row):
            cells.append(cells.pop() + self.separator + cell if column in cut else cell)
        return cells

    def cut_places(self, row: list[str]) -> set[int]:
        """The cells that seem to continue the one before them."""
        return {n for n, cell in enumerate(row) if n and not self.has_blanks and _goes_on(cell)}

    def has_slipped(self, row: list[str]) -> bool:
        """Whether words stand where the other rows have numbers."""
        numbers = self.filled_columns - self.word_columns
        return any(_has_word(cell) for column, cell in enumerate(row) if column in numbers)

    def fits(self, row: list[str]) -> bool:
        """Whether these cells could be a row, though it may leave out its last ones."""
        if len(row) == self.width:
            return not self.cut_places(row) and not self.has_slipped(row)
        known = (row[n] for n in self.identifier_columns if 0 < n < len(row))
        return len(row) < self.width and any(map(self.is_identifier, known))


def _without_false_quoting(row: Row, layout: _Layout) -> list[Row]:
    """Two stray marks look like one quoted cell, with the cells or rows between them in it."""

    def alone(line: str) -> Row:
        return next(split(line + "\n", layout.separator))

    if '"' not in row.text or layout.width < 2:
        return [row]
    if len(texts := _LINE_END.split(row.text)) > 1:
        lines = list(map(alone, texts))
        fitting = [layout.fits(line.cells) for line in lines if not is_blank(line.cells)]
        if 2 * sum(fitting) > len(fitting):
            return lines
        return [row._replace(has_stray_mark=row.has_stray_mark or any(fitting[1:-1]))]
    if len(row.cells) == 1 and layout.fits(cells := alone(row.cells[0]).cells):
        return [Row(cells, row.text, has_stray_mark=True)]
    return [row]


def _goes_on(cell: str) -> bool:
    return cell.startswith(" ") and not cell.isspace()


def _has_blanks(top: list[str], body: list[list[str]], kind: TableKind) -> bool:
    """Headings, numbers and identifiers are no prose, so a blank before them is a habit."""
    cells = (cell for row in body for cell in row[1:] if cell.strip())
    codes = [cell for cell in cells if not _has_word(cell) or kind.is_identifier(cell)]
    return _mostly_go_on(top[1:]) or _mostly_go_on(codes)


def _mostly_go_on(cells: list[str]) -> bool:
    return 2 * sum(map(_goes_on, cells)) > len(cells)


def _width(top: list[str], body: Iterable[list[str]], is_evident: bool) -> int:
    """That of the headings, unless most rows agree that further columns have none."""
    widths = Counter(sorted(map(len, body)))
    width, rows = next(iter(widths.most_common(1)), (0, 0))
    agreed = is_evident and rows >= _LEAST_TO_OUTVOTE_HEADINGS and 2 * rows > widths.total()
    return max(len(top), width if agreed or not top else 0)
