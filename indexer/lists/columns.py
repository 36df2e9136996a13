"""Which columns of a list hold the title, the numbers, the year, the publisher and so on."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from indexer.errors import UsageError
from indexer.lists import headings, values
from indexer.tables.sheet import Sheet, folded, is_blank

ROLES = (
    *("title", "issn", "zdb_id", "year", "last_year", "volume", "issue"),
    *("publisher", "carrier", "type"),
)
NO_COLUMN = "none"

_CELLS_JUDGED = 300
_MOST_LISTED = 30
_NAME = re.compile(r"(?!\w+://|www\.|10\.\d+/).*[^\W\d_]{2}", re.DOTALL)
# What most cells of a column must be, where its heading is not proof enough.
_TESTS: dict[str, Callable[[str], object]] = {
    "title": _NAME.match,
    "publisher": _NAME.match,
    "year": values.year,
    "last_year": lambda cell: not cell.isdigit() or values.year(cell),
    "carrier": values.carrier,
}
_ISSUE_AFTER_VOLUME = ("no", "nr", "number", "nummer", "h")


@dataclass(frozen=True)
class Columns:
    """Rows and columns count from 0."""

    header: int | None
    headings: list[str]
    """One for each column, empty where it has none."""
    chosen: dict[str, list[int]]
    """For each role its columns. Only ISSNs have several."""
    header_is_detected: bool
    named: frozenset[str]
    """The roles whose columns the user has named."""

    @property
    def first_row(self) -> int:
        return 0 if self.header is None else self.header + 1

    @property
    def is_kbart(self) -> bool:
        return {"publicationtitle", "onlineidentifier"} <= set(map(folded, self.headings))


def label(sheet: Sheet, column: int, hint: str) -> str:
    letter = sheet.column_letter(column)
    return f"{letter} ({hint[:40]})" if hint else letter


def choose(sheet: Sheet, header_row: int | None, named: Mapping[str, Sequence[str]]) -> Columns:
    """`header_row` counts from 1, and 0 says that there is none. `named` overrides by role."""
    if header_row is None:
        header = _header(sheet.rows, [name for names in named.values() for name in names])
    else:
        header = _place_of(header_row, sheet) if header_row else None
    chooser = _Chooser(sheet, header)
    chosen = {role: chooser.named(role, names) for role, names in named.items() if names}
    for role in (*ROLES[1:], "title"):  # The title may have to be told by what is left.
        if role not in chosen:
            chosen[role] = chooser.detected(role)
    if not (chosen["title"] or chosen["issn"] or chosen["zdb_id"]):
        raise UsageError(
            f"no column seems to hold titles or ISSNs: use --title-column with {chooser.listed()}"
        )
    return Columns(header, chooser.headings, chosen, header_row is None, frozenset(named))


def _place_of(row_number: int, sheet: Sheet) -> int:
    numbers = list(map(sheet.row_number, range(len(sheet.rows))))
    if row_number not in numbers:
        raise UsageError(f"there is no row {row_number} with cells: the list has {numbers[-1]:,}")
    return numbers.index(row_number)


def _header(rows: list[list[str]], names: list[str]) -> int | None:
    """Headings that we do not know show in that the user names one."""
    if (known := headings.header_row(rows)) is not None:
        return known
    wanted = {name.strip().casefold() for name in names if len(name) > 2 and name != NO_COLUMN}
    having = (n for n, row in enumerate(rows) if wanted & {c.strip().casefold() for c in row})
    return next(having, None) if wanted else None


class _Chooser:
    def __init__(self, sheet: Sheet, header: int | None) -> None:
        self._sheet, rows = sheet, sheet.rows
        width = max(map(len, rows))
        top = [] if header is None else [" ".join(cell.split()) for cell in rows[header]]
        self.headings = top + [""] * (width - len(top))
        self._cells: list[list[str]] = [[] for _ in range(width)]
        body = [row for row in rows[0 if header is None else header + 1 :] if not is_blank(row)]
        for row in body:
            for cells, cell in zip(self._cells, row, strict=False):
                if cell and len(cells) < _CELLS_JUDGED and not values.is_placeholder(cell):
                    cells.append(cell.strip())
        self._rows_judged = min(len(body), _CELLS_JUDGED)
        self._free = [n for n in range(width) if not headings.is_foreign(self.headings[n])]

    def named(self, role: str, names: Sequence[str]) -> list[int]:
        return self._taken([self._column(role, name) for name in names if name != NO_COLUMN])

    def detected(self, role: str) -> list[int]:
        ranks = {
            column: meaning.rank
            for column in self._free
            if (meaning := headings.meaning(self.headings[column])) and meaning.role == role
        }
        if role == "issn":
            return self._taken([n for n in self._free if n in ranks or self._has_issns(n)])
        test = _TESTS.get(role)
        fitting = [column for column in ranks if not test or self._share(column, test) > 0.5]
        best = [n for n in fitting if ranks[n] == min(ranks[each] for each in fitting)]
        if role != "title":  # A doubt of these need not stop the work.
            return self._taken((best or [n for n in self._free if self._serves_as(role, n)])[:1])
        empty = [column for column, rank in ranks.items() if rank < 2 and not self._cells[column]]
        best = best or empty or self._like_titles()
        if any(self._cells[column] != self._cells[best[0]] for column in best):
            raise UsageError(
                f"several columns may hold the titles: use --title-column with {self.listed(best)}"
            )
        return self._taken(best[:1])

    def listed(self, columns: Sequence[int] = ()) -> str:
        """Columns to choose from, by their heading or else their first cell."""
        hints = [
            top or "".join(cells[:1]) for top, cells in zip(self.headings, self._cells, strict=True)
        ]
        wanted = columns or range(len(hints))
        labels = [label(self._sheet, n, hints[n]) for n in wanted if hints[n]]
        more = ", ..." if labels[_MOST_LISTED:] else ""
        return f"one of {', '.join(labels[:_MOST_LISTED])}{more}"

    def _column(self, role: str, name: str) -> int:
        """By its heading, its letter or its number."""
        numbers = range(len(self.headings))
        for spellings, wanted in (
            (self.headings, name.strip()),
            (list(map(self._sheet.column_letter, numbers)), name.upper()),
            ([str(self._sheet.column_number(number)) for number in numbers], name),
            (list(map(folded, self.headings)), folded(name)),
        ):
            if wanted and wanted in spellings:
                return spellings.index(wanted)
        flag = f"--{role.replace('_', '-')}-column"
        raise UsageError(f"there is no column {name!r}: use {flag} with {self.listed()}")

    def _serves_as(self, role: str, column: int) -> bool:
        """Whether a column has a role that its heading does not tell."""
        heading = folded(self.headings[column])
        if role == "zdb_id":  # Under another heading, they may be those of related serials.
            return heading in ("", "id") and self._share(column, values.is_zdb_id) > 0.8
        if role == "year":  # German counts a Jahrgang from 1, or calls it by its year.
            return heading in ("jahrgang", "jg") and self._share(column, values.year) > 0.8
        if role == "issue" and column and heading in _ISSUE_AFTER_VOLUME:
            before = headings.meaning(self.headings[column - 1])
            return before is not None and before.role in ("volume", "year")
        return False

    def _has_issns(self, column: int) -> bool:
        """One number in eleven has the check digit of an ISSN, so a few numbers prove nothing."""
        if self._share(column, lambda cell: values.is_issn(cell) and not cell.isdigit()) > 0.5:
            return True
        share = self._share(column, lambda cell: not _NAME.match(cell) and values.issns(cell))
        is_address = self._share(column, lambda cell: "/" in cell) > 0.5
        return share > 0.8 and len(set(self._cells[column])) >= 5 and not is_address

    def _like_titles(self) -> list[int]:
        """Titles are words, are in most rows, seldom repeat and, unlike codes, have blanks."""
        columns = [n for n in self._free if self._share(n, _NAME.match) > 0.5]
        for test in (
            lambda column: len(set(self._cells[column])) > self._rows_judged / 2,
            lambda column: self._share(column, lambda cell: " " in cell) > 0.25,
        ):
            columns = list(filter(test, columns)) or columns
        return columns

    def _share(self, column: int, test: Callable[[str], object]) -> float:
        cells = self._cells[column]
        return sum(1 for cell in cells if test(cell)) / len(cells) if cells else 0

    def _taken(self, columns: list[int]) -> list[int]:
        self._free = [column for column in self._free if column not in columns]
        return columns
